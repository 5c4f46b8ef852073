/** A two-parameter Weibull distribution from ages at failure and at suspension. */
import { at, PifactorError, type Problem, RATE_HOURS, sum } from "../core/index.js";
import { count, formatColumns } from "../render/index.js";
import { describeData, type FieldAnalysis } from "./analysis.js";
import { LIFE_COLUMNS, type Life, readLives } from "./records/lives.js";
import { type RecordOptions, readRecordTable } from "./records/read.js";
import { warning } from "./records/table.js";
import { limitWidth } from "./statistics/distributions.js";
import { fitLine } from "./statistics/linear.js";
import { figure, limitsNote, paragraphs } from "./text.js";

/** Beyond this shape the failures are as good as simultaneous. */
const STEEPEST = 1e4;
const FEW_FAILURES = 10;

export const WEIBULL_METHODS = ["likelihood", "rank-regression"] as const;

export interface WeibullOptions extends RecordOptions {
  method: (typeof WEIBULL_METHODS)[number];
  confidence: number;
  /** The service life over which the hazard is averaged. By default the greatest age. */
  life?: number;
}

export interface Weibull {
  shape: number;
  /** In hours. */
  scale: number;
}

interface WeibullParameter {
  value: number;
  lower?: number;
  upper?: number;
}

interface WeibullParameters {
  shape: WeibullParameter;
  scale: WeibullParameter;
  correlation?: number;
}

interface WeibullFit extends WeibullParameters, Pick<WeibullOptions, "method" | "confidence"> {
  failures: number;
  suspensions: number;
  medianLife: number;
  b10Life: number;
  /** Over the first `hours` of life; the rate is per 10^6 h. */
  averageHazard: { hours: number; rate: number };
  /** Failures over all hours, per 10^6 h. */
  constantRate: number;
  problems: Problem[];
}

/** A unit that is suspended at an age has outlived one that fails at it. */
export function byAge(lives: readonly Life[]): Life[] {
  const failuresFirst = [...lives.filter(({ failed }) => failed), ...lives.filter(({ failed }) => !failed)];
  return failuresFirst.sort((a, b) => a.hours - b.hours);
}

export function countFailures(lives: readonly Life[]): number {
  return lives.filter(({ failed }) => failed).length;
}

/** The age by which this share of units has failed. */
export function ageAt({ shape, scale }: Weibull, share: number): number {
  return scale * (-Math.log1p(-share)) ** (1 / shape);
}

function oldestOf(lives: readonly Life[]): number {
  return lives.reduce((oldest, { hours }) => Math.max(oldest, hours), 0);
}

/** Undefined where the likelihood has no maximum: no failure comes before the greatest age. */
export function maximizeLikelihood(lives: readonly Life[]): Weibull | undefined {
  const failures = countFailures(lives);
  const oldest = oldestOf(lives);
  // Ages relative to the oldest cannot overflow, whatever the shape.
  const logs = lives.map(({ hours }) => Math.log(hours / oldest));
  const meanFailed = sum(logs.filter((_, index) => lives[index]?.failed)) / failures;
  if (!(meanFailed < -1 / STEEPEST)) return undefined;
  // The profile score rises with the shape, so Newton's method is kept inside a bracket.
  let low = -1 / meanFailed;
  let high = Infinity;
  for (let shape = low; ; ) {
    let total = 0;
    let first = 0;
    let second = 0;
    for (const log of logs) {
      const weight = Math.exp(shape * log);
      total += weight;
      first += weight * log;
      second += weight * log * log;
    }
    const score = first / total - 1 / shape - meanFailed;
    const step = score / (second / total - (first / total) ** 2 + 1 / shape ** 2);
    if (score < 0) low = shape;
    else high = shape;
    if (Math.min(Math.abs(step), high - low) < 1e-12 * shape)
      return { shape, scale: oldest * (total / failures) ** (1 / shape) };
    shape = shape - step > low && shape - step < high ? shape - step : (low + high) / 2;
  }
}

/** Limits from the observed information, symmetric in the logarithm of each parameter. */
function withLimits(lives: readonly Life[], { shape, scale }: Weibull, confidence: number): WeibullParameters {
  const failures = countFailures(lives);
  const logs = lives.map(({ hours }) => shape * Math.log(hours / scale));
  const mixed = sum(logs.map((log) => log * Math.exp(log)));
  const ofShape = failures + sum(logs.map((log) => log * log * Math.exp(log)));
  const determinant = failures * ofShape - mixed ** 2;
  const around = (value: number, variance: number): WeibullParameter => {
    const ratio = Math.exp(limitWidth(confidence) * Math.sqrt(variance));
    return { value, lower: value / ratio, upper: value * ratio };
  };
  return { shape: around(shape, failures / determinant), scale: around(scale, ofShape / determinant / shape ** 2) };
}

