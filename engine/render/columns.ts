/** Aligned columns for a terminal. */

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not reach a terminal
const CONTROL = /[\u0000-\u001f\u007f-\u009f]+/g;

/** A user's text on one line, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(CONTROL, " ");
}

const LINES_A_BLOCK = 500;
const MEASURED_ROWS = 5000;
const SAMPLE_STEP = 23;
const BLANKS = Array.from({ length: 64 }, (_, length) => " ".repeat(length));
const blanks = (length: number): string => BLANKS[length] ?? " ".repeat(length);

/**
 * `align` has one letter for each column: "r" for right, anything else for left.
 * A long table is not kept in memory: its widths come from a sample, and a longer cell pushes its own row out a little.
 */
export function formatRows(
  count: number,
  rowAt: (index: number) => readonly string[],
  align = "",
  indent = "",
): string {
  const widths: number[] = [];
  for (let index = 0; index < count; index += index < MEASURED_ROWS ? 1 : SAMPLE_STEP) {
    const row = rowAt(index);
    for (let column = 0; column < row.length; column++)
      widths[column] = Math.max(widths[column] ?? 0, row[column]?.length ?? 0);
  }
  const lineAt = (index: number): string => {
    const row = rowAt(index);
    let line = "";
    let owed = indent.length;
    for (let column = 0; column < row.length; column++) {
      const cell = row[column] ?? "";
      const slack = Math.max(0, (widths[column] as number) - cell.length);
      const before = align[column] === "r" ? slack : 0;
      if (cell !== "") line += blanks(owed + before) + cell;
      owed = (cell === "" ? owed + slack : slack - before) + 2;
    }
    return printable(line);
  };
  const blocks: string[] = [];
  for (let start = 0; start < count; start += LINES_A_BLOCK) {
    blocks.push(
      Array.from({ length: Math.min(LINES_A_BLOCK, count - start) }, (_, index) => lineAt(start + index)).join("\n"),
    );
  }
  return blocks.join("\n");
}

export function formatColumns(rows: readonly (readonly string[])[], align = "", indent = ""): string {
  return formatRows(rows.length, (index) => rows[index] as string[], align, indent);
}
