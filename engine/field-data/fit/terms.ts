/** The terms of a log-linear model, and the columns that they make of a set of records. */
import type { FieldRecord } from "../records/read.js";

export const ZERO_CELSIUS = 273.15;
/** Boltzmann's constant in eV/K, so that an Arrhenius coefficient is an activation energy in eV. */
export const BOLTZMANN = 8.617333262e-5;
/** An Arrhenius factor is 1 at this temperature, in degC. */
export const REFERENCE_TEMPERATURE = 25;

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

export type FitTerm = NumericTerm | CategoryTerm;

export interface FitRecord extends FieldRecord {
  /** By column: a number for a numeric term, a level for a category. */
  values: ReadonlyMap<string, number | string>;
}

/** One column of a design. */
export interface Regressor {
  name: string;
  term: FitTerm;
  level?: string;
  read(record: FitRecord): number;
}

const TRANSFORMS: Record<NumericTerm["kind"], (value: number) => number> = {
  log: Math.log,
  linear: (value) => value,
  arrhenius: (celsius) => (1 / (REFERENCE_TEMPERATURE + ZERO_CELSIUS) - 1 / (celsius + ZERO_CELSIUS)) / BOLTZMANN,
};

export function nameOf({ kind, column }: FitTerm): string {
  if (kind === "log") return `ln(${column})`;
  return kind === "arrhenius" ? `arrhenius(${column})` : column;
}

export function levelOf({ values }: FitRecord, { column }: FitTerm): string {
  return String(values.get(column));
}

/** The levels that these records have: the baseline first, and the rest in the file's order, whichever records are left out. */
export function levelsOf(term: CategoryTerm, records: readonly FitRecord[]): string[] {
  const present = new Set(records.map((record) => levelOf(record, term)));
  return [...new Set([term.baseline, ...(term.levels ?? []), ...present])].filter((level) => present.has(level));
}

export function regressorsOf(terms: readonly FitTerm[], records: readonly FitRecord[]): Regressor[] {
  return terms.flatMap((term): Regressor[] => {
    if (term.kind !== "category") {
      const transform = TRANSFORMS[term.kind];
      return [{ name: nameOf(term), term, read: ({ values }) => transform(values.get(term.column) as number) }];
    }
    const [, ...others] = levelsOf(term, records);
    return others.map((level) => {
      return {
        name: `${term.column}=${level}`,
        term,
        level,
        read: (record) => (levelOf(record, term) === level ? 1 : 0),
      };
    });
  });
}

export function designRow(regressors: readonly Regressor[], record: FitRecord): number[] {
  return [1, ...regressors.map((regressor) => regressor.read(record))];
}
