import * as z from "zod/mini";
import type { Finding } from "../diagnostics/finding";
import { text } from "../diagnostics/shapes";
import { conservationAnalysis } from "./conservation/result";
import { orderAnalysis } from "./order/result";
import { problemAnalysis } from "./problem/result";
import { stabilityAnalysis } from "./stability/result";

/** The report's `details`. */
export const analysisDetails = z.object({
  order: orderAnalysis,
  conservation: conservationAnalysis,
  stability: stabilityAnalysis,
  problem: problemAnalysis,
  /** As in "O(τ² + h⁴) · conserves mass, energy · stable for all τ". */
  summary: text,
});

/** What is known of a problem and its scheme with no check run. Plain JSON. */
export interface Analysis extends z.infer<typeof analysisDetails> {
  /** Of all the parts. `singular-step` and `type` among them make the file invalid. */
  findings: Finding[];
}
