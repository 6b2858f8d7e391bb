import type { Span } from "../diagnostics/finding";

/** A part of analysis cannot decide. The message completes "It was not analysed: …". */
export class Declined extends Error {
  constructor(
    reason: string,
    public span?: Span,
  ) {
    super(reason);
  }
}

/** Taylor series about a point cannot serve, but periodic test functions may. */
export class NotLocal extends Declined {}

/** The result of `work`, or why there is none. */
export function attempt<T>(work: () => T): T | Declined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Declined) return error;
    throw error;
  }
}

/** Does `work`, and points at `span` if it declines without naming a place. */
export function within<T>(span: Span, work: () => T): T {
  const result = attempt(work);
  if (!(result instanceof Declined)) return result;
  result.span ??= span;
  throw result;
}