/** The line on Weibull paper: Johnson's ranks adjusted for suspensions, and Benard's median ranks, regressed on ln(age). */
function regressRanks(lives: readonly Life[]): WeibullParameters {
  const logAges: number[] = [];
  const heights: number[] = [];
  let rank = 0;
  byAge(lives).forEach(({ hours, failed }, index) => {
    if (!failed) return;
    rank += (lives.length + 1 - rank) / (lives.length + 1 - index);
    logAges.push(Math.log(hours));
    heights.push(Math.log(-Math.log1p(-(rank - 0.3) / (lives.length + 0.4))));
  });
  const { intercept, slope, correlation } = fitLine(logAges, heights);
  return { shape: { value: slope }, scale: { value: Math.exp(-intercept / slope) }, correlation };
}

/** The likeliest distribution, if the lives can determine one. */
export function requireWeibull(lives: readonly Life[]): Weibull {
  const ages = new Set(lives.filter(({ failed }) => failed).map(({ hours }) => hours));
  const likeliest = ages.size < 2 ? undefined : maximizeLikelihood(lives);
  if (likeliest !== undefined) return likeliest;
  const message =
    "Too few failures: a Weibull fit needs them at two or more clearly different ages. Use estimate for a constant rate.";
  throw new PifactorError("too-few-records", message);
}

export function fitWeibull(lives: readonly Life[], options: WeibullOptions): WeibullFit {
  const oldest = oldestOf(lives);
  const { method, confidence, life = oldest } = options;
  const likeliest = requireWeibull(lives);
  const estimates = method === "likelihood" ? withLimits(lives, likeliest, confidence) : regressRanks(lives);
  const shape = estimates.shape.value;
  const scale = estimates.scale.value;
  const failures = countFailures(lives);
  const rate = ((life / scale) ** shape / life) * RATE_HOURS;
  if (![rate, scale, estimates.scale.upper ?? 0].every(Number.isFinite)) {
    const message = "The scale or the hazard is too large to be a number. Check the ages, and --life.";
    throw new PifactorError("not-finite", message);
  }
  const problems: Problem[] = [];
  if (failures < FEW_FAILURES) {
    const message = `With only ${failures} failures the shape is uncertain, and its limits are rough.`;
    problems.push(warning("few-failures", message));
  }
  if (life > oldest) {
    const message = `No unit was followed beyond ${oldest} h, so the hazard up to ${life} h is an extrapolation.`;
    problems.push(warning("extrapolated", message));
  }
  return {
    method,
    confidence,
    failures,
    suspensions: lives.length - failures,
    ...estimates,
    medianLife: ageAt({ shape, scale }, 0.5),
    b10Life: ageAt({ shape, scale }, 0.1),
    averageHazard: { hours: life, rate },
    constantRate: (failures / sum(lives.map(({ hours }) => hours))) * RATE_HOURS,
    problems,
  };
}

function formatWeibull(fit: WeibullFit): string {
  const limits = ({ lower, upper }: WeibullParameter): string =>
    lower === undefined ? "" : `${figure(lower)} to ${figure(upper)}`;
  const rows = [
    ["shape", figure(fit.shape.value), "", limits(fit.shape)],
    ["scale", figure(fit.scale.value), "h", limits(fit.scale)],
    ["median life", figure(fit.medianLife), "h"],
    ["B10 life", figure(fit.b10Life), "h"],
    [`average hazard to ${figure(fit.averageHazard.hours, 9)} h`, figure(fit.averageHazard.rate), "per 10^6 h"],
    ["failures over all hours", figure(fit.constantRate), "per 10^6 h"],
  ];
  return paragraphs(
    `Weibull fit by ${fit.method.replace("-", " ")} to ${fit.failures} failures and ${count(fit.suspensions, "suspension")}`,
    formatColumns(rows, "lr"),
    fit.correlation === undefined
      ? limitsNote(fit.confidence)
      : `The correlation on Weibull paper is ${figure(fit.correlation, 4)}.`,
  );
}

export async function analyzeLives(file: string, options: WeibullOptions): Promise<FieldAnalysis> {
  const table = await readRecordTable(file, options, LIFE_COLUMNS);
  const fit = at({ file }, () => fitWeibull(readLives(table), options));
  return { ...describeData(table, fit), text: () => formatWeibull(fit) };
}
