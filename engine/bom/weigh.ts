/** Weighs a line's clues together: first for the family, and then for the kind within it. */
import type { Field, Fields, Hit } from "./rule-set.js";
import type { Clue, Kind, Rules } from "./rules.js";

/** A description leads with what the part is; later words tell what it is for or has inside. */
const LEADING_WORD = 2.5;
/** A footprint may be named after another part that has the same land. */
const BORROWED_LAND = 0.4;
/** A runner-up with more than this share of the winner's weight makes the choice a guess. */
const CLOSE = 0.85;

export interface Verdict {
  kind: Kind;
  /** The strongest clue for the family. */
  decisive: Hit<Clue>;
  /** The clue for the kind, if that is another. */
  refining: Hit<Clue> | undefined;
  /** Why the family is a guess. */
  doubt: string | undefined;
  /** The sum of the weights for the family. */
  weight: number;
}

function weightOf({ rule, field, start }: Hit<Clue>): number {
  if (field === "footprint" && rule.table === "part-numbers") return rule.weight * BORROWED_LAND;
  const leads = field === "description" && start === 0 && rule.table === "descriptions";
  return rule.weight * (leads ? LEADING_WORD : 1);
}

/** "LED driver" hides the "LED" in it, and a row of an extension hides its table's rows in that cell. */
function hides(strong: Hit<Clue>, weak: Hit<Clue>): boolean {
  if (strong.field !== weak.field || strong.words !== weak.words || strong.rule.weight === 0) return false;
  const [isOwn, isOtherOwn] = [strong.rule.source.isExtension, weak.rule.source.isExtension];
  if (isOwn !== isOtherOwn) return isOwn;
  const isLonger =
    strong.start <= weak.start && strong.end >= weak.end && strong.end - strong.start > weak.end - weak.start;
  return isLonger && strong.rule.kind.family !== weak.rule.kind.family;
}

/** The line without what follows "for" or "with". */
function withoutAsides(rules: Rules, line: Fields): Fields {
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

function tally(hits: readonly Hit<Clue>[]): Tally[] {
  const tallies = new Map<string, Tally & { fields: Set<Field> }>();
  for (const hit of hits.filter(({ rule }) => rule.weight > 0).sort((a, b) => weightOf(b) - weightOf(a))) {
    const { family } = hit.rule.kind;
    const sum = tallies.get(family) ?? { family, total: 0, best: [], fields: new Set() };
    tallies.set(family, sum);
    if (sum.fields.has(hit.field)) continue;
    sum.fields.add(hit.field);
    sum.best.push(hit);
    sum.total += weightOf(hit);
  }
  return [...tallies.values()].sort((a, b) => b.total - a.total);
}

function doubtOf(winner: Tally, runnerUp: Tally | undefined): string | undefined {
  if (runnerUp !== undefined && runnerUp.total > winner.total * CLOSE)
    return `The line reads almost as well as ${runnerUp.family} as it does as ${winner.family}`;
  return winner.best.every(({ field }) => field === "prefix")
    ? "Only the designator tells what the part is"
    : undefined;
}

/** Undefined if nothing in the line is known. */
export function weigh(rules: Rules, line: Fields): Verdict | undefined {
  const all = rules.clues.hits(withoutAsides(rules, line));
  const hits = all.filter((hit) => !all.some((other) => hides(other, hit)));
  const [winner, runnerUp] = tally(hits);
  if (winner === undefined) return undefined;
  const decisive = winner.best[0] as Hit<Clue>;
  const [refining] = hits
    .filter(({ rule: { kind } }) => kind.family === winner.family && kind.name !== kind.family)
    .sort(
      ({ rule: a }, { rule: b }) =>
        Number(b.source.isExtension) - Number(a.source.isExtension) || a.kind.order - b.kind.order,
    );
  const kind = refining?.rule.kind ?? (rules.kinds.get(winner.family) as Kind);
  return {
    kind,
    decisive,
    refining: decisive.rule.kind === kind ? undefined : refining,
    weight: winner.total,
    doubt: doubtOf(winner, runnerUp),
  };
}
