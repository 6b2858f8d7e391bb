// From `h`, `cells`, `tau` and `steps` as written to the whole counts of each row.
import { figure } from "../../diagnostics/figure";
import type { Finding, Span } from "../../diagnostics/finding";
import type { FormulaText } from "../../formula/text";
import { cellsFor, tauOf } from "../../grid/mesh";
import { atPoint, evaluate } from "../../model/evaluate";
import type { Node } from "../../model/node";
import { stepOf } from "../../grid/mesh";
import { reachable } from "../../model/traverse";
import type { Resolution } from "../../run/request";
import type { Built } from "../../run/subject";
import type { GridSpec, Ladder } from "../../spec/spec";
import type { StepKey } from "../plan";
import { refuse } from "./numbers";

/** Beyond this, doubles no longer tell one level from the next. */
const MOST_STEPS = 1e15;
/** The format takes a count this near a whole number as whole. */
export const WHOLE = 1e-9;

/** How the count of one direction is written. Directions are the axes, then time. */
interface Entry {
  key: StepKey["key"];
  ladder: Ladder;
}

export class GridReader {
  private readonly entries: (Entry | undefined)[];
  private readonly nodes = new Map<FormulaText, Node>();
  private readonly adjusted = new Map<Ladder, Finding>();

  constructor(
    private readonly built: Built,
    private readonly grid: GridSpec,
    private readonly until: number,
  ) {
    const space = grid.h ?? grid.cells;
    const time = grid.tau ?? grid.steps;
    const alongAxes = built.model.axes.map(({ name }): Entry | undefined => {
      const ladder = space && ("all" in space ? space.all : space.byAxis.find((axis) => axis.name === name)?.value);
      return ladder && { key: grid.h ? "h" : "cells", ladder };
    });
    this.entries = [...alongAxes, time && { key: grid.tau ? "tau" : "steps", ladder: time }];
  }

  get rows(): number {
    return Math.max(1, ...this.entries.map((entry) => entry?.ladder.values.length ?? 1));
  }

  /** One `step-adjusted` note for each ladder in which a step had to shrink. */
  get notes(): Finding[] {
    return [...this.adjusted.values()];
  }

  /** The text of `tau` or `steps`, if it is one formula for all rows. */
  get timeFormula(): string | undefined {
    const ladder = this.entries.at(-1)?.ladder;
    return ladder?.isList === false ? ladder.values[0].text.trim() : undefined;
  }

  keyOf(part: "space" | "time"): StepKey {
    const time = this.entries.length - 1;
    const entries = (part === "time" ? this.entries.slice(time) : this.entries.slice(0, time)) as Entry[];
    const reads = entries.flatMap(({ ladder }) =>
      ladder.values.flatMap((text) => this.directionsIn(this.nodeOf(text))),
    );
    const space = this.grid.h ?? this.grid.cells;
    return {
      key: entries[0].key,
      span: entries[0].ladder.span,
      byAxis: part === "space" && space !== undefined && "byAxis" in space,
      follows: reads.some((direction) => (direction === time) !== (part === "time")),
    };
  }

  /** The place of the value that gives a row's count in one direction. */
  spanOf(row: number, direction: number): Span | undefined {
    const entry = this.entries[direction];
    return entry && textOf(entry, row).span;
  }

  /** What the grid leaves out is taken from `others`. */
  resolutionOf(row: number, others?: Resolution): Resolution {
    const fallback = others && [...others.cells, others.steps];
    const counts = this.entries.map((entry, direction) => (entry ? undefined : fallback?.[direction]));
    while (counts.includes(undefined)) {
      const isKnown = (direction: number) => counts[direction] !== undefined;
      const isReady = (entry: Entry | undefined, direction: number) =>
        !isKnown(direction) && this.directionsIn(this.nodeOf(textOf(entry!, row))).every(isKnown);
      const direction = this.entries.findIndex(isReady);
      if (direction < 0) {
        const message = "These steps are given in terms of each other, or of themselves. Give one of them as numbers.";
        refuse("cycle", this.spanOf(row, counts.indexOf(undefined))!, message);
      }
      counts[direction] = this.countOf(row, direction, counts);
    }
    return { cells: counts.slice(0, -1) as number[], steps: counts.at(-1)! };
  }

  private nodeOf(text: FormulaText): Node {
    if (!this.nodes.has(text)) this.nodes.set(text, this.built.formulas.gridFormula(text));
    return this.nodes.get(text)!;
  }

  private directionsIn(node: Node): number[] {
    return reachable([node]).flatMap((leaf) =>
      leaf.op === "h" ? [leaf.axis] : leaf.op === "tau" ? [this.entries.length - 1] : [],
    );
  }

  private stepOf(direction: number, count = NaN): number {
    const axis = this.built.model.axes.at(direction);
    return axis ? stepOf(axis, count) : tauOf({ until: this.until, steps: count });
  }

  private countOf(row: number, direction: number, counts: readonly (number | undefined)[]): number {
    const entry = this.entries[direction]!;
    const text = textOf(entry, row);
    const steps = counts.map((count, index) => this.stepOf(index, count));
    const { re: value, im } = evaluate(this.nodeOf(text), atPoint({ h: steps, tau: steps.at(-1) }));
    if (!(value > 0 && value < Infinity && im === 0)) {
      refuse(
        "schema",
        text.span,
        `"${entry.key}" must be a real number above 0${im === 0 ? `, and this is ${figure(value, 5)}` : ""}.`,
      );
    }
    const axis = this.built.model.axes.at(direction);
    const isCount = entry.key === "cells" || entry.key === "steps";
    const exact = isCount ? value : axis ? cellsFor(axis, value) : this.until / value;
    const isWhole = Math.abs(exact - Math.round(exact)) <= WHOLE + 4 * Number.EPSILON * exact && Math.round(exact) > 0;
    const count = isWhole ? Math.round(exact) : Math.ceil(exact);
    if (axis && count < 2) {
      refuse("schema", text.span, `The axis ${axis.name} needs at least 2 cells, and this gives ${figure(exact, 3)}.`);
    }
    if (!(count <= MOST_STEPS)) {
      refuse(
        "limit",
        text.span,
        `This gives ${figure(exact)} ${axis ? "cells" : "steps"}, and at most ${figure(MOST_STEPS)} can be counted.`,
      );
    }
    if (!isWhole && !this.adjusted.has(entry.ladder)) {
      const [unit, name] = axis ? ["cells", `h${this.entries.length > 2 ? axis.name : ""}`] : ["steps", "τ"];
      const message = `This gives ${figure(exact, Math.abs(exact - Math.round(exact)) < 0.01 ? 12 : 6)} ${unit}, which is not whole. ${count} are taken, so that ${name} = ${figure(this.stepOf(direction, count), 5)}.`;
      this.adjusted.set(entry.ladder, { code: "step-adjusted", message, span: text.span });
    }
    return count;
  }
}

function textOf({ ladder }: Entry, row: number): FormulaText {
  return ladder.values[ladder.isList ? row : 0];
}
