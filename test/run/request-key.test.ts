import { expect, it } from "vitest";
import { requestKey } from "../../src/run/request-key";
import { verify } from "../../src/verify/verify";
import { prepared, runHere } from "../support/verify";
import { MODE } from "./mode";

const check = { kind: "convergence", until: 1, cells: [8, 16], tau: 0.1, order: null, norm: "N" };

async function keysOf(change: object, top: object = {}): Promise<string[]> {
  const keys: string[] = [];
  const scheme = { ...MODE.scheme, define: { "N(w)": "maximum(|w|)" } };
  const spec = { ...top, ...MODE, scheme, checks: [{ ...check, ...change }] };
  await verify(prepared(spec), (request, control) => (keys.push(requestKey(request)), runHere(request, control)), {
    traces: true,
  });
  return keys;
}

it.each<[string, object]>([
  ["a name", { name: "Table 1" }],
  ["a claim", { scheme: { order: { space: 1, time: 1 } } }],
  ["an expected value", { expect: { u: { N: [1, 1] } } }],
  ["a name that nothing uses", { define: { spare: "3 pi" } }],
  ["the spelling of a formula", { scheme: { step: { u: "i*dtf(u)  +  dxx((u[n+1] + u)/2)" } } }],
  ["the way a step is given", { tau: undefined, steps: 10 }],
])("a request's key ignores %s", async (_, change) => {
  // A missed expectation is followed by further runs, in other norms.
  expect((await keysOf(change, { title: "This moves every position" })).slice(0, 2)).toEqual(await keysOf({}));
});

it("a finer row leaves the others' keys as they were", async () => {
  expect((await keysOf({ cells: [8, 16, 32] })).slice(0, 2)).toEqual(await keysOf({}));
});

it.each<[string, object]>([
  ["a coefficient", { scheme: { step: { u: "i dtf(u) + 1.0000001 dxx(avg(u)) = 0" } } }],
  ["the data", { problem: { exact: { u: "2 exp(-i t) sin(x)" } } }],
  ["the domain", { problem: { domain: { x: [0, "2 pi"] } } }],
  ["the boundary", { problem: { boundary: "dirichlet-odd" } }],
  ["the body of a norm", { define: { "N(w)": "2 maximum(|w|)" } }],
  ["the solver", { scheme: { solver: { tolerance: 1e-3 } } }],
  ["a quantity", { scheme: { quantities: { peak: "maximum(|u|)" } } }],
  ["the final time", { until: 2, tau: 0.2 }],
  ["the levels looked at", { over: "all" }],
])("a request's key follows %s", async (_, change) => {
  const before = await keysOf({});
  const after = await keysOf(change);
  expect(after).toHaveLength(2);
  expect(after.filter((key) => before.includes(key))).toEqual([]);
});
