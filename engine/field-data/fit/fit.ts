/** From records to a log-linear model of the rate, with everything that an analyst needs in order to judge it. */
import { advise, formatNumber, PifactorError, type Problem, quote, sum } from "../../core/index.js";
import { MILLION_HOURS, pool } from "../rates.js";
import type { Observation, Term } from "../records/observations.js";
import { chiSquaredTail, fTail, limitWidth } from "../statistics/distributions.js";
import { spread } from "../statistics/linear.js";
import { fittedRate, type Method, type Regression, regress } from "./regression.js";
import { LEAST_VARIANCE, type Step, selectTerms } from "./stepwise.js";
import { levelsOf } from "./terms.js";
import { decideZeroFailures, type ZeroDecision, type ZeroRule } from "./zero-failures.js";

const OVERDISPERSED_BELOW = 0.05;
const MOST_INFLATION = 100;
const MOST_STAND_INS = 1 / 3;
const LARGEST_LOGARITHM = 700;

export interface FitOptions {
  method: Method;
  confidence: number;
  zeroFailures: ZeroRule;
  /** The confidence at which a term is kept. Without it, all are. */
  stepwise?: number | undefined;
}

export interface Coefficient {
  name: string;
  kind: Term["kind"] | "constant";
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
  method: Method;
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
  steps?: Step[];
  problems: Problem[];
}

export interface FittedModel {
  fit: Fit;
  regression: Regression;
  used: readonly Observation[];
}

const warning = (code: string, message: string): Problem => ({ severity: "warning", code, message });

function checkCategories(records: readonly Observation[], terms: readonly Term[]): void {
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

function coefficientsOf(
  { regressors, coefficients, unitVariances, scale }: Regression,
  confidence: number,
): Coefficient[] {
  const width = limitWidth(confidence, scale.freedom);
  return coefficients.map((value, index) => {
    const { name = "constant", term, level } = regressors[index - 1] ?? {};
    const standardError = Math.sqrt((unitVariances[index] as number) * scale.value);
    const fRatio = (value / standardError) ** 2;
    const isFactor = term === undefined || term.kind === "category";
    return {
      name,
      kind: term?.kind ?? "constant",
      ...(term !== undefined && { column: term.column }),
      ...(term?.kind === "category"
        ? { level: level as string, baseline: term.baseline }
        : term?.unit && { unit: term.unit }),
      value,
      standardError,
      lower: value - width * standardError,
      upper: value + width * standardError,
      ...(isFactor && Math.abs(value) < LARGEST_LOGARITHM && { factor: Math.exp(value) }),
      ...(scale.value > LEAST_VARIANCE && { fRatio, pValue: fTail(fRatio, 1, scale.freedom) }),
    };
  });
}

function inflationWarnings(records: readonly Observation[], { terms, regressors }: Regression): Problem[] {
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
    return [
      warning("saturated", "There are as many coefficients as records, so the fit is exact and cannot be tested."),
    ];
  }
  if (chiSquaredTail(dispersion * freedom, freedom) >= OVERDISPERSED_BELOW) return [];
  const message = `Overdispersion: the counts vary ${formatNumber(dispersion, 3)} times as much as Poisson counts would, so the standard errors are too small by a factor of about ${formatNumber(Math.sqrt(dispersion), 3)}. Look for a missing term, or use --method quasi-poisson.`;
  return [warning("overdispersion", message)];
}

function zeroWarnings(decisions: readonly ZeroDecision[], records: number): Problem[] {
  const standIns = decisions.filter(({ used }) => used).length;
  const problems = decisions
    .filter(({ used }) => !used)
    .map(({ line }) => ({
      ...warning(
        "zero-failures-left-out",
        "This record has no failures, and is left out of the fit. --method poisson would use it.",
      ),
      line,
    }));
  if (standIns <= MOST_STAND_INS * records) return problems;
  const message = `${standIns} of the ${records} rates are upper 60% limits of records without failures, so the fit follows their hours more than their reliability. Use --method poisson.`;
  return [...problems, warning("many-zero-failures", message)];
}

export function fitRecords(records: readonly Observation[], terms: readonly Term[], options: FitOptions): FittedModel {
  const { method, confidence, stepwise } = options;
  if (pool(records).failures === 0) {
    throw new PifactorError(
      "no-failures",
      "Nothing failed, so there is nothing to fit. Use estimate for an upper limit.",
    );
  }
  const fitTo = (some: readonly Observation[]): { regression: Regression; steps?: Step[] } =>
    stepwise === undefined ? { regression: regress(some, terms, method) } : selectTerms(some, terms, method, stepwise);
  const isLeastSquares = method === "least-squares";
  const { decisions: zeroFailures, problems: unscreened } = isLeastSquares
    ? decideZeroFailures(records, terms, options.zeroFailures, (some) => fitTo(some).regression)
    : { decisions: [], problems: [] };
  const leftOut = new Set(zeroFailures.filter(({ used }) => !used).map(({ line }) => line));
  const used = records.filter(({ line }) => !leftOut.has(line));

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
    expectedFailures: sum(used.map((record) => (fittedRate(regression, record) * record.hours) / MILLION_HOURS)),
    zeroFailures,
    ...(steps !== undefined && { steps }),
    problems: [
      ...unscreened,
      ...zeroWarnings(zeroFailures, used.length),
      ...inflationWarnings(used, regression),
      ...(method === "poisson" ? dispersionWarnings(regression) : []),
    ],
  };
  return { fit, regression, used };
}
