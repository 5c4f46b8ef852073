/** Aligned columns for a terminal. */

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not reach a terminal
const CONTROL = /[\u0000-\u001f\u007f-\u009f]+/g;

/** A user's text on one line, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(CONTROL, " ");
}

/** `align` has one letter for each column: "r" for right, anything else for left. */
export function formatColumns(rows: readonly (readonly string[])[], align = "", indent = ""): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (let index = 0; index < row.length; index++) {
      widths[index] = Math.max(widths[index] ?? 0, row[index]?.length ?? 0);
    }
  }
  const pad = (cell: string, index: number): string =>
    align[index] === "r" ? cell.padStart(widths[index] ?? 0) : cell.padEnd(widths[index] ?? 0);
  return rows.map((row) => printable(indent + row.map(pad).join("  ")).trimEnd()).join("\n");
}
