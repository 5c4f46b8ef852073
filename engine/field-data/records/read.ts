/** Reads any tabular file as field data, and its rows as records of failures and hours. */
import { PifactorError, refuseIfAny, type SheetRow, sum } from "../../core/index.js";
import { readSheetFile } from "../../files/disk/index.js";
import { dropThousandsMarks } from "../../parts/index.js";
import type { Exposure } from "../rates.js";
import { filterRows } from "./filter.js";
import {
  cellAt,
  countAt,
  findColumn,
  hoursAt,
  keyOf,
  levelReader,
  OTHER_NAMES,
  type RecordColumn,
  type RecordTable,
  readEach,
  requireColumn,
  toColumn,
  UNITS,
  warn,
  warnIfUnread,
} from "./table.js";

const TOTAL = /^(?:grand |sub-?)?totals?:?$/i;
const ZERO = /^0(?:[.,]0+)?$/;

export const RECORD_COLUMNS = ["failures", "hours"];

export interface RecordOptions {
  sheet?: string;
  column?: [header: string, name: string][];
  where?: string[];
}

export interface FieldRecord extends SheetRow, Exposure {
  /** What the hours have been multiplied by. */
  factor: number;
}

function renameColumns(table: RecordTable, renames: readonly [string, string][]): void {
  // All are found before any is renamed, so that two can swap their names.
  const found = renames.map(([header, name]) => ({ column: requireColumn(table, header), name }));
  for (const { column, name } of found) {
    const renamed = toColumn(name, column.index);
    // The column that had this name gives it up.
    for (const other of table.columns) if (other.key === renamed.key) other.key = "";
    Object.assign(column, renamed, { header: column.header, unit: renamed.unit ?? column.unit });
  }
}

/** A site that has not yet run adds nothing to any result. Failures in no hours are a fault, and stay to be refused. */
function dropIdleRows(table: RecordTable, hours: RecordColumn): void {
  const failures = findColumn(table, "failures");
  if (failures === undefined) return;
  const isIdle = (row: SheetRow): boolean => ZERO.test(cellAt(row, failures)) && ZERO.test(cellAt(row, hours));
  if (table.rows.every(isIdle)) return;
  for (const { line } of table.rows.filter(isIdle)) {
    warn(table, "no-hours", "This record has no hours and no failures, and is left out.", { line });
  }
  table.rows = table.rows.filter((row) => !isIdle(row));
}

/** The header row is recognized by the `expected` columns. */
export async function readRecordTable(
  path: string,
  options: RecordOptions,
  expected: readonly string[] = RECORD_COLUMNS,
): Promise<RecordTable> {
  const { sheet, column: renames = [], where = [] } = options;
  const headers = [...expected, ...expected.flatMap((name) => OTHER_NAMES[name] ?? []), ...renames.map(([old]) => old)];
  const known = new Set(headers.map((header) => toColumn(header).key));
  const found = await readSheetFile(path, { sheet, isHeader: (cell) => known.has(toColumn(cell).key) });
  const { file, hash, decimal, headerLine, problems } = found;
  const isTotal = ({ cells }: SheetRow): boolean => cells.some((cell) => TOTAL.test(cell));
  const rows = found.rows.filter((row) => !isTotal(row));
  refuseIfAny(rows.flatMap(({ problem, line }) => (problem === undefined ? [] : [{ file, line, ...problem }])));
  if (rows.length === 0) throw new PifactorError("no-records", "There are no records below the header.", { file });

  const table = { file, hash, decimal, headerLine, columns: found.header.map(toColumn), rows, where, problems };
  for (const { line } of [...found.rows.filter(isTotal), ...found.footer]) {
    warn(table, "not-a-record", "This row is a total or a note, and is left out.", { line });
  }
  renameColumns(table, renames);
  const hours = findColumn(table, "hours");
  if (hours !== undefined) {
    dropThousandsMarks(rows, hours.index);
    dropIdleRows(table, hours);
  }
  return { ...table, rows: filterRows(table) };
}

function warnOfTotal(table: RecordTable, records: readonly FieldRecord[]): void {
  const last = records.at(-1);
  if (last === undefined || records.length <= 2) return;
  const isSumOfRest = (name: keyof Exposure): boolean =>
    Math.abs(sum(records.map((record) => record[name])) - 2 * last[name]) <= 1e-9 * last[name];
  if (!isSumOfRest("failures") || !isSumOfRest("hours")) return;
  const message =
    "This row equals the sum of those above, and is counted as a record. If it is their total, delete it.";
  warn(table, "looks-like-total", message, { line: last.line });
}

export function readRecords(table: RecordTable, canNormalize = false): FieldRecord[] {
  const failures = requireColumn(table, "failures");
  const hours = requireColumn(table, "hours");
  const records = readEach(table.file, table.rows, (row) => {
    return { ...row, failures: countAt(table, row, failures), hours: hoursAt(table, row, hours), factor: 1 };
  });
  warnOfTotal(table, records);
  if (hours.key === "hours" || hours.key === "operating_hours") {
    const advice = (name: string): string =>
      canNormalize ? `add --normalize ${keyOf(name)}` : `multiply them by ${name}`;
    warnIfUnread(
      table,
      UNITS,
      (name) =>
        `This column is not counted: the hours are taken as totals over all units. If they are for each unit, ${advice(name)}.`,
    );
  }
  return records;
}

/** Names each record by its cells in the columns `by`, or else by its line. */
export function nameRecords(
  table: RecordTable,
  records: readonly FieldRecord[],
  by: readonly string[] = [],
): (FieldRecord & { name: string })[] {
  const readers = by.map((name) => levelReader(requireColumn(table, name)));
  const nameOf = (record: FieldRecord): string =>
    readers.map((read) => read(record)).join(", ") || `line ${record.line}`;
  return readEach(table.file, records, (record) => ({ ...record, name: nameOf(record) }));
}
