/** Rates one part again with each of its assumptions stated otherwise, one at a time. */
import { type Assumption, type Handbook, type Inputs, orElse } from "../../core/index.js";
import type { Line } from "../alike.js";
import { childrenOf, type Nesting } from "../nesting.js";
import { ratePart } from "../rate-part.js";
import type { Prediction } from "../types.js";
import { type Extremes, extremesOf } from "./extremes.js";

export interface RankingContext {
  handbook: Handbook;
  prediction: Prediction;
  nesting: Nesting;
}

export interface Variation {
  assumption: Assumption;
  /** Rates of one unit, in the prediction's mode. */
  extremes: Extremes | undefined;
}

export function unitRateWith(
  context: RankingContext,
  { part, result }: Line,
  stated: Inputs,
  set: Inputs,
): number | undefined {
  const { handbook, prediction, nesting } = context;
  const changed = { ...part, inputs: { ...part.inputs, ...stated } };
  const settings = { ...prediction.settings, ...set };
  const options = { settings, profile: prediction.profile, omitsFactors: true };
  const rate = orElse(Number.NaN, () => ratePart(handbook, changed, childrenOf(part, nesting), options).rate);
  return Number.isFinite(rate * result.quantity) ? rate * (result.modeShare ?? 1) : undefined;
}

/** The value goes in as the line's own cell would, or as a setting for the whole list. */
export function vary(context: RankingContext, line: Line, assumption: Assumption, how: "cell" | "setting"): Variation {
  const { input, value, plausible = [] } = assumption;
  const extremes = extremesOf(
    plausible,
    (other) =>
      how === "cell"
        ? unitRateWith(context, line, { [input]: other }, {})
        : unitRateWith(context, line, {}, { [input]: other }),
    { value, rate: line.result.unitRate ?? 0 },
  );
  return { assumption, extremes };
}

export function assumptionsOf({ handbook, prediction, nesting }: RankingContext, { part }: Line): Assumption[] {
  const { settings, profile } = prediction;
  const { assumptions } = ratePart(handbook, part, childrenOf(part, nesting), { settings, profile });
  // Phases may assume different values, and one that is stated replaces them all.
  return assumptions.filter(
    ({ input, reason }, at) =>
      assumptions.findIndex((other) => other.input === input && other.reason === reason) === at,
  );
}

/** A share of failures that nobody stated can be anything from none to all. */
export function varyModeShare({ prediction }: RankingContext, { result }: Line): Variation[] {
  const input = `mode:${prediction.mode}`;
  if (!result.assumed?.includes(input)) return [];
  const reason = prediction.assumptions.find((summary) => summary.input === input)?.reason ?? "";
  const extremes = { low: { value: 0, rate: 0 }, high: { value: 1, rate: result.unitRate ?? 0 }, refused: [] };
  return [{ assumption: { input, value: 1, reason, plausible: [0, 1] }, extremes }];
}
