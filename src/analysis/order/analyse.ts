import type { Finding } from "../../diagnostics/finding";
import type { Model, Stepping } from "../../model/model";
import { OTHER_READINGS } from "./auxiliaries";
import { attempt, Declined } from "./declined";
import { extrapolatedOrders, WEIGHT_TOLERANCE } from "./extrapolation";
import { OrderFindings } from "./findings";
import { readsGhost } from "./ghosts";
import { isBounded, isConditional, lowest, type ErrorTerm, type Order, type TruncationOrders } from "./powers";
import { dependentEquation } from "./perturbation";
import { HIGHEST_ORDER, type OrderAnalysis, type Powers } from "./result";
import { judgeStart } from "./start";
import { INTERPOLATION_ORDER, Step } from "./step";
import { OrderContext } from "./context";
import { ordersOf, truncationErrors } from "./truncation";

type OrderFacts = Omit<OrderAnalysis, "readsGhost">;

const PARTS = ["space", "time"] as const;
const DEPENDENT = "as τ falls, this equation tends to a combination of the others; subtract that from it";
const COMMONEST: Powers = { space: 2, time: 2 };
const UNKNOWN: OrderFacts = {
  consistency: "unknown",
  space: null,
  time: null,
  mixed: [],
  startLimit: null,
  confirmed: false,
};
const INCONSISTENT: OrderFacts = { ...UNKNOWN, consistency: "inconsistent", space: 0, time: 0 };

const valuesOf = (orders: TruncationOrders): Powers => ({ space: orders.space.value, time: orders.time.value });

function reported({ space, time }: TruncationOrders): Pick<OrderAnalysis, "space" | "time"> {
  const known = ({ value, isExact }: Order) => (isExact ? value : null);
  return { space: space.value === Infinity ? "spectral" : known(space), time: known(time) };
}

/** The terms in both steps that `bound` does not cover, without those that are multiples of others. */
function unbounded(terms: readonly ErrorTerm[], bound: Powers): ErrorTerm[] {
  const mixed = terms.filter(({ space, time, isFaint }) => space !== 0 && time !== 0 && !isFaint);
  const loose = mixed.filter((term) => isConditional(term) || !isBounded(term, bound));
  const covers = (a: Powers, b: Powers) => a.space <= b.space && a.time <= b.time;
  return loose.filter((term, index) =>
    loose.every((other, at) => at === index || !covers(other, term) || (covers(term, other) && index < at)),
  );
}

/** One analysis of the order, from the step to the start. */
class OrderAnalyser {
  private readonly claim: Partial<Powers>;
  private readonly expected: Powers;

  constructor(
    private readonly context: OrderContext,
    private readonly findings: OrderFindings,
  ) {
    const { space, time } = context.model.order ?? {};
    this.claim = { space: space === "spectral" ? Infinity : space, time };
    this.expected = { space: space === "spectral" ? 2 : Math.ceil(space ?? 2), time: Math.ceil(time ?? 2) };
  }

  run(): OrderFacts {
    const { context, findings } = this;
    const { model } = context;
    const coarse = model.coarse && this.coarseOrders(model.coarse);
    if (model.coarse && !coarse) return INCONSISTENT;
    const typed = new Step(context, model, coarse);
    const runs = model.extrapolate;
    const asTyped = this.consistentOrders(typed, runs ? COMMONEST : this.expected);
    if (!asTyped) return INCONSISTENT;
    if (context.workspace.accumulator.droppedFaint) findings.faintRemainder();
    const [step, single] = this.withBestAuxiliaries(typed, asTyped);
    const totalWeight = runs?.reduce((total, { weight }) => total + weight, 0) ?? 1;
    if (Math.abs(totalWeight - 1) > WEIGHT_TOLERANCE) {
      findings.weightsOff(totalWeight);
      return INCONSISTENT;
    }
    context.renewBudget();
    const orders = runs ? extrapolatedOrders(step, runs, single, this.expected) : single;
    const mixed = unbounded(orders.terms, valuesOf(orders));
    const conditional = lowest(mixed.filter(isConditional));
    if (conditional) findings.conditional(step, conditional);
    const reachesClaim = this.compare(step, orders);
    context.renewBudget();
    const dependent = dependentEquation(typed);
    if (dependent) throw new Declined(DEPENDENT, dependent.span);
    const start = this.judgeStart(step, single);
    const verdict: OrderFacts = {
      consistency: conditional ? "conditional" : "consistent",
      ...reported(orders),
      mixed: mixed.map(({ space, time }) => ({ space, time })),
      startLimit: start.limit,
      confirmed: reachesClaim && start.isSound && !conditional,
    };
    const open = PARTS.filter((part) => !orders[part].isExact);
    if (open.length > 0) verdict.atLeast = Object.fromEntries(open.map((part) => [part, orders[part].value]));
    if (runs) verdict.beforeExtrapolation = reported(single);
    // With no claim, the order found stands in for one, so it must be one that a run can show.
    if (this.claim.time === undefined && start.limit !== null) verdict.time = start.limit;
    const above = PARTS.filter((part) => orders[part].isExact && orders[part].value > (this.claim[part] ?? Infinity));
    const isClear = !orders.terms.some((term) => term.isFaint && !isBounded(term, valuesOf(orders)));
    if (verdict.confirmed && isClear && above.length > 0 && start.limit === null) findings.aboveClaim(orders, above);
    return verdict;
  }

