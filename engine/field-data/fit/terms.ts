/** The terms of a log-linear model, and the columns that they make of a set of records. */
import {
  type CategoryTerm,
  type NumericTerm,
  type Observation,
  type Term,
  ZERO_CELSIUS,
} from "../records/observations.js";

/** Boltzmann's constant in eV/K, so that an Arrhenius coefficient is an activation energy in eV. */
export const BOLTZMANN = 8.617333262e-5;
/** An Arrhenius factor is 1 at this temperature, in degC. */
export const REFERENCE_TEMPERATURE = 25;

/** One column of a design. */
export interface Regressor {
  name: string;
  term: Term;
  level?: string;
  read(record: Observation): number;
}

const TRANSFORMS: Record<NumericTerm["kind"], (value: number) => number> = {
  log: Math.log,
  linear: (value) => value,
  arrhenius: (celsius) => (1 / (REFERENCE_TEMPERATURE + ZERO_CELSIUS) - 1 / (celsius + ZERO_CELSIUS)) / BOLTZMANN,
};

export function nameOf({ kind, column }: Term): string {
  if (kind === "log") return `ln(${column})`;
  return kind === "arrhenius" ? `arrhenius(${column})` : column;
}

/** The levels that these records have: the baseline first, and the rest in the file's order, whichever records are left out. */
export function levelsOf(term: CategoryTerm, records: readonly Observation[]): string[] {
  const present = new Set(records.map(({ values }) => String(values.get(term.column))));
  return [...new Set([term.baseline, ...(term.levels ?? []), ...present])].filter((level) => present.has(level));
}

export function regressorsOf(terms: readonly Term[], records: readonly Observation[]): Regressor[] {
  return terms.flatMap((term): Regressor[] => {
    if (term.kind !== "category") {
      const transform = TRANSFORMS[term.kind];
      return [{ name: nameOf(term), term, read: ({ values }) => transform(values.get(term.column) as number) }];
    }
    return levelsOf(term, records)
      .slice(1)
      .map((level) => ({
        name: `${term.column}=${level}`,
        term,
        level,
        read: ({ values }) => (values.get(term.column) === level ? 1 : 0),
      }));
  });
}

export function designRow(regressors: readonly Regressor[], record: Observation): number[] {
  return [1, ...regressors.map((regressor) => regressor.read(record))];
}
