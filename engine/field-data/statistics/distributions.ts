/** The tails and quantiles that the tests need. A tail is worked out directly, so a small one keeps its digits. */
import betainc from "@stdlib/math-base-special-betainc";
import roughChiSquaredQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { gammaKernel, gammaShares, LARGE_SHAPE } from "../gamma/index.js";

const NEWTON_STEPS = 5;

/** The library's quantile shares the fault of its gamma function, so for many degrees of freedom it is only a start. */
export function chiSquaredQuantile(share: number, freedom: number): number {
  const shape = freedom / 2;
  let x = roughChiSquaredQuantile(share, freedom) / 2;
  for (let step = 0; shape >= LARGE_SHAPE && step < NEWTON_STEPS; step++) {
    const { below, above } = gammaShares(x, shape);
    x -= (x * (share < 0.5 ? below - share : 1 - share - above)) / gammaKernel(x, shape);
  }
  return 2 * x;
}

export function chiSquaredTail(statistic: number, freedom: number): number {
  return statistic <= 0 ? 1 : gammaShares(statistic / 2, freedom / 2).above;
}

/** `residualFreedom` is infinite where the variance is known. */
export function fTail(ratio: number, freedom: number, residualFreedom: number): number {
  if (residualFreedom === Infinity) return chiSquaredTail(ratio * freedom, freedom);
  if (ratio <= 0) return 1;
  return betainc(residualFreedom / (residualFreedom + freedom * ratio), residualFreedom / 2, freedom / 2);
}

/** How many standard errors two-sided limits lie from an estimate: Student's t, or the normal for infinite freedom. */
export function limitWidth(confidence: number, freedom = Infinity): number {
  if (freedom === Infinity) return Math.sqrt(chiSquaredQuantile(confidence, 1));
  return studentQuantile((1 + confidence) / 2, freedom);
}
