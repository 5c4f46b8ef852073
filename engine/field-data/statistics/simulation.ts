/** What the simulated tests share: a seeded generator, a limit on the work, and the p-value of a statistic. */
import mt19937 from "@stdlib/random-base-mt19937";
import { PifactorError } from "../../core/index.js";

const MOST_DRAWS = 2e7;
/** Counts give equal statistics often, and rounding must not decide whether they count as equal. */
const TIE = 1e-9;

export interface SimulationOptions {
  significance: number;
  trials: number;
  seed: number;
}

export type OnProgress = (done: number, total: number) => void;

export interface SimulatedTest {
  statistic: number;
  /** The test rejects a statistic above this. */
  critical: number;
  pValue: number;
}

/** Uniform numbers from [0, 1), for `size` draws in each trial. */
export function startSimulation({ trials, seed, significance }: SimulationOptions, size: number): () => number {
  if (trials * size > MOST_DRAWS) {
    const message = `${trials} trials of ${size} each are more than the limit of ${MOST_DRAWS} draws. Lower --trials to ${Math.floor(MOST_DRAWS / size)} or fewer.`;
    throw new PifactorError("too-many-trials", message);
  }
  if (trials * significance < 5) {
    const message = `${trials} trials are too few to decide at this significance. Raise --trials to ${Math.ceil(5 / significance)} or more.`;
    throw new PifactorError("too-few-trials", message);
  }
  // The package's types leave out what its factory documents.
  return (mt19937.factory({ seed }) as unknown as { normalized: () => number }).normalized;
}

/** The observed statistic counts as one of the trials, so a p-value is never 0. */
export function judge(statistic: number, simulated: readonly number[], significance: number): SimulatedTest {
  const descending = Float64Array.from(simulated).sort().reverse();
  const asLarge = descending.filter((value) => value >= statistic - TIE).length;
  const critical = descending[Math.max(0, Math.floor(significance * (descending.length + 1)) - 1)] as number;
  return { statistic, critical, pValue: (asLarge + 1) / (descending.length + 1) };
}

/** The index of the first value that passes `test`, which all later ones pass too; the length if there is none. */
export function firstPassing(values: ArrayLike<number>, test: (value: number) => boolean): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(values[middle] as number)) high = middle;
    else low = middle + 1;
  }
  return low;
}
