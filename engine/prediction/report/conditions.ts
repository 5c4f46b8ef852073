/** The total at other temperatures and in other environments: at each point, what `predict` gives with that setting. */
import { AMBIENT, ENVIRONMENT, foldKey, type Handbook, type Value } from "../../core/index.js";
import type { Part } from "../../parts/index.js";
import { type Alike, rateOf } from "../alike.js";
import { predict } from "../predict.js";
import { columnsOfProfile, withoutColumns } from "../profile/profile.js";
import { quantityOf } from "../rate-part.js";
import { reachOf, restate } from "../settings.js";
import { shareOf, totalOf } from "../totals.js";
import type { Prediction, PredictOptions, Total } from "../types.js";

export interface ConditionPoint extends Total {
  value: Value;
  /** It is the prediction's own setting. */
  isCurrent: boolean;
  /** With any, the rate is only a lower bound. */
  unratedLines: number;
  /** Why a line that the prediction rates cannot be rated here. */
  refusal?: string;
  /** A model gives a warning here that it does not give in the prediction. */
  isWarned: boolean;
}

export interface Curve {
  points: ConditionPoint[];
  /** Whether any line's rate differs from one point to another. */
  moves: boolean;
  /** The rated lines that are the same at every point, and their share of the prediction's total. */
  fixed: { lineCount: number; share: number };
}

export interface ConditionStudy {
  /** Lines that state the condition themselves keep it. */
  kept: Curve;
  /** If there are such lines: with their own value replaced too. */
  replaced?: Curve;
  /** The profile states the condition, and is treated as such a line. */
  isPhased?: boolean;
}

export interface OwnValues {
  values: string[];
  lineCount: number;
}

export interface Conditions {
  temperature: ConditionStudy;
  environment: ConditionStudy;
}

const TEMPERATURES = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 100];

interface ConditionsRequest {
  handbook: Handbook;
  kinds: readonly Alike[];
  prediction: Prediction;
  options: PredictOptions;
}

/** One part stands for all the lines of its kind. */
function condense(kind: Alike): Part {
  const [{ part }] = kind;
  const quantity = kind.reduce((sum, line) => sum + quantityOf(line.part), 0);
  return { ...part, quantity, claims: undefined };
}

const warningsOf = ({ problems }: Prediction): string[] =>
  problems.flatMap(({ code, message }) => (code === "model-warning" ? message : []));

function curveOf(context: ConditionsRequest, parts: readonly Part[], name: string, values: readonly Value[]): Curve {
  const { handbook, kinds, prediction, options } = context;
  const current = foldKey(String(prediction.settings[name]));
  const knownWarnings = new Set(warningsOf(prediction));
  const firstRates: (number | undefined)[] = [];
  const moving = new Set<Alike>();
  const points = values.map((value, position): ConditionPoint => {
    const settings = { ...prediction.settings, [name]: value };
    const other = predict(handbook, parts, {
      settings,
      profile: prediction.profile,
      strict: options.strict,
      mode: options.mode,
    });
    let unratedLines = 0;
    let refusal: string | undefined;
    for (const [index, { status, reason, rate }] of other.parts.entries()) {
      const kind = kinds[index] as Alike;
      if (position === 0) firstRates[index] = rate;
      else if (rate !== firstRates[index]) moving.add(kind);
      if (status !== "unrated") continue;
      unratedLines += kind.length;
      if (kind[0].result.status === "rated") refusal ??= `Line ${kind[0].result.line}: ${reason}`;
    }
    const isWarned = warningsOf(other).some((message) => !knownWarnings.has(message));
    return {
      value,
      ...totalOf(other.total.rate),
      isCurrent: foldKey(String(value)) === current,
      unratedLines,
      refusal,
      isWarned,
    };
  });
  const fixed = kinds.filter((kind) => kind[0].result.status === "rated" && !moving.has(kind)).flat();
  const share = shareOf(rateOf(fixed), prediction.total.rate);
  return { points, moves: moving.size > 0, fixed: { lineCount: fixed.length, share } };
}

/** The values that lines state for a condition themselves, which beat the list's setting. */
export function ownValuesOf(handbook: Handbook, kinds: readonly Alike[], name: string): OwnValues {
  const values = new Set<string>();
  let lineCount = 0;
  for (const kind of kinds) {
    const [{ part }] = kind;
    const key = reachOf(handbook, part, name)?.own[0];
    if (key === undefined) continue;
    values.add(String(part.inputs?.[key]));
    lineCount += kind.length;
  }
  return { values: [...values], lineCount };
}

function study(context: ConditionsRequest, name: string, values: readonly Value[]): ConditionStudy {
  const { handbook, kinds, prediction } = context;
  const parts = kinds.map(condense);
  const kept = curveOf(context, parts, name, values);
  const { profile } = prediction;
  const isPhased = columnsOfProfile(profile).includes(name);
  if (ownValuesOf(handbook, kinds, name).lineCount === 0 && !isPhased) return { kept };
  const unphased = { ...prediction, profile: profile && withoutColumns(profile, [name]) };
  const freed = parts.map((part) => restate(handbook, part, { [name]: undefined }));
  return { kept, isPhased, replaced: curveOf({ ...context, prediction: unphased }, freed, name, values) };
}

export function studyConditions(context: ConditionsRequest): Conditions {
  const stated = Number(context.prediction.settings[AMBIENT]);
  const temperatures = [...new Set([...TEMPERATURES, stated])].filter(Number.isFinite).sort((a, b) => a - b);
  const environments = context.handbook.environments().map(({ code }) => code);
  return { temperature: study(context, AMBIENT, temperatures), environment: study(context, ENVIRONMENT, environments) };
}
