// The building blocks of the report's shape. Each part of the report is declared once, as a zod shape: its type is
// inferred from that, and `verify/saved.ts` holds a saved report to it. A new field must be optional, since older
// reports lack it.
import * as z from "zod/mini";
import type { Edit, Fix, Span } from "./finding";

export const text = z.string();
export const flag = z.boolean();
export const number = z.number();
export const count = z.int().check(z.minimum(0));
export const maybeNumber = z.nullable(number);

/** A result of arithmetic, which may overflow. JSON has `null` for it then, so a saved report may have too. */
export const computed = maybeNumber as z.ZodMiniType<number>;

/** The keys are the user's names: read them with `Object.hasOwn` or `Object.entries`. */
export const byName = <Value extends z.ZodMiniType>(value: Value) => z.record(text, value);

export const span: z.ZodMiniType<Span> = z.object({ file: text, start: count, end: count });

/** JSON drops the `undefined` of an edit that removes a key. */
const edit = z.union([z.object({ span, text }), z.object({ path: z.array(z.union([text, count])) })]);

export const fix: z.ZodMiniType<Fix> = z.object({ title: text, edits: z.array(edit as z.ZodMiniType<Edit>) });
