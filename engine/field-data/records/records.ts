/** Field records from any tabular file: columns by name, cells as numbers or levels. One run reports every bad cell. */
import {
  advise,
  at,
  conversion,
  type DecimalMark,
  PifactorError,
  type Problem,
  quote,
  readQuantity,
  refuseIfAny,
  type SheetRow,
  splitNumber,
  sum,
  toProblem,
} from "../../core/index.js";
import { readSheetFile } from "../../files/disk/index.js";

const MOST_FAILURES = 1e9;
const HOURS_RANGE = [1e-6, 1e15] as const;
const WITH_UNIT = /^(.*\S)\s*[([（]([^()[\]（）]+)[)\]）]$/s;
const TOTAL = /^(?:grand |sub-?)?totals?:?$/i;
const ZERO = /^0(?:[.,]0+)?$/;
const MILLIONS = /^[1-9]\d{0,2}([,.])\d{3}(?:\1\d{3})+$/;
const POWER_OF_TEN = /^[x×]?\s*(?:10\^|1e\+?)(\d{1,2})\s*(?:h|hrs?|hours)?$/i;
const OTHER_NAMES: Record<string, readonly string[]> = {
  failures: ["failed", "no_failed", "failure_count", "number_of_failures"],
  hours: ["part_hours", "operating_hours", "device_hours", "total_hours"],
};

export interface RecordColumn {
  /** The header without its unit. */
  name: string;
  /** The name in lower case, as an identifier. */
  key: string;
  unit?: string | undefined;
  index: number;
}

export interface RecordTable {
  file: string;
  hash: string;
  decimal: DecimalMark;
  headerLine: number;
  columns: RecordColumn[];
  rows: SheetRow[];
  problems: Problem[];
}

export interface RecordOptions {
  sheet?: string | undefined;
  renames?: readonly (readonly [header: string, name: string])[] | undefined;
  /** The columns by which the header row is recognized. */
  expected: readonly string[];
}

export function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
}

function toColumn(header: string, index: number): RecordColumn {
  const [, name = header, unit] = WITH_UNIT.exec(header) ?? [];
  return { name, key: keyOf(name), unit: unit?.trim(), index };
}

export function findColumn(table: RecordTable, name: string): RecordColumn | undefined {
  const wanted = toColumn(name, 0);
  const exact = table.columns.filter(({ key, unit }) => key === wanted.key && (wanted.unit ?? unit) === unit);
  const others = Object.hasOwn(OTHER_NAMES, wanted.key) ? OTHER_NAMES[wanted.key] : undefined;
  const [column, second] = exact.length > 0 ? exact : table.columns.filter(({ key }) => others?.includes(key));
  if (column === undefined || second === undefined) return column;
  const message = `Columns ${column.index + 1} and ${second.index + 1} could both be ${quote(name)}. Rename one of them.`;
  throw new PifactorError("duplicate-column", message, { file: table.file, line: table.headerLine });
}

export function requireColumn(table: RecordTable, name: string): RecordColumn {
  const column = findColumn(table, name);
  if (column !== undefined) return column;
  const names = table.columns.map((each) => each.name).filter(Boolean);
  const message = `There is no column ${quote(name)}. ${advise(name, names)} To give a column this name, use --column.`;
  throw new PifactorError("missing-column", message, { file: table.file, line: table.headerLine });
}

export function readEach<T>({ file, rows }: RecordTable, read: (row: SheetRow) => T): T[] {
  const problems: Problem[] = [];
  const values = rows.flatMap((row) => {
    try {
      return [read(row)];
    } catch (error) {
      problems.push(toProblem(error, { file, line: row.line }));
      return [];
    }
  });
  refuseIfAny(problems);
  return values;
}

/** 84,000 alone could be 84, but not in a column of whole numbers that also holds 1,150,000. */
function dropThousandsMarks(rows: readonly SheetRow[], { index }: RecordColumn): void {
  const texts = rows.map(({ cells }) => cells[index] ?? "");
  const mark = texts.map((text) => MILLIONS.exec(text)?.[1]).find(Boolean);
  if (mark === undefined) return;
  const whole = new RegExp(`^(?:\\d*|[1-9]\\d{0,2}(?:[${mark}]\\d{3})+)$`);
  if (!texts.every((text) => whole.test(text))) return;
  for (const { cells } of rows) cells[index] = (cells[index] ?? "").replaceAll(mark, "");
}

/** A site that has not yet run adds nothing to any result. Failures in no hours are a fault, and stay to be refused. */
function withoutIdleRows(table: RecordTable, hours: RecordColumn): RecordTable {
  const failures = findColumn(table, "failures");
  if (failures === undefined) return table;
  const isIdle = (row: SheetRow): boolean => [failures, hours].every((column) => ZERO.test(cellAt(row, column)));
  const rows = table.rows.filter((row) => !isIdle(row));
  if (rows.length === 0) return table;
  const message = "This record has no hours and no failures, and is left out.";
  const idle = table.rows
    .filter(isIdle)
    .map(({ line }): Problem => ({ severity: "warning", code: "no-hours", message, file: table.file, line }));
  return { ...table, rows, problems: [...table.problems, ...idle] };
}

