import { describe, expect, test } from "vitest";
import { languageService as service } from "../../src/language/service";
import { listLibrary } from "../../src/spec/library";
import { documentOf, edited } from "./support";

const longestLine = (text: string) => Math.max(...text.split("\n").map(({ length }) => length));

describe("Write Errors", () => {
  const TEXT = `{
  "checks": [
    {
      "kind": "convergence",
      "expect": {
        // Table 1
        "u": {
          "max": [
            null, // a misprint
            1.5e-3, /* h = 0.1 */
            3.3071e-05
          ],
          "l2": null
        }
      }
    },
    { "kind": "convergence", "expect": { "u": { "max": [9, 9, "1/3"] } } }
  ]
}`;
  const rows = [6e-3, 1.23456e-3, 3.30714e-5].map((max) => ({ u: { max, l2: 2 * max } }));
  const measured = [0, 1].map((index) => ({ index, rows }));
  const written = (text: string, isChosen = (_index: number) => false) => {
    const document = documentOf(text);
    const chosen = service.replacementsInExpect(document, measured).filter(({ index }) => isChosen(index));
    return edited(document, service.writeExpected(document, measured, chosen));
  };

  test("lists the figures that differ, and no null", () => {
    const found = service.replacementsInExpect(documentOf(TEXT), measured);
    expect(found.map(({ index, written }) => `${index} ${written}`)).toEqual(["0 1.5e-3", "1 9", "1 9", "1 1/3"]);
  });

  test.for(["\n", "\r\n"])("changes only the numbers of the check chosen, and adds what is missing (%j)", (newline) => {
    const wanted = TEXT.replace("1.5e-3", "1.2346e-3").replace(
      '"1/3"]',
      '"1/3"], "l2": [1.2000e-2, 2.4691e-3, 6.6143e-5]',
    );
    expect(written(TEXT.replaceAll("\n", newline), (index) => index === 0)).toBe(wanted.replaceAll("\n", newline));
  });

  test("changes nothing the second time", () => {
    const once = written(TEXT, () => true);
    expect(service.replacementsInExpect(documentOf(once), measured)).toEqual([]);
    expect(written(once)).toBe(once);
  });

  test("breaks a line that would grow too long, and leaves its comment with its entry", () => {
    const text = `{\n  "checks": [\n    { "name": "ladder", "kind": "convergence", "until": 1 /* short */, "h": [0.2, 0.1, 0.05] }\n  ]\n}`;
    expect(written(text)).toContain('\n      "until": 1, /* short */\n');
    expect(longestLine(written(text.replace(" /* short */", "")))).toBeLessThanOrEqual(120);
  });
});

describe("Inline", () => {
  const inlined = (text: string, others?: Record<string, string>) => {
    const document = documentOf(text, others);
    return edited(document, service.inlineScheme(document));
  };

  test("keeps each comment with its entry, from both files", () => {
    const base = `{ "scheme": {
      // Equation (2.3)
      "step": { "u": [
        "i dtf(u)", // time
        "+ dxx(avg(u)) = 0"
      ] },
      "define": { "a": 1 /* replaced */, /* the weight */ "b": 2 },
      "invariants": { "mass": "sum(|u|^2)", "energy": "sum(|dxf(u)|^2)" }
    } }`;
    const text = `{
  "scheme": { // Mine
    "order": { "space": 2, "time": 2 }, // as claimed
    "extends": "./base.nls.json", // from the paper
    "define": { "a": 3 }, /* tuned */
    "invariants": {
      // not conserved here
      "energy": null
    }
    // The end
  }
}`;
    expect(inlined(text, { base })).toBe(`{
  "scheme": { // Mine
    // "extends": "./base.nls.json" // from the paper
    // Equation (2.3)
    "step": {
      "u": [
        "i dtf(u)", // time
        "+ dxx(avg(u)) = 0"
      ]
    },
    "define": {
      "a": 3,
      /* the weight */
      "b": 2
    }, /* tuned */
    "invariants": {
      // not conserved here
      // "energy": null
      "mass": "sum(|u|^2)"
    },
    "order": { "space": 2, "time": 2 } // as claimed
    // The end
  }
}`);
  });

  test("breaks every line that holds more than one value and is too long", () => {
    for (const { name } of listLibrary().filter(({ kind }) => kind === "scheme")) {
      const lines = inlined(`{\n  "scheme": { "extends": "${name}", "define": { "mine": 1 } }\n}`).split("\n");
      const isOneValue = (line: string) => /^\s*("[^"]*": )?"[^"]*",?$/.test(line);
      expect(lines.filter((line) => line.length > 120 && !isOneValue(line))).toEqual([]);
      expect(lines.join()).toContain('"step"');
    }
  });
});
