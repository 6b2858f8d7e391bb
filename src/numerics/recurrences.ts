import { complex, complexArray, isAllFinite, modulus, over, type ComplexArray } from "./complex";

/** What is left of a disturbance once a recurrence has forgotten it. A matrix that is only near another may leave more. */
const FORGOTTEN = { exact: 1e-15, near: 1e-8 };

/**
 * A complex band matrix, and then its LU factors without pivoting, as two recurrences:
 * y_i = b_i − Σ entry(i, −s) y_(i−s), and x_i = entry(i, 0) y_i − Σ entry(i, s) x_(i+s). In a cyclic matrix both go
 * round the ring. Nothing here guards against growth, so the factors are fit for a preconditioner only.
 */
export class BandRecurrences {
  readonly entries: ComplexArray;
  readonly width: number;

  constructor(
    readonly size: number,
    readonly half: number,
    readonly cyclic: boolean,
    readonly isExact = true,
  ) {
    this.width = 2 * half + 1;
    this.entries = complexArray(size * this.width);
  }

  /** Where the entry `offset` columns right of the diagonal lies. */
  place(row: number, offset: number): number {
    return row * this.width + this.half + offset;
  }

  add(row: number, offset: number, re: number, im: number): void {
    this.entries.re[this.place(row, offset)] += re;
    this.entries.im[this.place(row, offset)] += im;
  }

  /** False if a pivot vanished. A second lap of a cyclic matrix starts from the first one's last rows. */
  factor(): boolean {
    const { re, im } = this.entries;
    const matrix = this.cyclic ? { re: re.slice(), im: im.slice() } : undefined;
    for (let row = 0; row < this.size; row++) this.eliminate(row, Math.min(row, this.half));
    for (let row = 0; matrix && row < this.size; row++) {
      for (let at = row * this.width; at < (row + 1) * this.width; at++) {
        re[at] = matrix.re[at];
        im[at] = matrix.im[at];
      }
      this.eliminate(row, this.half);
    }
    return isAllFinite(re) && isAllFinite(im);
  }

  /** The rows after which both recurrences, begun at a row with any state, have forgotten it; at most `limit` + 1. */
  memory(from: number, limit: number): number {
    return Math.max(this.fading(from, 1, limit), this.fading(from, -1, limit));
  }

  private eliminate(row: number, earlier: number): void {
    const { re, im } = this.entries;
    const diagonal = this.place(row, 0);
    for (let back = earlier; back >= 1; back--) {
      const pivot = this.place((row - back + this.size) % this.size, 0);
      const at = diagonal - back;
      const entryRe = re[at];
      const entryIm = im[at];
      for (let ahead = 1; ahead <= this.half; ahead++) {
        re[at + ahead] -= entryRe * re[pivot + ahead] - entryIm * im[pivot + ahead];
        im[at + ahead] -= entryRe * im[pivot + ahead] + entryIm * re[pivot + ahead];
      }
      re[at] = entryRe * re[pivot] - entryIm * im[pivot];
      im[at] = entryRe * im[pivot] + entryIm * re[pivot];
    }
    const inverse = over(complex(1), complex(re[diagonal], im[diagonal]));
    re[diagonal] = inverse.re;
    im[diagonal] = inverse.im;
    for (let at = diagonal + 1; at <= diagonal + this.half; at++) {
      const entryRe = re[at];
      re[at] = entryRe * inverse.re - im[at] * inverse.im;
      im[at] = entryRe * inverse.im + im[at] * inverse.re;
    }
  }

  private fading(from: number, direction: 1 | -1, limit: number): number {
    const { re, im } = this.entries;
    const state = Array.from({ length: this.half }, (_, back) => complex(Math.cos(back), Math.sin(back)));
    const forgotten = this.isExact ? FORGOTTEN.exact : FORGOTTEN.near;
    let rows = 0;
    for (; rows <= limit && state.some((value) => !(modulus(value) < forgotten)); rows++) {
      const row = (((from + direction * rows) % this.size) + this.size) % this.size;
      let [nextRe, nextIm] = [0, 0];
      state.forEach((value, back) => {
        const at = this.place(row, -direction * (back + 1));
        nextRe -= re[at] * value.re - im[at] * value.im;
        nextIm -= re[at] * value.im + im[at] * value.re;
      });
      state.unshift(complex(nextRe, nextIm));
      state.pop();
    }
    return rows;
  }
}
