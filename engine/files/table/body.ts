/** The rows below the header: page breaks, second tables and wrapped lists. */
import type { SheetRow } from "../../core/index.js";
import { filledCells, filledCount } from "./cells.js";
import { isComment, isLabelledTotal } from "./footer.js";
import { isRowOfNames, namesOf, sharedNames } from "./header.js";
import type { SheetOptions } from "./types.js";

/** KiCad's script lists each part, and then all of them again in groups. */
const FIRST_LISTING = /^individual components:?$/i;
const SECOND_LISTING = /^collated components:?$/i;
const DESIGNATOR = /^[A-Za-z]+\d+$/;
const DESIGNATOR_LIST = /^[A-Za-z][\w$]*\d[A-Za-z]?(?:[ ,;]|$)/;

export interface Body {
  rows: SheetRow[];
  asides: SheetRow[];
  relisted: SheetRow[];
}

function textOf(row: SheetRow): string {
  return filledCells(row).join(" ");
}

/** The same on every page, whatever its number. */
function headingOf(row: SheetRow): string {
  return textOf(row)
    .replace(/(page\s*)\d+/i, "$1")
    .replace(/\s+/g, " ");
}

function repeats(row: SheetRow, header: SheetRow): boolean {
  const longer = row.cells.length > header.cells.length ? row : header;
  return longer.cells.every((_, at) => (row.cells[at] ?? "").toLowerCase() === (header.cells[at] ?? "").toLowerCase());
}

/** The column of a row's only cell, or -1. */
function loneColumn(row: SheetRow | undefined): number {
  if (row === undefined || (row.cells[0] && row.cells[1])) return -1;
  return filledCount(row) === 1 ? row.cells.findIndex((cell) => cell !== "") : -1;
}

function countItems(list: string): number {
  return list.split(/[\s,;]+/).filter((item) => item !== "").length;
}

/** How many of the rows from `start` go on with a list in `row`: it ends in a comma, or they make up its count. */
function wrappedRows(row: SheetRow, rows: readonly SheetRow[], start: number, column: number): number {
  const list = row.cells[column] ?? "";
  if (!DESIGNATOR_LIST.test(list) || filledCount(row) < 2) return 0;
  const continues = (at: number): boolean =>
    loneColumn(rows[at]) === column && !rows[at]?.problem && DESIGNATOR_LIST.test(rows[at]?.cells[column] ?? "");
  let taken = 0;
  for (let last = list; last.endsWith(",") && continues(start + taken); taken++) {
    last = rows[start + taken]?.cells[column] as string;
  }
  let count = countItems(list);
  if (taken > 0 || count < 2 || row.cells.includes(String(count))) return taken;
  for (; continues(start + taken); taken++) count += countItems(rows[start + taken]?.cells[column] as string);
  return row.cells.includes(String(count)) ? taken : 0;
}

function joinWrapped(rows: readonly SheetRow[]): SheetRow[] {
  const joined: SheetRow[] = [];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index] as SheetRow;
    joined.push(row);
    const column = loneColumn(rows[index + 1]);
    const taken = column === -1 ? 0 : wrappedRows(row, rows, index + 1, column);
    if (taken === 0) continue;
    const pieces = rows.slice(index, index + taken + 1).map((piece) => piece.cells[column]);
    row.cells[column] = pieces.join(row.cells[column]?.endsWith(",") ? "" : " ");
    index += taken;
  }
  return joined;
}

export function readBody(
  below: readonly SheetRow[],
  header: SheetRow,
  preamble: readonly SheetRow[],
  file: string,
  options: SheetOptions,
): Body {
  const isList = options.isHeader !== undefined;
  const listsTwice = preamble.some((row) => FIRST_LISTING.test(textOf(row)));
  const second = listsTwice ? below.findIndex((row) => SECOND_LISTING.test(textOf(row))) : -1;
  const names = namesOf(header);
  const headings = new Set(preamble.map(headingOf));
  const startsLikeDesignator = header.cells.some((name) => DESIGNATOR.test(name));
  const rows: SheetRow[] = [];
  const asides: SheetRow[] = [];
  let otherHeader: SheetRow | undefined;

  for (const row of second === -1 ? below : below.slice(0, second)) {
    // Most rows of a long list start with a designator, which no heading, comment or total does.
    if (otherHeader === undefined && DESIGNATOR.test(row.cells[0] ?? "") && !startsLikeDesignator) {
      rows.push(row);
      continue;
    }
    if (opensWithName(row, names)) {
      const isRepeat = repeats(row, header);
      if (isRepeat || (sharedNames(row, names) > 1 && isRowOfNames(row, options))) {
        while (rows.length > 0 && headings.has(headingOf(rows.at(-1) as SheetRow))) asides.push(rows.pop() as SheetRow);
        otherHeader = isRepeat ? undefined : row;
        if (!isRepeat) asides.push(row);
        continue;
      }
    }
    if (isComment(row) || (isList && isLabelledTotal(row))) {
      asides.push(row);
      continue;
    }
    if (otherHeader !== undefined) {
      const message = `This row is in a second table, whose header on line ${otherHeader.line} differs from the one on line ${header.line}. Give both the same columns, or put each in its own file.`;
      row.problem ??= { severity: "error", code: "second-table", message, file, line: row.line };
    }
    rows.push(row);
  }
  return { rows: joinWrapped(rows), asides, relisted: second === -1 ? [] : below.slice(second) };
}

/** A quick test for every row: one of its first two cells is a column's name. */
function opensWithName({ cells }: SheetRow, names: ReadonlySet<string>): boolean {
  let tried = 0;
  for (const cell of cells) {
    if (cell === "") continue;
    if (names.has(cell.toLowerCase())) return true;
    if (++tried === 2) break;
  }
  return false;
}
