/** What the steps have in common in every run that a file's checks make of a scheme. */
export interface StepRelation {
  /** Each axis's step over the first one's. Absent in one dimension. */
  stepRatios?: number[];
  /**
   * τ = coefficient × h^power, found on a ladder along which h falls. Where steps were shortened to divide the final
   * time, the relation is only an upper bound for τ, and `isExact` is false.
   */
  tau?: { coefficient: number; power: number; isExact: boolean };
  /** The steps of each check's finest run: along each axis, then in time. */
  finestSteps?: (readonly number[])[];
}

export interface AnalysisOptions {
  /** The latest time that a check runs to. */
  until: number;
  relation?: StepRelation;
}
