/** From records to a log-linear model of the rate, with everything that an analyst needs in order to judge it. */
import { advise, formatNumber, PifactorError, type Problem, quote, RATE_HOURS, sum } from "../../core/index.js";
import { pool } from "../rates.js";
import { warning } from "../records/table.js";
import { chiSquaredTail, fTail, limitWidth } from "../statistics/distributions.js";
import { spread } from "../statistics/linear.js";
import { type FitMethod, fittedRate, type Regression, regress } from "./regression.js";
import { LEAST_VARIANCE, type SelectionStep, selectTerms } from "./stepwise.js";
import { type FitRecord, type FitTerm, levelsOf } from "./terms.js";
import { decideZeroFailures, type ZeroDecision, type ZeroRule } from "./zero-failures.js";

const OVERDISPERSED_BELOW = 0.05;
const MOST_INFLATION = 100;
const LARGEST_LOGARITHM = 700;

export interface FitOptions {
  method: FitMethod;
  confidence: number;
  zeroFailures: ZeroRule;
  /** The confidence at which a term is kept. Without it, all are. */
  stepwise?: number | undefined;
}

export interface Coefficient {
  name: string;
  kind: FitTerm["kind"] | "constant";
  column?: string;
  level?: string;
  baseline?: string;
  unit?: string;
  value: number;
  standardError: number;
  lower: number;
  upper: number;
  /** For the constant and for levels: e to the value. */
  factor?: number;
  /** Absent where the fit is exact. */
  fRatio?: number;
  pValue?: number;
}

export interface Fit {
  method: FitMethod;
  /** What the fitted rate is of the rates of like records. */
  estimates: "median" | "mean";
  confidence: number;
  records: number;
  failures: number;
  hours: number;
  coefficients: Coefficient[];
  degreesOfFreedom: number;
  rSquared: number;
  correlation?: number;
  residualStandardError?: number;
  deviance?: number;
  dispersion?: number;
  /** The failures that the fitted rates give in the records' hours. */
  expectedFailures: number;
  zeroFailures: ZeroDecision[];
  steps?: SelectionStep[];
  problems: Problem[];
}

export interface FittedModel {
  fit: Fit;
  regression: Regression;
  used: readonly FitRecord[];
}

function checkCategories(records: readonly FitRecord[], terms: readonly FitTerm[]): void {
  for (const term of terms) {
    if (term.kind !== "category") continue;
    const { column, baseline } = term;
    const levels = levelsOf(term, records);
    if (levels[0] !== baseline) {
      const message = `No record that enters the fit has the baseline ${quote(baseline)}. ${advise(baseline, levels)}`;
      throw new PifactorError("unknown-baseline", message, { column });
    }
    if (levels.length === 1) {
      const message = `${column} is collinear with the constant: it is ${quote(baseline)} in every record that enters the fit. Leave out the term.`;
      throw new PifactorError("collinear", message, { column });
    }
  }
}

function coefficientsOf(regression: Regression, confidence: number): Coefficient[] {
  const { regressors, coefficients, unitVariances, scale } = regression;
  const width = limitWidth(confidence, scale.freedom);
  return coefficients.map((value, index) => {
    const { name = "constant", term, level } = regressors[index - 1] ?? {};
    const standardError = Math.sqrt((unitVariances[index] as number) * scale.value);
    const fRatio = (value / standardError) ** 2;
    const isFactor = term === undefined || term.kind === "category";
    return {
      name,
      kind: term?.kind ?? "constant",
      column: term?.column,
      ...(term?.kind === "category" ? { level, baseline: term.baseline } : { unit: term?.unit || undefined }),
      value,
      standardError,
      lower: value - width * standardError,
      upper: value + width * standardError,
      ...(isFactor && Math.abs(value) < LARGEST_LOGARITHM && { factor: Math.exp(value) }),
      ...(scale.value > LEAST_VARIANCE && { fRatio, pValue: fTail(fRatio, 1, scale.freedom) }),
    };
  });
}

function inflationWarnings(records: readonly FitRecord[], { terms, regressors }: Regression): Problem[] {
  if (regressors.length < 2 || records.length <= regressors.length + 1) return [];
  const { unitVariances } = regress(records, terms, "least-squares");
  return regressors.flatMap(({ name, read }, index) => {
    const inflation = (unitVariances[index + 1] as number) * spread(records.map(read));
    if (inflation <= MOST_INFLATION) return [];
    const message = `${name} is nearly collinear with other terms, which makes its standard error ${formatNumber(Math.sqrt(inflation), 3)} times as large. Do not rely on its coefficient alone.`;
    return [warning("nearly-collinear", message)];
  });
}

function dispersionWarnings({ dispersion, freedom }: Regression): Problem[] {
  if (freedom === 0) {
    const message = "There are as many coefficients as records, so the fit is exact and cannot be tested.";
    return [warning("saturated", message)];
  }
  if (chiSquaredTail(dispersion * freedom, freedom) >= OVERDISPERSED_BELOW) return [];
  const message = `Overdispersion: the counts vary ${formatNumber(dispersion, 3)} times as much as Poisson counts would, so the standard errors are too small by a factor of about ${formatNumber(Math.sqrt(dispersion), 3)}. Look for a missing term, or use --method quasi-poisson.`;
  return [warning("overdispersion", message)];
}

export function fitRecords(records: readonly FitRecord[], terms: readonly FitTerm[], options: FitOptions): FittedModel {
  const { method, confidence, stepwise } = options;
  if (pool(records).failures === 0) {
    const message = "Nothing failed, so there is nothing to fit. Use estimate for an upper limit.";
    throw new PifactorError("no-failures", message);
  }
  const fitTo = (some: readonly FitRecord[]): { regression: Regression; steps?: SelectionStep[] } =>
    stepwise === undefined ? { regression: regress(some, terms, method) } : selectTerms(some, terms, method, stepwise);
  const isLeastSquares = method === "least-squares";
  const zeros = isLeastSquares
    ? decideZeroFailures(records, terms, options.zeroFailures, (some) => fitTo(some).regression)
    : { used: records, decisions: [], problems: [] };
  const { used } = zeros;

  checkCategories(used, terms);
  const { regression, steps } = fitTo(used);
  const { deviance, dispersion, freedom } = regression;
  const total = regress(used, [], method).deviance;
  const rSquared = total > LEAST_VARIANCE ? Math.max(0, 1 - deviance / total) : 0;
  const sign = regression.regressors.length === 1 ? Math.sign(regression.coefficients[1] as number) : 1;
  const fit: Fit = {
    method,
    estimates: isLeastSquares ? "median" : "mean",
    confidence,
    records: used.length,
    ...pool(used),
    coefficients: coefficientsOf(regression, confidence),
    degreesOfFreedom: freedom,
    rSquared,
    ...(isLeastSquares
      ? { correlation: sign * Math.sqrt(rSquared), residualStandardError: Math.sqrt(dispersion) }
      : { deviance, ...(freedom > 0 && { dispersion }) }),
    expectedFailures: sum(used.map((record) => (fittedRate(regression, record) * record.hours) / RATE_HOURS)),
    zeroFailures: zeros.decisions,
    steps,
    problems: [
      ...zeros.problems,
      ...inflationWarnings(used, regression),
      ...(method === "poisson" ? dispersionWarnings(regression) : []),
    ],
  };
  return { fit, regression, used };
}
