import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { SpecError } from "../../src/diagnostics/finding";
import { parseEquation } from "../../src/formula/parse";
import { createHost } from "../../src/spec/host";
import { specJsonSchema } from "../../src/spec/json-schema";
import { readSpec, resolvedText } from "../../src/spec/read";
import { contentOf, type CompareCheck, type Definition } from "../../src/spec/spec";
import { Places } from "../../src/verify/places";
import { kindOf } from "../formula/support";
import { BASE, CHECK, filesOf, pathOf, PROBLEM, read, SCHEME, textAt, textOf } from "./support";

const valuesOf = (definitions: Definition[]) => definitions.map(({ name, value }) => `${name}=${value.text}`);

describe("places inside formulas", () => {
  function faultIn(step: string) {
    const reading = read(textOf({ ...BASE, scheme: { step: { u: "STEP" } } }).replace('"STEP"', step));
    try {
      parseEquation(reading.spec!.variant.scheme.step[0].value, kindOf);
    } catch (error) {
      if (error instanceof SpecError) return [error.finding.code, textAt(reading, error.finding.span)];
    }
    return undefined;
  }

  test.each([
    [String.raw`"\u03c8 \/ a + 𝑢 + 1\/2\u03c4 + b"`, "ambiguous", String.raw`1\/2\u03c4`],
    [String.raw`"a / \tau + b"`, "syntax", String.raw`\tau`],
    [String.raw`["\u03c8 + a", /* b */ "+ \u03c8 + u[i]"]`, "syntax", "i"],
    ['["a + b", "cc + d1"]', "ambiguous", "cc"],
  ])("%s", (step, code, at) => expect(faultIn(step)).toEqual([code, at]));

  test("a list may be joined at an operator", () => expect(faultIn('["a +", "b", "* c"]')).toBeUndefined());
});

