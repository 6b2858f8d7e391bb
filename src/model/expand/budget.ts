import { SpecError, type Span } from "../../diagnostics/finding";
import type { Graph } from "../graph";
import { nodesVisited } from "../traverse";

const MAX_TERMS = 100_000;
/** Macros can walk or rebuild the same terms again and again, and make no new one. */
const MAX_WORK = 15 * MAX_TERMS;

export class OverBudget extends SpecError {
  constructor(span: Span) {
    super({ code: "limit", span, message: "This expands to more than 100,000 terms." });
  }
}

/** Bounds the size and the time of an expansion. */
export class Budget {
  private lastTerm = 0;
  private lastVisit = 0;

  constructor(private readonly graph: Graph) {
    this.renew();
  }

  /** Starts the count again, so that nodes made by analysis are not charged to the next formula. */
  renew(): void {
    this.lastTerm = this.graph.size + MAX_TERMS;
    this.lastVisit = nodesVisited() + MAX_WORK;
  }

  /** Counts one more piece of work. */
  spend(span: Span): void {
    if (this.graph.size > this.lastTerm || nodesVisited() > this.lastVisit--) throw new OverBudget(span);
  }
}
