/** A two-parameter Weibull distribution from ages at failure and at suspension. */
import { PifactorError, type Problem, sum } from "../core/index.js";
import { MILLION_HOURS } from "./rates.js";
import type { Life } from "./records/lives.js";
import { limitWidth } from "./statistics/distributions.js";
import { fitLine } from "./statistics/linear.js";

/** Beyond this shape the failures are as good as simultaneous. */
const STEEPEST = 1e4;
const FEW_FAILURES = 10;

export const WEIBULL_METHODS = ["likelihood", "rank-regression"] as const;
export type WeibullMethod = (typeof WEIBULL_METHODS)[number];

export interface Weibull {
  shape: number;
  /** In hours. */
  scale: number;
}

interface Estimate {
  value: number;
  lower?: number;
  upper?: number;
}

export interface WeibullFit {
  method: WeibullMethod;
  confidence: number;
  failures: number;
  suspensions: number;
  shape: Estimate;
  scale: Estimate;
  correlation?: number;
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
  return lives.toSorted((a, b) => a.hours - b.hours || Number(b.failed) - Number(a.failed));
}

export function countFailures(lives: readonly Life[]): number {
  return lives.reduce((count, { failed }) => count + Number(failed), 0);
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
  let [low, high] = [-1 / meanFailed, Infinity];
  for (let shape = low; ; ) {
    let [total, first, second] = [0, 0, 0];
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
function withLimits(
  lives: readonly Life[],
  { shape, scale }: Weibull,
  confidence: number,
): Pick<WeibullFit, "shape" | "scale"> {
  const failures = countFailures(lives);
  const logs = lives.map(({ hours }) => shape * Math.log(hours / scale));
  const mixed = sum(logs.map((log) => log * Math.exp(log)));
  const ofShape = failures + sum(logs.map((log) => log * log * Math.exp(log)));
  const determinant = failures * ofShape - mixed ** 2;
  const around = (value: number, variance: number): Estimate => {
    const ratio = Math.exp(limitWidth(confidence) * Math.sqrt(variance));
    return { value, lower: value / ratio, upper: value * ratio };
  };
  return { shape: around(shape, failures / determinant), scale: around(scale, ofShape / determinant / shape ** 2) };
}

/** The line on Weibull paper: Johnson's ranks adjusted for suspensions, and Benard's median ranks, regressed on ln(age). */
function regressRanks(lives: readonly Life[]): Pick<WeibullFit, "shape" | "scale" | "correlation"> {
  const [logAges, heights]: [number[], number[]] = [[], []];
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

export function fitWeibull(
  lives: readonly Life[],
  options: { method: WeibullMethod; confidence: number; life?: number | undefined },
): WeibullFit {
  const oldest = oldestOf(lives);
  const { method, confidence, life = oldest } = options;
  const likeliest = requireWeibull(lives);
  const estimates = method === "likelihood" ? withLimits(lives, likeliest, confidence) : regressRanks(lives);
  const [shape, scale] = [estimates.shape.value, estimates.scale.value];
  const ageAt = (share: number): number => scale * (-Math.log1p(-share)) ** (1 / shape);
  const failures = countFailures(lives);
  const rate = ((life / scale) ** shape / life) * MILLION_HOURS;
  if (![rate, scale, estimates.scale.upper ?? 0].every(Number.isFinite)) {
    throw new PifactorError(
      "not-finite",
      "The scale or the hazard is too large to be a number. Check the ages, and --life.",
    );
  }
  const problems: Problem[] = [];
  if (failures < FEW_FAILURES) {
    const message = `With only ${failures} failures the shape is uncertain, and its limits are rough.`;
    problems.push({ severity: "warning", code: "few-failures", message });
  }
  if (life > oldest) {
    const message = `No unit was followed beyond ${oldest} h, so the hazard up to ${life} h is an extrapolation.`;
    problems.push({ severity: "warning", code: "extrapolated", message });
  }
  return {
    method,
    confidence,
    failures,
    suspensions: lives.length - failures,
    ...estimates,
    medianLife: ageAt(0.5),
    b10Life: ageAt(0.1),
    averageHazard: { hours: life, rate },
    constantRate: (failures / sum(lives.map(({ hours }) => hours))) * MILLION_HOURS,
    problems,
  };
}
