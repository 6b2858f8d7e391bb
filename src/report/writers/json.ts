const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

/**
 * Indented, but with each list of numbers on one line. No string holds a line break, so none is touched. It is all
 * ASCII, since Windows PowerShell garbles anything else that it redirects.
 */
export function toJson(value: unknown): string {
  const oneLine = (list: string) => list.replace(/\s+/g, "").replaceAll(",", ", ");
  const text = JSON.stringify(value, null, 2).replace(/\[\n[-+.,\de\snul]*\]/g, oneLine);
  return `${text.replace(/[\u007f-\uffff]/g, escaped)}\n`;
}
