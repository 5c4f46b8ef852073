/** Delimited text to a sheet. */
import { parse } from "csv-parse/sync";
import { PifactorError } from "../../core/errors.js";
import type { FoundSheet, SheetOptions } from "./types.js";

export type { FoundSheet, SheetOptions } from "./types.js";

export function readTextSheet(text: string, file: string, _options: SheetOptions = {}): FoundSheet {
  const first = text.split("\n", 1)[0] ?? "";
  const delimiter = ["\t", ";"].find((mark) => first.includes(mark)) ?? ",";
  const records = parse(text, { delimiter, bom: true, relax_column_count: true, relax_quotes: true });
  const [head, ...rows] = records
    .map((cells, index) => ({ line: index + 1, cells: cells.map((cell) => cell.trim()) }))
    .filter((row) => row.cells.some((cell) => cell !== ""));
  if (head === undefined) throw new PifactorError("empty-file", "This file is empty.", { file });
  for (const row of rows) row.cells = head.cells.map((_, index) => row.cells[index] ?? "");
  return {
    file,
    header: head.cells,
    headerLine: head.line,
    rows,
    decimal: ".",
    preamble: [],
    footer: [],
    problems: [],
  };
}
