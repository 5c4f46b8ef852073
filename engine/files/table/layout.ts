/** Finds the table among the rows of a text file or a worksheet. */
import { listSome, PifactorError, type Problem, quote, type SheetRow } from "../../core/index.js";
import { checkLimit } from "../limits.js";
import { readBody } from "./body.js";
import { filledCells, filledCount, isAllText } from "./cells.js";
import { takeFooter } from "./footer.js";
import { findHeader, readHeader } from "./header.js";
import { markShifted } from "./shifted.js";
import type { FoundSheet, SheetOptions } from "./types.js";

/** Gives each row one cell for each column, and drops the columns that have neither a name nor a value. */
function fitColumns(names: readonly string[], rows: readonly SheetRow[], file: string): string[] {
  const isUsed = Array.from(names, (name) => Boolean(name));
  const firstUnnamed = isUsed.includes(false) ? isUsed.indexOf(false) : isUsed.length;
  for (const { cells, problem } of rows) {
    if (problem !== undefined) continue;
    for (let column = firstUnnamed; column < cells.length; column++) if (cells[column] !== "") isUsed[column] = true;
  }
  const columns = isUsed.flatMap((used, column) => (used ? [column] : []));
  checkLimit("cells", rows.length * columns.length, { file });
  const hasNoGaps = columns.at(-1) === columns.length - 1;
  for (const row of rows) {
    if (!hasNoGaps || row.cells.length !== columns.length) row.cells = columns.map((at) => row.cells[at] ?? "");
  }
  return columns.map((column) => names[column] ?? "");
}

function declare(rows: readonly SheetRow[], reading: string, file: string): Problem[] {
  const [first] = rows;
  if (first === undefined) return [];
  const lines =
    rows.length === 1
      ? "This line is"
      : `Lines ${listSome(
          rows.map((row) => String(row.line)),
          5,
        )} are`;
  const message = `${lines} left out as ${reading}: ${quote(filledCells(first).join(", "))}.`;
  return [{ severity: "warning", code: "rows-left-out", message, file, line: first.line }];
}

/** `records` have no blank rows. With a `delimiter`, rows that it may have shifted are marked. */
export function findTable(records: SheetRow[], file: string, options: SheetOptions, delimiter?: string): FoundSheet {
  const index = findHeader(records, options);
  const header = records[index];
  if (header === undefined) {
    throw new PifactorError("empty-file", "There is no table in this file. Give it a header and rows.", { file });
  }
  if (header.problem !== undefined) {
    throw new PifactorError(header.problem.code, header.problem.message, { file, line: header.line });
  }
  const preamble = records.slice(0, index);
  const { names, end } = readHeader(records, index, options);
  const { rows, asides, relisted } = readBody(records.slice(end), header, preamble, file, options);
  const width = filledCount(header);
  const { footer, unsure } = takeFooter(rows, width, options.isHeader !== undefined);
  if (delimiter !== undefined) markShifted(rows, names, delimiter, file);
  const likeData = preamble.filter((row) => filledCount(row) >= Math.max(3, width - 1) && !isAllText(row));
  return {
    file,
    header: fitColumns(names, rows, file),
    headerLine: header.line,
    rows,
    decimal: ".",
    preamble,
    footer: [...asides, ...footer].sort((a, b) => a.line - b.line),
    relisted,
    problems: [
      ...declare(likeData, `part of the title, above the header on line ${header.line}`, file),
      ...declare(unsure, "a total or notes below the table", file),
      ...declare(relisted.slice(0, 1), "the start of a second listing of the same parts, with all below it", file),
    ],
  };
}
