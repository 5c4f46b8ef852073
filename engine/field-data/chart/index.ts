/** Observed against predicted rates, as a self-contained SVG. */

import { scatterChart } from "../../render/charts/index.js";
import { percent } from "../text.js";
import type { Validation } from "../validation.js";

/** More names than this would hide the points. */
const MOST_LABELLED = 12;

export function drawValidation({ records, confidence }: Validation, handbook: string): string {
  return scatterChart({
    title: `Observed rates with ${percent(confidence)} limits; orange where they miss the prediction`,
    showTitle: true,
    diagonal: true,
    x: { title: `Predicted by ${handbook}, failures per 10^6 h`, log: true },
    y: { title: "Observed (a triangle is the upper limit where nothing failed)", log: true },
    points: records.map(({ name, predicted, rate, lower, upper, verdict }) => ({
      x: predicted,
      y: rate,
      low: lower,
      high: upper,
      isMarked: verdict !== "within",
      label: records.length <= MOST_LABELLED ? name : undefined,
    })),
  });
}