  private consistentOrders(step: Step, expected: Powers): TruncationOrders | undefined {
    this.context.renewBudget();
    const orders = ordersOf(step, truncationErrors(step), expected);
    if (!orders.inconsistent) return orders;
    this.findings.inconsistent(step, orders.inconsistent);
    return undefined;
  }

  /** What an auxiliary `approximates` may be right to a lower order than the scheme is. */
  private withBestAuxiliaries(step: Step, orders: TruncationOrders): [Step, TruncationOrders] {
    if (PARTS.every((part) => orders[part].value >= (this.claim[part] ?? Infinity))) return [step, orders];
    let best: [Step, TruncationOrders] = [step, orders];
    for (const reading of OTHER_READINGS) {
      this.context.renewBudget(0.5);
      attempt(() => {
        const other = reading(step);
        const found = other && ordersOf(other, truncationErrors(other), this.expected);
        if (!found || found.inconsistent) return;
        const gains = PARTS.map((part) => Math.sign(found[part].value - best[1][part].value) || 0);
        if (gains.includes(1) && !gains.includes(-1)) best = [other, found];
      });
    }
    return best;
  }

  /** The orders to which the values of the coarse run are right. Nothing if its step is inconsistent. */
  private coarseOrders(stepping: Stepping): Powers | undefined {
    const step = new Step(this.context, stepping);
    const orders = this.consistentOrders(step, COMMONEST);
    if (!orders) return undefined;
    const { space, time } = valuesOf(orders);
    const fault = judgeStart(step, { space, time: Math.min(time, INTERPOLATION_ORDER) });
    return { space, time: fault?.effect.space === 0 ? Math.max(fault.effect.time, 0) : time };
  }

  /** The claim where there is one, and else the orders found. */
  private target(orders: TruncationOrders): Powers {
    const [space, time] = PARTS.map((part) => Math.min(this.claim[part] ?? Infinity, orders[part].value));
    return { space, time };
  }

  /** Whether the step is known to reach the claim. */
  private compare(step: Step, orders: TruncationOrders): boolean {
    const { findings, claim } = this;
    const short = PARTS.filter((part) => orders[part].value < (claim[part] ?? 0));
    for (const part of short) if (orders[part].isExact) findings.belowClaim(step, orders, part, claim[part] as number);
    const isOpen = (part: keyof Powers) => !orders[part].isExact && (short.includes(part) || claim[part] === undefined);
    for (const part of PARTS.filter(isOpen)) {
      const reason = orders.cutShort?.message ?? `no order above ${HIGHEST_ORDER} is looked for`;
      const subject = `The order in ${part} is at least ${orders[part].value}, but beyond that it`;
      findings.notAnalysed(subject, new Declined(reason, this.context.model.order?.span));
    }
    if (short.length > 0) return false;
    const target = this.target(orders);
    const loose = lowest(unbounded(orders.terms, target).filter((term) => !isConditional(term)));
    if (loose && claim.space !== undefined && claim.time !== undefined) findings.mixedBelowClaim(step, loose, target);
    const faint = lowest(orders.terms.filter((term) => term.isFaint && !isBounded(term, target)));
    if (faint && !loose) findings.faint(step, faint);
    return !loose && !faint;
  }

  /** An extrapolated scheme's start is held to the order of a single run. */
  private judgeStart(step: Step, single: TruncationOrders): { isSound: boolean; limit: number | null } {
    const { findings, claim, context } = this;
    const faultAgainst = (target: Powers) => {
      context.renewBudget();
      return attempt(() => judgeStart(step, target));
    };
    const [found, target] = [valuesOf(single), this.target(single)];
    const fault = faultAgainst(target);
    if (fault instanceof Declined) findings.notAnalysed("The start", fault);
    else if (fault && claim.time !== undefined) findings.startLowers(fault, target);
    const limiting = fault ?? (target.time < found.time ? faultAgainst({ ...target, time: found.time }) : undefined);
    const isKnown = limiting && !(limiting instanceof Declined) && limiting.effect.space === 0;
    return { isSound: !fault, limit: isKnown ? Math.max(limiting.effect.time, 0) : null };
  }
}

/** The truncation order of a scheme on random solutions of its problem, set against its claim. */
export function analyseOrder(model: Model, until: number): { result: OrderAnalysis; findings: Finding[] } {
  const findings = new OrderFindings(model);
  const verdict = attempt(() => new OrderAnalyser(new OrderContext(model, until), findings).run());
  if (verdict instanceof Declined) findings.notAnalysed("The order", verdict);
  const result = { ...(verdict instanceof Declined ? UNKNOWN : verdict), readsGhost: readsGhost(model) };
  return { result, findings: findings.list };
}
