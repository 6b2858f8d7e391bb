/** What the spec claims, beside what analysis found and what the runs showed. The three are never mixed. */
import { groups } from "d3-array";
import { boundText } from "../../analysis/order/wording";
import { describeOrder, describeStability } from "../../analysis/summary";
import type { CheckResult, Claims, FileReport } from "../../verify/report";
import { assemble, hasOneSpacing, markOf, textCell, type FilledColumn } from "./cells";
import { allMeasured, own, pick } from "./lookup";
import { formatOrder } from "./numbers";
import { joinRich, math, plainText, type Rich } from "./rich";
import { stepSymbol } from "./symbols";
import type { Cell, Table } from "./table";
import { formatDrift } from "./value-tables";

type Details = NonNullable<FileReport["details"]>;

interface Line {
  subject: string;
  claimed: Cell;
  analysed: Cell;
  observed: Cell;
}

/** Of more checks than this, only the range of their results is given. */
const NAMED_CHECKS = 2;
const RAISED_DIGITS = /[⁰¹²³⁴-⁹]+/g;
const BLANK = textCell("");
const NOT_ANALYSED = textCell("not analysed");

function richCell(content: Rich, mark?: Cell["mark"]): Cell {
  return { ...textCell(plainText(content), mark), content };
}

/** Sets the bounds in a text as mathematics: "O(τ² + h⁴), spectral in space". */
function withBounds(text: string): Rich {
  const toLatex = (bound: string) =>
    bound
      .replace(/\^([\d.]+)/g, "^{$1}")
      .replace(RAISED_DIGITS, (digits) => `^{${digits.normalize("NFKC")}}`)
      .replaceAll("τ", "\\tau ");
  const parts = text.split(/(O\([^()]*\))/);
  return parts.map((part, index) => (index % 2 === 1 ? math(part, toLatex(part)) : part)).filter((part) => part !== "");
}

function claimedOrder({ order: { space, time } }: Claims): Cell {
  const powers = { space: typeof space === "number" ? space : undefined, time: time ?? undefined };
  const hasPower = powers.space !== undefined || powers.time !== undefined;
  const parts = [hasPower && boundText(powers), space === "spectral" && "spectral in space"];
  return richCell(withBounds(parts.filter(Boolean).join(", ")));
}

function analysedOrder({ diagnostics, claims }: FileReport, { order }: Details): Cell {
  if (order.consistency === "unknown") return NOT_ANALYSED;
  if (order.consistency === "inconsistent") return textCell("inconsistent", "fails");
  const fallsShort = diagnostics.some(
    ({ code, checks }) => !checks && (code === "order-below-claim" || code === "start-lowers-order"),
  );
  const isClaimed = (claims?.order.space ?? claims?.order.time ?? null) !== null;
  const mark = fallsShort ? "fails" : isClaimed && order.confirmed ? "holds" : undefined;
  return richCell(withBounds(`${describeOrder(order)} (interior)`), mark);
}

/** The lowest order of the finest pair that lies on no floor, over all fields and norms. */
function finestOrder(check: CheckResult): number | undefined {
  const orders = allMeasured(check.fields, check.norms).flatMap((one) => {
    const rows = check.rows.filter((row) => !pick(row.onFloor, one));
    return rows.flatMap((row) => pick(row.correctedOrders, one) ?? pick(row.orders, one) ?? []).slice(-1);
  });
  return orders.length > 0 ? Math.min(...orders) : undefined;
}

