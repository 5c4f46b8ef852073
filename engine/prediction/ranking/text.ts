/** What to look up next, for a terminal; and the phrases that the other reports share with it. */

import { formatValue, groupBy, listSome, RATE_HOURS } from "../../core/index.js";
import { clip, count, figure, formatColumns, percent, printable } from "../../render/index.js";
import { isRange } from "./extremes.js";
import type { DoubtfulLine, RankedLine, Ranking, TotalRange } from "./types.js";

const PARTS_SHOWN = 5;
const INPUTS_OF_A_PART = 2;
const INPUTS_SHOWN = 3;
const DOUBTS_SHOWN = 5;

export function partName({ refs, line }: { refs: readonly string[]; line: number }, most = 3): string {
  const more = refs.length > most ? ` +${refs.length - most}` : "";
  return refs.length === 0 ? `line ${line}` : clip(refs.slice(0, most).join(" "), 12 * most + 12) + more;
}

export function plausibleValues({ plausible, unit, refused = [] }: RankedLine): string {
  const values = isRange(plausible)
    ? `${formatValue(plausible[0])} to ${formatValue(plausible[1], unit)}`
    : listSome(plausible.map(String), 4);
  return refused.length === 0 ? values : `${values} (the model refuses ${listSome(refused.map(String), 2)})`;
}

export function totalSpan({ low, high }: TotalRange): string {
  return `${figure(low)} to ${figure(high)}`;
}

/** The ranking's first parts, each with its own assumptions in order. */
export function firstParts({ byLine }: Ranking, most: number): [RankedLine, ...RankedLine[]][] {
  return [...groupBy(byLine, ({ line, model, refs }) => `${line} ${model} ${refs[0]}`).values()].slice(0, most);
}

export function untriedNote({ untried }: Ranking): string {
  return untried === undefined
    ? ""
    : `To bound the work, these figures leave out the assumptions of ${count(untried.lineCount, "line")} (${percent(untried.share)} of the total).`;
}

/** The sentence that stands beside the MTBF. */
export function mainSentence({ main }: Ranking): string {
  if (main === undefined) return "";
  const { input, lineCount, total, largest, at, factor } = main;
  const { value, unit, description } = largest;
  const set = factor === undefined ? "" : `, which makes ${factor.name} ${figure(factor.value)}`;
  const part = partName(largest) + (description === undefined ? "" : ` (${clip(description, 30)})`);
  const others = lineCount > 1 ? `, and the like on ${count(lineCount - 1, "other line")}` : "";
  return `The result rests most on the assumed ${input} = ${formatValue(value, unit)}${set}, above all for ${part}. With ${formatValue(at, unit)} there${others}, the MTBF would be ${figure(RATE_HOURS / total)} h.`;
}

export function effectOfDoubt({ share, alternative }: DoubtfulLine): string {
  const other =
    alternative === undefined ? "" : `; as ${alternative.kind}, the total would be ${figure(alternative.total)}`;
  return `${percent(share)} of the total${other}`;
}

export function formatDoubts({ doubtful = [] }: Ranking, lineCount: number): string {
  const shown = doubtful.slice(0, DOUBTS_SHOWN);
  const items = shown.flatMap((each) => [
    `  ${clip(`${partName(each)} ${each.description ?? ""}`.trim(), 50)}: ${effectOfDoubt(each)}`,
    `    ${each.doubt}`,
  ]);
  const of = lineCount > shown.length ? `: the ${shown.length} of ${lineCount} doubtful ones that matter most` : "";
  return shown.length === 0 ? "" : [`Lines to check${of}`, ...items].map(printable).join("\n");
}

export function formatRanking(ranking: Ranking): string {
  const byPart = firstParts(ranking, PARTS_SHOWN).flatMap((inputs) =>
    inputs.slice(0, INPUTS_OF_A_PART).map((ranked, index) => {
      const { input, value, unit, description = "" } = ranked;
      const part = index === 0 ? clip(`${partName(ranked)} ${description}`, 30) : "";
      return [part, `${input} = ${formatValue(value, unit)}`, totalSpan(ranked), plausibleValues(ranked)];
    }),
  );
  const byInput = ranking.byInput
    .slice(0, INPUTS_SHOWN)
    .map((ranked) => [`${count(ranked.lines.length, "line")} together`, ranked.input, totalSpan(ranked)]);
  const unranked = ranking.unranked
    .slice(0, INPUTS_SHOWN)
    .map(({ input, lines, share }) => [
      `line${lines.length > 1 ? "s" : ""} ${listSome(lines.map(String), 3)}`,
      input,
      "not known",
      `no range to try; ${percent(share)} of the total`,
    ]);
  const rows = [...byPart, ...byInput, ...unranked];
  const table =
    rows.length === 0 ? "" : formatColumns([["", "assumed", "total could be", "plausible"], ...rows], "", "  ");
  const body = [table, untriedNote(ranking)].filter(Boolean);
  return body.length === 0 ? "" : ["What to look up next", ...body].join("\n");
}
