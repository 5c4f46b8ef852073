/**
 * The regularized incomplete gamma function. The library's is off by up to 0.02 where the shape is in the hundreds or more
 * and x is near it, which is just where the limits of a large count lie. So large shapes are summed here.
 * It has an entry of its own, so that spares can use it without loading the rest of the feature.
 */
import gammainc from "@stdlib/math-base-special-gammainc";

export const LARGE_SHAPE = 100;
const SETTLED = 1e-15;

/** x^a e^-x / Gamma(a) for a large shape a, by Stirling's series. */
export function gammaKernel(x: number, shape: number): number {
  const excess = (x - shape) / shape;
  const stirling = 1 / (12 * shape) - 1 / (360 * shape ** 3) + 1 / (1260 * shape ** 5);
  return Math.sqrt(shape / (2 * Math.PI)) * Math.exp(shape * (Math.log1p(excess) - excess) - stirling);
}

function lowerSeries(x: number, shape: number): number {
  let term = 1;
  let total = 1;
  for (let n = 1; term > SETTLED * total; n++) {
    term *= x / (shape + n);
    total += term;
  }
  return total / shape;
}

/** Legendre's continued fraction, by Lentz's method. */
function upperFraction(x: number, shape: number): number {
  let up = Infinity;
  let down = 1 / (x + 1 - shape);
  let total = down;
  for (let n = 1, change = 0; Math.abs(change - 1) > SETTLED; n++) {
    const numerator = n * (shape - n);
    const denominator = x + 1 - shape + 2 * n;
    down = 1 / (denominator + numerator * down);
    up = denominator + numerator / up;
    change = up * down;
    total *= change;
  }
  return total;
}

/** The shares of a gamma distribution below and above x. The smaller keeps its digits. */
export function gammaShares(x: number, shape: number): { below: number; above: number } {
  if (shape < LARGE_SHAPE) return { below: gammainc(x, shape, true, false), above: gammainc(x, shape, true, true) };
  const isLow = x < shape + 1;
  const kernel = gammaKernel(x, shape);
  const expansion = isLow ? lowerSeries : upperFraction;
  const tail = kernel > 0 ? kernel * expansion(x, shape) : 0;
  return isLow ? { below: tail, above: 1 - tail } : { below: 1 - tail, above: tail };
}
