/** The parts in a file, which is a parts list or a raw bill of materials. Code that a file does not need is not loaded. */

import { type Handbook, lazily, PifactorError, type Sheet } from "../core/index.js";
import { readSheetFile } from "../files/disk/index.js";
import type { FoundSheet } from "../files/index.js";
import {
  columnOfHeader,
  PART_NUMBER,
  PartsLibrary,
  type PartsList,
  readParts,
  readPartsWith,
  renameColumns,
  strayOptions,
  withSkipped,
} from "../parts/index.js";
import { isPartsList } from "./detect.js";
import { type FindHeader, meaningInList, readHeaders } from "./headers.js";
import { FOLDER, hasTable, oneOf } from "./tables.js";

export const METHODS = ["part-stress", "parts-count"] as const;

export interface ReadOptions {
  /** The sheet of a workbook, by its name or its number from 1. */
  sheet?: string;
  /** Other names for the file's columns, by their headers. */
  columns?: Readonly<Record<string, string>>;
}

export interface PartsOptions extends ReadOptions {
  /** A table of known models, inputs and vendors' figures by part number. */
  library?: string;
  method?: (typeof METHODS)[number];
  /** Add the board and its solder joints to a bill of materials. */
  withBoard?: boolean;
  /** Designators to leave out of the total, such as `["BZ1", "J1-J4"]`. */
  skip?: readonly string[];
}

function namesIn({ columns = {} }: ReadOptions): string[] {
  return Object.entries(columns).flatMap((pair) => pair.map((name) => name.toLowerCase()));
}

function partNumberColumn({ header }: Sheet, findHeader: FindHeader): number {
  const exact = header.findIndex((cell) => columnOfHeader(cell).name === PART_NUMBER);
  return exact >= 0 ? exact : header.findIndex((cell) => findHeader(cell)?.roles[0] === PART_NUMBER);
}

async function loadLibrary(path: string, handbook: Handbook, findHeader: FindHeader): Promise<PartsLibrary> {
  const isHeader = (cell: string): boolean => columnOfHeader(cell).kind !== "input" || findHeader(cell) !== undefined;
  const sheet = await readSheetFile(path, { isHeader });
  return new PartsLibrary(handbook, sheet, partNumberColumn(sheet, findHeader));
}

function isCertainHeader(cells: readonly string[]): boolean {
  return cells.includes("ref") && cells.includes("model");
}

async function readAny(
  found: FoundSheet,
  handbook: Handbook,
  findHeader: FindHeader,
  options: PartsOptions,
): Promise<PartsList> {
  const sheet = { ...found, header: renameColumns(found, options.columns) };
  const place = { file: sheet.file, line: sheet.headerLine };
  const isList = isPartsList(sheet, handbook, findHeader);
  if (sheet.rows.length === 0)
    throw new PifactorError("empty-list", "The list has no parts. Add a line for each.", place);
  if (isList && options.withBoard) {
    const message = "--with-board is for a bill of materials. In a parts list, give the board a line with its model.";
    throw new PifactorError("not-a-bom", message, place);
  }
  const reading = { meaningOf: (header: string) => meaningInList(findHeader(header)?.roles) };
  const headed = (list: PartsList): PartsList => {
    const asWritten = (header: string): string => found.header[sheet.header.indexOf(header)] ?? header;
    return { ...list, columns: list.columns?.map((column) => ({ ...column, header: asWritten(column.header) })) };
  };
  if (isList && options.library === undefined) return headed(readParts(sheet, handbook, reading));

  const library = options.library === undefined ? undefined : await loadLibrary(options.library, handbook, findHeader);
  const canClassify = hasTable(handbook, "kinds");
  // A list of part numbers needs no rules if the library has their models.
  if (library !== undefined && (isList || !canClassify))
    return headed(readPartsWith(library, sheet, partNumberColumn(sheet, findHeader), handbook, reading));
  if (!canClassify) {
    const message = `The list has no column "model", "rate" or "fit", and the handbook ${handbook.id} has no tables in ${FOLDER} to classify a bill of materials by. Add such a column; or give the handbook a kinds.csv there, and "borrows": ["shared-bom"].`;
    throw new PifactorError("missing-column", message, place);
  }
  const { readBom } = await import("./read-bom.js");
  return readBom(sheet, handbook, {
    original: found.header,
    named: namesIn(options),
    library,
    withBoard: options.withBoard,
  });
}

export async function loadParts(path: string, handbook: Handbook, options: PartsOptions = {}): Promise<PartsList> {
  const method = oneOf(options.method ?? METHODS[0], METHODS, "method");
  // A plain parts list never needs this table. A fault in it stops only a bill of materials, when it is classified.
  const headers = lazily(() => readHeaders(handbook, []));
  const findHeader: FindHeader = (cell) => headers().find(cell);
  const renamed = namesIn(options);
  const isHeader = (cell: string): boolean =>
    columnOfHeader(cell).kind === "own" || renamed.includes(cell.toLowerCase()) || findHeader(cell) !== undefined;
  const isForPeople = (cell: string): boolean =>
    !renamed.includes(cell.toLowerCase()) && ["ignore", "order_sum"].includes(findHeader(cell)?.roles[0] ?? "");
  const sheet = await readSheetFile(path, { isHeader, isCertainHeader, isForPeople, sheet: options.sheet });
  const read = await readAny(sheet, handbook, findHeader, options);
  const stray = strayOptions(options, ["sheet", "columns", "library", "method", "withBoard", "skip"], "loadParts");
  const all = {
    ...read,
    hash: sheet.hash,
    problems: [...stray, ...sheet.problems, ...(read.problems ?? [])],
    ...(sheet.notes && { notes: [...sheet.notes, ...(read.notes ?? [])] }),
  };
  const list = options.skip === undefined ? all : withSkipped(all, options.skip);
  return method === "parts-count" ? (await import("./parts-count.js")).byPartsCount(list, handbook) : list;
}
