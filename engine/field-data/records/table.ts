/** A table of field data: columns by name, and cells as numbers or levels. One run reports every bad cell. */
import {
  advise,
  at,
  conversion,
  type DecimalMark,
  PifactorError,
  type Place,
  type Problem,
  quote,
  readQuantity,
  refuseIfAny,
  type SheetRow,
  splitNumber,
  toProblem,
} from "../../core/index.js";

const MOST_FAILURES = 1e9;
const LEAST_HOURS = 1e-6;
const MOST_HOURS = 1e15;
export const LEAST_FACTOR = 1e-30;
export const MOST_FACTOR = 1e30;
const WITH_UNIT = /^(.*\S)\s*[([（]([^()[\]（）]+)[)\]）]$/s;
const POWER_OF_TEN = /^[x×]?\s*(?:10\^|1e\+?)(\d{1,2})\s*(?:h|hrs?|hours)?$/i;
export const UNITS = ["units", "qty", "quantity", "count", "number_of_units", "number_in_state"];
export const OTHER_NAMES: Record<string, readonly string[]> = {
  failures: ["failed", "no_failed", "failure_count", "number_of_failures"],
  hours: ["part_hours", "operating_hours", "device_hours", "total_hours"],
};

export interface RecordColumn {
  /** As the file has it. */
  header: string;
  /** The header without its unit. */
  name: string;
  /** The name in lower case, as an identifier. */
  key: string;
  unit?: string | undefined;
  index: number;
  isRead?: boolean;
  /** The warning for it, should nothing read it. */
  ifUnread?: string;
}

export interface RecordTable {
  file: string;
  hash: string;
  decimal: DecimalMark;
  headerLine: number;
  columns: RecordColumn[];
  rows: SheetRow[];
  /** The conditions by which the rows were chosen. */
  where: readonly string[];
  /** Warnings gather here while the table is used. */
  problems: Problem[];
  /** The settings that no record's model has read. */
  idleSettings?(): string[];
}

export function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
}

export function toColumn(header: string, index = 0): RecordColumn {
  const [, name = header, unit] = WITH_UNIT.exec(header) ?? [];
  return { header, name, key: keyOf(name), unit: unit?.trim(), index };
}

export function findColumn(table: RecordTable, name: string): RecordColumn | undefined {
  const wanted = toColumn(name);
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

export function warning(code: string, message: string, place: Place = {}): Problem {
  return { severity: "warning", code, message, ...place };
}

export function warn(table: RecordTable, code: string, message: string, place: Place): void {
  table.problems.push(warning(code, message, { file: table.file, ...place }));
}

export function warnIfUnread(table: RecordTable, keys: readonly string[], message: (name: string) => string): void {
  for (const column of table.columns) if (keys.includes(column.key)) column.ifUnread = message(column.name);
}

/** What `read` gives for the rows that it accepts, and an error for each of the others. */
export function tryEach<Row extends SheetRow, Value>(
  file: string,
  rows: readonly Row[],
  read: (row: Row) => Value,
): { values: Value[]; errors: Problem[] } {
  const values: Value[] = [];
  const errors: Problem[] = [];
  for (const row of rows) {
    try {
      values.push(read(row));
    } catch (error) {
      errors.push(toProblem(error, { file, line: row.line }));
    }
  }
  return { values, errors };
}

export function readEach<Row extends SheetRow, Value>(
  file: string,
  rows: readonly Row[],
  read: (row: Row) => Value,
): Value[] {
  const { values, errors } = tryEach(file, rows, read);
  refuseIfAny(errors);
  return values;
}

export function cellAt({ cells }: SheetRow, column: RecordColumn): string {
  column.isRead = true;
  return cells[column.index] ?? "";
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
  const message = `${quote(cellAt(row, column))} is not a count. Write a whole number from 0 to ${MOST_FAILURES}.`;
  throw badCell(column, "out-of-range", message);
}

/** Also reads a column such as "hours (10^6)". */
export function hoursAt(table: RecordTable, row: SheetRow, column: RecordColumn): number {
  const power = POWER_OF_TEN.exec(column.unit ?? "")?.[1];
  const isTime = column.unit === undefined || conversion(column.unit, "h") !== undefined;
  if (power === undefined && !isTime) {
    const message = `${quote(column.unit)} is not a unit of time. Head the column "hours", or such as "hours (days)" or "hours (10^6)".`;
    throw badCell(column, "bad-unit", message);
  }
  const hours =
    power === undefined ? numberAt(table, row, column, "h") : numberAt(table, row, column) * 10 ** Number(power);
  if (hours >= LEAST_HOURS && hours <= MOST_HOURS) return hours;
  const message = `${quote(cellAt(row, column))} cannot be a record's hours. Write a time from ${LEAST_HOURS} to ${MOST_HOURS.toExponential()} h.`;
  throw badCell(column, "out-of-range", message);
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
