import { builtIns } from "../../builtins/catalogue";
import type { BuiltIn } from "../../builtins/entry";
import { splitDerivative } from "../../formula/latex";
import type { NameKind } from "../../formula/parse";
import type { Definition, Variant } from "../../spec/spec";

/** Whose names a formula sees. The scheme's see the problem's too; a built-in macro sees none of the user's. */
export type Home = "problem" | "scheme" | "prelude";

type Orders = [number, number, number, number];

export type Meaning =
  | { is: "definition"; definition: Definition; home: Home }
  | { is: "source"; index: number }
  | { is: "field"; variable: number }
  | { is: "auxiliary"; variable: number }
  | { is: "derivative"; variable: number; orders: Orders }
  | { is: "constant"; re: number; im: number }
  | { is: "coordinate" | "h" | "wavenumber"; axis: number }
  | { is: "time" | "tau" }
  | { is: "built-in"; entry: BuiltIn };

type Table = Map<string, Meaning>;

const definitions = (list: readonly Definition[], home: Home): [string, Meaning][] =>
  list.map((definition) => [definition.name, { is: "definition", definition, home }]);

/** What each name means in one variant. */
export class Names {
  readonly reserved: Table;
  /** The manufactured names, but for any that a check defines. */
  readonly sources: Variant["problem"]["manufacture"];
  private readonly tables: Record<Home, Table>;
  private readonly fallbacks: Table;

  constructor(private readonly variant: Variant) {
    const { problem, scheme, define } = variant;
    const axes = problem.axes.map((axis) => axis.name);
    const byAxis = (is: "coordinate" | "h" | "wavenumber", prefix: string) =>
      axes.map((name, axis): [string, Meaning] => [prefix + name, { is, axis }]);
    this.reserved = new Map<string, Meaning>([
      ...byAxis("coordinate", ""),
      ...byAxis("h", "h"),
      ["h", { is: "h", axis: 0 }],
      ["i", { is: "constant", re: 0, im: 1 }],
      ["pi", { is: "constant", re: Math.PI, im: 0 }],
      ["t", { is: "time" }],
      ["tau", { is: "tau" }],
    ]);
    this.fallbacks = new Map<string, Meaning>([
      ...[...builtIns(axes)].map(([name, entry]): [string, Meaning] => [name, { is: "built-in", entry }]),
      ...byAxis("wavenumber", "k"),
      ["e", { is: "constant", re: Math.E, im: 0 }],
    ]);
    this.sources = problem.manufacture.filter((source) => !define.some(({ name }) => name === source.name));
    const ofProblem = (home: Home): [string, Meaning][] => [
      ...definitions(define, home),
      ...definitions(problem.define, "problem"),
      ...this.sources.map(({ name }, index): [string, Meaning] => [name, { is: "source", index }]),
      ...problem.fields.map(({ name }, variable): [string, Meaning] => [name, { is: "field", variable }]),
    ];
    const auxiliaries = scheme.auxiliary.map(({ name }, index): [string, Meaning] => [
      name,
      { is: "auxiliary", variable: problem.fields.length + index },
    ]);
    this.tables = {
      prelude: new Map(),
      problem: new Map(ofProblem("problem")),
      scheme: new Map([...ofProblem("scheme"), ...definitions(scheme.define, "scheme"), ...auxiliaries]),
    };
  }

  /** Puts other definitions in place of the scheme's, to try a change. */
  redefine(list: readonly Definition[]): void {
    for (const [name, meaning] of definitions(list, "scheme")) this.tables.scheme.set(name, meaning);
  }

  meaningOf(name: string, home: Home): Meaning | undefined {
    return this.reserved.get(name) ?? this.tables[home].get(name) ?? this.fallbacks.get(name) ?? this.derivative(name);
  }

  /** What the parser needs to know of a name. */
  kindOf(name: string, home: Home, parameters: readonly string[] = []): NameKind | undefined {
    if (parameters.includes(name)) return "value";
    const meaning = this.meaningOf(name, home);
    if (!meaning) return undefined;
    if (meaning.is === "coordinate" || meaning.is === "time") return "coordinate";
    return isFunction(meaning) ? "function" : "value";
  }

  /** The user's names first. */
  visibleFrom(home: Home): string[] {
    return [...this.tables[home].keys(), ...this.reserved.keys(), ...this.fallbacks.keys()];
  }

  /** `u_xxt` and the like. */
  private derivative(name: string): Meaning | undefined {
    const axes = this.variant.problem.axes.map((axis) => axis.name);
    for (const [variable, field] of this.variant.problem.fields.entries()) {
      const suffix = name.startsWith(`${field.name}_`) ? name.slice(field.name.length + 1) : "";
      const directions = splitDerivative(suffix, axes);
      if (!directions) continue;
      const count = (direction: string) => directions.filter((other) => other === direction).length;
      return { is: "derivative", variable, orders: [count(axes[0]), count(axes[1]), count(axes[2]), count("t")] };
    }
    return undefined;
  }
}

export function isFunction(meaning: Meaning): boolean {
  return meaning.is === "built-in" || (meaning.is === "definition" && meaning.definition.parameters !== undefined);
}
