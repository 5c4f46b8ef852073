/** A delimiter inside an unquoted cell pushes the cells after it into the wrong columns. Such rows are marked. */
import type { SheetRow } from "../../core/index.js";
import { commonest } from "./cells.js";

const SAMPLE_ROWS = 1000;
const NAMES: Record<string, string> = { ",": "comma", ";": "semicolon", "\t": "tab" };

function hasSplitNumber({ cells }: SheetRow): boolean {
  return cells.some((cell, index) => /^\d+$/.test(cell) && /^\d/.test(cells[index + 1] ?? ""));
}

export function markShifted(
  rows: readonly SheetRow[],
  names: readonly string[],
  delimiter: string,
  file: string,
): void {
  const named = names.findLastIndex((name) => name !== "") + 1;
  const sample = rows.slice(0, SAMPLE_ROWS);
  const usual = commonest(sample.map((row) => row.cells.length));
  // A spreadsheet pads the header to its widest row, so text under an empty heading is where it was typed.
  const width = usual.value === names.length ? names.length : named;
  // Some programs end every row with more delimiters than the header.
  const isPadded = usual.count > 1 && usual.count * 2 > sample.length;
  const longest = Math.max(names.length, isPadded ? usual.value : 0);
  const regular = sample.filter((row) => row.cells.length <= longest);
  const mayEndEmpty = regular.some((row) => row.cells.length >= named && row.cells[named - 1] === "");

  for (const row of rows) {
    const { cells, line } = row;
    if (cells.length <= width) continue;
    const overflows = cells.findLastIndex((cell) => cell !== "") >= named;
    // If the last column can be empty, an empty cell too many may have been pushed out as well.
    const isSuspect = cells.length > longest && (regular.length > 0 ? mayEndEmpty : hasSplitNumber(row));
    if (!overflows && !isSuspect) continue;
    const mark = NAMES[delimiter] ?? `"${delimiter}"`;
    const message = `This row has ${cells.length} cells and the header has ${named}, so its values may be in the wrong columns. Put quotes around a cell that holds a ${mark}, or remove the extra ${mark}.`;
    row.problem ??= { severity: "error", code: "extra-cells", message, file, line };
  }
}