export async function readRecordTable(
  path: string,
  { sheet, renames = [], expected }: RecordOptions,
): Promise<RecordTable> {
  const names = [
    ...expected,
    ...expected.flatMap((name) => OTHER_NAMES[name] ?? []),
    ...renames.map(([header]) => header),
  ];
  const known = new Set(names.map((name) => toColumn(name, 0).key));
  const found = await readSheetFile(path, { sheet, isHeader: (cell) => known.has(toColumn(cell, 0).key) });
  const { file, hash, decimal, headerLine } = found;
  const isTotal = ({ cells }: SheetRow): boolean => cells.some((cell) => TOTAL.test(cell));
  const notRecords = [...found.rows.filter(isTotal), ...found.footer].map(({ line }): Problem => {
    return {
      severity: "warning",
      code: "not-a-record",
      message: "This row is a total or a note, and is left out.",
      file,
      line,
    };
  });
  const rows = found.rows.filter((row) => !isTotal(row));
  const table = {
    file,
    hash,
    decimal,
    headerLine,
    columns: found.header.map(toColumn),
    rows,
    problems: [...found.problems, ...notRecords],
  };
  refuseIfAny(rows.flatMap(({ problem, line }) => (problem === undefined ? [] : [{ file, line, ...problem }])));
  if (rows.length === 0) throw new PifactorError("no-records", "There are no records below the header.", { file });
  for (const [name, column] of renames.map(([header, name]) => [name, requireColumn(table, header)] as const)) {
    const renamed = toColumn(name, column.index);
    // The column that had this name gives it up.
    for (const other of table.columns) if (other.key === renamed.key) other.key = "";
    Object.assign(column, renamed, { unit: renamed.unit ?? column.unit });
  }
  const hours = findColumn(table, "hours");
  if (hours === undefined) return table;
  dropThousandsMarks(rows, hours);
  return withoutIdleRows(table, hours);
}

export function cellAt({ cells }: SheetRow, { index }: RecordColumn): string {
  return cells[index] ?? "";
}

export function badCell(column: RecordColumn, code: string, message: string): PifactorError {
  return new PifactorError(code, message, { column: column.name });
}

export function textAt(row: SheetRow, column: RecordColumn): string {
  const text = cellAt(row, column);
  if (text === "") throw badCell(column, "missing-value", "This cell is empty. Fill it in, or leave the record out.");
  return text;
}

/** A cell's number in `unit`. A bare number is in its header's unit, or else in `unit`. */
export function numberAt(table: RecordTable, row: SheetRow, column: RecordColumn, unit = column.unit): number {
  return at({ column: column.name }, () => {
    const text = textAt(row, column);
    const split = splitNumber(text, table.decimal);
    if (split === undefined)
      throw badCell(column, "bad-number", `${quote(text)} is not a number. Write one such as 12 or 2.5e4.`);
    if (split.suffix === "" && (column.unit === undefined || column.unit === unit)) return split.value;
    if (unit === undefined && split.suffix !== "%") {
      const message = `${quote(text)} is not a bare number. Correct it, or give the column a unit, as in "${column.name} (V)".`;
      throw badCell(column, "bad-number", message);
    }
    return readQuantity(`${split.value}${split.suffix || ` ${column.unit}`}`, unit);
  });
}

export function countAt(table: RecordTable, row: SheetRow, column: RecordColumn): number {
  const count = numberAt(table, row, column);
  if (column.unit !== undefined && /\d|\bper\b|[/%]/i.test(column.unit)) {
    throw badCell(column, "bad-unit", `This column is in ${quote(column.unit)}, but must hold plain counts.`);
  }
  if (Number.isInteger(count) && count >= 0 && count <= MOST_FAILURES) return Math.abs(count);
  throw badCell(
    column,
    "out-of-range",
    `${quote(cellAt(row, column))} is not a count. Write a whole number from 0 to ${MOST_FAILURES}.`,
  );
}

/** Also reads a column such as "hours (10^6)". */
export function hoursAt(table: RecordTable, row: SheetRow, column: RecordColumn): number {
  const power = POWER_OF_TEN.exec(column.unit ?? "")?.[1];
  const isTime = column.unit === undefined || conversion(column.unit, "h") !== undefined;
  if (power === undefined && !isTime) {
    throw badCell(
      column,
      "bad-unit",
      `${quote(column.unit)} is not a unit of time. Head the column "hours", or such as "hours (days)" or "hours (10^6)".`,
    );
  }
  const hours =
    power === undefined ? numberAt(table, row, column, "h") : numberAt(table, row, column) * 10 ** Number(power);
  const [least, most] = HOURS_RANGE;
  if (hours >= least && hours <= most) return hours;
  throw badCell(
    column,
    "out-of-range",
    `${quote(cellAt(row, column))} cannot be a record's hours. Write a time from ${least} to ${most.toExponential()} h.`,
  );
}

/** Reads a column of words. Spellings that differ only in letter case or spacing are one level, spelt as it first was. */
export function levelReader(column: RecordColumn): (row: SheetRow) => string {
  const spellings = new Map<string, string>();
  return (row) => {
    const text = textAt(row, column).replace(/\s+/g, " ");
    const spelling = spellings.get(text.toLowerCase()) ?? text;
    spellings.set(text.toLowerCase(), spelling);
    return spelling;
  };
}

export interface FieldRecord {
  row: SheetRow;
  failures: number;
  hours: number;
}

export function readRecords(table: RecordTable): FieldRecord[] {
  const [failures, hours] = [requireColumn(table, "failures"), requireColumn(table, "hours")];
  const records = readEach(table, (row) => ({
    row,
    failures: countAt(table, row, failures),
    hours: hoursAt(table, row, hours),
  }));
  const last = records.at(-1);
  const isSumOfRest = (name: "failures" | "hours"): boolean =>
    Math.abs(sum(records.map((record) => record[name])) - 2 * (last?.[name] ?? 0)) <= 1e-9 * (last?.[name] ?? 0);
  if (last !== undefined && records.length > 2 && isSumOfRest("failures") && isSumOfRest("hours")) {
    const message =
      "This row equals the sum of those above, and is counted as a record. If it is their total, delete it.";
    table.problems.push({
      severity: "warning",
      code: "looks-like-total",
      message,
      file: table.file,
      line: last.row.line,
    });
  }
  return records;
}
