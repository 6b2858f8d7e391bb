import { complex, modulus } from "../../../numerics/complex";
import { SmallMatrix } from "../../../numerics/small-matrix";
import type { Exponents } from "./exponents";
import type { Series } from "./series";
import { wave, type WaveRing } from "./wave-ring";

/** Equations for some unknown series, near given values. */
export interface Linearised {
  values: readonly Series[];
  types: readonly ("complex" | "real" | "scalar")[];
  /** The powers of the steps that lead in each equation. */
  keys: readonly Exponents[];
  /** How the residuals change when one unknown does. */
  response(unknown: number, change: Series): Series[];
  invert(matrix: SmallMatrix): SmallMatrix;
}

/**
 * The map from the ripples of the residuals to those of the unknowns. To leading order the equations act on each
 * harmonic by a matrix of its own, as w − dxx(w) does by 1 + k². It is read from the response to that harmonic.
 */
export function harmonicInverse(ring: WaveRing, system: Linearised): (residuals: readonly Series[]) => Series[] {
  const { values, types, keys } = system;
  // Conjugation couples opposite harmonics, so real and imaginary parts are unknowns of their own.
  const units = { complex: [complex(1), complex(0, 1)], real: [complex(1)], scalar: [] };
  const parts = types.flatMap((type, index) => units[type].map((unit) => ({ index, unit })));
  if (parts.length === 0) return (residuals) => residuals.map(() => ring.zero);
  const partsOf = (all: readonly Series[]) =>
    parts.map(({ index, unit }) => ring.parts(ring.scale(all[index], complex(unit.re, -unit.im), -keys[index]), 1, 0));

  const inverses = Array.from({ length: ring.depth }, (_, below) => {
    const [forward, backward] = [wave(below + 1, 0), wave(0, below + 1)];
    const columns = parts.map(({ index, unit }) => {
      const size = modulus(values[index].coefficient(0)) || 1;
      const cosine = ring.add(ring.term(forward, size), ring.term(backward, size));
      const changes = partsOf(system.response(index, ring.scale(cosine, unit)));
      return changes.map((change) => ring.scale(change, complex(1 / size)).coefficient(forward));
    });
    return system.invert(SmallMatrix.of(parts.map((_, row) => columns.map((column) => column[row]))));
  });

  return (residuals) => {
    const changes = residuals.map(() => ring.zero);
    for (const [column, residual] of partsOf(residuals).entries()) {
      for (const [row, { index, unit }] of parts.entries()) {
        if (inverses.every((inverse) => inverse.size(row, column) === 0)) continue;
        const change = ring.byHarmonic(residual, (harmonic) => {
          const { re, im } = inverses[Math.abs(harmonic) - 1]?.at(row, column) ?? complex(0);
          return ring.term(0, re, Math.sign(harmonic) * im);
        });
        changes[index] = ring.add(changes[index], ring.scale(change, unit));
      }
    }
    return changes;
  };
}
