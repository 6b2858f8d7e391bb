import type { Analysis } from "../../analysis/analysis";
import type { Subject } from "../../run/request";
import type { Built } from "../../run/subject";
import type { Variant } from "../../spec/spec";

/** A distinct problem and scheme of a file, built and analysed once for all the checks that run it. */
export interface AnalysedModel extends Built {
  variant: Variant;
  subject: Subject;
  analysis: Analysis;
  /** The time up to which its problem was analysed. */
  until: number;
}
