/** Weighs the clues in a line: first between families, and then between the classes of the winner's varieties. */
import { groupBy, lazily, sum } from "../core/index.js";
import type { PartKind } from "./kinds.js";
import type { Hit, LineField, LineFields } from "./rule-set.js";
import type { BomRules, Clue } from "./rules.js";
import type { Weights } from "./weights.js";

interface Verdict {
  kind: PartKind;
  /** The strongest clue for the family, and the clue for the kind if that is another. */
  clues: [Hit<Clue>, ...Hit<Clue>[]];
  /** The sum of the weights for the family. */
  weight: number;
  /** Why the kind is a guess, and what else it may be. */
  doubt: string | undefined;
  rival: PartKind | undefined;
}

/** The clues for one family or class. */
interface Tally {
  name: string;
  hits: Hit<Clue>[];
  /** The strongest clue in each field, strongest first. */
  best: [Hit<Clue>, ...Hit<Clue>[]];
  total: number;
  /** If one clue is all that allows it: the fields that speak for something else. */
  against: Set<LineField>;
  isOutvoted: boolean;
}

type GroupOf = (kind: PartKind) => string | undefined;

/** These tell a part by a few letters, which other parts share. */
const ABBREVIATIONS = ["prefixes", "part-numbers"];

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

const cellOf = ({ field }: Hit<Clue>): LineField => (field === "unit" ? "value" : field);

/** A part number is one clue, in however many cells it stands. */
const isOneClue = (hits: readonly Hit<Clue>[]): boolean =>
  hits.every(({ rule }) => rule.table === "part-numbers") || new Set(hits.map(cellOf)).size === 1;

/** Highest first. `compatible` has the kinds that the line allows without speaking for them. */
function contest(hits: Hit<Clue>[], groupOf: GroupOf, compatible: () => PartKind[], weights: Weights): Tally[] {
  const entered = hits.filter(({ rule }) => groupOf(rule.kind) !== undefined);
  entered.sort((a, b) => weightOf(b, weights) - weightOf(a, weights));
  const counted = entered.filter(({ rule }) => rule.weight > 0);
  const tallies = [...groupBy(counted, ({ rule }) => groupOf(rule.kind) as string)].map(([name, own]): Tally => {
    const [first] = own;
    const all = entered.filter(({ rule }) => groupOf(rule.kind) === name);
    const best = own.filter((hit) => hit === own.find(({ field }) => field === hit.field)) as Tally["best"];
    const others = counted.map(cellOf).filter((cell) => !all.some((hit) => cellOf(hit) === cell));
    const isAlone =
      others.length > 0 &&
      isOneClue(all) &&
      !first.rule.source.isExtension &&
      !compatible().some((kind) => groupOf(kind) === name);
    const against = new Set(isAlone ? others : []);
    const isOutvoted =
      weights.outvoted < 1 &&
      (against.size > 1 || (against.has("description") && ABBREVIATIONS.includes(first.rule.table)));
    const total = isOutvoted
      ? weightOf(first, weights) * weights.outvoted
      : sum(best.map((hit) => weightOf(hit, weights)));
    return { name, hits: all, best, total, against, isOutvoted };
  });
  return tallies.sort((a, b) => b.total - a.total);
}

/** Another reading that came close, that only the rest of the line kept from winning, or that a lone winner overrode. */
function rivalIn([winner, ...others]: readonly Tally[], weights: Weights): Tally | undefined {
  if (winner === undefined) return undefined;
  const share = winner.against.size > 0 ? weights["contradicting-runner-up"] : weights["close-runner-up"];
  return others.find(
    ({ total, isOutvoted }) => total > winner.total * share || (isOutvoted && total / weights.outvoted > winner.total),
  );
}

/** The clue for the earliest variety. One of an extension comes first. */
function firstVariety(hits: readonly Hit<Clue>[]): Hit<Clue> | undefined {
  const varieties = hits.filter(({ rule: { kind } }) => kind.name !== kind.family);
  varieties.sort((a, b) => a.rule.kind.order - b.rule.kind.order);
  return varieties.find(({ rule }) => rule.source.isExtension) ?? varieties[0];
}

