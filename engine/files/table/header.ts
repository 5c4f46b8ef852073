/** Finds the row that names the columns, below whatever title block a file has. */
import type { SheetRow } from "../../core/index.js";
import { filledCells, filledCount, isAllText, isNumeric } from "./cells.js";
import type { SheetOptions } from "./types.js";

const SAMPLE_ROWS = 100;
const LONGEST_NAME = 200;
const LABEL = /:$|^(?:#+|\/\/) /;
const BRACKETED_UNIT = /^[([][^\s\d()[\]]{1,8}[)\]]$/;
const BARE_UNIT = /^(?:[pnuµμmkMG]?(?:[VAWFHΩ]|Hz|[Oo]hms?)|h|hours|%|(?:°|deg)[CF]|K)$/;

function nameOf(cell: string): string {
  return cell.trim().replace(/\s+/g, " ");
}

/** How many different names in these cells the caller knows. */
export function knownNames(cells: readonly string[], { isHeader }: SheetOptions): number {
  if (isHeader === undefined) return 0;
  const names = cells.filter((cell) => cell.length <= LONGEST_NAME).map(nameOf);
  return new Set(names.filter((name) => name !== "" && !name.endsWith(":") && isHeader(name))).size;
}

/** Whether most of a row is known names, and none of it a number. */
export function isRowOfNames(row: SheetRow, options: SheetOptions): boolean {
  const known = knownNames(row.cells, options);
  return known > 1 && known * 2 > filledCount(row) && isAllText(row);
}

function isTitle(row: SheetRow, below: readonly SheetRow[]): boolean {
  const [next, afterNext] = below;
  if (next === undefined) return false;
  const filled = filledCells(row);
  const widths = below.map(filledCount).sort((a, b) => a - b);
  const usual = widths[widths.length >> 1] as number;
  if (filled.length === 1) return usual > 1 || (widths.at(-2) ?? 0) > 1;
  if (LABEL.test(filled[0] as string) && !filled.every((cell) => cell.endsWith(":"))) return true;
  if (filled.length >= usual) {
    const standsApart = next.line > row.line + 1 && afterNext?.line === next.line + 1;
    return standsApart && filled.some((cell) => /^\d/.test(cell)) && isAllText(next) && !isAllText(afterNext);
  }
  // A header is also narrower than its rows when each has a stray comma, so a better header must be in sight.
  const index = below.findIndex((other) => filledCount(other) >= usual);
  const wide = below[index] as SheetRow;
  const followsGap = wide.line > (below[index - 1] ?? row).line + 1;
  const headsNumbers = below.slice(index + 1).some((other) => other.cells.some(isNumeric));
  return isAllText(wide) && !wide.cells.some((cell) => /^[[(]?-?\d/.test(cell)) && (followsGap || headsNumbers);
}

function firstNonTitle(sample: readonly SheetRow[]): number {
  return sample.findIndex((row, index) => !isTitle(row, sample.slice(index + 1)));
}

export function sharedNames(row: SheetRow, names: ReadonlySet<string>): number {
  return row.cells.filter((cell) => cell !== "" && names.has(cell.toLowerCase())).length;
}

export function namesOf(row: SheetRow): Set<string> {
  return new Set(filledCells(row).map((cell) => cell.toLowerCase()));
}

/** The header's index in `rows`, or -1 if there are none. */
export function findHeader(rows: readonly SheetRow[], options: SheetOptions): number {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const guess = firstNonTitle(sample);
  if (options.isHeader === undefined || guess === -1) return guess;
  if (guess === 0 && options.isCertainHeader?.((sample[0] as SheetRow).cells)) return guess;
  // Looking names up is costly. A row with several numbers is data, and one with few words cannot beat the guess.
  const toBeat = knownNames((sample[guess] as SheetRow).cells, options);
  const scores = sample.map((row, index) => {
    if (index === guess) return toBeat;
    const numbers = row.cells.filter(isNumeric).length;
    return numbers > 2 || filledCount(row) - numbers <= toBeat ? 0 : knownNames(row.cells, options);
  });
  const most = Math.max(...scores);
  const best = scores[guess] === most ? guess : scores.indexOf(most);
  if (most <= 1 && scores[guess] === most) return guess;
  // One known name may be chance, unless the guess is plainly data below a list's only heading.
  if (most === 1) return best < guess && filledCells(sample[guess] as SheetRow).every(hasDigit) ? best : guess;
  // A second table with more columns must not turn the first into a title block.
  const names = namesOf(sample[best] as SheetRow);
  const earlier = sample.findIndex((row) => sharedNames(row, names) > 1 && isRowOfNames(row, options));
  return earlier !== -1 && earlier < best - 1 ? earlier : best;
}

function hasDigit(cell: string): boolean {
  return /\d/.test(cell);
}

/** The column names, joined with a second row of names or a row of units; `end` is the index of the first data row. */
export function readHeader(
  rows: readonly SheetRow[],
  index: number,
  options: SheetOptions,
): { names: string[]; end: number } {
  const header = rows[index] as SheetRow;
  const names = header.cells.map(nameOf);
  if (options.isHeader === undefined) return { names, end: index + 1 };
  const fillFrom = (row: SheetRow): void => {
    for (const [column, cell] of row.cells.entries()) names[column] ||= nameOf(cell);
  };
  const above = rows[index - 1];
  const below = rows[index + 1];
  if (above?.line === header.line - 1 && isRowOfNames(above, options)) fillFrom(above);
  if (below === undefined) return { names, end: index + 1 };
  const units = below.cells.map((cell) => (BARE_UNIT.test(cell) ? `(${cell})` : cell.replace(/^[([]?-[)\]]?$/, "")));
  const isUnits = units[0] === "" && units.every((unit) => unit === "" || BRACKETED_UNIT.test(unit));
  if (isUnits && below.problem === undefined && below.cells.length <= names.length) {
    const withUnits = names.map((name, column) => (units[column] ? `${name} ${units[column]}` : name));
    return { names: withUnits, end: index + 2 };
  }
  if (below.cells.some(hasDigit) || !isRowOfNames(below, options)) return { names, end: index + 1 };
  fillFrom(below);
  return { names, end: index + 2 };
}
