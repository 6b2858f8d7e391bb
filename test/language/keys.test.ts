import { describe, expect, test } from "vitest";
import { languageService as service } from "../../src/language/service";
import { atCursor } from "./support";

const PROBLEM = `"domain": { "x": [0, 1], "y": [0, 1] }, "equations": { "u": "u_t = v", "v": "v_tt = u" }`;
const labels = (text: string) => service.completions(...atCursor(text)).map(({ label }) => label);
const inProblem = (member: string) => labels(`{ "problem": { ${PROBLEM},\n${member}\n} }`);
const inScheme = (member: string) =>
  labels(`{ "problem": { ${PROBLEM} },\n"scheme": { "auxiliary": { "p": {} },\n${member}\n} }`);
const inCheck = (member: string) =>
  labels(
    `{ "problem": { ${PROBLEM} }, "scheme": { "auxiliary": { "p": {} } },\n"checks": [{ "kind": "convergence",\n${member}\n}] }`,
  );

describe("completion of a key", () => {
  test.each(['{"¦', '{"¦}', '{"¦"}', '{ "¦" }', '{ "u¦', '{ "¦": }', '{ "¦": "0" }', '{\n"¦\n}'])(
    'offers the fields and the auxiliaries at "step": %s',
    (typed) => expect(inScheme(`"step": ${typed}`)).toEqual(["u", "v", "p"]),
  );

  test("leaves out the keys that are there", () => {
    expect(inScheme('"step": { "u": "0", "¦" }')).toEqual(["v", "p"]);
    expect(inScheme('"step": { "¦"\n"v": "0" }')).toEqual(["u", "p"]);
  });

  test("works when the problem comes later in the file, or the file ends", () => {
    expect(labels(`{ "scheme": { "step": {"¦"} }, "problem": { ${PROBLEM} } }`)).toEqual(["u", "v"]);
    expect(labels(`{ "scheme": { "step": {"¦} }, "problem": { ${PROBLEM} } }`)).toEqual(["u", "v"]);
    expect(labels('{ "problem": "nls", "scheme": { "step": {"¦')).toEqual(["u"]);
  });

  test("knows every object that is keyed by fields or axes", () => {
    for (const key of ["exact", "fields", "boundaryValues"]) expect(inProblem(`"${key}": {"¦"}`)).toEqual(["u", "v"]);
    expect(inProblem('"initial": {"¦"}')).toEqual(["u", "v", "u_t", "v_t"]);
    expect(inProblem('"boundary": {"¦"}')).toEqual(["x", "y"]);
    for (const member of ['"start": [{"¦"}]', '"coarse": { "step": {"¦"} }', '"coarse": { "start": [{"¦"}] }']) {
      expect(inScheme(member)).toEqual(["u", "v", "p"]);
    }
    expect(inCheck('"scheme": { "step": {"¦"} }')).toEqual(["u", "v", "p"]);
    expect(inCheck('"problem": { "equations": {"¦"} }')).toEqual(["u", "v"]);
    expect(inCheck('"expect": {"¦"}')).toEqual(["u", "v"]);
    expect(inCheck('"cells": {"¦"}')).toEqual(["x", "y"]);
  });

  test("leaves the format's own keys to the schema", () => expect(inScheme('"¦"')).toEqual([]));
});
