/** Whether records may be merged: could one rate have given them all? The failures are dealt out again by hours, many times. */

import { randomBinomial } from "d3-random";
import { at, PifactorError, sum } from "../core/index.js";
import { formatColumns, printable } from "../render/index.js";
import { citeHandbook, describeData, type FieldAnalysis } from "./analysis.js";
import { countDeviance, type Exposure, type NamedExposure, pool, poolByName } from "./rates.js";
import { type NormalizeOptions, readNormalized } from "./records/normalize.js";
import type { LoadRating } from "./records/rating.js";
import { nameRecords, readRecordTable } from "./records/read.js";
import {
  firstPassing,
  judge,
  type OnProgress,
  type SimulatedTest,
  type SimulationOptions,
  startSimulation,
} from "./statistics/simulation.js";
import { figure, paragraphs, percent } from "./text.js";

export interface MergeOptions extends NormalizeOptions, SimulationOptions {
  by?: string[];
}

interface MergeTest extends SimulationOptions {
  mergeable: boolean;
  /** The test that decides. */
  likelihoodRatio: SimulatedTest;
  /** For comparison only: it passes two records however far apart they lie, and fails many that agree very well. */
  kolmogorovSmirnov: SimulatedTest;
  /** The record without which the rest agree best. It takes three to single one out. */
  mostDivergent?: string;
}

function devianceOf(records: readonly Exposure[], total: Exposure = pool(records)): number {
  return sum(records.map(({ failures, hours }) => countDeviance(failures, (total.failures * hours) / total.hours)));
}

function mostDivergent(records: readonly NamedExposure[]): NamedExposure {
  const total = pool(records);
  const gains = records.map((record) => {
    const rest = { failures: total.failures - record.failures, hours: total.hours - record.hours };
    return devianceOf([record, rest], total);
  });
  return records[gains.indexOf(gains.reduce((a, b) => Math.max(a, b)))] as NamedExposure;
}

/** The largest gap between the distributions of two sorted samples. */
function largestGap(sample: Float64Array, reference: Float64Array): number {
  return sample.reduce((gap, rate, index) => {
    const below = firstPassing(reference, (other) => other >= rate) / reference.length;
    const upTo = firstPassing(reference, (other) => other > rate) / reference.length;
    return Math.max(gap, below - index / sample.length, (index + 1) / sample.length - upTo);
  }, 0);
}

export function testMerge(
  records: readonly NamedExposure[],
  options: SimulationOptions,
  onProgress?: OnProgress,
): MergeTest {
  const { trials, seed, significance } = options;
  const size = records.length;
  if (size < 2)
    throw new PifactorError("too-few-records", "Too few records: the test compares two or more records or groups.");
  const total = pool(records);
  if (total.failures === 0) {
    const message = "Nothing failed, so the records cannot be told apart. Use estimate for an upper limit.";
    throw new PifactorError("no-failures", message);
  }
  // Not stdlib's sampler, whose counts are about 0.5 too high on average.
  const binomial = randomBinomial.source(startSimulation(options, size));
  const deal = (): Exposure[] => {
    const left = { ...total };
    return records.map(({ hours }, index) => {
      const share = index === size - 1 ? 1 : hours / left.hours;
      const failures =
        left.failures === 0 || share >= 1 || share < 0 ? left.failures : binomial(left.failures, share)();
      left.failures -= failures;
      left.hours -= hours;
      return { failures, hours };
    });
  };
  const sortedRates = (some: readonly Exposure[]): Float64Array =>
    Float64Array.from(some, ({ failures, hours }) => failures / hours).sort();

  const rates = new Float64Array(trials * size);
  const deviances = Array.from({ length: trials }, (_, trial) => {
    onProgress?.(trial, 2 * trials);
    const dealt = deal();
    rates.set(sortedRates(dealt), trial * size);
    return devianceOf(dealt, total);
  });
  const reference = rates.toSorted();
  const gaps = deviances.map((_, trial) => {
    onProgress?.(trials + trial, 2 * trials);
    return largestGap(rates.subarray(trial * size, (trial + 1) * size), reference);
  });

  const kolmogorovSmirnov = judge(largestGap(sortedRates(records), reference), gaps, significance);
  const likelihoodRatio = judge(Math.max(0, devianceOf(records)), deviances, significance);
  const mergeable = likelihoodRatio.pValue > significance;
  return {
    mergeable,
    significance,
    trials,
    seed,
    kolmogorovSmirnov,
    likelihoodRatio,
    ...(!mergeable && size > 2 && { mostDivergent: mostDivergent(records).name }),
  };
}

function formatMergeTest(test: MergeTest): string {
  const row = (name: string, { statistic, critical, pValue }: SimulatedTest): string[] => {
    return [name, figure(statistic, 4), figure(critical, 4), figure(pValue, 3)];
  };
  const rows = [row("likelihood ratio", test.likelihoodRatio), row("Kolmogorov-Smirnov", test.kolmogorovSmirnov)];
  const verdict = test.mergeable
    ? "The records may be merged: one rate could have given them all"
    : "The records should not be merged: their rates differ";
  return paragraphs(
    `${verdict} (p = ${figure(test.likelihoodRatio.pValue, 3)}, tested at ${percent(test.significance)}).`,
    test.mostDivergent !== undefined && printable(`The most divergent is ${test.mostDivergent}.`),
    formatColumns([["test", "statistic", "critical", "p"], ...rows], "lrrr"),
    `The likelihood ratio decides. ${test.trials} trials, seed ${test.seed}.`,
  );
}

export async function runMergeTest(
  file: string,
  options: MergeOptions,
  loadRating: LoadRating,
  onProgress?: OnProgress,
): Promise<FieldAnalysis> {
  const { by = [] } = options;
  const table = await readRecordTable(file, options);
  const { records, normalizedBy, rating } = readNormalized(table, options, loadRating);
  const groups = poolByName(nameRecords(table, records, by));
  for (const group of groups) group.name = `${by.join(", ")} ${group.name}`.trim();
  const test = at({ file }, () => testMerge(groups, options, onProgress));
  const result = { ...test, normalizedBy, handbook: citeHandbook(rating?.handbook) };
  return { ...describeData(table, result), text: () => formatMergeTest(test) };
}
