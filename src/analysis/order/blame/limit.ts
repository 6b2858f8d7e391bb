import { approximately, exactly } from "../../../algebra/exact";
import { Polynomial, type Summand } from "../../../algebra/polynomial";
import { TIME } from "../../../model/derivative";
import type { Term } from "../../../model/model";
import { actsBy, type Node, realConstant, Varies } from "../../../model/node";
import { nodesOf } from "../../../model/structure";
import { complex, type Complex, minus, modulus, over, times } from "../../../numerics/complex";
import { attempt, Declined } from "../../declined";
import { Expansion, type Substitution } from "../expansion";
import { commonFactor } from "../perturbation";
import type { ErrorTerm } from "../powers";
import { exponentOf, H, steps, TAU } from "../series/exponents";
import type { Series } from "../series/series";
import type { Step } from "../step";
import { fractionalOrders } from "../symbols";
import { numberText, powersText } from "../wording";
import { agree, blameTerm, commonRatio, type Blame } from "./blame";
import { LONGEST_SHOWN, onConstantData, summandsText } from "./constant-data";

const NOT_FRACTIONAL =
  "It does not tend to the equation's fractional Laplacian. No local difference can stand for that.";
const SWAMPED =
  "As τ falls, the rest of it swamps the highest time derivative: check the weights of the levels and the powers of τ.";

/** An inconsistent equation of a step, and what its parts tend to on each sample. */
class Limit {
  private readonly substitutions: Substitution[];
  private readonly expansions: Expansion[];
  private readonly factor: number;

  constructor(
    private readonly step: Step,
    private readonly error: ErrorTerm,
  ) {
    const { context } = step;
    const degree = context.solutions.degreesLost + 2 * context.timeWeight;
    this.expansions = context.onEach(context.withNeighbour(error.sample), (sample) =>
      step.expand(step.substitution(sample, degree)),
    );
    this.substitutions = this.expansions.map(({ substitution }) => substitution);
    this.factor = commonFactor(step, error.equation);
  }

  /** The only term that grows as the error does. */
  growingTerm(): Blame | undefined {
    const growing = this.error.equation.terms.filter(({ node }) =>
      this.values(node).some((value) => modulus(value) > 0),
    );
    const message = `This term grows like ${powersText(this.error)} as the steps fall, and nothing cancels it.`;
    return growing.length === 1 ? blameTerm(growing[0], message) : undefined;
  }

  /** A fractional operator whose exponent the equation does not have, or none where it has one. */
  otherExponent(): Blame | undefined {
    const wanted = fractionalOrders(this.step.context.model);
    for (const term of this.error.equation.terms) {
      const fractional = nodesOf("operator", [term.node]).filter((node) => actsBy(node, "toeplitz"));
      const typed = fractional
        .map(({ args }) => realConstant(args[1]) ?? 2)
        .find((alpha) => alpha !== 2 && !wanted.includes(alpha));
      if (typed !== undefined) return blameTerm(term, `The equation has no fractional Laplacian of order ${typed}.`);
    }
    const isLocal = nodesOf(
      "operator",
      this.step.stepping.step.map(({ node }) => node),
    ).every((node) => actsBy(node, "identity") || actsBy(node, "inverse"));
    return wanted.length > 0 && isLocal ? { span: this.error.equation.span, message: NOT_FRACTIONAL } : undefined;
  }

  /** The time derivative is lost, or one term alone tends to no term of the equation. */
  unmatchedTerm(): Blame | undefined {
    const { equation } = this.error;
    const scales = this.scales();
    if (scales.every((scale) => modulus(scale) === 0)) {
      return { span: equation.span, message: SWAMPED };
    }
    const own = this.step.context.model.fields[equation.variable].equation.terms.map(({ node }) =>
      this.expansions.map((expansion, index) => times(scales[index], expansion.at(node).coefficient(0))),
    );
    const unmatched = equation.terms.filter(({ node }) => {
      const values = this.values(node);
      return !own.some((limits) => limits.every((limit, index) => agree(limit, values[index])));
    });
    return unmatched.length === 1 ? blameTerm(unmatched[0], "This term tends to no term of the equation.") : undefined;
  }

  /** The two sides differ in what they do to constant data, and in nothing else. */
  otherFormula(): Blame | undefined {
    const { equation } = this.error;
    const { model } = this.step.context;
    const scales = this.scales();
    const scale = commonRatio(
      scales,
      scales.map(() => complex(1)),
    );
    if (!scale || modulus(scale) === 0 || !this.isExplainedByConstantData(scale)) return undefined;
    const own = model.fields[equation.variable].equation;
    const roots = [own.node, equation.node, ...equation.terms.map(({ node }) => node)];
    const [wanted, ...typed] = onConstantData(model, roots, this.substitutions[0].sample.stepRatios);
    const { graph } = model;
    const normaliser = Polynomial.constant<Node>(exactly(over(complex(1), scale)))
      .times(Polynomial.variable(graph.h(0), -exponentOf(this.factor, H)))
      .times(Polynomial.variable(graph.tau, -exponentOf(this.factor, TAU)));
    const isFreeOfSteps = ({ monomial }: Summand<Node>) => !monomial.has(graph.h(0)) && !monomial.has(graph.tau);
    const [found, ...ofTerms] = typed.map((sum) => Polynomial.of(sum.times(normaliser).summands.filter(isFreeOfSteps)));
    const differs = ({ monomial }: Summand<Node>) => {
      const [a, b] = [found, wanted].map((side) => side.coefficientOf(monomial));
      return !a || !b || !agree(approximately(a), approximately(b));
    };
    const [extra, missing] = [found, wanted].map((side) => side.summands.filter(differs));
    if (extra.some(({ monomial }) => [...monomial.keys()].some(({ varies }) => varies & Varies.steps)))
      return undefined;
    const [has, should] = [extra, missing].map((side) => summandsText(model, side));
    const names = model.variables.filter(({ role }) => role === "auxiliary");
    if (has === should || has.length + should.length > LONGEST_SHOWN || names.length > 0) return undefined;
    if (extra.length === 0) return { span: equation.span, message: `It has nothing for the equation's ${should}.` };
    const message = `The scheme tends to ${has} where the equation has ${missing.length > 0 ? should : "nothing"}.`;
    const holders = equation.terms.filter((_, index) =>
      extra.some(({ monomial }) => ofTerms[index].coefficientOf(monomial)),
    );
    return holders.length === 1 ? blameTerm(holders[0], message) : { span: equation.span, message };
  }

