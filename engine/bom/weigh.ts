/** Weighs a line's clues together: first for the family, and then for the kind within it. */
import { groupBy, sum } from "../core/index.js";
import type { Hit, LineFields } from "./rule-set.js";
import type { BomRules, Clue, PartKind } from "./rules.js";
import type { Weights } from "./weights.js";

interface Verdict {
  kind: PartKind;
  /** The strongest clue for the family. */
  decisive: Hit<Clue>;
  /** The clue for the kind, if that is another. */
  refining: Hit<Clue> | undefined;
  /** Why the family is a guess. */
  doubt: string | undefined;
  /** The sum of the weights for the family. */
  weight: number;
}

function weightOf({ rule, field, start }: Hit<Clue>, weights: Weights): number {
  if (field === "footprint" && rule.table === "part-numbers") return rule.weight * weights["part-number-in-footprint"];
  const leads = field === "description" && start === 0 && rule.table === "descriptions";
  return leads ? rule.weight * weights["leading-word"] : rule.weight;
}

/** "LED driver" hides the "LED" in it, and a row of an extension hides its table's rows in that cell. */
function hides(strong: Hit<Clue>, weak: Hit<Clue>): boolean {
  if (strong.field !== weak.field || strong.words !== weak.words || strong.rule.weight === 0) return false;
  if (strong.rule.source.isExtension !== weak.rule.source.isExtension) return strong.rule.source.isExtension;
  const isLonger =
    strong.start <= weak.start && strong.end >= weak.end && strong.end - strong.start > weak.end - weak.start;
  return isLonger && strong.rule.kind.family !== weak.rule.kind.family;
}

/** The line without what follows "for" or "with". */
function withoutAsides(rules: BomRules, line: LineFields): LineFields {
  const cut = { ...line };
  for (const { rule, field, words, start, end } of rules.markers.hits(line)) {
    if (rule.meaning !== "aside" || start === 0) continue;
    cut[field] = cut[field]?.map((other) => (words.startsWith(other) ? other.slice(0, end) : other));
  }
  return cut;
}

interface Tally {
  family: string;
  total: number;
  /** The strongest clue in each field, strongest first. */
  best: Hit<Clue>[];
}

/** Each family's sum, highest first. */
function tally(hits: readonly Hit<Clue>[], weights: Weights): Tally[] {
  const counted = hits.filter(({ rule }) => rule.weight > 0);
  counted.sort((a, b) => weightOf(b, weights) - weightOf(a, weights));
  const tallies = [...groupBy(counted, ({ rule }) => rule.kind.family)].map(([family, own]): Tally => {
    const best = own.filter((hit) => hit === own.find(({ field }) => field === hit.field));
    return { family, best, total: sum(best.map((hit) => weightOf(hit, weights))) };
  });
  return tallies.sort((a, b) => b.total - a.total);
}

function doubtOf(winner: Tally, runnerUp: Tally | undefined, weights: Weights): string | undefined {
  if (runnerUp !== undefined && runnerUp.total > winner.total * weights["close-runner-up"])
    return `The line reads almost as well as ${runnerUp.family} as it does as ${winner.family}`;
  return winner.best.every(({ field }) => field === "prefix")
    ? "Only the designator tells what the part is"
    : undefined;
}

/** Undefined if nothing in the line is known. */
export function weigh(rules: BomRules, line: LineFields): Verdict | undefined {
  const all = rules.clues.hits(withoutAsides(rules, line));
  const hits = all.filter((hit) => !all.some((other) => hides(other, hit)));
  const [winner, runnerUp] = tally(hits, rules.weights);
  if (winner === undefined) return undefined;
  const decisive = winner.best[0] as Hit<Clue>;
  const varieties = hits.filter(({ rule: { kind } }) => kind.family === winner.family && kind.name !== kind.family);
  varieties.sort((a, b) => a.rule.kind.order - b.rule.kind.order);
  const refining = varieties.find(({ rule }) => rule.source.isExtension) ?? varieties[0];
  const kind = refining?.rule.kind ?? (rules.kinds.get(winner.family) as PartKind);
  return {
    kind,
    decisive,
    refining: decisive.rule.kind === kind ? undefined : refining,
    weight: winner.total,
    doubt: doubtOf(winner, runnerUp, rules.weights),
  };
}
