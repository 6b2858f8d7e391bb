// Writes a run's errors into `expect`. Only numbers change, so comments, lines and every `null` stay as they are.
import { formulaOf, itemsOf, valueAt, writtenMember, type Json } from "../spec/json";
import { parseJson } from "../spec/parse-json";
import { editBetween, open } from "./document";
import { setValue } from "./set-value";
import type { MeasuredErrors, Replacement, SpecDocument, TextEdit } from "./types";

/** To five digits, as the tables show them. Undefined for a row that has no error. */
type Column = { field: string; norm: string; errors: (string | undefined)[] };

function columnsOf({ rows }: MeasuredErrors): Column[] {
  const first = rows.find((row) => row && Object.keys(row).length > 0) ?? {};
  const spelt = (error?: number | null) => (Number.isFinite(error) ? error!.toExponential(4) : undefined);
  return Object.entries(first).flatMap(([field, byNorm]) =>
    Object.keys(byNorm).map((norm) => ({ field, norm, errors: rows.map((row) => spelt(row?.[field]?.[norm])) })),
  );
}

/** The list that a check has for a column, or the `null` that stands for it or for more. */
function writtenList(check: Json, { field, norm }: Column): Json | undefined {
  return ["expect", field, norm].reduce<Json | undefined>(
    (at, key) => (at?.kind === "null" ? at : writtenMember(at, key)?.value),
    check,
  );
}

/** The values of a `vary` share one `expect`, so such a check is passed over. */
function* listsOf(root: Json | undefined, measured: MeasuredErrors[]) {
  for (const errors of measured) {
    const check = valueAt(root, "checks", errors.index);
    if (!check || valueAt(check, "vary")) continue;
    for (const column of columnsOf(errors)) yield { index: errors.index, column, list: writtenList(check, column) };
  }
}

/** The figures already in `expect` that differ from the run's. */
export function replacementsInExpect(document: SpecDocument, measured: MeasuredErrors[]): Replacement[] {
  return [...listsOf(open(document).root, measured)].flatMap(({ index, column: { field, norm, errors }, list }) =>
    itemsOf(list).flatMap((item, row) => {
      const [written, found] = [formulaOf(item).text, errors[row]];
      const stays = item.kind === "null" || found === undefined || Number(written) === Number(found);
      return stays ? [] : [{ index, field, norm, row, written, found }];
    }),
  );
}

/** Adds the lists that are missing, and makes only the replacements given. */
export function writeExpected(
  document: SpecDocument,
  measured: MeasuredErrors[],
  replacements: Replacement[] = [],
): TextEdit[] {
  const sources = open(document);
  const before = sources.textOf(document.file);
  let text = before;
  const write = (index: number, path: (string | number)[], json: string) =>
    (text = setValue(text, ["checks", index, "expect", ...path], parseJson("", json).root));
  for (const { index, field, norm, row, found } of replacements) write(index, [field, norm, row], found);
  for (const { index, column, list } of listsOf(sources.root, measured)) {
    const { field, norm, errors } = column;
    if (!list && errors.some(Boolean)) write(index, [field, norm], `[${errors.map((error) => error ?? "null")}]`);
  }
  return editBetween(document.file, before, text);
}
