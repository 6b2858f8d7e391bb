import { simplestFraction } from "../../algebra/simplest-fraction";
import { figure } from "../../diagnostics/figure";
import { superscript } from "../../diagnostics/superscript";

/** How well the search finds a limit of stability. */
const MEASURED = 3e-5;
/** Beyond this, a coefficient may be that near to a whole number by chance. */
const LARGEST_WHOLE = 999;

/** coefficient × h^power as a paper writes it: "h²/4", "2h", "0.8165 h". */
export function powerLaw(coefficient: number, power: number): string {
  const monomial = power === 1 ? "h" : `h${superscript(power)}`;
  const ratio = simplestFraction(coefficient, MEASURED * coefficient, LARGEST_WHOLE);
  if (!ratio?.includes(1) || ratio[0] > LARGEST_WHOLE) return `${figure(coefficient, 4)} ${monomial}`;
  return `${ratio[0] === 1 ? "" : ratio[0]}${monomial}${ratio[1] === 1 ? "" : `/${ratio[1]}`}`;
}
