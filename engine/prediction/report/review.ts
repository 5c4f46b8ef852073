/** Everything that the HTML and XLSX reports show beyond the prediction itself. */
import { AMBIENT, ENVIRONMENT, type Handbook } from "../../core/index.js";
import type { PartsList } from "../../parts/index.js";
import { groupAlike, type Line, linesOf } from "../alike.js";
import { childrenOf, nest } from "../nesting.js";
import { rankAssumptions } from "../ranking/rank.js";
import type { Ranking } from "../ranking/types.js";
import { ratePart } from "../rate-part.js";
import { type GroupTotal, groupsOf } from "../totals.js";
import type { PartResult, Prediction, PredictOptions } from "../types.js";
import { type Conditions, type OwnValues, ownValuesOf, studyConditions } from "./conditions.js";

const MOST_LISTED = 1000;
const MOST_IN_PARETO = 15;
/** Each kind is rated some 25 to 50 times for the curves. */
export const MOST_KINDS_FOR_CURVES = 5000;

export interface DesignReview {
  prediction: Prediction;
  ranking: Ranking;
  /** How the handbook's data was obtained. */
  provenance: string | undefined;
  environments: { code: string; name: string }[];
  /** A line that gives two parts counts twice in `lines`. */
  counts: Record<PartResult["status"], { lines: number; quantity: number }>;
  groupedBy: "family" | "model";
  groups: GroupTotal[];
  /** The largest lines, each with the share of the total that it and those before it make up. */
  pareto: { part: PartResult; cumulative: number }[];
  own: Record<keyof Conditions, OwnValues>;
  /** Absent if the list has too many kinds of part. */
  conditions: Conditions | undefined;
  /** With their traces, in the file's order: all lines, or of a long list those with the largest rates. */
  listed: PartResult[];
}

function countsOf(parts: readonly PartResult[]): DesignReview["counts"] {
  const none = { lines: 0, quantity: 0 };
  const counts = { rated: { ...none }, unrated: { ...none }, skipped: { ...none } };
  for (const { status, quantity } of parts) {
    counts[status].lines++;
    counts[status].quantity += quantity;
  }
  return counts;
}

function paretoOf(largest: readonly Line[]): DesignReview["pareto"] {
  let cumulative = 0;
  return largest
    .slice(0, MOST_IN_PARETO)
    .filter(({ result }) => result.rate)
    .map(({ result }) => {
      cumulative = Math.min(1, cumulative + (result.share ?? 0));
      return { part: result, cumulative };
    });
}

/** `prediction` must be of this list, by this handbook, with these options. */
export function prepareReview(
  handbook: Handbook,
  list: PartsList,
  prediction: Prediction,
  options: PredictOptions,
): DesignReview {
  const nesting = nest(list.parts);
  const lines = linesOf(list.parts, prediction.parts);
  const kinds = groupAlike(lines, nesting);
  const largest = lines.toSorted((a, b) => (b.result.rate ?? -1) - (a.result.rate ?? -1)).slice(0, MOST_LISTED);
  const chosen = new Set(largest);
  const { settings, profile } = prediction;
  const traced = ({ part, result }: Line): PartResult => {
    if (result.status !== "rated") return result;
    const { trace } = ratePart(handbook, part, childrenOf(part, nesting), { settings, profile, trace: true });
    return { ...result, trace };
  };
  const groupedBy = prediction.parts.some(({ family }) => family !== undefined) ? "family" : "model";
  return {
    prediction,
    ranking: rankAssumptions(handbook, list, prediction),
    provenance: handbook.provenance,
    environments: handbook.environments(),
    counts: countsOf(prediction.parts),
    groupedBy,
    groups: groupsOf(prediction, groupedBy),
    pareto: paretoOf(largest),
    own: { temperature: ownValuesOf(handbook, kinds, AMBIENT), environment: ownValuesOf(handbook, kinds, ENVIRONMENT) },
    conditions:
      kinds.length > MOST_KINDS_FOR_CURVES ? undefined : studyConditions({ handbook, kinds, prediction, options }),
    listed: lines.filter((line) => chosen.has(line)).map(traced),
  };
}