describe("extends", () => {
  test("merges objects by key and definitions by name, replaces the rest, and null removes", () => {
    const base = { problem: { ...PROBLEM, domain: { x: [0, 1], y: [0, 2] } }, scheme: { ...SCHEME, start: "exact" } };
    const main = {
      problem: { extends: "./sub/link.nls.json", domain: { x: [3, 4] } },
      scheme: { extends: "base.nls.json", define: { "A(v)": "2v", c: 1 }, start: null, invariants: { E: "1" } },
    };
    const { problem, scheme } = read(main, { base, "sub/link": { problem: "..\\base.nls.json" } }).spec!.variant;
    expect(problem.axes.map(({ name, to }) => name + to.text)).toEqual(["x4", "y2"]);
    expect(valuesOf(scheme.define)).toEqual(["A=2v", "c=1"]);
    expect(scheme.define.map(({ inherited }) => inherited)).toEqual([true, false]);
    expect([scheme.start, scheme.invariants.map(({ name }) => name)]).toEqual([undefined, ["mass", "E"]]);
  });

  test("a fault in a base is placed there, and the way to it is kept", () => {
    const others = { link: { scheme: "./base.nls.json" }, base: { scheme: { ...SCHEME, ordre: {} }, checks: 1 } };
    const reading = read({ problem: PROBLEM, scheme: "./link.nls.json" }, others);
    expect(reading.findings.map(({ span }) => textAt(reading, span))).toEqual(['"ordre"']);
    expect(textAt(reading, reading.sources.at(-1)!.via!)).toBe('"./link.nls.json"');
  });

  test("an exact solution and a manufactured source displace a library model's stand-ins", () => {
    const problem = { extends: "nls", exact: { u: "sin(x)" }, manufacture: ["S"] };
    const spec = { problem, scheme: "crank-nicolson", checks: [{ ...CHECK, problem: { manufacture: null } }] };
    for (const text of [spec, resolvedText(pathOf("main"), createHost(filesOf(spec)))]) {
      const { variant, checks } = read(text).spec!;
      expect(variant.problem.fields[0].initial).toBeUndefined();
      expect([variant, checks![0].variant].map(({ problem }) => valuesOf(problem.define).includes("S=0"))).toEqual([
        false,
        true,
      ]);
    }
  });

  test("a file's own definition displaces its base's manufactured name", () => {
    const base = { problem: { ...PROBLEM, manufacture: ["S"] } };
    const { spec } = read({ problem: { extends: "./base.nls.json", define: { S: 1 } }, scheme: SCHEME }, { base });
    expect(valuesOf(spec!.variant.problem.define)).toContain("S=1");
    expect(spec!.variant.problem.manufacture).toEqual([]);
  });

  test("of a definition and a manufacture of one name, the higher layer wins", () => {
    const [made, typed] = [{ manufacture: ["S"] }, { define: { S: 1 } }];
    const winner = ({ problem }) => [problem.manufacture.length, valuesOf(problem.define).includes("S=1")];
    const inCheck = (own: object, problem: object) =>
      winner(
        read({ ...BASE, problem: { ...PROBLEM, ...own }, checks: [{ ...CHECK, problem }] }).spec!.checks![0].variant,
      );
    expect(inCheck(made, typed)).toEqual([0, true]);
    expect(inCheck(typed, made)).toEqual([1, false]);

    const others = { a: { problem: { ...PROBLEM, ...made } }, b: { problem: { extends: "./a.nls.json", ...typed } } };
    const main = { problem: { extends: "./b.nls.json", weight: 1 }, scheme: SCHEME };
    expect(winner(read(main, others).spec!.variant)).toEqual([0, true]);
  });

  test.each(["problem", "scheme"])("a fault of the %s stands at its own extends, though both name one file", (part) => {
    const base = { ...BASE, [part]: { ...BASE[part], wrong: 1 } };
    const { findings, sources } = read({ problem: "./base.nls.json", scheme: "./base.nls.json" }, { base });
    const { line } = new Places(sources).diagnosticOf(findings[0]);
    expect(sources[0].text.split("\n")[line - 1]).toContain(part);
  });

  test.each([{ problem: { define: { a: "b" } } }, { scheme: SCHEME }])(
    "a file with one part is a legal base",
    (spec) => {
      expect(read(spec)).toMatchObject({ spec: undefined, findings: [{ code: "base-only" }] });
    },
  );

  test("a cycle is named", () => {
    const { findings } = read({ problem: "./a.nls.json", scheme: SCHEME }, { a: { problem: "./main.nls.json" } });
    expect(findings[0]).toMatchObject({ code: "cycle", span: { file: pathOf("a") } });
    expect(findings[0].message).toContain("main.nls.json → a.nls.json → main.nls.json");
  });
});

describe("checks", () => {
  test("define replaces a name where it is defined, or adds one; vary makes each combination", () => {
    const check = { ...CHECK, name: "T", define: { "A(z)": "3z", q: 1 }, vary: { beta: [1, 2], p: ["pi", 0.5] } };
    const { checks, variant } = read({ ...BASE, checks: [CHECK, check] }).spec!;
    expect(checks![0].variant).toBe(variant);
    expect(checks!.slice(1).map(({ name }) => name)).toEqual([
      "T (beta = 1, p = pi)",
      "T (beta = 1, p = 0.5)",
      "T (beta = 2, p = pi)",
      "T (beta = 2, p = 0.5)",
    ]);
    const { problem, scheme, define } = checks![2].variant;
    expect([problem.define, scheme.define, define].map(valuesOf)).toEqual([["beta=1"], ["A=3z"], ["q=1", "p=0.5"]]);
  });

  test("vary may make as many checks as the limit says, and no more", () => {
    const withValues = (length: number) =>
      read({ ...BASE, checks: [{ ...CHECK, vary: { beta: Array.from({ length }, (_, at) => 1 + at / 999) } }] });
    expect(withValues(2000).spec!.checks).toHaveLength(2000);
    expect(withValues(2001).findings).toMatchObject([{ code: "limit" }]);
  });

  const other = { scheme: { step: { u: "dtf(u)" }, invariants: {} } };
  const comparison = {
    problem: "./base.nls.json",
    scheme: { ...SCHEME, start: "exact", quantities: { peak: "maximum(|u|)" } },
    checks: [{ ...CHECK, kind: "compare", schemes: { own: {}, other: "./other.nls.json" } }],
  };

  test("a compared scheme of another file takes neither the start nor the claims of this one", () => {
    const { schemes } = read(comparison, { base: BASE, other }).spec!.checks![0] as CompareCheck;
    const summary = schemes.map(({ value: { scheme } }) => [
      scheme.start,
      scheme.invariants.length,
      scheme.quantities.length,
    ]);
    expect(summary).toEqual([
      ["exact", 1, 1],
      [undefined, 0, 1],
    ]);
    expect(schemes[1].value.paths.scheme).toEqual(["checks", 0, "schemes", "other"]);
  });

  test("the resolved text says the same with no other file", () => {
    const text = resolvedText(pathOf("main"), createHost(filesOf(comparison, { base: BASE, other })))!;
    expect(text).not.toContain(".nls.json");
    expect(contentOf(read(text).spec!)).toBe(contentOf(read(comparison, { base: BASE, other }).spec!));
  });

  test("so does that of every paper", () => {
    const folder = resolve("test/specs/papers");
    for (const file of readdirSync(folder).map((name) => join(folder, name))) {
      const resolved = createHost({ [file]: resolvedText(file, createHost())! });
      expect(contentOf(readSpec(file, resolved).spec!)).toBe(contentOf(readSpec(file, createHost()).spec!));
    }
  });
});

