/** The points of the plot: the handbook's answer for each value of one input, with all else as in the form. */
import type { Handbook, InputDescription, Result, Value } from "../../core/index.js";
import { type FormValues, outcomeOf } from "./outcome.js";

const STEPS = 200;

export interface PlotPoint<X extends Value = Value> {
  x: X;
  /** Absent where the handbook refuses. */
  y?: number;
  refusal?: string;
  warning?: string;
}

/** The rate, or the first number among the outputs of a model that has none. */
export function plottedOf({ rate, outputs }: Result): [name: string, value: number] | undefined {
  if (rate !== undefined) return ["Failures per million hours", rate];
  return Object.entries(outputs).find((output): output is [string, number] => typeof output[1] === "number");
}

export function pointsOf<X extends Value>(
  handbook: Handbook,
  model: string,
  values: FormValues,
  name: string,
  xs: readonly X[],
): { label: string; points: PlotPoint<X>[] } {
  let label = "";
  const points = xs.map((x): PlotPoint<X> => {
    const { result, refusal } = outcomeOf(handbook, model, new Map(values).set(name, x));
    if (refusal !== undefined) return { x, refusal: refusal.message };
    const plotted = plottedOf(result);
    label = plotted?.[0] ?? label;
    return { x, y: plotted?.[1], warning: result.warnings[0] };
  });
  return { label, points };
}

/** A span that shows the value at hand among its neighbours, within the input's range. */
export function spanOf(input: InputDescription, value: number | undefined): [number, number] {
  const least = input.min ?? input.above ?? -Infinity;
  const most = input.max ?? input.below ?? Infinity;
  const within = (low: number, high: number): [number, number] => [Math.max(least, low), Math.min(most, high)];
  // A temperature's zero is arbitrary, so a multiple of it means nothing.
  if (input.unit === "degC") return within((value ?? 40) - 40, (value ?? 40) + 60);
  if (Number.isFinite(most - least) && (!value || Math.abs(value) > (most - least) / 20)) return [least, most];
  if (value) return within(Math.min(0, 2 * value), Math.max(0, 2 * value));
  const start = Math.max(least, Math.min(0, most - 100));
  const usual = input.plausible?.[1];
  return within(start, typeof usual === "number" && usual > start ? usual : start + 100);
}

export function valuesBetween(low: number, high: number, isWhole: boolean): number[] {
  const all = Array.from({ length: STEPS + 1 }, (_, step) =>
    Number((low + ((high - low) * step) / STEPS).toPrecision(12)),
  );
  return [...new Set(isWhole ? all.map(Math.round) : all)];
}
