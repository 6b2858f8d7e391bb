// What to say of a name that is not defined. A fix is offered only if it keeps what the writer meant.
import { prelude } from "../../builtins/prelude";
import type { Span } from "../../diagnostics/finding";
import { speltOut } from "../../diagnostics/nearest";
import { equivalentOf, slipsFor, splitInTwo } from "../../formula/spelling";
import { INDEX_LETTERS } from "../../formula/tree";
import { refuse, type Context } from "./context";
import type { Home } from "./names";

interface NameUse {
  name: string;
  span: Span;
  /** A parenthesis follows it. */
  called: boolean;
}

/** A sentence, or else the texts that may take the name's place. */
interface Advice {
  hint?: string;
  offers?: string[];
}

class UnknownName {
  private readonly name: string;
  private readonly called: boolean;
  private readonly axes: string[];

  constructor(
    private readonly context: Context,
    { name, called }: NameUse,
    private readonly home: Home,
    private readonly parameters: string[],
  ) {
    [this.name, this.called] = [name, called];
    this.axes = context.variant.problem.axes.map((axis) => axis.name);
  }

  /** The first reading that applies. */
  get advice(): Advice {
    return (
      this.outOfPlace() ??
      this.otherSpelling() ??
      this.step() ??
      this.operator() ??
      this.suffix() ??
      this.slip() ?? { hint: 'Give it a value under "define".' }
    );
  }

  private kindOf(name: string) {
    return this.context.names.kindOf(name, this.home, this.parameters);
  }

  private roleOf(name: string) {
    return this.context.names.meaningOf(name, this.home)?.is;
  }

  private readonly isValue = (name: string) => this.kindOf(name) === "value" || this.kindOf(name) === "coordinate";
  private readonly fits = (name: string) => (this.called ? this.kindOf(name) !== undefined : this.isValue(name));

  private get candidates(): string[] {
    return [...new Set([...this.parameters, ...this.context.names.visibleFrom(this.home)])].filter(this.fits);
  }

  private outOfPlace(): Advice | undefined {
    const { name } = this;
    if (this.home === "problem" && this.context.names.meaningOf(name, "scheme")) {
      return { hint: "The problem does not see the scheme's names." };
    }
    const isIndex = INDEX_LETTERS.some((letter) => letter === name);
    return isIndex ? { hint: `It is an index only inside brackets, as in u[${name}+1].` } : undefined;
  }

  /** β for beta, or ψ_x for psi_x. But γ and φ are more often constants than the built-in functions of those names. */
  private otherSpelling(): Advice | undefined {
    const plain = speltOut(this.name);
    if (["gamma", "phi"].includes(plain) && this.roleOf(plain) === "built-in") return undefined;
    const offers = [...new Set([...this.candidates, plain])].filter(
      (name) => speltOut(name) === plain && this.fits(name),
    );
    return offers.length > 0 ? { offers } : undefined;
  }

  /** dt and Δx are steps, but dt(u) is a difference. */
  private step(): Advice | undefined {
    const direction = /^[dhΔδ](.+)$/u.exec(this.name)?.[1] ?? "";
    if (direction !== "t" && !this.axes.includes(direction)) return undefined;
    if (this.home === "problem") return { hint: `Write a derivative as u_${direction} or diff(u, ${direction}).` };
    if (!this.called) return { offers: [direction === "t" ? "tau" : `h${direction}`] };
    return {
      hint: `The forward, backward and centred differences are ${[..."fbc"].map((side) => `d${direction}${side}`).join(", ")}.`,
    };
  }

  /** Δu, ū, or a function that is not built in. */
  private operator(): Advice | undefined {
    const { name } = this;
    const equivalent = this.called && equivalentOf(name);
    if (equivalent) return { hint: `For ${name}(z) write ${equivalent}.` };
    if (/[\u0304\u0305]/u.test(name.normalize("NFD"))) return { hint: "Write a conjugate as conj(u)." };
    if (!name.startsWith("Δ")) return undefined;
    const operand = name.slice(1);
    const shown = this.isValue(operand) ? operand : "u";
    // In a scheme, Δu is as often the change over a step.
    if (this.home !== "problem") return { hint: `Write the discrete Laplacian as dlap(${shown}).` };
    if (operand === "" && this.called) return { offers: ["lap"] };
    return operand === shown && !this.called
      ? { offers: [`lap(${operand})`] }
      : { hint: `Write a Laplacian as lap(${shown}).` };
  }

  /** u_j, u_y where there is no y, or uxx. */
  private suffix(): Advice | undefined {
    const { name, home } = this;
    const stem = name.slice(0, Math.max(0, name.lastIndexOf("_")));
    const role = this.roleOf(stem);
    if ((role === "field" || role === "auxiliary") && home === "scheme" && /_[jkln]+$/.test(name)) {
      return { hint: `Indices go in brackets, as in ${stem}[j+1, n], and a bare ${stem} is the value at j and n.` };
    }
    if (role === "field") return { hint: `A derivative is taken in ${[...this.axes, "t"].join(", ")}.` };
    if (role === "definition") return { hint: `Only a field takes a suffix: write diff(${stem}, …).` };
    const derivative = this.context.variant.problem.fields
      .filter((field) => name.startsWith(field.name))
      .map((field) => `${field.name}_${name.slice(field.name.length)}`)
      .find((candidate) => this.roleOf(candidate) === "derivative");
    if (!derivative) return undefined;
    return home === "problem"
      ? { offers: [derivative] }
      : { hint: "A step has differences, such as dxc(u) and dxx(u), for derivatives." };
  }

  private slip(): Advice | undefined {
    const { name, candidates } = this;
    // Built-ins lie one letter apart: sine is no slip for sinh, nor dxxx for dxx. Only their letters may be out of order.
    const differences = prelude(this.axes).map((macro) => macro.name);
    const lettersOf = (word: string) => [...new Set(word.toLowerCase())].sort().join("");
    const words = candidates.filter(
      (other) =>
        this.roleOf(other) !== "built-in" || (!differences.includes(other) && lettersOf(other) === lettersOf(name)),
    );
    const product = splitInTwo(name, this.isValue, this.fits)?.join(" ");
    const offers = product ? [product] : slipsFor(name, words);
    if (offers.length > 0) return { offers };
    const otherCase = candidates.find((other) => other.toLowerCase() === name.toLowerCase());
    return otherCase ? { hint: `Names are case-sensitive, so it is not ${otherCase}.` } : undefined;
  }
}

export function refuseUnknown(context: Context, use: NameUse, home: Home, parameters: string[]): never {
  const { name, span } = use;
  const { hint, offers = [] } = new UnknownName(context, use, home, parameters).advice;
  const fixes = offers.map((text) => ({ title: `Change to ${text}`, edits: [{ span, text }] }));
  return refuse(
    "unknown-name",
    span,
    `${name} is not defined. ${hint ?? `Did you mean ${offers.join(" or ")}?`}`,
    fixes,
  );
}