function describe({ name }: PartKind, { field, words, start, end }: Hit<Clue>): string {
  const cell = field === "prefix" ? "designator" : field === "unit" ? "value's unit" : field.replace("_", " ");
  return `${name} ("${words.slice(start, end)}" in the ${cell})`;
}

function doubtBetween(kind: PartKind, clue: Hit<Clue>, rival: PartKind, rivalClue: Hit<Clue>): string {
  return `The line is read as ${describe(kind, clue)}, but may be ${describe(rival, rivalClue)}`;
}

function cluesIn(rules: BomRules, line: LineFields): Hit<Clue>[] {
  const all = rules.clues.hits(withoutAsides(rules, line));
  return all.filter((hit) => !all.some((other) => hides(other, hit)));
}

function verdictOn(rules: BomRules, line: LineFields, hits: Hit<Clue>[]): Verdict | undefined {
  const { weights, kinds } = rules;
  const compatible = lazily(() => rules.compatible.hits(line).flatMap(({ rule }) => rule.kinds));
  const families = contest(hits, (kind) => kind.family, compatible, weights);
  const [family] = families;
  if (family === undefined) return undefined;
  const kindOf = ({ hits: own, best }: Tally): PartKind =>
    firstVariety(own)?.rule.kind ?? (kinds.get(best[0].rule.kind.family) as PartKind);

  const first = firstVariety(family.hits);
  const isOpen = first?.rule.kind.class !== undefined && !first.rule.source.isExtension;
  const classOf: GroupOf = (kind) => (kind.family === family.name ? kind.class : undefined);
  const classes = isOpen ? contest(family.hits, classOf, compatible, weights) : [];
  const refining = classes[0] === undefined ? first : firstVariety(classes[0].hits);
  const kind = refining?.rule.kind ?? kindOf(family);
  const [decisive] = family.best;
  const clues: Verdict["clues"] = refining && decisive.rule.kind !== kind ? [decisive, refining] : [decisive];
  const verdict = { kind, clues, weight: family.total };

  for (const tallies of [families, classes]) {
    const rival = rivalIn(tallies, weights);
    if (rival === undefined) continue;
    const other = kindOf(rival);
    const doubt = doubtBetween(kind, (tallies[0] as Tally).best[0], other, rival.best[0]);
    return { ...verdict, doubt, rival: other };
  }
  const isByPrefix = family.best.every(({ field }) => field === "prefix");
  return { ...verdict, doubt: isByPrefix ? "Only the designator tells what the part is" : undefined, rival: undefined };
}

/** The words of the notes, and the units outside the value. Either may be about something else than the part. */
function hintsIn(rules: BomRules, line: LineFields, otherUnits: readonly string[]): Hit<Clue>[] {
  return cluesIn(rules, { prefix: line.prefix ?? [], description: line.note ?? [], unit: otherUnits }).flatMap(
    (hit) => {
      if (hit.field === "unit") return hit;
      return hit.field === "description" && hit.rule.table === "descriptions" ? { ...hit, field: "note" as const } : [];
    },
  );
}

/**
 * Undefined if nothing in the line is known. Where only the designator speaks, hints may confirm it or choose another
 * of its meanings, but never one that leaves the part out. `otherUnits` gives the units of the descriptions.
 */
export function weigh(rules: BomRules, line: LineFields, otherUnits: () => string[]): Verdict | undefined {
  const hits = cluesIn(rules, line);
  const verdict = verdictOn(rules, line, hits);
  const counted = hits.filter(({ rule }) => rule.weight > 0);
  if (verdict === undefined || verdict.kind.treatment?.skip || counted.some(({ field }) => field !== "prefix"))
    return verdict;
  const meant = ({ family, class: own }: PartKind): boolean =>
    counted.some(({ rule: { kind } }) => kind.family === family && (kind.class ?? own) === own);
  const hints = hintsIn(rules, line, otherUnits()).filter(({ rule: { kind } }) => !kind.treatment?.skip && meant(kind));
  const hinted = hints.length > 0 ? verdictOn(rules, line, [...hits, ...hints]) : undefined;
  if (hinted === undefined || hinted.kind.family === verdict.kind.family) return hinted ?? verdict;
  const doubt = doubtBetween(hinted.kind, hinted.clues[0], verdict.kind, verdict.clues[0]);
  return { ...hinted, doubt, rival: verdict.kind };
}