/** Checks are named, since each may change the problem or the scheme. */
function observedOrder({ checks, diagnostics }: FileReport): Cell {
  const seen = checks.flatMap((check) => {
    const order = check.kind === "convergence" && check.state === "done" ? finestOrder(check) : undefined;
    if (order === undefined || !check.refined) return [];
    const doubt = check.verdict === "inconclusive" ? ", inconclusive" : "";
    return [{ order, doubt, name: check.name, step: stepSymbol(check.refined, hasOneSpacing(check.rows)) }];
  });
  const isFew = seen.length <= NAMED_CHECKS;
  const phrases = groups(seen, ({ step, doubt }, index) => (isFew ? index : step.text + doubt)).map(([, group]) => {
    const [{ step, doubt, name }] = group;
    const orders = group.map(({ order }) => order);
    const range = new Set([Math.min(...orders), Math.max(...orders)].map((order) => formatOrder(order).text));
    return [`${[...range].join(" to ")} in `, step, ` (${group.length > 1 ? `${group.length} checks` : name}${doubt})`];
  });
  const fallsShort = diagnostics.some(({ code }) => code === "observed-order");
  return richCell(joinRich(phrases, ", "), fallsShort ? "fails" : undefined);
}

function invariantLine(name: string, { checks, claims }: FileReport, { conservation }: Details): Line {
  const status = conservation.invariants.find((invariant) => invariant.name === name)?.status ?? "conserved";
  const isClaimed = claims?.invariants.includes(name);
  const analysed = {
    conserved: textCell("conserved", isClaimed ? "holds" : undefined),
    "inside-only": textCell("conserved inside only", "holds"),
    "not-conserved": textCell("not conserved", "fails"),
    unknown: NOT_ANALYSED,
    trivial: textCell("trivial"),
  }[status];
  const drifts = checks.flatMap(({ rows, tolerance = Infinity }) =>
    rows.flatMap((row) => own(row.drifts, name) ?? []).map((drift) => ({ drift, holds: drift <= tolerance })),
  );
  const largest = formatDrift(Math.max(...drifts.map(({ drift }) => drift), 0)).text;
  const observed = drifts.length > 0 ? textCell(`drift ${largest}`, markOf(drifts.every(({ holds }) => holds))) : BLANK;
  return { subject: name, claimed: isClaimed ? textCell("conserved") : BLANK, analysed, observed };
}

function stabilityLine({ analysis, diagnostics }: FileReport, { stability }: Details): Line {
  const words = `${describeStability(stability)} (linear part)`;
  const analysed =
    analysis.stability === "unknown"
      ? NOT_ANALYSED
      : textCell(words, analysis.stability === "unstable" ? "fails" : undefined);
  const observed = diagnostics.some(({ code }) => code === "blow-up") ? textCell("blow-up", "fails") : BLANK;
  return { subject: "Stability", claimed: BLANK, analysed, observed };
}

function exactLine({ problem: { exactIsSolution } }: Details): Line {
  const found = textCell(exactIsSolution ? "exact" : "not a solution", markOf(exactIsSolution));
  const analysed = exactIsSolution === null ? NOT_ANALYSED : found;
  return { subject: "Solution", claimed: textCell("exact"), analysed, observed: BLANK };
}

/** Undefined for a spec that could not be read. */
export function claimsTable(report: FileReport): Table | undefined {
  const { claims, details } = report;
  if (!claims || !details) return undefined;
  const invariants = [...claims.invariants, ...details.conservation.unclaimed.map(({ name }) => name)];
  const lines: Line[] = [
    {
      subject: "Order",
      claimed: claimedOrder(claims),
      analysed: analysedOrder(report, details),
      observed: observedOrder(report),
    },
    ...invariants.map((name) => invariantLine(name, report, details)),
    stabilityLine(report, details),
    ...(report.presentation?.exact.length ? [exactLine(details)] : []),
  ];
  const column = (key: string, heading: string, cell: (line: Line) => Cell): FilledColumn => ({
    key,
    heading: [heading],
    align: "left",
    cells: lines.map(cell),
  });
  return assemble({ id: "claims", caption: ["Claims and findings."] }, [
    column("property", "Property", ({ subject }) => textCell(subject)),
    column("claimed", "Claimed", ({ claimed }) => claimed),
    column("by analysis", "By analysis", ({ analysed }) => analysed),
    column("observed", "Observed", ({ observed }) => observed),
  ]);
}
