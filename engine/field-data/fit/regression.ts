/** Fits ln(rate) to given terms, by least squares or by Poisson likelihood. What the records cannot determine is refused. */
import { groupBy, listSome, PifactorError, quote, RATE_HOURS, sum } from "../../core/index.js";
import { countDeviance, pool, usableRate } from "../rates.js";
import {
  combineRows,
  type DesignMatrix,
  dot,
  findDependence,
  inverseRoot,
  solveLeastSquares,
} from "../statistics/linear.js";
import { designRow, type FitRecord, type FitTerm, levelOf, type Regressor, regressorsOf } from "./terms.js";

const MOST_COEFFICIENTS = 100;
const MOST_ITERATIONS = 100;
/** A step is measured by the largest change in any record's ln(rate). */
const LONGEST_STEP = 20;
const SETTLED = 1e-7;
/** A standard error of ln(rate) that leaves the rate unknown. */
const UNDETERMINED = 1e5;

export const FIT_METHODS = ["least-squares", "poisson", "quasi-poisson"] as const;
export type FitMethod = (typeof FIT_METHODS)[number];

export interface Regression {
  coefficients: number[];
  /** Times the scale, these are the coefficients' variances. */
  unitVariances: number[];
  terms: readonly FitTerm[];
  regressors: Regressor[];
  /** The residual sum of squares, or the Poisson deviance. */
  deviance: number;
  /** Records less coefficients. */
  freedom: number;
  /** The residual mean square, or Pearson's statistic over the freedom; 0 without any freedom. */
  dispersion: number;
  /** What variances are multiplied by, and its own freedom: infinite where it is not estimated. */
  scale: { value: number; freedom: number };
}

type FitSolution = { coefficients: number[]; root: DesignMatrix; deviance: number; squares: number };

export function fittedRate({ regressors, coefficients }: Regression, record: FitRecord): number {
  return Math.exp(dot(coefficients, designRow(regressors, record)));
}

function checkSize(records: number, coefficients: number, method: FitMethod): void {
  if (coefficients > MOST_COEFFICIENTS) {
    const message = `These terms make ${coefficients} coefficients, and the limit is ${MOST_COEFFICIENTS}. Merge levels, or leave out a category that has many.`;
    throw new PifactorError("too-many-terms", message);
  }
  // Only the Poisson method knows the variance; the others need a record to spare for it.
  const needed = coefficients + (method === "poisson" ? 0 : 1);
  if (records < needed) {
    const message = `Too few records: a ${method} fit of ${coefficients} coefficient${coefficients > 1 ? "s" : ""} needs at least ${needed}, and ${records} can be used. Add records, or leave out a term.`;
    throw new PifactorError("too-few-records", message);
  }
}

function checkIndependent(design: DesignMatrix, regressors: readonly Regressor[]): void {
  const dependence = findDependence(design);
  if (dependence === undefined) return;
  const regressorAt = (column: number): Regressor => regressors[column - 1] as Regressor;
  const { name, term } = regressorAt(dependence.column);
  const others = dependence.on.map((column) => regressorAt(column).name);
  const cause = others.length === 0 ? "the constant: it is the same in every record" : listSome(others);
  const message = `${name} is collinear with ${cause}. These records cannot tell the effects apart: leave out a term, or add records in which it varies on its own.`;
  throw new PifactorError("collinear", message, { column: term.column, terms: [name, ...others] });
}

function checkFailuresInEachLevel(records: readonly FitRecord[], terms: readonly FitTerm[]): void {
  for (const term of terms.filter(({ kind }) => kind === "category")) {
    const { column } = term;
    for (const [level, group] of groupBy(records, (record) => levelOf(record, term))) {
      if (pool(group).failures > 0) continue;
      const message = `Nothing failed where ${column} is ${quote(level)}, so the Poisson estimate of that rate is 0 and has no logarithm. Merge the level with another, or leave it out with --where.`;
      throw new PifactorError("no-failures", message, { column });
    }
  }
}

function fitLeastSquares(design: DesignMatrix, records: readonly FitRecord[]): FitSolution {
  const response = records.map((record) => Math.log(usableRate(record)));
  const coefficients = solveLeastSquares(design, response);
  const squares = sum(design.map((row, index) => ((response[index] as number) - dot(row, coefficients)) ** 2));
  return { coefficients, root: inverseRoot(design) as DesignMatrix, deviance: squares, squares };
}

/** Newton's method from the pooled rate, with a step halved until the deviance does not rise. */
function fitPoisson(design: DesignMatrix, records: readonly FitRecord[]): FitSolution {
  const expect = (coefficients: readonly number[]): number[] =>
    records.map(({ hours }, index) => (Math.exp(dot(design[index] as number[], coefficients)) * hours) / RATE_HOURS);
  const devianceOf = (means: readonly number[]): number =>
    sum(records.map(({ failures }, index) => countDeviance(failures, means[index] as number)));

  const total = pool(records);
  let coefficients = (design[0] as number[]).map((_, index) => (index === 0 ? Math.log(usableRate(total)) : 0));
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const means = expect(coefficients);
    const deviance = devianceOf(means);
    const root = inverseRoot(design, means);
    if (root === undefined) break;
    const residuals = records.map(({ failures }, index) => failures - (means[index] as number));
    const rotated = combineRows(root, combineRows(design, residuals));
    const step = root.map((row) => dot(row, rotated));
    const moved = (share: number): number[] =>
      coefficients.map((value, index) => value + share * (step[index] as number));
    const reach = design.reduce((largest, row) => Math.max(largest, Math.abs(dot(row, step))), 0);
    if (reach < SETTLED) {
      // A rate on its way to 0 also stops moving, once it is lost in rounding.
      if (design.some((row) => Math.hypot(...combineRows(root, row)) > UNDETERMINED)) break;
      const squares = sum(residuals.map((residual, index) => residual ** 2 / Math.max(means[index] as number, 1e-100)));
      return { coefficients: moved(1), root, deviance: Math.max(0, deviance), squares };
    }
    const allowed = deviance + 1e-10 * (deviance + total.failures);
    let share = Math.min(1, LONGEST_STEP / reach);
    while (share * reach > SETTLED && !(devianceOf(expect(moved(share))) <= allowed)) share /= 2;
    coefficients = moved(share);
  }
  const message =
    "The Poisson fit has no finite answer: the failures all lie at one edge of the records, so a coefficient grows without bound. Leave out a term, or add records with failures.";
  throw new PifactorError("no-convergence", message);
}

export function regress(records: readonly FitRecord[], terms: readonly FitTerm[], method: FitMethod): Regression {
  const regressors = regressorsOf(terms, records);
  checkSize(records.length, regressors.length + 1, method);
  const design = records.map((record) => designRow(regressors, record));
  checkIndependent(design, regressors);
  if (method !== "least-squares") checkFailuresInEachLevel(records, terms);
  const solve = method === "least-squares" ? fitLeastSquares : fitPoisson;
  const { squares, root, ...fitted } = solve(design, records);
  const freedom = records.length - regressors.length - 1;
  const dispersion = freedom === 0 ? 0 : squares / freedom;
  const scale = method === "poisson" ? { value: 1, freedom: Infinity } : { value: dispersion, freedom };
  return { ...fitted, unitVariances: root.map((row) => dot(row, row)), terms, regressors, freedom, dispersion, scale };
}
