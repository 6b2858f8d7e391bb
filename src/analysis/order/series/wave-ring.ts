import { Declined } from "../../declined";
import { mapped } from "./calculus";
import { exponentOf, monomial, type Exponents } from "./exponents";
import { Ring, type SeriesWorkspace } from "./ring";
import type { Series } from "./series";

// The waves z = ε exp(iθ) and z̄ take the places of two distances. Place 0 stays free for the series of built-ins.
const [Z, Z_BAR] = [1, 2];

/** The monomial z^a z̄^b. */
export const wave = (a: number, b: number): Exponents => monomial(Z, a) + monomial(Z_BAR, b);
/** The m of its exp(imθ). */
const harmonicOf = (key: Exponents) => exponentOf(key, Z) - exponentOf(key, Z_BAR);
/** Its power of ε. */
export const depthOf = (key: Exponents): number => exponentOf(key, Z) + exponentOf(key, Z_BAR);

/** The ε at which values are taken: large enough that no power of it drowns in round-off. */
const AMPLITUDE = 0.6;

/**
 * Arithmetic on periodic functions of a phase θ, as series in the amplitude ε of their ripple about a constant. Each
 * term is one harmonic, so means and Fourier multipliers are exact.
 */
export class WaveRing extends Ring {
  constructor(
    workspace: SeriesWorkspace,
    timeWeight: number,
    limit: number,
    /** Higher powers of ε count as 0. */
    readonly depth: number,
  ) {
    super(workspace, timeWeight, limit);
  }

  override term(key: Exponents, re?: number, im?: number, bound?: number): Series {
    if (key !== 0 && (exponentOf(key, Z) < 0 || exponentOf(key, Z_BAR) < 0)) {
      throw new Declined("it divides by something that is 0 for constant data");
    }
    return super.term(key, re, im, bound);
  }

  override mul(a: Series, b: Series, degree?: number): Series {
    const product = super.mul(a, b, degree);
    return a.isConstant || b.isConstant ? product : this.shallow(product);
  }

  /** Without the powers of ε that count as 0. */
  shallow(a: Series): Series {
    return a.filtered((key) => depthOf(key) <= this.depth);
  }

  /** Conjugation also exchanges z and z̄. */
  override parts(a: Series, ofRe: number, ofIm: number): Series {
    if (ofRe === ofIm) return super.parts(a, ofRe, ofIm);
    const [direct, crossed] = [(ofRe + ofIm) / 2, (ofRe - ofIm) / 2];
    const exchanged = mapped(this, a, 0, (key, _degree, emit) => emit(wave(-1, 1) * harmonicOf(key), 1));
    const conjugate = super.parts(exchanged, crossed, -crossed);
    return direct === 0 ? conjugate : this.add(super.parts(a, direct, direct), conjugate);
  }

  /** Multiplies each harmonic by its own factor. */
  byHarmonic(a: Series, factorOf: (harmonic: number) => Series): Series {
    let total = this.zero;
    for (let harmonic = -this.depth; harmonic <= this.depth; harmonic++) {
      const part = a.filtered((key) => harmonicOf(key) === harmonic);
      const product = this.mul(part, factorOf(harmonic));
      total = product.length > 0 ? this.add(total, product) : total.truncated(product.known);
    }
    return total;
  }

  mean(a: Series): Series {
    return a.filtered((key) => harmonicOf(key) === 0);
  }

  /** The value at θ = 0. A power of the steps is known only if all its powers of ε are. */
  override atPoint(a: Series): Series {
    return mapped(this, a, -this.depth, (key, _degree, emit) => {
      const depth = depthOf(key);
      emit(-wave(exponentOf(key, Z), exponentOf(key, Z_BAR)), AMPLITUDE ** depth, -depth);
    });
  }
}
