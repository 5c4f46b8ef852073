/** A constant failure rate from failures and hours, with chi-squared limits for observation that ended at a set time. */
import { groupBy, RATE_HOURS, sum } from "../core/index.js";
import { chiSquaredQuantile } from "./statistics/distributions.js";

/** The upper 60% limit of a count of none: half of chi2(0.6; 2), which is 0.916. */
const FAILURES_FOR_NONE = -Math.log(1 - 0.6);

export interface Exposure {
  failures: number;
  hours: number;
}

export interface NamedExposure extends Exposure {
  name: string;
}

export interface RateEstimate extends Exposure {
  rate: number;
  lower: number;
  upper: number;
  /** Where nothing failed: the one-sided upper 60% limit, which customarily stands in for the rate. */
  upper60?: number;
}

export function pool(records: readonly Exposure[]): Exposure {
  return { failures: sum(records.map(({ failures }) => failures)), hours: sum(records.map(({ hours }) => hours)) };
}

/** Pools the records that share a name. */
export function poolByName(records: readonly NamedExposure[]): (NamedExposure & { records: number })[] {
  const groups = groupBy(records, ({ name }) => name);
  return [...groups].map(([name, group]) => ({ name, records: group.length, ...pool(group) }));
}

/** The point rate, or the upper 60% limit where nothing failed. */
export function usableRate({ failures, hours }: Exposure): number {
  return ((failures === 0 ? FAILURES_FOR_NONE : failures) / hours) * RATE_HOURS;
}

/** Two-sided limits for the mean of a Poisson count. */
export function countLimits(failures: number, confidence: number): { lower: number; upper: number } {
  return {
    lower: failures === 0 ? 0 : chiSquaredQuantile((1 - confidence) / 2, 2 * failures) / 2,
    upper: chiSquaredQuantile((1 + confidence) / 2, 2 * failures + 2) / 2,
  };
}

export function estimateRate({ failures, hours }: Exposure, confidence: number): RateEstimate {
  const { lower, upper } = countLimits(failures, confidence);
  const perMillion = (count: number): number => (count / hours) * RATE_HOURS;
  return {
    failures,
    hours,
    rate: perMillion(failures),
    lower: perMillion(lower),
    upper: perMillion(upper),
    ...(failures === 0 && { upper60: usableRate({ failures, hours }) }),
  };
}

/** One count's share of the Poisson deviance. */
export function countDeviance(observed: number, expected: number): number {
  return 2 * ((observed === 0 ? 0 : observed * Math.log(observed / expected)) - (observed - expected));
}
