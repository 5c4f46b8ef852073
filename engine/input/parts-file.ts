/** A parts list from a file. */
import { PifactorError } from "../core/errors.js";
import type { Handbook } from "../core/handbook.js";
import type { PartsList } from "./part.js";
import { columnOfHeader, renameColumns } from "./parts-columns.js";
import { readParts } from "./parts-list.js";
import { readSheetFile } from "./table/file.js";

export interface ReadOptions {
  /** The sheet of a workbook, by its name or its number from 1. */
  sheet?: string;
  /** Other names for the file's columns, by their headers. */
  columns?: Readonly<Record<string, string>>;
}

export async function loadParts(path: string, handbook: Handbook, options: ReadOptions = {}): Promise<PartsList> {
  const renamed = Object.entries(options.columns ?? {}).flatMap((pair) => pair.map((name) => name.toLowerCase()));
  const isHeader = (cell: string): boolean =>
    columnOfHeader(cell).kind === "own" || renamed.includes(cell.toLowerCase());
  const found = await readSheetFile(path, { isHeader, sheet: options.sheet });
  const sheet = { ...found, header: renameColumns(found, options.columns) };
  const place = { file: sheet.file, line: sheet.headerLine };
  if (!sheet.header.some((cell) => ["model", "rate", "fit", "mtbf"].includes(columnOfHeader(cell).name))) {
    throw new PifactorError("missing-column", 'The list has no column "model", "rate" or "fit". Add one.', place);
  }
  if (sheet.rows.length === 0)
    throw new PifactorError("empty-list", "The list has no parts. Add a line for each.", place);
  const list = readParts(sheet, handbook);
  return { ...list, hash: sheet.hash, problems: [...sheet.problems, ...list.problems] };
}
