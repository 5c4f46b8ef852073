/** The sheets of an .xlsx, .xlsb, .xls or .ods workbook as rows of text, read by SheetJS. */
import { type CellObject, read, set_cptable, utils, type WorkBook } from "@e965/xlsx";
import { addTo, PifactorError, type SheetRow } from "../../core/index.js";
import { startsWith } from "../decode.js";
import { checkLimit } from "../limits.js";
import { addRow, plainText } from "../table/cells.js";
import { type ArchiveFacts, inspectArchive, withStyles } from "./archive.js";
import { showNumber } from "./format.js";

type Cells = readonly (CellObject | undefined)[];

export interface Tab {
  name: string;
  isHidden: boolean;
  records: SheetRow[];
  isRowHidden(line: number): boolean;
  /** Ranges that are merged over several rows, such as B4:B6, by their second row. */
  tallMerges: Map<number, string>;
  /** By row, the columns whose formulas were never calculated. They are read as 0. */
  uncalculated: Map<number, { column: number; address: string }[]>;
  /** By row, the first cell whose format shows words that are no unit. */
  unreadFormats: Map<number, { address: string; words: string }>;
}

interface Book {
  file: string;
  is1904: boolean;
  /** A script wrote it, so a formula's 0 only stands in for a result. */
  isUncalculated: boolean;
}

/** SheetJS has no option that keeps it from printing its doubts. */
function readQuietly(bytes: Uint8Array): WorkBook {
  const { error, log, warn } = console;
  const ignore = (): void => {};
  Object.assign(console, { error: ignore, log: ignore, warn: ignore });
  try {
    // Only with its styles does a sheet tell which rows are hidden.
    return read(bytes, { dense: true, cellStyles: true, cellHTML: false, UTC: true });
  } finally {
    Object.assign(console, { error, log, warn });
  }
}

function lacksResult({ f, F, t, v }: CellObject, { isUncalculated }: Book): boolean {
  return (f ?? F) !== undefined && (t === "z" ? v !== null : isUncalculated && (v === 0 || v === ""));
}

function textOf({ t, v, w }: CellObject): string {
  if (t === "b") return v ? "TRUE" : "FALSE";
  if (t === "e") return w ?? "#ERROR!";
  return plainText(String(v ?? "")).replace(/\r\n?/g, "\n");
}

function readRow(values: Cells, line: number, book: Book, tab: Tab): SheetRow {
  const row: SheetRow = { line, cells: [] };
  // The row has gaps, which forEach passes over.
  values.forEach((cell, column) => {
    if (cell === undefined) return;
    const address = (): string => `${utils.encode_col(column)}${line}`;
    if (lacksResult(cell, book)) {
      row.cells[column] = "0";
      addTo(tab.uncalculated, line, { column, address: address() });
    } else if (cell.t === "n") {
      const { text, unread } = showNumber(cell.v as number, String(cell.z ?? "General"), book.is1904);
      row.cells[column] = text;
      if (unread && !tab.unreadFormats.has(line)) tab.unreadFormats.set(line, { address: address(), words: unread });
    } else if (cell.t !== "z") row.cells[column] = textOf(cell);
  });
  return row;
}

function fill(tab: Tab, data: readonly Cells[], book: Book): void {
  const { file } = book;
  checkLimit("rows", data.length, { file });
  const rows: SheetRow[] = [];
  data.forEach((values, index) => {
    const row = readRow(values, index + 1, book, tab);
    if (row.cells.length > 0) rows.push(row);
  });
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  checkLimit("columns", width, { file });
  checkLimit("cells", width * (rows.at(-1)?.line ?? 0), { file });
  for (const row of rows) {
    addRow(tab.records, { ...row, cells: Array.from({ length: width }, (_, column) => row.cells[column] ?? "") }, file);
  }
}

function tabsOf(workbook: WorkBook, facts: ArchiveFacts, file: string): Tab[] {
  const { WBProps, CalcPr, Sheets } = (workbook.Workbook ?? {}) as WorkBook["Workbook"] & {
    CalcPr?: { fullCalcOnLoad?: unknown };
  };
  const isUncalculated = facts.lacksResults || /^(?:1|true)$/.test(String(CalcPr?.fullCalcOnLoad));
  const book = { file, is1904: WBProps?.date1904 === true, isUncalculated };
  return workbook.SheetNames.map((name, index) => {
    const sheet = workbook.Sheets[name];
    // SheetJS leaves out a sheet that it cannot read.
    if (sheet === undefined) throw new Error(`The sheet ${name} cannot be read`);
    const tall = (sheet["!merges"] ?? []).filter(({ s: start, e: end }) => start.r !== end.r);
    const tab: Tab = {
      name,
      isHidden: Boolean(Sheets?.[index]?.Hidden),
      records: [],
      isRowHidden: (line) =>
        sheet["!rows"]?.[line - 1]?.hidden === true ||
        (facts.hiddenRuns[index] ?? []).some(([first, last]) => first <= line && line <= last),
      tallMerges: new Map(tall.map((range) => [range.s.r + 2, utils.encode_range(range)])),
      uncalculated: new Map(),
      unreadFormats: new Map(),
    };
    fill(tab, sheet["!data"] ?? [], book);
    return tab;
  });
}

function refusalOf(error: unknown, file: string): PifactorError {
  if (error instanceof PifactorError) return error;
  const cause = String(error);
  if (/password|encrypt/i.test(cause)) {
    return new PifactorError("unsupported-format", "This workbook has a password. Save it without one.", { file });
  }
  if (/Cannot find Workbook stream/.test(cause)) {
    const message = 'This is a document, but no workbook. Export its table as "CSV UTF-8" or as .xlsx.';
    return new PifactorError("unsupported-format", message, { file });
  }
  const message = "This workbook is damaged or cut short. Open it in a spreadsheet program and save it again.";
  return new PifactorError("bad-workbook", message, { file, cause });
}

export async function readTabs(bytes: Uint8Array, file: string): Promise<Tab[]> {
  const isArchive = startsWith(bytes, "PK");
  // Only old .xls files hold text in code pages.
  if (!isArchive) set_cptable(await import("@e965/xlsx/dist/cpexcel"));
  try {
    const facts = isArchive ? inspectArchive(bytes, file) : { lacksResults: false, hiddenRuns: [] };
    return tabsOf(readQuietly(isArchive ? withStyles(bytes) : bytes), facts, file);
  } catch (error) {
    throw refusalOf(error, file);
  }
}
