import { endsOf, ghostAt, hasPole } from "../../grid/ends";
import type { Arena } from "../loops/arena";
import { type Layout, withAxis } from "./layout";

const NO_END = -1;

/** Fills the ghost nodes that are images of other nodes. Dirichlet values must be in place first. */
export class Ghosts {
  /** Triples of a ghost, its image and, for an odd reflection, the end between them. A ghost may be a later image. */
  private readonly copies: Int32Array;
  private readonly beyondPoles: number[] = [];
  private readonly plane: number;

  constructor(
    layout: Layout,
    private readonly arena: Arena,
    private readonly beyondPole: number,
    variable: number,
  ) {
    const copies: number[] = [];
    layout.grid.axes.forEach((along, axis) => {
      const ends = endsOf(along, variable);
      const stride = layout.stride(axis);
      const starts = layout.lineStarts(withAxis(layout.whole, axis, 0), axis);
      for (let depth = 1; depth <= layout.halo[axis]; depth++) {
        if (hasPole(along) && beyondPole !== 0)
          for (const start of starts) this.beyondPoles.push(start - depth * stride);
        for (const index of [-depth, along.nodes - 1 + depth]) {
          const ghost = ghostAt(ends, along.nodes, index);
          if (!ghost) continue;
          for (const start of starts) {
            const end = ghost.oddAbout === undefined ? NO_END : start + ghost.oddAbout * stride;
            copies.push(start + index * stride, start + ghost.image * stride, end);
          }
        }
      }
    });
    this.copies = Int32Array.from(copies);
    this.plane = layout.plane();
  }

  /** A level, as opposed to a change of one, takes the probe's value beyond a pole. */
  fill(address: number, complex: boolean, isLevel: boolean): void {
    if (isLevel) for (const offset of this.beyondPoles) this.arena.data[address + offset] = this.beyondPole;
    this.fillPlane(address);
    if (complex) this.fillPlane(address + this.plane);
  }

  private fillPlane(address: number): void {
    const { copies } = this;
    const { data } = this.arena;
    for (let at = 0; at < copies.length; at += 3) {
      const image = data[address + copies[at + 1]];
      const end = copies[at + 2];
      data[address + copies[at]] = end === NO_END ? image : 2 * data[address + end] - image;
    }
  }
}
