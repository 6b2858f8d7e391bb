import { type Arena, padded } from "../loops/arena";
import { held } from "../loops/arithmetic";
import type { Register } from "../loops/form";
import { type Direction, KernelFft, modeAt, reciprocalOf, timesSum } from "./fft-kernel";
import { type Batch, Fold, writePeriod } from "./reflection";
import { inBatches, linkRoutine, type Run } from "./runs";
import type { Workspace } from "./workspace";

/** A cache line of neighbouring lines. */
export const BATCH = 8;
/** Of this many blocks little more than half are wanted, so nothing is gained by choosing among smaller ones. */
const ENOUGH_BLOCKS = 16;
/** Each fold has code of its own to compile, and saves half as much as the one before. */
const [MOST_FOLDS, FEWEST_FOLDED] = [3, 16];

/**
 * After some passes, each block holds the modes of one remainder. Modes m and −m of an extension are the same but for
 * their sign, so a block is left unfinished if an earlier one holds its mirror images.
 */
function halfOf(arena: Arena, { radices, length }: KernelFft, lines: number) {
  const rounds: { first: number; end: number; count: number; starts: number }[] = [];
  const remainders = new Set([0]);
  let [wanted, blocks] = [[0], 1];
  for (let first = 0; first < radices.length; first++) {
    const end = blocks >= ENOUGH_BLOCKS ? radices.length : first + 1;
    const starts = arena.reserve(wanted.length);
    wanted.forEach((place, index) => (arena.data[starts + index] = place * lines));
    rounds.push({ first, end, count: wanted.length, starts });
    if (end === radices.length) break;
    blocks *= radices[first];
    remainders.clear();
    wanted = wanted
      .flatMap((place) => Array.from({ length: radices[first] }, (_, part) => place + (part * length) / blocks))
      .filter((place) => {
        const remainder = modeAt(radices, place);
        return !remainders.has(blocks - remainder) && remainders.add(remainder);
      });
  }
  return { rounds, isFound: (mode: number) => remainders.has(mode % blocks) };
}

/** The cells of a line, and of what each fold leaves of it. */
function cellsByFold(cells: number): number[] {
  const all = [cells];
  for (; cells % 2 === 0 && cells >= FEWEST_FOLDED && all.length <= MOST_FOLDS; cells /= 2) all.push(cells / 2);
  return all;
}

/**
 * The sine or cosine transform along an axis, as the FFT of each line's odd or even extension. That is folded while it
 * has an even number of cells, and what is left is written out whole. The transform leaves the modes in order, and is
 * its own inverse but for a factor. The result takes the address of the first unknown node.
 */
export function reflectedTransform({ layout, arena }: Workspace, runs: readonly Run[], axis: number) {
  const { cells, firstUnknown } = layout.grid.axes[axis];
  const isOdd = firstUnknown > 0;
  const [{ count, stride }, others] = [runs[axis], runs.toSpliced(axis, 1)];
  const { count: beside = 1, stride: apart = 0 } = others.at(-1) ?? {};
  const lines = Math.min(BATCH, beside);

  const sizes = cellsByFold(cells);
  const left = { cells: sizes.at(-1)!, isOdd };
  const last = new KernelFft(arena, 2 * left.cells);
  const { rounds, isFound } = halfOf(arena, last, lines);
  // A batch holds the even part, and after it the odd part of each fold.
  let rows = Math.max(last.length, sizes[1] ?? 0) + 1;
  const folds = sizes.slice(1).map((half) => ({
    fold: new Fold(arena, { cells: 2 * half, isOdd }),
    fft: new KernelFft(arena, half, lines > 1),
    row: (rows += half + 1) - half - 1,
  }));
  const imaginary = padded(rows * lines);
  const batches = arena.reserve(arena.seats * 2 * imaginary);

  const scalings = reciprocalOf(2 * cells);
  const [places, forward, inverse] = [1, scalings.length, scalings.length].map((each) => arena.reserve(each * count));
  const note = (row: number, mode: number) => {
    const node = Math.min(mode, 2 * cells - mode) - firstUnknown;
    if (node < 0 || node >= count) return;
    const sign = isOdd && mode > cells ? -1 : 1;
    arena.data[places + node] = row * lines;
    arena.data[forward + node] = sign;
    scalings.forEach((part, index) => (arena.data[inverse + index * count + node] = (isOdd ? -sign : sign) * part));
  };
  folds.forEach(({ fft, row }, depth) => {
    for (let place = 0; place < fft.length; place++) note(row + place, (4 * modeAt(fft.radices, place) + 1) << depth);
  });
  for (let place = 0; place < last.length; place++) {
    const mode = modeAt(last.radices, place);
    if (isFound(mode)) note(place, mode << folds.length);
  }

  const transform = linkRoutine(arena, 2, (ar, [origin, factors]) => {
    const { loops } = ar;
    const start = loops.index([loops.constantIndex(batches), 1], [loops.seat(), 2 * imaginary]);
    const batchAt = (row: Register) => {
      return { start: loops.index([start, 1], [row, 1]), imaginary, stride: lines, apart: 1, abreast: lines };
    };
    const even = batchAt(loops.index());
    const putBack = (first: Register, from: number) =>
      loops.loop({ count }, (node) => {
        const [at, mode] = [loops.index([first, 1], [node, stride]), batchAt(loops.loadIndex(node, places)).start];
        const parts = scalings.map((_, index) =>
          held(loops.load(loops.index([factors, 1], [node, 1]), { offset: index * count, gap: 0 })),
        );
        for (const part of [0, 1]) {
          for (let line = from; line < lines; line += loops.lanes) {
            const gap = Math.min(loops.lanes, lines - line) - 1;
            const value = held(loops.load(mode, { offset: part * imaginary + line, gap }));
            const inGrid = { offset: part * layout.plane() + line * apart, gap: gap * apart };
            loops.store(at, inGrid, timesSum(ar, value, parts));
          }
        }
      });
    inBatches(arena, loops, origin, { runs: others, width: lines }, (first, onNewLines) => {
      const atNode0 = loops.index([first, 1], [loops.constantIndex(-firstUnknown), stride]);
      let from: Batch = { start: atNode0, imaginary: layout.plane(), stride, apart };
      for (const { fold, fft, row } of folds) {
        const odd = batchAt(loops.constantIndex(row * lines));
        fold.write(ar, lines, from, { even, odd });
        fft.write(ar, odd, "forward", {});
        from = even;
      }
      writePeriod(ar, left, lines, from, even);
      for (const round of rounds) {
        loops.loop({ count: round.count }, (block) =>
          last.write(ar, batchAt(loops.loadIndex(block, round.starts)), "forward", round),
        );
      }
      onNewLines((line) => putBack(first, line));
    });
  });
  return (address: number, direction: Direction): void =>
    transform(address, direction === "forward" ? forward : inverse);
}
