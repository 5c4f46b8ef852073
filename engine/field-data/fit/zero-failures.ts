/** Which records without failures may enter a least-squares fit at their upper 60% limit. */
import { formatNumber, groupBy, PifactorError, type Problem } from "../../core/index.js";
import { pool, usableRate } from "../rates.js";
import type { Observation, Term } from "../records/observations.js";
import { fittedRate, type Regression } from "./regression.js";
import { levelsOf } from "./terms.js";

export const ZERO_RULES = ["screen", "limit", "drop"] as const;
export type ZeroRule = (typeof ZERO_RULES)[number];

export interface ZeroDecision {
  line: number;
  upper60: number;
  used: boolean;
  reason: string;
}

type Judge = (record: Observation) => Pick<ZeroDecision, "used" | "reason"> & { isUnscreened?: true };

/**
 * A limit that is above both a preliminary fit to the records with failures and the pooled rate of the like ones
 * shows too few hours, not a high rate. Like records are those in the same categories.
 */
function screen(
  failed: readonly Observation[],
  terms: readonly Term[],
  fit: (records: readonly Observation[]) => Regression,
): Judge {
  let preliminary: Regression;
  try {
    preliminary = fit(failed);
  } catch (error) {
    if (!(error instanceof PifactorError)) throw error;
    return () => ({
      used: true,
      isUnscreened: true,
      reason: "the records with failures allow no preliminary fit to screen it by",
    });
  }
  const categories = terms.filter((term) => term.kind === "category");
  const cellOf = ({ values }: Observation): string => categories.map(({ column }) => values.get(column)).join("\0");
  const likeRates = new Map([...groupBy(failed, cellOf)].map(([cell, group]) => [cell, usableRate(pool(group))]));
  const fittedLevels = preliminary.terms
    .filter((term) => term.kind === "category")
    .map((term) => ({ column: term.column, levels: levelsOf(term, failed) }));

  return (record) => {
    const unseen = fittedLevels.find(({ column, levels }) => !levels.includes(String(record.values.get(column))));
    if (unseen !== undefined) {
      return {
        used: true,
        isUnscreened: true,
        reason: `nothing failed in its level of ${unseen.column}, so it cannot be screened`,
      };
    }
    const limit = usableRate(record);
    const fitted = fittedRate(preliminary, record);
    const like = likeRates.get(cellOf(record));
    const fitText = `the preliminary fit (${formatNumber(fitted, 4)})`;
    if (limit <= fitted) return { used: true, reason: `it is not above ${fitText}` };
    if (like === undefined) return { used: false, reason: `it is above ${fitText}, and no like record has failures` };
    const likeText = `the rate of like records (${formatNumber(like, 4)})`;
    if (limit <= like) return { used: true, reason: `it is not above ${likeText}` };
    return { used: false, reason: `it is above ${fitText} and ${likeText}` };
  };
}

export function decideZeroFailures(
  records: readonly Observation[],
  terms: readonly Term[],
  rule: ZeroRule,
  fit: (records: readonly Observation[]) => Regression,
): { decisions: ZeroDecision[]; problems: Problem[] } {
  const unfailed = records.filter(({ failures }) => failures === 0);
  if (unfailed.length === 0) return { decisions: [], problems: [] };
  const failed = records.filter(({ failures }) => failures > 0);
  const judge: Judge =
    rule === "screen"
      ? screen(failed, terms, fit)
      : () => ({ used: rule === "limit", reason: `the rule is "${rule}"` });
  const judged = unfailed.map((record) => ({ line: record.line, upper60: usableRate(record), ...judge(record) }));
  const message =
    "This record has no failures and cannot be screened. Its upper 60% limit stands in for its rate, and is too high if its hours are few.";
  return {
    decisions: judged.map(({ isUnscreened: _, ...decision }) => decision),
    problems: judged
      .filter(({ isUnscreened }) => isUnscreened)
      .map(({ line }) => ({ severity: "warning", code: "zero-failures-unscreened", message, line })),
  };
}
