/** The area under a function that never rises, by Romberg's method, halving the range wherever it does not settle. */

const FEWEST_HALVINGS = 2;
const MOST_HALVINGS = 5;

interface Area {
  from: number;
  to: number;
  /** Absolute, for each piece of the range. */
  tolerance: number;
  /**
   * 0 gives the integral. 1 gives the sum over whole numbers, with the two ends at half weight: that is the
   * trapezium rule at step 1, to which the same extrapolation leads. The range is then a power of 2 long.
   */
  step: 0 | 1;
}

export function areaUnder(falling: (x: number) => number, area: Area): number {
  const { from, to, tolerance, step } = area;
  const width = to - from;
  const first = falling(from);
  const last = falling(to);
  let trapezium = (width * (first + last)) / 2;
  if (width <= step || (width * Math.abs(first - last)) / 2 <= tolerance) return trapezium;
  let estimates = [trapezium];
  for (let halvings = 1; halvings <= MOST_HALVINGS; halvings++) {
    const stride = width / 2 ** halvings;
    trapezium /= 2;
    for (let odd = 1; odd < 2 ** halvings; odd += 2) trapezium += stride * falling(from + odd * stride);
    if (stride === step) return trapezium;
    const next = [trapezium];
    for (const [order, coarser] of estimates.entries()) {
      const finer = next[order] as number;
      next.push(finer + ((finer - coarser) * (1 - (step / stride) ** 2)) / (4 ** (order + 1) - 1));
    }
    const best = next[halvings] as number;
    if (halvings >= FEWEST_HALVINGS && Math.abs(best - (estimates.at(-1) as number)) <= tolerance) return best;
    estimates = next;
  }
  const middle = from + width / 2;
  if (middle <= from || middle >= to) return trapezium;
  return areaUnder(falling, { ...area, to: middle }) + areaUnder(falling, { ...area, from: middle });
}
