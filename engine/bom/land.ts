/** How a part meets the board, by packages.csv. */
import { isFor, type PartKind } from "./kinds.js";
import { FOUND_NUMBER, LONGEST_TEXT, toWords } from "./pattern.js";
import type { LineField, LineFields } from "./rule-set.js";
import type { BomRules } from "./rules.js";

const MOST_PINS = 5000;
/** No count of pins lies across these: the end of a clause, a negative number, or a number with its unit. */
const BREAK = /[,;] | -(?=\d)|(?<= )[\d.]+ (?:mil|mm|v|[km]hz|bit|[km]b|m?a)\b/i;

export interface Land {
  pins: number | undefined;
  mounting: string | undefined;
}

export function landOf({ packages }: BomRules, kind: PartKind, texts: LineFields): Land {
  const clauses: LineFields = {};
  for (const field of Object.keys(texts) as LineField[])
    clauses[field] = texts[field]?.flatMap((text) => text.slice(0, LONGEST_TEXT).split(BREAK).map(toWords));
  const hits = packages.hits(clauses).filter(({ rule }) => isFor(kind, rule));
  const counts = hits.map(({ rule, number }) => (rule.pins === FOUND_NUMBER ? number : (rule.pins ?? 0)));
  return {
    pins: counts.find((count) => count > 0 && count <= MOST_PINS),
    mounting: hits.find(({ rule }) => rule.mounting !== "")?.rule.mounting,
  };
}
