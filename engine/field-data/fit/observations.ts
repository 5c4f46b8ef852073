/** The values that the terms of a fit read from each record. */
import { PifactorError, quote, type SheetRow } from "../../core/index.js";
import type { FieldRecord } from "../records/read.js";
import {
  badCell,
  cellAt,
  levelReader,
  numberAt,
  type RecordTable,
  readEach,
  requireColumn,
  warn,
} from "../records/table.js";
import { type CategoryTerm, type FitRecord, type FitTerm, levelOf, ZERO_CELSIUS } from "./terms.js";

const LARGEST_VALUE = 1e100;
/** A bare temperature above this is more likely in kelvins than in degC. */
const HOTTEST_LIKELY = 250;

export interface TermOptions {
  log?: readonly string[];
  arrhenius?: readonly string[];
  linear?: readonly string[];
  category?: readonly (readonly [column: string, baseline: string])[];
  unit?: readonly (readonly [column: string, unit: string])[];
}

/** The terms in the order log, Arrhenius, linear, category, with their columns named as in the file. */
export function readTerms(table: RecordTable, options: TermOptions): FitTerm[] {
  const units = new Map(options.unit?.map(([name, unit]) => [requireColumn(table, name), unit]));
  const terms: FitTerm[] = [];
  for (const kind of ["log", "arrhenius", "linear"] as const) {
    for (const column of (options[kind] ?? []).map((name) => requireColumn(table, name))) {
      const unit = kind === "arrhenius" ? "degC" : (units.get(column) ?? column.unit);
      if (kind !== "arrhenius") units.delete(column);
      terms.push({ kind, column: column.name, unit });
    }
  }
  for (const [name, baseline] of options.category ?? []) {
    terms.push({ kind: "category", column: requireColumn(table, name).name, baseline });
  }
  const [stray] = units.keys();
  if (stray !== undefined) {
    const message = `--unit is for a --log or --linear term. To say what unit the file has, head the column such as "${stray.name} (K)".`;
    throw badCell(stray, "usage", message);
  }
  const twice = terms.find((term, index) => terms.findIndex(({ column }) => column === term.column) < index);
  if (twice !== undefined) {
    const message =
      "This column is in two terms, which would be collinear or nearly so. Keep one, or give the file a copy of the column.";
    throw new PifactorError("collinear", message, { file: table.file, column: twice.column });
  }
  return terms;
}

function valueReader(table: RecordTable, term: FitTerm): (row: SheetRow) => number | string {
  const column = requireColumn(table, term.column);
  if (term.kind === "category") return levelReader(column);
  const { kind, unit } = term;
  return (row) => {
    if (cellAt(row, column) === "")
      throw badCell(column, "missing-value", "This cell is empty. Fill it in, or add --skip-incomplete.");
    const value = numberAt(table, row, column, unit);
    const refuse = (cause: string): PifactorError =>
      badCell(column, "out-of-range", `${quote(cellAt(row, column))} ${cause}`);
    if (kind === "log" && value <= 0)
      throw refuse("has no logarithm. Use --linear for this column, or leave the record out.");
    if (kind === "arrhenius" && value <= -ZERO_CELSIUS) throw refuse("is not above absolute zero.");
    if (Math.abs(value) > LARGEST_VALUE) throw refuse(`is beyond the limit of ${LARGEST_VALUE}.`);
    return value;
  };
}

function checkTemperatures(table: RecordTable, terms: readonly FitTerm[], observations: readonly FitRecord[]): void {
  for (const { kind, column } of terms) {
    if (kind !== "arrhenius" || requireColumn(table, column).unit !== undefined) continue;
    if (!observations.every(({ values }) => Number(values.get(column)) > HOTTEST_LIKELY)) continue;
    const message = `These temperatures are taken as degC, but all are above ${HOTTEST_LIKELY}. If they are kelvins, head the column "${column} (K)".`;
    warn(table, "unit-assumed", message, { column });
  }
}

/** Sets aside, with a warning, the rows in which a term has an empty cell. */
export function dropIncompleteRows(table: RecordTable, terms: readonly FitTerm[]): void {
  const columns = terms.map(({ column }) => requireColumn(table, column));
  const message = "This cell is empty, so the record is left out of the fit.";
  table.rows = table.rows.filter((row) => {
    const empty = columns.find((column) => cellAt(row, column) === "");
    if (empty !== undefined) warn(table, "incomplete-record", message, { line: row.line, column: empty.name });
    return empty === undefined;
  });
  if (table.rows.length === 0)
    throw new PifactorError("no-records", "No record has a value for every term.", { file: table.file });
}

export function readObservations(
  table: RecordTable,
  records: readonly FieldRecord[],
  terms: readonly FitTerm[],
): FitRecord[] {
  const readers = terms.map((term) => ({ column: term.column, read: valueReader(table, term) }));
  const observations = readEach(table.file, records, (record) => {
    return { ...record, values: new Map(readers.map(({ column, read }) => [column, read(record)])) };
  });
  checkTemperatures(table, terms, observations);
  return observations;
}

/** The category with its levels, and with its baseline spelt as in the records. */
export function withLevels(term: CategoryTerm, observations: readonly FitRecord[]): CategoryTerm {
  const levels = [...new Set(observations.map((record) => levelOf(record, term)))];
  const baseline = levels.find((level) => level.toLowerCase() === term.baseline.toLowerCase()) ?? term.baseline;
  return { ...term, levels, baseline };
}
