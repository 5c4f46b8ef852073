/** The lowest and highest rate over an input's plausible values. A model may peak inside a range, or refuse part of it. */
import type { Value } from "../../core/index.js";

export interface Trial {
  value: Value;
  rate: number;
}

export interface Extremes {
  low: Trial;
  high: Trial;
  refused: Value[];
}

/** Undefined if the model refuses the value. */
export type RateAt = (value: Value) => number | undefined;

const STEPS = 8;
const HALVINGS = 10;

export function isRange(plausible: readonly Value[]): plausible is [number, number] {
  return plausible.length === 2 && plausible.every((value) => typeof value === "number");
}

const lowest = (trials: readonly Trial[]): Trial => trials.reduce((a, b) => (b.rate < a.rate ? b : a));
const highest = (trials: readonly Trial[]): Trial => trials.reduce((a, b) => (b.rate > a.rate ? b : a));

/** Tries even steps, then closes in on each extreme that is not at an end: a peak, or the edge of a refusal. */
function searchRange(ends: [number, number], rateAt: RateAt, assumed: Trial): Trial[] {
  const from = Math.min(...ends);
  const to = Math.max(...ends);
  const trials: Trial[] = [];
  const attempt = (value: number): boolean => {
    const rate = value >= from && value <= to ? rateAt(value) : undefined;
    if (rate !== undefined) trials.push({ value, rate });
    return rate !== undefined;
  };
  // The input may take whole numbers only.
  const attemptNear = (value: number): boolean =>
    attempt(Number(value.toPrecision(4))) || (ends.every(Number.isInteger) && attempt(Math.round(value)));
  const step = (to - from) / STEPS;
  attempt(from);
  attempt(to);
  for (let index = 1; index < STEPS; index++) attemptNear(from + index * step);
  for (const best of [lowest, highest]) {
    for (let halving = 1; halving <= HALVINGS; halving++) {
      const { value } = best([...trials, assumed]);
      if (typeof value !== "number" || value <= from || value >= to) break;
      attemptNear(value - step / 2 ** halving);
      attemptNear(value + step / 2 ** halving);
    }
  }
  return trials;
}

/** The assumed value always counts. Undefined if the model takes no other. */
export function extremesOf(plausible: readonly Value[], rateAt: RateAt, assumed: Trial): Extremes | undefined {
  const trials = isRange(plausible)
    ? searchRange(plausible, rateAt, assumed)
    : plausible
        .map((value) => ({ value, rate: rateAt(value) }))
        .filter((trial): trial is Trial => trial.rate !== undefined);
  if (trials.every(({ value }) => value === assumed.value)) return undefined;
  const refused = plausible.filter((value) => !trials.some((trial) => trial.value === value));
  return { low: lowest([assumed, ...trials]), high: highest([assumed, ...trials]), refused };
}
