/** Which few lines to check: the doubtful ones that matter most to the total. */
import { withoutUndefined } from "../../core/index.js";
import type { Line } from "../alike.js";
import type { DoubtfulLine } from "./types.js";
import { type RankingContext, unitRateWith } from "./vary.js";

const MOST_TRIED = 1000;
const MOST_LISTED = 10;

function alternativeOf(context: RankingContext, { part, result }: Line): DoubtfulLine["alternative"] {
  if (part.alternative === undefined) return undefined;
  const { kind, part: other } = part.alternative;
  const unitRate = other.skip === undefined ? unitRateWith(context, { part: other, result }, {}, {}) : 0;
  if (unitRate === undefined) return undefined;
  return { kind, total: Math.max(0, context.prediction.total.rate - (result.rate ?? 0)) + unitRate * result.quantity };
}

export function rankDoubts(context: RankingContext, lines: readonly Line[]): DoubtfulLine[] {
  const doubtful = lines.filter(({ result }) => result.doubt !== undefined && result.status === "rated");
  doubtful.sort((a, b) => (b.result.rate ?? 0) - (a.result.rate ?? 0));
  const ranked = doubtful.slice(0, MOST_TRIED).map((each): DoubtfulLine => {
    const { line, refs, description, doubt = "", share = 0, rate = 0 } = each.result;
    const alternative = alternativeOf(context, each);
    const swing = alternative === undefined ? rate : Math.abs(alternative.total - context.prediction.total.rate);
    return withoutUndefined({ line, refs, description, doubt, share, alternative, swing });
  });
  return ranked.sort((a, b) => b.swing - a.swing).slice(0, MOST_LISTED);
}
