import { directional, TIME } from "../../model/derivative";
import type { Model } from "../../model/model";
import type { Node } from "../../model/node";
import { bottomUp, reachable } from "../../model/traverse";
import { complex, modulus, scaled, unit } from "../../numerics/complex";
import { Random } from "../../numerics/random";
import { within } from "../declined";
import { dependents, withUnshifted } from "./dependents";
import { Expansion } from "./expansion";
import { randomRipple, RIPPLE_DEPTH } from "./periodic";
import type { Sample } from "./samples";
import { differentiated } from "./series/calculus";
import { exponentOf, monomial, T } from "./series/exponents";
import { solveImplicit } from "./series/implicit";
import type { Ring } from "./series/ring";
import type { Series } from "./series/series";
import { WaveRing } from "./series/wave-ring";

const spaceOrder = (orders: readonly number[]) => orders[0] + orders[1] + orders[2];

/** Series that satisfy the equations, and are otherwise free: Taylor polynomials, or periodic functions. */
export class RandomSolutions {
  /** The degree of t at which the equations close on a polynomial: 2 for Schrödinger's, 3 for KdV, 1 for a wave. */
  readonly timeWeight: number;
  /** For each field, the orders of the derivative that its equation is solved for: u_t, or in a Taylor series u_xxt if there is one. */
  readonly leading: (readonly number[])[];
  /** What the equations, and a ripple, take off the degree to which a solution is known. */
  readonly degreesLost: number;
  private readonly roots: Node[];
  private readonly columns: Node[][];
  private readonly stale: Node[];

  constructor(
    private readonly model: Model,
    readonly isPeriodic = false,
  ) {
    const { graph, fields } = model;
    this.roots = fields.map(({ equation }) => equation.node);
    const jets = reachable(this.roots).flatMap((node) => (node.op === "jet" ? [node] : []));
    this.leading = fields.map(({ timeOrder }, field) => {
      const highest = jets.filter(({ variable, orders }) => variable === field && orders[TIME] === timeOrder);
      const candidates = highest
        .map(({ orders }) => orders)
        .sort((a, b) => spaceOrder(b) - spaceOrder(a) || b[0] - a[0]);
      return candidates[0] ?? [0, 0, 0, timeOrder];
    });
    this.timeWeight = Math.max(1, ...fields.map((_, field) => this.weightNeeded(field)));
    const lostBy = (orders: readonly number[]) => spaceOrder(orders) + this.timeWeight * orders[TIME];
    this.degreesLost = Math.max(...this.leading.map(lostBy)) + (isPeriodic ? RIPPLE_DEPTH : 0);
    if (isPeriodic) this.leading = fields.map(({ timeOrder }) => [0, 0, 0, timeOrder]);
    this.columns = this.leading.flatMap((orders, field) => {
      const isLeading = (leaf: Node) =>
        leaf.op === "jet" && leaf.variable === field && `${leaf.orders}` === `${orders}`;
      const units = [graph.one, graph.constant(0, 1)];
      return units.map((unit) => directional(graph, this.roots, (leaf) => (isLeading(leaf) ? unit : undefined)));
    });
    this.stale = withUnshifted(
      model,
      dependents([...this.roots, ...this.columns.flat()], ({ op }) => op === "jet"),
    );
  }

  random(ring: Ring, sample: Sample): Series[] {
    const guesses = this.leading.map((_, field) =>
      ring instanceof WaveRing
        ? randomRipple(this.model, ring, sample, field)
        : this.randomPolynomial(ring, sample, field),
    );
    return this.complete(ring, sample, guesses);
  }

  /** The solution with the file's own initial data. The sample's time must be 0. */
  fromData(ring: Ring, sample: Sample): Series[] {
    const data = new Expansion({ model: this.model, ring, sample, jets: [], centre: 0 });
    const guesses = this.model.fields.map(({ initial, initialRate }) => {
      const rate = initialRate ? data.around(initialRate.node) : ring.zero;
      return ring.add(data.around(initial.node), ring.mul(rate, ring.variable(T)));
    });
    return this.complete(ring, sample, guesses);
  }

  /** Turns a change of a field's leading derivative into one of the field. */
  integrate(ring: Ring, field: number, change: Series): Series {
    const negated = this.leading[field].map((order) => -order);
    return differentiated(ring, change, negated);
  }

  private complete(ring: Ring, sample: Sample, guesses: Series[]): Series[] {
    const { model, roots, columns } = this;
    const expansion = new Expansion({ model, ring, sample, jets: guesses, centre: 0, freeTime: true });
    return within(model.fields[0].equation.span, () =>
      solveImplicit(ring, {
        guesses,
        types: guesses.map((_, field) => model.variables[field].type),
        assume: (jets) => {
          expansion.setJets(jets);
          expansion.forget(this.stale);
        },
        residuals: () => roots.map((root) => expansion.around(root)),
        slopes: () => roots.map((_, row) => columns.map((column) => expansion.slope(column[row]))),
        integrate: (field, change) => this.integrate(ring, field, change),
      }),
    );
  }

  private weightNeeded(field: number): number {
    const { timeOrder, equation } = this.model.fields[field];
    const own = spaceOrder(this.leading[field]);
    // For each lower order in time, the most derivatives in space that go with it.
    const [most] = bottomUp<number[]>([equation.node], (node, args) =>
      [0, 1].map((lower) => {
        if (node.op === "jet") return node.orders[TIME] === lower ? spaceOrder(node.orders) : -Infinity;
        return Math.max(-Infinity, ...args.map((arg) => arg[lower])) + (node.op === "operator" ? 2 : 0);
      }),
    );
    return Math.max(...most.slice(0, timeOrder).map((order, lower) => Math.ceil((order - own) / (timeOrder - lower))));
  }

  private randomPolynomial(ring: Ring, sample: Sample, field: number): Series {
    const random = new Random(1009 * sample.seed + 17 * field + 1);
    const isReal = this.model.variables[field].type === "real";
    const variables = [...sample.lengths.keys(), T];
    const scales = [...sample.lengths.map((length) => 1 / length), sample.rates[field]];
    const { accumulator } = ring.workspace;
    const visit = (depth: number, key: number, degree: number, size: number, isFixed: boolean): void => {
      if (depth === variables.length) {
        if (isFixed) return;
        const [length, angle] = [size * random.between(0.6, 0.95), random.between(0, 2 * Math.PI)];
        const drawn = scaled(isReal ? complex(key === 0 || angle < Math.PI ? 1 : -1) : unit(angle), length);
        const value =
          sample.pinned?.(
            field,
            [0, 1, 2, T].map((variable) => exponentOf(key, variable)),
          ) ?? drawn;
        accumulator.add(key, degree, value.re, value.im, 0, 0, modulus(value));
        return;
      }
      const variable = variables[depth];
      for (let power = 0; degree <= ring.limit; power++, degree += ring.weightOf(variable)) {
        visit(
          depth + 1,
          key + monomial(variable, power),
          degree,
          size,
          isFixed && power >= this.leading[field][variable],
        );
        // Between an entire function and one with a pole nearby, so that neither high nor low derivatives dominate.
        size *= scales[depth] / Math.sqrt(power + 1);
      }
    };
    visit(0, 0, 0, sample.amplitudes[field], true);
    return accumulator.collect(ring.limit, false);
  }
}
