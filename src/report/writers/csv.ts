import type { FileReport } from "../../verify/report";
import type { Table } from "../view/table";
import { checkTables } from "../view/tables";
import { distinct } from "./names";

type Value = string | number | null | undefined;

function field(value: Value): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run these as formulas, in quotes or not.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvLine(values: readonly Value[]): string {
  return `${values.map(field).join(",")}\n`;
}

/** With every digit of each number. */
export function tableToCsv({ columns, rows }: Table): string {
  const lines = [columns.map(({ key }) => key), ...rows.map((row) => row.cells.map(({ value }) => value))];
  return lines.map(csvLine).join("");
}

/** An absolute path may hold its author's name, so only what lies below the folder that all such paths share is kept. */
function shortPaths(files: readonly string[]): string[] {
  const isAbsolute = (file: string) => /^([A-Za-z]:)?[\\/]/.test(file);
  const partsOf = (file: string) => file.split(/[\\/]/);
  const folders = files.filter(isAbsolute).map((file) => partsOf(file).slice(0, -1));
  let shared = 0;
  while (folders.length > 0 && folders.every((parts) => shared < parts.length && parts[shared] === folders[0][shared]))
    shared++;
  // Paths on different drives share nothing, and then lose the drive.
  return files.map((file) => (isAbsolute(file) ? partsOf(file).slice(Math.max(shared, 1)).join("/") : file));
}

/** Every row of every table under one heading, so that a program can read it. A cell that does not apply is empty. */
export function reportsToCsv(reports: readonly FileReport[]): string {
  const origin = ["file", "check", "verdict", "table"];
  const files = shortPaths(reports.map(({ file }) => file));
  const records = reports.flatMap(({ checks }, position) =>
    checks.flatMap((check) =>
      checkTables(check).flatMap((table) => {
        // A quantity may be named like another column.
        const keys = distinct([...origin, ...table.columns.map(({ key }) => key)], " ");
        return table.rows.map(({ cells }) => {
          const values = [files[position], check.name, check.verdict, table.id, ...cells.map(({ value }) => value)];
          return new Map(keys.map((key, index) => [key, values[index]]));
        });
      }),
    ),
  );
  if (records.length === 0) return "";
  const keys = [...new Set(records.flatMap((record) => [...record.keys()]))];
  return [keys, ...records.map((record) => keys.map((key) => record.get(key)))].map(csvLine).join("");
}
