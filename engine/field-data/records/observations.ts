/** The values that the terms of a fit read from each record. */
import { PifactorError, type Problem, quote, type SheetRow } from "../../core/index.js";
import {
  badCell,
  cellAt,
  type FieldRecord,
  levelReader,
  numberAt,
  type RecordColumn,
  type RecordTable,
  readEach,
  requireColumn,
} from "./records.js";

export const ZERO_CELSIUS = 273.15;
const LARGEST_VALUE = 1e100;
/** A bare temperature above this is more likely in kelvins than in degC. */
const HOTTEST_LIKELY = 250;

export interface NumericTerm {
  kind: "log" | "arrhenius" | "linear";
  column: string;
  /** The unit of the values that the coefficient goes with. */
  unit?: string | undefined;
}

export interface CategoryTerm {
  kind: "category";
  column: string;
  /** The level whose factor is 1. */
  baseline: string;
  /** In the order of their first records in the file. */
  levels?: readonly string[];
}

export type Term = NumericTerm | CategoryTerm;

export interface Observation {
  line: number;
  failures: number;
  hours: number;
  /** A number for a numeric term, a level for a category. */
  values: ReadonlyMap<string, number | string>;
}

export interface TermRequest {
  log?: readonly string[];
  arrhenius?: readonly string[];
  linear?: readonly string[];
  category?: readonly (readonly [column: string, baseline: string])[];
  unit?: readonly (readonly [column: string, unit: string])[];
}

/** The terms in the order log, Arrhenius, linear, category, with their columns named as in the file. */
export function readTerms(table: RecordTable, request: TermRequest): Term[] {
  const units = new Map(request.unit?.map(([name, unit]) => [requireColumn(table, name), unit]));
  const numeric = (["log", "arrhenius", "linear"] as const).flatMap((kind) =>
    (request[kind] ?? []).map((name): Term => {
      const column = requireColumn(table, name);
      const unit = kind === "arrhenius" ? "degC" : (units.get(column) ?? column.unit);
      if (kind !== "arrhenius") units.delete(column);
      return { kind, column: column.name, unit };
    }),
  );
  const terms = [
    ...numeric,
    ...(request.category ?? []).map(
      ([name, baseline]): Term => ({ kind: "category", column: requireColumn(table, name).name, baseline }),
    ),
  ];
  const [stray] = units.keys();
  if (stray !== undefined) {
    throw badCell(
      stray,
      "usage",
      `--unit is for a --log or --linear term. To say what unit the file has, head the column such as "${stray.name} (K)".`,
    );
  }
  const twice = terms.find((term, index) => terms.findIndex(({ column }) => column === term.column) < index);
  if (twice !== undefined) {
    const message =
      "This column is in two terms, which would be collinear or nearly so. Keep one, or give the file a copy of the column.";
    throw new PifactorError("collinear", message, { file: table.file, column: twice.column });
  }
  return terms;
}

function numberReader(
  table: RecordTable,
  column: RecordColumn,
  { kind, unit }: NumericTerm,
): (row: SheetRow) => number {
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

function checkTemperatures(table: RecordTable, terms: readonly Term[], observations: readonly Observation[]): void {
  for (const { kind, column } of terms) {
    if (kind !== "arrhenius" || requireColumn(table, column).unit !== undefined) continue;
    if (!observations.every(({ values }) => Number(values.get(column)) > HOTTEST_LIKELY)) continue;
    const message = `These temperatures are taken as degC, but all are above ${HOTTEST_LIKELY}. If they are kelvins, head the column "${column} (K)".`;
    table.problems.push({ severity: "warning", code: "unit-assumed", message, file: table.file, column });
  }
}

/** Sets aside, with a warning, the rows in which a term has an empty cell. */
export function skipIncomplete(table: RecordTable, terms: readonly Term[]): RecordTable {
  const columns = terms.map(({ column }) => requireColumn(table, column));
  const skipped: Problem[] = [];
  const rows = table.rows.filter((row) => {
    const empty = columns.find((column) => cellAt(row, column) === "");
    const message = "This cell is empty, so the record is left out of the fit.";
    if (empty)
      skipped.push({
        severity: "warning",
        code: "incomplete-record",
        message,
        file: table.file,
        line: row.line,
        column: empty.name,
      });
    return empty === undefined;
  });
  if (rows.length === 0)
    throw new PifactorError("no-records", "No record has a value for every term.", { file: table.file });
  return { ...table, rows, problems: [...table.problems, ...skipped] };
}

/** `records` are those of the table's rows. The terms come back with each baseline spelt as in the records. */
export function readObservations(
  table: RecordTable,
  records: readonly FieldRecord[],
  terms: readonly Term[],
): { terms: Term[]; observations: Observation[] } {
  const readers = terms.map((term) => {
    const column = requireColumn(table, term.column);
    return [term.column, term.kind === "category" ? levelReader(column) : numberReader(table, column, term)] as const;
  });
  const values = readEach(table, (row) => new Map(readers.map(([column, read]) => [column, read(row)])));
  const observations = records.map(({ row, failures, hours }, index) => {
    return { line: row.line, failures, hours, values: values[index] as Observation["values"] };
  });
  checkTemperatures(table, terms, observations);
  const spelt = (term: CategoryTerm): CategoryTerm => {
    const levels = [...new Set(values.map((each) => String(each.get(term.column))))];
    return {
      ...term,
      levels,
      baseline: levels.find((level) => level.toLowerCase() === term.baseline.toLowerCase()) ?? term.baseline,
    };
  };
  return { terms: terms.map((term) => (term.kind === "category" ? spelt(term) : term)), observations };
}
