/**
 * The Kolmogorov-Smirnov test of lives against a Weibull or exponential distribution. The printed critical values hold
 * neither for fitted parameters nor with suspensions, so the test simulates its own.
 */
import { PifactorError, sum } from "../core/index.js";
import type { Life } from "./records/lives.js";
import {
  firstPassing,
  judge,
  type OnProgress,
  type SimulatedTest,
  type SimulationOptions,
  startSimulation,
} from "./statistics/simulation.js";
import { byAge, countFailures, maximizeLikelihood, requireWeibull, type Weibull } from "./weibull.js";

/** What is left out is fitted. A scale needs a shape. */
export type Hypothesis = { shape?: undefined; scale?: undefined } | { shape: number; scale?: number | undefined };

export interface KolmogorovTest extends SimulatedTest, SimulationOptions, Weibull {
  consistent: boolean;
  fitted: (keyof Weibull)[];
  failures: number;
  suspensions: number;
}

function complete({ shape, scale }: Hypothesis, lives: readonly Life[]): Weibull | undefined {
  if (shape === undefined) return maximizeLikelihood(lives);
  if (scale !== undefined) return { shape, scale };
  const failures = countFailures(lives);
  if (failures === 0) return undefined;
  const oldest = (lives.at(-1) as Life).hours;
  return {
    shape,
    scale: oldest * (sum(lives.map(({ hours }) => (hours / oldest) ** shape)) / failures) ** (1 / shape),
  };
}

/** The largest gap between the Kaplan-Meier curve of lives in order of age and the distribution, up to the greatest age. */
function largestGap(lives: readonly Life[], { shape, scale }: Weibull): number {
  let surviving = 1;
  return lives.reduce((gap, { hours, failed }, index) => {
    const expected = Math.exp(-((hours / scale) ** shape));
    const before = surviving;
    if (failed) surviving *= 1 - 1 / (lives.length - index);
    return Math.max(gap, Math.abs(before - expected), Math.abs(surviving - expected));
  }, 0);
}

/** For each life, a way to draw the age at which its unit would have been suspended: known, or like that of an older unit. */
function suspensionAges(lives: readonly Life[], uniform: () => number): (() => number)[] {
  let share = 1;
  const stillWatched = lives.map(({ failed }, index) => {
    if (!failed) share *= 1 - 1 / (lives.length - index);
    return share;
  });
  return lives.map(({ hours, failed }, index) => () => {
    if (!failed) return hours;
    const level = uniform() * (stillWatched[index] as number);
    return lives[firstPassing(stillWatched, (watched) => watched <= level)]?.hours ?? Infinity;
  });
}

export function testKolmogorov(
  unsorted: readonly Life[],
  hypothesis: Hypothesis,
  options: SimulationOptions,
  onProgress?: OnProgress,
): KolmogorovTest {
  const { significance, trials, seed } = options;
  const lives = byAge(unsorted);
  const failures = countFailures(lives);
  if (failures < 2) throw new PifactorError("too-few-records", "Too few failures: the test needs two or more.");
  const distribution =
    hypothesis.shape === undefined ? requireWeibull(lives) : (complete(hypothesis, lives) as Weibull);
  const uniform = startSimulation(options, lives.length);
  const ends = suspensionAges(lives, uniform);
  const simulateLife = (drawEnd: () => number): Life => {
    const [age, end] = [distribution.scale * (-Math.log1p(-uniform())) ** (1 / distribution.shape), drawEnd()];
    return { hours: Math.min(age, end), failed: age <= end };
  };
  const gaps: number[] = [];
  for (let trial = 0; trial < trials; trial++) {
    onProgress?.(trial, trials);
    const sample = byAge(ends.map(simulateLife));
    // A sample that cannot be fitted could not have been tested either.
    const refitted = complete(hypothesis, sample);
    if (refitted !== undefined) gaps.push(largestGap(sample, refitted));
  }
  if (gaps.length < trials / 2) {
    throw new PifactorError(
      "too-few-records",
      "Too few failures: most simulated samples have none to fit. Test with a given --shape and --scale.",
    );
  }
  const test = judge(largestGap(lives, distribution), gaps, significance);
  return {
    consistent: test.pValue > significance,
    ...test,
    significance,
    trials,
    seed,
    ...distribution,
    fitted: (["shape", "scale"] as const).filter((name) => hypothesis[name] === undefined),
    failures,
    suspensions: lives.length - failures,
  };
}
