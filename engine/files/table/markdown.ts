/** The tables of a Markdown page as a sheet. Its headings are kept as titles, and its prose is passed over. */
import { listSome, type SheetRow, warningAt } from "../../core/index.js";
import { checkLimit } from "../limits.js";
import { findDecimal } from "./decimal.js";
import { knownNames } from "./header.js";
import { findTable } from "./layout.js";
import { splitLines } from "./text.js";
import type { FoundSheet, SheetOptions } from "./types.js";

const RULE_CELL = /^:?-+:?$/;
const LONGEST_MARKED_CELL = 2000;

interface PageTable {
  header: SheetRow;
  rows: SheetRow[];
  /** The heading that it is the first table under. */
  title: SheetRow[];
}

function withoutMarks(cell: string): string {
  if (cell.length > LONGEST_MARKED_CELL) return cell.trim();
  return cell
    .replace(/!?\[([^[\]]*)\](?:\([^()]*(?:\([^()]*\)[^()]*)*\)|\[\w*\])/g, "$1")
    .replace(/<\/?(?:br|a|b|i|p|em|strong|sub|sup|img|span)\b[^<>]*>|&nbsp;/gi, " ")
    .replace(/(?<!\\)(\*\*|__|`)(.+?)\1/g, "$2")
    .replace(/\\([^\w\s])|\\(_)/g, "$1$2")
    .replaceAll("&amp;", "&")
    .trim();
}

function cellsIn(line: string): string[] {
  const cells = line.trim().split(/(?<!\\)\|/);
  return cells.slice(cells[0] === "" ? 1 : 0, cells.at(-1) === "" ? -1 : undefined);
}

const isRule = (line = ""): boolean => line.includes("|") && cellsIn(line).every((cell) => RULE_CELL.test(cell.trim()));

function tablesIn(lines: readonly string[], file: string): PageTable[] {
  const tables: PageTable[] = [];
  let title: SheetRow[] = [];
  let open: PageTable | undefined;
  for (const [index, text] of lines.entries()) {
    if (!text.includes("|")) {
      open = undefined;
      if (/^#+ /.test(text)) title = [{ line: index + 1, cells: [withoutMarks(text.replace(/^#+ /, ""))] }];
    } else if (!isRule(text)) {
      const row = { line: index + 1, cells: cellsIn(text).map(withoutMarks) };
      checkLimit("columns", row.cells.length, { file, line: row.line });
      if (isRule(lines[index + 1])) {
        open = { header: row, rows: [], title };
        tables.push(open);
        title = [];
      } else if (row.cells.some((cell) => cell !== "")) open?.rows.push(row);
    }
  }
  return tables;
}

/** Undefined if the text has no table. */
export function readMarkdownSheet(text: string, file: string, options: SheetOptions): FoundSheet | undefined {
  if (!/-[ :]{0,3}\|/.test(text)) return undefined;
  const tables = tablesIn(splitLines(text, file), file);
  const scores = tables.map(({ header }) => knownNames(header.cells, options));
  const best = tables[scores.indexOf(scores.reduce((most, score) => Math.max(most, score), 0))];
  if (best === undefined) return undefined;
  const nameOf = ({ header }: PageTable): string => header.cells.join().toLowerCase();
  const alike = tables.filter((table) => nameOf(table) === nameOf(best));
  const body = alike.flatMap(({ title, rows }) => (alike.length > 1 ? [...title, ...rows] : rows));
  const sheet = findTable([best.header, ...body], file, options);
  const others = tables.filter((table) => !alike.includes(table)).map(({ header }) => String(header.line));
  const message = `Only the table with this header is read, not the others on line ${listSome(others, 5)}. To count them, give them the same columns.`;
  if (others.length > 0) sheet.problems.push(warningAt("rows-left-out", message, { file, line: best.header.line }));
  const { decimal, problem } = findDecimal(sheet, "|");
  return { ...sheet, decimal, problems: problem === undefined ? sheet.problems : [...sheet.problems, problem] };
}
