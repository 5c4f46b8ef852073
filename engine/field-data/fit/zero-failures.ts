/** Which records without failures may enter a least-squares fit at their upper 60% limit. */
import { formatNumber, groupBy, PifactorError, type Problem } from "../../core/index.js";
import { pool, usableRate } from "../rates.js";
import { warning } from "../records/table.js";
import { fittedRate, type Regression } from "./regression.js";
import { type FitRecord, type FitTerm, levelOf, levelsOf } from "./terms.js";

/** The share of a fit's rates that may be limits without a warning. */
const MOST_STAND_INS = 1 / 3;
const UNSCREENED =
  "This record has no failures and cannot be screened. Its upper 60% limit stands in for its rate, and is too high if its hours are few.";
const LEFT_OUT = "This record has no failures, and is left out of the fit. --method poisson would use it.";

export const ZERO_RULES = ["screen", "limit", "drop"] as const;
export type ZeroRule = (typeof ZERO_RULES)[number];

export interface ZeroDecision {
  line: number;
  upper60: number;
  used: boolean;
  reason: string;
}

type ZeroScreen = (record: FitRecord) => { used: boolean; reason: string; isUnscreened?: true };
type FitTo = (records: readonly FitRecord[]) => Regression;

/**
 * A limit that is above both a preliminary fit to the records with failures and the pooled rate of the like ones
 * shows too few hours, not a high rate. Like records are those in the same categories.
 */
function screen(failed: readonly FitRecord[], terms: readonly FitTerm[], fit: FitTo): ZeroScreen {
  let preliminary: Regression;
  try {
    preliminary = fit(failed);
  } catch (error) {
    if (!(error instanceof PifactorError)) throw error;
    const reason = "the records with failures allow no preliminary fit to screen it by";
    return () => ({ used: true, reason, isUnscreened: true });
  }
  const categories = terms.filter((term) => term.kind === "category");
  const cellOf = ({ values }: FitRecord): string => categories.map(({ column }) => values.get(column)).join("\0");
  const likeRates = new Map([...groupBy(failed, cellOf)].map(([cell, group]) => [cell, usableRate(pool(group))]));
  const fittedLevels = preliminary.terms
    .filter((term) => term.kind === "category")
    .map((term) => ({ term, levels: levelsOf(term, failed) }));

  return (record) => {
    const unseen = fittedLevels.find(({ term, levels }) => !levels.includes(levelOf(record, term)));
    if (unseen !== undefined) {
      const reason = `nothing failed in its level of ${unseen.term.column}, so it cannot be screened`;
      return { used: true, reason, isUnscreened: true };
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

/** `used` are the records that enter the fit, with failures or without. */
export function decideZeroFailures(
  records: readonly FitRecord[],
  terms: readonly FitTerm[],
  rule: ZeroRule,
  fit: FitTo,
): { used: readonly FitRecord[]; decisions: ZeroDecision[]; problems: Problem[] } {
  const unfailed = records.filter(({ failures }) => failures === 0);
  if (unfailed.length === 0) return { used: records, decisions: [], problems: [] };
  const failed = records.filter(({ failures }) => failures > 0);
  const byRule: ZeroScreen = () => ({ used: rule === "limit", reason: `the rule is "${rule}"` });
  const decide = rule === "screen" ? screen(failed, terms, fit) : byRule;
  const decisions: ZeroDecision[] = [];
  const problems: Problem[] = [];
  for (const record of unfailed) {
    const { used, reason, isUnscreened } = decide(record);
    decisions.push({ line: record.line, upper60: usableRate(record), used, reason });
    if (isUnscreened) problems.push(warning("zero-failures-unscreened", UNSCREENED, { line: record.line }));
  }
  const leftOut = new Set(decisions.filter(({ used }) => !used).map(({ line }) => line));
  for (const line of leftOut) problems.push(warning("zero-failures-left-out", LEFT_OUT, { line }));
  const used = records.filter(({ line }) => !leftOut.has(line));
  const standIns = used.length - failed.length;
  if (standIns > MOST_STAND_INS * used.length) {
    const message = `${standIns} of the ${used.length} rates are upper 60% limits of records without failures, so the fit follows their hours more than their reliability. Use --method poisson.`;
    problems.push(warning("many-zero-failures", message));
  }
  return { used, decisions, problems };
}
