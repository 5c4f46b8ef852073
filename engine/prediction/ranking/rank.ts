/** What to look up next: ranks a prediction's assumptions by how far each can move the total. */
import { type Assumption, CONDITIONS, groupBy, type Handbook, withoutUndefined } from "../../core/index.js";
import type { Part, PartsList } from "../../parts/index.js";
import { type Alike, groupAlike, type Line, linesOf, rateOf } from "../alike.js";
import { type Nesting, nest } from "../nesting.js";
import { shareOf } from "../totals.js";
import type { Prediction } from "../types.js";
import { rankDoubts } from "./doubts.js";
import type { Extremes } from "./extremes.js";
import { mainAssumption } from "./main.js";
import type { RankedInput, RankedLine, Ranking, TotalRange, UnrankedAssumption } from "./types.js";
import { assumptionsOf, type RankingContext, type Variation, vary, varyModeShare } from "./vary.js";

const MOST_LINES = 10_000;
const MOST_KINDS = 500;
/** Assumptions to try, each counted once for every part that must be rated with it. */
const MOST_WORK = 50_000;
const MOST_BY_LINE = 200;

/** An assumption that moves the rate of these lines. */
interface Finding {
  lines: Alike;
  assumption: Assumption;
  extremes: Extremes;
}

function sizeOf(part: Part, nesting: Nesting): number {
  return (nesting.children.get(part) ?? []).reduce((sum, child) => sum + sizeOf(child, nesting), 1);
}

/** Of a long list: the lines with the largest rates, and any that may be like them, since it has the same unit rate. */
function largestOf(lines: readonly Line[]): readonly Line[] {
  if (lines.length <= MOST_LINES) return lines;
  const rates = new Float64Array(lines.length);
  for (const [index, { result }] of lines.entries()) rates[index] = result.rate ?? 0;
  const least = rates.sort()[lines.length - MOST_LINES] as number;
  const unitRates = new Set(
    lines.filter(({ result }) => (result.rate ?? 0) >= least).map(({ result }) => result.unitRate),
  );
  return lines.filter(({ result }) => unitRates.has(result.unitRate));
}

/** The kinds with the largest rates, as many as the bounds allow. */
function chooseKinds(kinds: readonly Alike[], nesting: Nesting): Alike[] {
  const chosen: Alike[] = [];
  let work = 0;
  for (const { kind } of kinds.map((kind) => ({ kind, rate: rateOf(kind) })).sort((a, b) => b.rate - a.rate)) {
    const [{ part, result }] = kind;
    const cost = sizeOf(part, nesting) * (result.assumed?.length ?? 0);
    if (work + cost > MOST_WORK) continue;
    work += cost;
    chosen.push(kind);
    if (chosen.length === MOST_KINDS) break;
  }
  return chosen;
}

/** A condition that one line assumes also moves the lines that assumed something else for want of it. */
function varyKinds(context: RankingContext, kinds: readonly Alike[]): (Variation & { lines: Alike })[] {
  const assumed = kinds.map(([first]) => assumptionsOf(context, first));
  const conditions = CONDITIONS.toReversed().flatMap(
    (name) => assumed.flat().find(({ input }) => input === name) ?? [],
  );
  return kinds.flatMap((lines, index) => {
    const [first] = lines;
    const own = assumed[index] ?? [];
    const others = conditions.filter(({ input }) => !first.result.assumed?.includes(input));
    return [
      ...own.map((assumption) => vary(context, first, assumption, "cell")),
      ...others.map((condition) => vary(context, first, condition, "setting")).filter(({ extremes }) => extremes),
      ...varyModeShare(context, first),
    ].map((variation) => ({ ...variation, lines }));
  });
}

function movementOf(total: number, moved: readonly (readonly [Line, Extremes])[]): TotalRange {
  let fall = 0;
  let rise = 0;
  for (const [{ result }, { low, high }] of moved) {
    fall += result.quantity * ((result.unitRate ?? 0) - low.rate);
    rise += result.quantity * (high.rate - (result.unitRate ?? 0));
  }
  return { low: Math.max(0, total - fall), high: total + rise, swing: fall + rise };
}

