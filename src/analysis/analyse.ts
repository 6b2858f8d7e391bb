import { DIAGNOSTIC_CODES } from "../diagnostics/codes";
import type { Model } from "../model/model";
import type { Analysis } from "./analysis";
import { analyseConservation } from "./conservation/analyse";
import type { AnalysisOptions } from "./options";
import { analyseOrder } from "./order/analyse";
import { OrderFindings } from "./order/findings";
import { analyseProblem } from "./problem/analyse";
import { analyseStability } from "./stability/analyse";
import { summarise } from "./summary";

/** All that can be found out without running a check. The same model always gives the same result. */
/** If the order falls short, `onFirstLook` is told all but the cause, before that is looked for. */
export function analyse(
  model: Model,
  { until, relation }: AnalysisOptions,
  onFirstLook?: (soFar: Analysis) => void,
): Analysis {
  const order = analyseOrder(model, until, relation);
  const stepIsWrong = order.result.consistency === "inconsistent";
  const conservation = analyseConservation(model, {
    until,
    relation,
    schemePath: model.variant.paths.scheme,
    stepIsWrong,
  });
  const stability = analyseStability(model, { until, relation });
  const problem = analyseProblem(model, until);
  const parts = {
    order: order.result,
    conservation: conservation.result,
    stability: stability.result,
    problem: problem.result,
  };
  const analysisWith = ({ list }: OrderFindings): Analysis => {
    const findings = [...list, ...[conservation, stability, problem].flatMap((part) => part.findings)];
    // A step that cannot be taken has no order or stability worth a word.
    const readingErrors = findings.filter(({ code }) => DIAGNOSTIC_CODES[code].consequence === "invalid");
    return { ...parts, findings: readingErrors.length > 0 ? readingErrors : findings, summary: summarise(parts) };
  };
  const first = order.word(false);
  if (!first.lacksCause) return analysisWith(first);
  onFirstLook?.(analysisWith(first));
  return analysisWith(order.word(true));
}
