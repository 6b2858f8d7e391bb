/** The traces of a report's files as JSON, in the same order. An array is its little-endian bytes, in base64. */
import { createHash } from "node:crypto";
import type { FileReport } from "../../verify/report";
import { ReportError } from "../../verify/report-error";
import { TRACES_VERSION, type Traces } from "../../verify/traces";

export interface SavedTraces extends Traces {
  /** Says which spec they were recorded from. Version 0.1.0 wrote none. */
  specDigest?: string;
}

export function specDigestOf({ spec }: FileReport): string {
  return createHash("sha256")
    .update(JSON.stringify(spec ?? null))
    .digest("hex");
}

function pack(_key: string, value: unknown): unknown {
  if (!(value instanceof Float32Array || value instanceof Float64Array)) return value;
  const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64");
  return value instanceof Float32Array ? { float32: base64 } : { float64: base64 };
}

function unpack(_key: string, value: { float32?: unknown; float64?: unknown } | null): unknown {
  const bytesOf = (base64: string) => new Uint8Array(Buffer.from(base64, "base64")).buffer;
  if (typeof value?.float32 === "string") return new Float32Array(bytesOf(value.float32));
  if (typeof value?.float64 === "string") return new Float64Array(bytesOf(value.float64));
  // Only the NaNs of a series are written as null.
  return value ?? NaN;
}

/** As bytes, since the traces of many files can be longer than any string. Empty if there are none. */
export function tracesToJson(traces: readonly (Traces | undefined)[], reports?: readonly FileReport[]): Uint8Array {
  if (!traces.some((ofFile) => ofFile?.checks.length)) return new Uint8Array();
  const files = traces.map((ofFile, index) => {
    const saved = { specDigest: reports && specDigestOf(reports[index]), checks: ofFile?.checks ?? [] };
    return Buffer.from((index > 0 ? "," : "") + JSON.stringify(saved, pack));
  });
  return Buffer.concat([Buffer.from(`{"version":${TRACES_VERSION},"files":[`), ...files, Buffer.from("]}\n")]);
}

/** Throws a `ReportError`. */
export function parseTraces(text: string): SavedTraces[] {
  let saved: { version?: unknown; files?: Partial<SavedTraces>[] };
  try {
    saved = JSON.parse(text, unpack);
  } catch {
    throw new ReportError("The file of traces is damaged.");
  }
  const { version, files } = saved;
  if (version !== TRACES_VERSION || !Array.isArray(files) || !files.every((file) => Array.isArray(file.checks))) {
    throw new ReportError(`This is not a file of traces of version ${TRACES_VERSION}.`);
  }
  return files.map(({ specDigest, checks = [] }) => ({ version, specDigest, checks }));
}
