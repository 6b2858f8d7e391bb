import fc from "fast-check";
import { expect, test } from "vitest";
import { createHost } from "../../src/spec/host";
import { prepare } from "../../src/verify/prepare";
import { mutantsOf, samplesIn, settings, TIMEOUT, type Sample } from "./inputs";

const OUR_FAULT = /undefined|\[object|Cannot read prop|is not iterable|call stack|Invalid (array|typed)/;

function lint({ file, text }: Sample) {
  const { report } = prepare(file, createHost({ [file]: text }), { memoryBudget: 2 ** 31 });
  const odd = report.diagnostics.find(
    ({ message, line, column }) => OUR_FAULT.test(message) || !(line >= 1 && column >= 1),
  );
  if (odd) throw new Error(`${JSON.stringify(odd)} in\n${text}`);
  return report;
}

test("every prefix of every example gives a report", { timeout: TIMEOUT }, () => {
  for (const { file, text } of samplesIn("examples")) {
    const unfinished = Array.from({ length: text.lastIndexOf("}") + 1 }, (_, length) => text.slice(0, length));
    expect(unfinished.filter((prefix) => lint({ file, text: prefix }).verdict !== "invalid")).toEqual([]);
  }
});

test("any slip in a spec gives a report", { timeout: TIMEOUT }, () => {
  const property = fc.property(
    mutantsOf(samplesIn("examples", "library/schemes", "test/specs/right", "test/specs/papers")),
    (sample) => {
      const { verdict, diagnostics } = lint(sample);
      const isTrivial = diagnostics.some(({ code }) => code === "trivial-invariant");
      expect([isTrivial ? "inconclusive" : "pass", "fail", "invalid"]).toContain(verdict);
    },
  );
  fc.assert(property, { ...settings(60), endOnFailure: true });
});
