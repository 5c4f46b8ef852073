/** Delimited lines to rows that know their line. csv-parse reads whatever holds a quote. */
import { CsvError, parse } from "csv-parse/sync";
import { PifactorError, type Problem, type SheetRow } from "../../core/index.js";
import { checkLimit, LIMITS } from "../limits.js";
import { addRow, commonest, countOf } from "./cells.js";
import { countDelimiters } from "./dialect.js";

const UNCLOSED =
  'A quote (") opens a cell in this row and does not close it, so the rows below would be lost. Close it or remove it.';
const SAMPLE_LINES = 25;
/** Small blocks let the garbage of parsing die young, which halves the time. */
const BLOCK_LINES = 1000;

function parseRecords(lines: readonly string[], delimiter: string): string[][] {
  const text = lines.join("\n");
  // csv-parse builds an error object for each record that is not as long as the first, which is slow below a title.
  const usual = commonest(lines.slice(0, SAMPLE_LINES).map((line) => countDelimiters(line, delimiter))).value;
  const parsed = parse(`${delimiter.repeat(usual)}\n${text}\n`, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: text.includes(' "'),
  });
  return parsed.slice(1);
}

function isUnclosed(error: unknown): error is CsvError {
  return error instanceof CsvError && error.code === "CSV_QUOTE_NOT_CLOSED";
}

/** One record a line, or undefined if a quoted cell runs over a line's end. */
function parseLineByLine(lines: readonly string[], delimiter: string): string[][] | undefined {
  const quoted = lines.filter((line) => line.includes('"'));
  if (quoted.some((line) => countOf(line, '"') % 2 === 1)) return undefined;
  let parsed: string[][];
  try {
    parsed = quoted.length === 0 ? [] : parseRecords(quoted, delimiter);
  } catch (error) {
    if (isUnclosed(error)) return undefined;
    throw error;
  }
  if (parsed.length !== quoted.length) return undefined;
  let next = 0;
  return lines.map((line) => (line.includes('"') ? (parsed[next++] as string[]) : line.split(delimiter)));
}

/** Closes a cell that is still open at the end, so that the records above it tell its line. */
function parseWhole(lines: readonly string[], delimiter: string): { records: string[][]; isOpen: boolean } {
  try {
    return { records: parseRecords(lines, delimiter), isOpen: false };
  } catch (error) {
    if (!isUnclosed(error)) throw error;
    return { records: parseRecords([...lines, '"'], delimiter), isOpen: true };
  }
}

/** Two stray quotes make one valid cell of all the rows between them. Each of its lines then has a full row's cells. */
function swallowsRows(cells: readonly string[], source: readonly string[], delimiter: string): boolean {
  const isList = (cell: string): boolean =>
    cell.includes(`${delimiter} `) || cell.split(/[\s,;]+/).every((word) => /^(?:[A-Z]+\d+)?$/.test(word));
  return (
    cells.length > 1 &&
    source.every((line) => countOf(line, delimiter) === cells.length - 1) &&
    cells.some((cell) => cell.includes("\n") && !isList(cell))
  );
}

function checkLongRecord(row: SheetRow, source: string[], delimiter: string, file: string): Problem | undefined {
  const { cells, line } = row;
  const whole = source.join("\n");
  // Where a closing quote is not at a cell's end, csv-parse hands back the opening quote too.
  const endsBadly = (cell: string): boolean =>
    cell.startsWith('"') && cell.includes("\n") && !whole.includes(`"${cell.replaceAll('"', '""')}"`);
  if (cells.some(endsBadly)) throw new PifactorError("unclosed-quote", UNCLOSED, { file, line });
  if (!swallowsRows(cells, source, delimiter)) return undefined;
  const last = line + source.length - 1;
  const message = `A quote (") here and another on line ${last} make one cell of the rows between them. Remove the quotes, or close each in its own row.`;
  return { severity: "error", code: "unclosed-quote", message, file, line };
}

/** csv-parse leaves the quotes on a cell that is padded after its closing quote. */
function unquotePadded(cell: string): string {
  const trimmed = cell.trimEnd();
  const isPadded = trimmed.length < cell.length && trimmed.length > 1 && cell[0] === '"' && trimmed.endsWith('"');
  return isPadded ? trimmed.slice(1, -1) : cell;
}

function toRow(record: string[], line: number, source: string): SheetRow {
  return { line, cells: source.includes('" ') ? record.map(unquotePadded) : record };
}

/** The rest of the text from `start`, where a cell may span lines. */
function addSpanningRows(
  rows: SheetRow[],
  lines: readonly string[],
  start: number,
  delimiter: string,
  file: string,
): void {
  const { records, isOpen } = parseWhole(lines.slice(start), delimiter);
  let line = start + 1;
  for (const record of records) {
    if (isOpen && record === records.at(-1)) throw new PifactorError("unclosed-quote", UNCLOSED, { file, line });
    const span = record.reduce((count, cell) => count + countOf(cell, "\n"), 1);
    const source = lines.slice(line - 1, line - 1 + span);
    const row = toRow(record, line, source.join("\n"));
    const problem = span > 1 && checkLongRecord(row, source, delimiter, file);
    if (problem) row.problem = problem;
    addRow(rows, row, file);
    line += span;
  }
}

export function splitDelimited(lines: readonly string[], delimiter: string, file: string): SheetRow[] {
  for (let index = 0; index < lines.length; index++) {
    const text = lines[index] as string;
    if (text.length <= LIMITS.columns.most) continue;
    // csv-parse would take long over millions of empty cells. Those inside quotes are bounded by a cell's length.
    const unquoted = countOf(text, delimiter) - (text.includes('"') ? LIMITS.cellLength.most : 0);
    checkLimit("columns", unquoted, { file, line: index + 1 });
  }
  const rows: SheetRow[] = [];
  for (let start = 0; start < lines.length; start += BLOCK_LINES) {
    const records = parseLineByLine(lines.slice(start, start + BLOCK_LINES), delimiter);
    if (records === undefined) {
      addSpanningRows(rows, lines, start, delimiter, file);
      break;
    }
    for (let index = 0; index < records.length; index++) {
      addRow(rows, toRow(records[index] as string[], start + index + 1, lines[start + index] as string), file);
    }
  }
  return rows;
}
