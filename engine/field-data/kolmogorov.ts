/**
 * The Kolmogorov-Smirnov test of lives against a Weibull or exponential distribution. The printed critical values hold
 * neither for fitted parameters nor with suspensions, so the test simulates its own.
 */
import { at, PifactorError, sum } from "../core/index.js";
import { count, formatColumns } from "../render/index.js";
import { describeData, type FieldAnalysis } from "./analysis.js";
import { LIFE_COLUMNS, type Life, readLives } from "./records/lives.js";
import { type RecordOptions, readRecordTable } from "./records/read.js";
import {
  firstPassing,
  judge,
  type OnProgress,
  type SimulatedTest,
  type SimulationOptions,
  startSimulation,
} from "./statistics/simulation.js";
import { figure, paragraphs, percent } from "./text.js";
import { ageAt, byAge, countFailures, maximizeLikelihood, requireWeibull, type Weibull } from "./weibull.js";

export interface KolmogorovOptions extends RecordOptions, SimulationOptions, Partial<Weibull> {
  distribution?: "exponential" | "weibull";
}

/** What is left out is fitted. A scale needs a shape. */
type Hypothesis = { shape?: undefined; scale?: undefined } | { shape: number; scale?: number | undefined };

interface KolmogorovTest extends SimulatedTest, SimulationOptions, Weibull {
  consistent: boolean;
  fitted: (keyof Weibull)[];
  failures: number;
  suspensions: number;
}

function hypothesisFrom({ distribution, shape, scale }: KolmogorovOptions): Hypothesis {
  if (distribution === "exponential" && (shape ?? 1) !== 1) {
    const message = "An exponential distribution has the shape 1. Leave out --shape or --distribution.";
    throw new PifactorError("usage", message);
  }
  if (shape !== undefined || distribution !== "weibull") return { shape: shape ?? 1, scale };
  if (scale === undefined) return {};
  throw new PifactorError("usage", "A Weibull --scale needs its --shape. Give both, or neither to have them fitted.");
}

/** The distribution under test, with its open parameters fitted to lives in order of age. */
function fitHypothesis({ shape, scale }: Hypothesis, lives: readonly Life[]): Weibull | undefined {
  if (shape === undefined) return maximizeLikelihood(lives);
  if (scale !== undefined) return { shape, scale };
  const failures = countFailures(lives);
  if (failures === 0) return undefined;
  const oldest = (lives.at(-1) as Life).hours;
  const relativeTime = sum(lives.map(({ hours }) => (hours / oldest) ** shape));
  return { shape, scale: oldest * (relativeTime / failures) ** (1 / shape) };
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
    hypothesis.shape === undefined ? requireWeibull(lives) : (fitHypothesis(hypothesis, lives) as Weibull);
  const uniform = startSimulation(options, lives.length);
  const ends = suspensionAges(lives, uniform);
  const simulateLife = (drawEnd: () => number): Life => {
    const age = ageAt(distribution, uniform());
    const end = drawEnd();
    return { hours: Math.min(age, end), failed: age <= end };
  };
  const gaps: number[] = [];
  for (let trial = 0; trial < trials; trial++) {
    onProgress?.(trial, trials);
    const sample = byAge(ends.map(simulateLife));
    // A sample that cannot be fitted could not have been tested either.
    const refitted = fitHypothesis(hypothesis, sample);
    if (refitted !== undefined) gaps.push(largestGap(sample, refitted));
  }
  if (gaps.length < trials / 2) {
    const message = "Too few failures: most simulated samples have none to fit. Test with a given --shape and --scale.";
    throw new PifactorError("too-few-records", message);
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

function formatKolmogorovTest(test: KolmogorovTest): string {
  const origin = (name: "shape" | "scale"): string => (test.fitted.includes(name) ? "fitted" : "given");
  const name = test.shape === 1 ? "a constant failure rate" : "this Weibull distribution";
  const rows = [
    ["shape", figure(test.shape), origin("shape")],
    ["scale", figure(test.scale), `h, ${origin("scale")}`],
    ["largest gap", figure(test.statistic, 4)],
    ["critical gap", figure(test.critical, 3)],
  ];
  return paragraphs(
    `The lives ${test.consistent ? "do not contradict" : "contradict"} ${name} (p = ${figure(test.pValue, 3)}, tested at ${percent(test.significance)}).`,
    formatColumns(rows, "lr"),
    `${test.failures} failures and ${count(test.suspensions, "suspension")}. ${test.trials} trials, seed ${test.seed}.`,
  );
}

export async function runKolmogorovTest(
  file: string,
  options: KolmogorovOptions,
  onProgress?: OnProgress,
): Promise<FieldAnalysis> {
  const hypothesis = hypothesisFrom(options);
  const table = await readRecordTable(file, options, LIFE_COLUMNS);
  const test = at({ file }, () => testKolmogorov(readLives(table), hypothesis, options, onProgress));
  return { ...describeData(table, test), text: () => formatKolmogorovTest(test) };
}