const numbersOf = (lines: readonly Line[]): number[] =>
  [...new Set(lines.map(({ result }) => result.line))].sort((a, b) => a - b);

function rankByLine(findings: readonly Finding[], total: number): RankedLine[] {
  const candidates = findings
    .filter(({ assumption }) => !CONDITIONS.includes(assumption.input))
    .flatMap(({ lines, assumption, extremes }) => {
      const largest = lines.toSorted((a, b) => b.result.quantity - a.result.quantity).slice(0, MOST_BY_LINE);
      return largest.map((line) => ({ line, assumption, extremes, movement: movementOf(total, [[line, extremes]]) }));
    })
    .sort((a, b) => b.movement.swing - a.movement.swing || a.line.result.line - b.line.result.line);
  return candidates.slice(0, MOST_BY_LINE).map(({ line: { result }, assumption, extremes, movement }) => {
    const { line, refs, model, description } = result;
    const { low, high, refused } = extremes;
    return withoutUndefined({
      line,
      refs,
      model,
      description: description || undefined,
      ...assumption,
      plausible: assumption.plausible ?? [],
      ...movement,
      lowAt: low.value,
      highAt: high.value,
      refused: refused.length > 0 ? refused : undefined,
    });
  });
}

function rankByInput(findings: readonly Finding[], total: number): RankedInput[] {
  return [...groupBy(findings, ({ assumption }) => assumption.input).values()]
    .map((group) => {
      const moved = group.flatMap(({ lines, extremes }) => lines.map((line) => [line, extremes] as const));
      const lines = numbersOf(group.flatMap((finding) => finding.lines));
      return { input: group[0].assumption.input, lines, ...movementOf(total, moved) };
    })
    .filter(({ input, lines }) => lines.length > 1 || CONDITIONS.includes(input))
    .sort((a, b) => b.swing - a.swing);
}

function listUnranked(variations: readonly (Variation & { lines: Alike })[], total: number): UnrankedAssumption[] {
  return [...groupBy(variations, ({ assumption }) => `${assumption.input}\0${assumption.reason}`).values()]
    .map((group) => {
      const [{ input, reason }, lines] = [group[0].assumption, group.flatMap((variation) => variation.lines)];
      return { input, reason, lines: numbersOf(lines), share: shareOf(rateOf(lines), total) };
    })
    .sort((a, b) => b.share - a.share);
}

/** `prediction` must be of this list, by this handbook. */
export function rankAssumptions(handbook: Handbook, { parts }: PartsList, prediction: Prediction): Ranking {
  const isOpen = prediction.assumptions.length > 0 || prediction.parts.some(({ doubt }) => doubt !== undefined);
  if (!isOpen) return { byLine: [], byInput: [], unranked: [] };
  const { rate: total } = prediction.total;
  const nesting = nest(parts);
  const context = { handbook, prediction, nesting };
  const lines = linesOf(parts, prediction.parts);
  const assuming = lines.filter(({ result }) => result.assumed?.length);
  const kinds = chooseKinds(groupAlike(largestOf(assuming), nesting), nesting);
  const variations = varyKinds(context, kinds);
  const findings = variations.flatMap(({ extremes, ...rest }) =>
    extremes !== undefined && extremes.high.rate > extremes.low.rate ? { extremes, ...rest } : [],
  );
  const tried = kinds.flat();
  const lineCount = assuming.length - tried.length;
  const share = shareOf(Math.max(0, rateOf(assuming) - rateOf(tried)), total);
  const ranked = { byLine: rankByLine(findings, total), byInput: rankByInput(findings, total) };
  const main = mainAssumption(context, ranked, tried);
  const doubtful = rankDoubts(context, lines);
  return {
    ...(main && { main }),
    ...(doubtful.length > 0 && { doubtful }),
    ...ranked,
    unranked: listUnranked(
      variations.filter(({ extremes }) => extremes === undefined),
      total,
    ),
    ...(lineCount > 0 && { untried: { lineCount, share } }),
  };
}
