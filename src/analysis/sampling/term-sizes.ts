// How large the terms of the equations are on data of given sizes.
import { TIME } from "../../model/derivative";
import { atPoint, evaluate, type LeafValue, prepare } from "../../model/evaluate";
import type { Model } from "../../model/model";
import { realConstant, Varies } from "../../model/node";
import { nodesOf } from "../../model/structure";
import { complex, scaled } from "../../numerics/complex";
import { termSize } from "../../run/term-size";
import { pointOf, type Site } from "./sites";

export interface Scales {
  site: Site;
  /** By field. */
  amplitudes: readonly number[];
  /** The distance along each axis over which the data change. */
  lengths: readonly number[];
}

/** Random data are about this share of their amplitude. */
const TYPICAL = 0.75;
/** A rate at which the highest time derivative's term is all of an equation, which is linear in it. */
const OVERWHELMING = 1e80;

/** The sizes of the terms of one field's equation. */
export class TermSizes {
  private readonly whole;
  private readonly driving;

  /** A fractional operator counts as a derivative of `operatorOrder`, or else of its own order. */
  constructor(
    private readonly model: Model,
    private readonly field: number,
    private readonly operatorOrder?: number,
  ) {
    const { equation, timeOrder } = model.fields[field];
    const driving = equation.terms.filter(
      ({ node }) =>
        node.varies & Varies.unknowns && nodesOf("jet", [node]).every(({ orders }) => orders[TIME] < timeOrder),
    );
    this.whole = prepare([termSize(model.graph, equation.node)]);
    this.driving = prepare(driving.map(({ node }) => termSize(model.graph, node)));
  }

  /** Those that hold a field and no highest time derivative, and are neither 0 nor infinite. */
  drivingTerms(scales: Scales): number[] {
    const sizes = this.driving(this.leaves(scales, () => 1)).map(({ re }) => re);
    return sizes.filter((size) => size > 0 && size < Infinity);
  }

  /** How fast the field can change: the size of the other terms over that of the time derivative's. 0 if unknown. */
  rate(scales: Scales): number {
    const { field } = this;
    // `rates[m]` is the size of the field's m-th time derivative over its own. Other fields stand still.
    const sizeWith = (...rates: number[]) => {
      const inTime = (variable: number, order: number) => (variable === field || order === 0 ? (rates[order] ?? 0) : 0);
      return this.whole(this.leaves(scales, inTime))[0].re;
    };
    const rest = sizeWith(1);
    const isFirstOrder = this.model.fields[field].timeOrder === 1;
    const highest = (isFirstOrder ? sizeWith(1, OVERWHELMING) : sizeWith(1, 0, OVERWHELMING)) / OVERWHELMING;
    const rate = isFirstOrder ? rest / highest : Math.sqrt(rest / highest) + (sizeWith(1, 1) - rest) / highest;
    // Where the time derivative's coefficient vanishes, the equation sets no rate.
    return rest < (highest * OVERWHELMING) / 2 && rate < Infinity ? rate : 0;
  }

  private leaves({ site, amplitudes, lengths }: Scales, inTime: (field: number, order: number) => number): LeafValue {
    const known = atPoint(pointOf(site));
    const leaf: LeafValue = (node) => {
      if (node.op === "operator") {
        return scaled(
          evaluate(node.args[0], leaf),
          lengths[0] ** -(this.operatorOrder ?? realConstant(node.args[1]) ?? 2),
        );
      }
      if (node.op !== "jet") return known(node);
      const size = lengths.reduce(
        (total, length, axis) => total / length ** node.orders[axis],
        amplitudes[node.variable],
      );
      return complex(TYPICAL * size * inTime(node.variable, node.orders[TIME]));
    };
    return leaf;
  }
}
