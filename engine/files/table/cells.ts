/** The text of a cell as its writer meant it, and what can be told from a row's shape. */
import type { SheetRow } from "../../core/index.js";
import { checkLimit } from "../limits.js";

// A joiner is kept after a letter of a script that needs it, or inside an emoji.
const INVISIBLE =
  /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]|(?<![\u0600-\u0dff\u2600-\ufe0f])(?:\u200c|\u200d)/g;
const FULL_WIDTH = /[％－．０-９Ａ-Ｚａ-ｚ]/g;
const ODD_SPACE = /[\u00a0\u2000-\u200a\u202f\u3000]/g;
const TEXT_FORMULA = /^="((?:[^"]|"")*)"$/;
const GUARDED = /^'(?:\s*[=+\-@]|0\d+$)/;
const NUMERIC = /^[-+\u2212$€£¥]? ?[.,]?\d[\d.,' ]*(?:e[-+]?\d+)?[%$€£]?$/i;
const RULE = /^(?:[-_=+:*|` \u2500-\u257f]{3,}|-+)$/;
const LONGEST_GUARDED = 10_000;

/** Without the differences that nobody sees on a screen. */
export function plainText(text: string): string {
  if (!/[\u00a0-\uffff]/.test(text)) return text;
  return text
    .replace(INVISIBLE, "")
    .replace(ODD_SPACE, " ")
    .replace(FULL_WIDTH, (wide) => wide.normalize("NFKC"))
    .normalize();
}

/** Undoes the two ways of making a spreadsheet keep text as text. */
function unguard(cell: string): string {
  if (GUARDED.test(cell)) return cell.slice(1).trim();
  const inner = cell.length > LONGEST_GUARDED ? undefined : TEXT_FORMULA.exec(cell)?.[1];
  return inner?.replaceAll('""', '"').trim() ?? cell;
}

/** Cleans the cells in place, and adds the row unless it is blank or a ruled line. */
export function addRow(rows: SheetRow[], row: SheetRow, file: string): void {
  const { cells, line } = row;
  if (cells.length > 100) checkLimit("columns", cells.length, { file, line });
  const above = rows[rows.length - 1]?.cells ?? [];
  let hasContent = row.problem !== undefined;
  for (let index = 0; index < cells.length; index++) {
    let cell = (cells[index] as string).trim();
    if (cell !== "") {
      if (cell.length > LONGEST_GUARDED) checkLimit("cellLength", cell.length, { file, line });
      if (cell[0] === "=" || cell[0] === "'") cell = unguard(cell);
      hasContent ||= cell !== "" && !isRule(cell);
    }
    // Sharing the string with the row above saves much memory in a long list.
    cells[index] = index < above.length && cell === above[index] ? (above[index] as string) : cell;
  }
  if (hasContent) rows.push(row);
}

export function isRule(text: string): boolean {
  return RULE.test(text);
}

export function isNumeric(cell: string): boolean {
  return NUMERIC.test(cell);
}

export function filledCells(row: SheetRow): string[] {
  return row.cells.filter((cell) => cell !== "");
}

export function filledCount({ cells }: SheetRow): number {
  let count = 0;
  for (const cell of cells) if (cell !== "") count++;
  return count;
}

export function isAllText(row: SheetRow): boolean {
  return !row.cells.some(isNumeric);
}

/** The commonest value, the earliest of them in a tie, and how often it comes. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best = { value: 0, count: 0 };
  for (const [value, count] of counts) if (count > best.count) best = { value, count };
  return best;
}

export function countOf(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at !== -1; at = text.indexOf(character, at + 1)) count++;
  return count;
}
