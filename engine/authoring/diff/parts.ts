/** Rates one list by two handbooks, and says what moved each line. Only lines that both rate are compared. */
import { groupBy, type Handbook, type Problem, sum, type Trace, withoutUndefined } from "../../core/index.js";
import type { Part, PartsList } from "../../parts/index.js";
import {
  modelsOf,
  type PartResult,
  type Prediction,
  type PredictOptions,
  predict,
  takes,
} from "../../prediction/index.js";
import { causesOf } from "./causes.js";
import { isSame, movementOf } from "./movement.js";
import type { FamilyChange, HandbookDiff, LineChange } from "./types.js";

/** Traces are large, so a long list is traced a batch at a time. */
const TRACED_AT_ONCE = 500;

/** The list is read once for each handbook, since a handbook has its own columns and its own rules for a BOM. */
interface RatedList {
  handbook: Handbook;
  list: PartsList;
}

interface ComparedPart {
  part: Part;
  result: PartResult;
}

function partsByLine({ parts }: PartsList, prediction: Prediction): Map<string, ComparedPart> {
  const rated = new Map<string, ComparedPart>();
  for (const [index, result] of prediction.parts.entries()) {
    let key = `${result.line} ${result.refs.join()}`;
    while (rated.has(key)) key += "+";
    rated.set(key, { part: parts[index] as Part, result });
  }
  return rated;
}

function statusOf(before: PartResult | undefined, after: PartResult | undefined): LineChange["status"] {
  if (before?.rate !== undefined && after?.rate !== undefined)
    return isSame(before.rate, after.rate) ? "same" : "changed";
  if (before?.rate !== undefined) return "only-before";
  if (after?.rate !== undefined) return "only-after";
  return before?.status === "unrated" || after?.status === "unrated" ? "unrated" : "skipped";
}

function lineOf(before: PartResult | undefined, after: PartResult | undefined): LineChange {
  const { line, refs, model = before?.model } = (after ?? before) as PartResult;
  const reason = [...new Set([before?.reason, after?.reason])].filter(Boolean).join(" ") || undefined;
  const status = statusOf(before, after);
  return withoutUndefined({ line, refs, model, status, reason, ...movementOf(before?.rate, after?.rate), causes: [] });
}

function tracesOf(
  { handbook, list }: RatedList,
  parts: readonly Part[],
  options: PredictOptions,
): (Trace | undefined)[] {
  const children = list.parts.filter(({ parent }) => parent !== undefined);
  return predict(handbook, [...parts, ...children], { ...options, trace: true }).parts.map(({ trace }) => trace);
}

function explain(line: LineChange, before: Trace | undefined, after: Trace | undefined): void {
  if (before === undefined || after === undefined) return;
  if (before.model === after.model) line.causes = causesOf(before, after);
  else line.causes = [{ name: "model", before: before.model, after: after.model, reason: "another model" }];
}

function byFamily({ parts }: Prediction): Map<string | undefined, PartResult[]> {
  const counted = parts.filter(({ status }) => status !== "skipped");
  return groupBy(counted, ({ family }) => family);
}

function familiesOf(before: Prediction, after: Prediction): FamilyChange[] | undefined {
  const [olds, news] = [byFamily(before), byFamily(after)];
  const names = [...new Set([...olds.keys(), ...news.keys()])];
  if (names.every((name) => name === undefined)) return undefined;
  const quantityOf = (parts: readonly PartResult[]): number => sum(parts.map(({ quantity }) => quantity));
  const sideOf = (parts: readonly PartResult[] = []): FamilyChange["before"] => ({
    rate: sum(parts.map(({ rate = 0 }) => rate)),
    unrated: quantityOf(parts.filter(({ status }) => status === "unrated")),
  });
  return names
    .map((name) => ({
      family: name ?? "(no family)",
      quantity: quantityOf(news.get(name) ?? olds.get(name) ?? []),
      before: sideOf(olds.get(name)),
      after: sideOf(news.get(name)),
    }))
    .sort((a, b) => b.before.rate - a.before.rate);
}

/** A note that only one handbook has is marked with its id. */
function notesOf(before: Prediction, after: Prediction): string[] {
  const own = ({ notes, handbook }: Prediction, other: Prediction): string[] =>
    notes
      .filter((note) => note !== handbook.notice)
      .map((note) => (other.notes.includes(note) ? note : `By ${handbook.id}: ${note}`));
  return [...new Set([...own(before, after), ...own(after, before)])];
}

/** Without the settings that are plainly meant for the other handbook. */
function optionsFor(own: RatedList, other: RatedList, options: PredictOptions): PredictOptions {
  const has = ({ handbook, list }: RatedList, name: string): boolean =>
    modelsOf(handbook, list.parts).some((model) => takes(model, name));
  const kept = Object.entries(options.settings ?? {}).filter(([name]) => has(own, name) || !has(other, name));
  return { ...options, settings: Object.fromEntries(kept) };
}

/** A problem that only one handbook has is marked with its id. */
function problemsOf(before: Prediction, after: Prediction): Problem[] {
  const spell = (problem: Problem): string => JSON.stringify(problem);
  const olds = new Set(before.problems.map(spell));
  const news = new Set(after.problems.map(spell));
  const mark = (problem: Problem, { handbook }: Prediction): Problem => ({
    ...problem,
    message: `By ${handbook.id}: ${problem.message}`,
  });
  return [
    ...before.problems.map((problem) => (news.has(spell(problem)) ? problem : mark(problem, before))),
    ...after.problems.filter((problem) => !olds.has(spell(problem))).map((problem) => mark(problem, after)),
  ].filter(({ code }) => code !== "claim-differs");
}

export function withPartsDiff(
  diff: HandbookDiff,
  first: RatedList,
  second: RatedList,
  options: PredictOptions,
): HandbookDiff {
  const [firstOptions, secondOptions] = [optionsFor(first, second, options), optionsFor(second, first, options)];
  const before = predict(first.handbook, first.list, firstOptions);
  const after = predict(second.handbook, second.list, secondOptions);
  const olds = partsByLine(first.list, before);
  const news = partsByLine(second.list, after);
  const keys = [...new Set([...olds.keys(), ...news.keys()])];
  const lines = new Map(keys.map((key) => [key, lineOf(olds.get(key)?.result, news.get(key)?.result)]));

  const changed = keys.filter((key) => lines.get(key)?.status === "changed");
  for (let start = 0; start < changed.length; start += TRACED_AT_ONCE) {
    const batch = changed.slice(start, start + TRACED_AT_ONCE);
    const partsIn = (rated: Map<string, ComparedPart>): Part[] =>
      batch.map((key) => (rated.get(key) as ComparedPart).part);
    const was = tracesOf(first, partsIn(olds), firstOptions);
    const is = tracesOf(second, partsIn(news), secondOptions);
    for (const [index, key] of batch.entries()) explain(lines.get(key) as LineChange, was[index], is[index]);
  }

  const common = [...lines.values()].filter(({ status }) => status === "changed" || status === "same");
  const total = (side: "before" | "after"): number => sum(common.map((line) => line[side] as number));
  const parts = withoutUndefined({
    file: second.list.file,
    common: { lines: common.length, ...movementOf(total("before"), total("after")) },
    before: { rate: before.total.rate, complete: before.complete },
    after: { rate: after.total.rate, complete: after.complete },
    families: familiesOf(before, after),
    duty: after.profile?.duty,
    lines: [...lines.values()],
    notes: notesOf(before, after),
  });
  return { ...diff, problems: [...diff.problems, ...problemsOf(before, after)], parts };
}