describe("files on disk", () => {
  const folder = mkdtempSync(join(tmpdir(), "nls spécs "));
  afterAll(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "mön spec.nls.json");
  const clean = textOf({ title: "Schrödinger", ...BASE });

  function readSaved(bytes: Buffer | string) {
    writeFileSync(file, bytes);
    return readSpec(file, createHost());
  }

  test("Windows-1252 has dashes, quotes and the euro where Latin-1 has control characters", () => {
    const { spec } = readSaved(Buffer.from(clean.replace("Schrödinger", "\x80\x96\x92\x9f\xf6"), "latin1"));
    expect(spec!.title).toBe("€–’Ÿö");
  });

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${clean}`)],
    ["UTF-16", Buffer.from(`\uFEFF${clean}`, "utf16le")],
    ["UTF-16 with no mark", Buffer.from(clean, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\uFEFF${clean}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(clean, "latin1")],
    ["CRLF and tabs", Buffer.from(clean.replaceAll("\n", "\r\n").replaceAll("  ", "\t"))],
    ["no-break spaces", Buffer.from(clean.replaceAll(" ", "\u00a0"))],
  ])("%s gives the clean file's spec, and exact places", (_, bytes) => {
    const reading = readSaved(bytes);
    expect(contentOf(reading.spec!)).toBe(contentOf(readSaved(clean).spec!));
    expect(textAt(reading, reading.spec!.variant.problem.define[0].nameSpan)).toBe("beta");
  });

  mkdirSync(join(folder, "folder.nls.json"));
  writeFileSync(join(folder, "empty.nls.json"), "{}");
  const targets: [string, RegExp][] = [
    ["./folder.nls.json", /is a folder/],
    ["./absent.nls.json", /does not exist/],
    ["./empty.nls.json", /has no "problem"/],
    ["./notes.txt", /is not a spec/],
    ["no-such-model", /library has no model/],
  ];
  if (process.platform !== "win32") {
    symlinkSync("/dev/zero", join(folder, "device.nls.json"));
    targets.push(["./device.nls.json", /is a device/]);
  }

  test.each(targets)("extending %s is refused there", (target, message) => {
    const reading = readSaved(textOf({ problem: target, scheme: SCHEME }));
    expect(reading.findings).toMatchObject([{ code: "schema", message: expect.stringMatching(message) }]);
    expect(textAt(reading, reading.findings[0].span)).toBe(`"${target}"`);
  });
});

test("the editor's schema describes the keys, and has nothing that a file could violate", () => {
  const schema = JSON.stringify(specJsonSchema(), (key, value) => (key === "if" ? undefined : value));
  expect(schema).toMatch(/"orderTolerance":\{"description":"How far/);
  expect(schema).not.toMatch(/"(enum|const|required|minItems|anyOf|oneOf)":|"type":["[]|"additionalProperties":false/);
});
