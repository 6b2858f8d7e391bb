import type { BoundaryKind } from "../grid/ends";
import type { ComplexArray } from "../numerics/complex";

export interface FrameAxis {
  name: string;
  /** A first axis that is a `pole` and a periodic second one make a disc. */
  boundary: BoundaryKind;
  coordinates: number[];
}

/** Each array lists frame after frame, and within a frame node after node, the last axis fastest. */
export interface FieldFrames {
  name: string;
  real: boolean;
  re: Float32Array;
  im: Float32Array;
  exact?: { re: Float32Array; im: Float32Array };
  /** |u − exact|, taken before rounding. */
  error?: Float32Array;
}

/** The solution at some of the nodes and some of the levels. */
export interface Frames {
  axes: FrameAxis[];
  times: number[];
  fields: FieldFrames[];
  /** The last level at every node, unless it is too large to carry. */
  last?: { time: number; axes: FrameAxis[]; fields: (ComplexArray & { name: string })[] };
}
