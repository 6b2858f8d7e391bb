import type { Action } from "../../builtins/operators";
import type { Model } from "../../model/model";
import type { NodeOf, Shift } from "../../model/node";
import { NotLocal } from "../declined";
import type { Sample } from "./samples";
import { differentiated, moved } from "./series/calculus";
import type { Ring } from "./series/ring";
import type { Series } from "./series/series";
import { applySymbol, type SymbolExpander, symbolOf } from "./symbols";

/** How the series of an expansion stand for functions of the coordinates. */
export interface Space {
  coordinate(axis: number): Series;
  /** Unless it is to stay `spread` around the point, only the value at the point is needed. */
  shifted(series: Series, shift: Shift, spread: boolean): Series;
  /** `orders` are those along the axes and in t. */
  derivative(series: Series, orders: readonly number[]): Series;
  /** Over the whole domain. */
  integral(integrand: () => Series): Series;
  /** An operator that multiplies Fourier modes. */
  multiplier(node: NodeOf<"operator">, action: MultiplierAction, expand: SymbolExpander): (operand: Series) => Series;
}

export type MultiplierAction = Exclude<Action, { by: "identity" | "inverse" }>;

/** Taylor series in the distances from the sample's point. */
export function localSpace(model: Model, ring: Ring, { origin, stepRatios }: Sample): Space {
  return {
    coordinate: (axis) => ring.add(ring.term(0, origin[axis]), ring.variable(axis)),
    shifted: (series, shift, spread) =>
      stepRatios.reduce((total, ratio, axis) => moved(ring, total, axis, shift[axis] * ratio, spread), series),
    derivative: (series, orders) => differentiated(ring, series, orders),
    integral() {
      throw new NotLocal("it holds a sum over the whole grid");
    },
    multiplier(node, action, expand) {
      const symbol = symbolOf(model, node, action, ring, expand);
      return (operand) => applySymbol(ring, symbol, operand);
    },
  };
}
