import type { FieldFrames, Part } from "../../run/frames";
import { symbolOf } from "../view/symbols";
import { extentOf, type Range } from "./axes";

type Values = Pick<FieldFrames, "re" | "im">;

// Both are remembered, since the time slider asks again at every move.
const moduli = new WeakMap<Float32Array, Float32Array>();
const extents = new WeakMap<Float32Array, Range | undefined>();

function computed({ re, im }: Values, part: Part): Float32Array {
  if (part !== "modulus") return part === "real" ? re : im;
  const modulus = moduli.get(re) ?? re.map((value, node) => Math.sqrt(value * value + im[node] * im[node]));
  moduli.set(re, modulus);
  return modulus;
}

// These three give what is to be plotted, in all frames.
export const partOf = (field: FieldFrames, part: Part) => field.extremes?.[part] ?? computed(field, part);
export const exactPartOf = ({ extremes, exact }: FieldFrames, part: Part) =>
  extremes?.exact?.[part] ?? (exact && computed(exact, part));
export const errorOf = ({ extremes, error }: FieldFrames) => extremes?.error ?? error;

/** Over all frames, so that the scale stands still while time runs. It includes zero. */
export function rangeOf(...arrays: (Float32Array | undefined)[]): Range {
  const present = arrays.filter((values) => values !== undefined);
  for (const values of present) if (!extents.has(values)) extents.set(values, extentOf(values));
  return extentOf([0, ...present.flatMap((values) => extents.get(values) ?? [])])!;
}

export function partLabel(field: FieldFrames, part: Part): string {
  const name = symbolOf(field.name).text;
  if (part === "modulus") return `|${name}|`;
  return field.real ? name : `${part === "real" ? "Re" : "Im"} ${name}`;
}

export function errorLabel(field: FieldFrames): string {
  return `|${symbolOf(field.name).text} − exact|`;
}
