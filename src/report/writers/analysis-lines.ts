import type { FileReport } from "../../verify/report";

const SCOPE = "(The order is that of the interior; stability is found with frozen coefficients.)";

/** What analysis found, and how far that reaches. Empty if the scheme was not analysed. */
export function analysisLines({ details }: FileReport): string[] {
  return details?.summary ? [details.summary, SCOPE] : [];
}