  /** A term of the PDE that the scheme has too little or too much of. */
  missingTerm(): Blame | undefined {
    const { equation } = this.error;
    const { timeOrder, equation: own } = this.step.context.model.fields[equation.variable];
    const scales = this.scales();
    const left = this.values(equation.node).map((value, index) => over(value, scales[index]));
    const evolves = ({ node }: Term) => nodesOf("jet", [node]).some(({ orders }) => orders[TIME] === timeOrder);
    for (const term of own.terms.toSorted((a, b) => Number(evolves(a)) - Number(evolves(b)))) {
      const share = commonRatio(
        left,
        this.expansions.map((expansion) => expansion.at(term.node).coefficient(0)),
      );
      if (!share || modulus(share) === 0) continue;
      const place = { span: equation.span, related: [{ span: term.span, message: "The term of the equation." }] };
      // The series of a fractional operator is only a stand-in, so a share of it means nothing.
      if (nodesOf("operator", [term.node]).length > 0) return { ...place, message: NOT_FRACTIONAL };
      if (evolves(term)) {
        const message = `Its other terms add up to ${numberText(minus(complex(1), share))} times what the equation has beside the time derivative.`;
        return { ...place, message };
      }
      const amount = agree(share, complex(-1)) ? "nothing for" : `${numberText(minus(share, complex(-1)))} times`;
      const text = termText(this.step, term.node);
      const message = `It has ${amount} ${text ? `the equation's term ${text}` : "one term of the equation"}.`;
      return { ...place, message };
    }
    return undefined;
  }

  private values(node: Node): Complex[] {
    return this.expansions.map((expansion) => this.limitOf(expansion.at(node)));
  }

  private limitOf(series: Series): Complex {
    return series.coefficient(this.factor + steps(this.error.space, this.error.time));
  }

  /** What is left of the equation of the step and of the PDE, on other data. */
  private residuals(substitution: Substitution, jets: readonly Series[]): [Complex, Complex] {
    const { equation } = this.error;
    const own = substitution.model.fields[equation.variable].equation;
    const typed = this.step.expand({ ...substitution, jets }).at(equation.node);
    return [this.limitOf(typed), new Expansion({ ...substitution, jets }).at(own.node).coefficient(0)];
  }

  /** The factor by which the step's equation is the PDE, going by the highest time derivative. */
  private scales(): Complex[] {
    const field = this.error.equation.variable;
    return this.substitutions.map((substitution) => {
      const { ring, sample, jets, model } = substitution;
      const size = sample.amplitudes[field] * sample.rates[field] ** model.fields[field].timeOrder;
      const change = this.step.context.solutions.integrate(ring, field, ring.term(0, size));
      const before = this.residuals(substitution, jets);
      const after = this.residuals(substitution, jets.with(field, ring.add(jets[field], change)));
      return over(minus(after[0], before[0]), minus(after[1], before[1]));
    });
  }

  private isExplainedByConstantData(scale: Complex): boolean {
    const left = this.values(this.error.equation.node);
    return this.substitutions.every((substitution, index) => {
      const [typed, own] = this.residuals(
        substitution,
        substitution.jets.map((jet) => substitution.ring.settled(jet.truncated(0), jet.known)),
      );
      return agree(left[index], minus(typed, times(scale, own)));
    });
  }
}

/** The derivatives that a term of the PDE holds, as they are typed. */
function termText({ context: { model } }: Step, term: Node): string {
  const letters = [0, 1, 2].map((axis) => model.axes.at(axis)?.name ?? "").concat("t");
  const names = nodesOf("jet", [term]).map(({ variable, orders }) => {
    const suffix = orders.map((order, index) => letters[index].repeat(order)).join("");
    return suffix && `${model.variables[variable].name}_${suffix}`;
  });
  if (names.some(Boolean)) return `in ${names.filter(Boolean).join(", ")}`;
  const shown = attempt(() => summandsText(model, onConstantData(model, [term], [])[0].summands));
  return shown instanceof Declined || shown.length > LONGEST_SHOWN || shown === "0" ? "" : shown;
}

/** Why an equation of the step does not tend to the PDE. */
export function blameLimit(step: Step, error: ErrorTerm): Blame | undefined {
  const limit = new Limit(step, error);
  if (error.space !== 0 || error.time !== 0) return limit.growingTerm();
  if (error.equation.variable >= step.context.model.fields.length) return undefined;
  const formula = () => {
    const blame = attempt(() => limit.otherFormula());
    return blame instanceof Declined ? undefined : blame;
  };
  return limit.otherExponent() ?? formula() ?? limit.missingTerm() ?? limit.unmatchedTerm();
}
