/** The tails and quantiles that the tests need. A tail is worked out directly, so a small one keeps its digits. */
import betainc from "@stdlib/math-base-special-betainc";
import gammainc from "@stdlib/math-base-special-gammainc";
import chiSquaredQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";

export { chiSquaredQuantile };

export function chiSquaredTail(statistic: number, freedom: number): number {
  return statistic <= 0 ? 1 : gammainc(statistic / 2, freedom / 2, true, true);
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
