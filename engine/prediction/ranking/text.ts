/** What to look up next, for a terminal; and the phrases that the other reports share with it. */

import { formatValue, listSome } from "../../core/index.js";
import { clip, count, figure, formatColumns, percent } from "../../render/index.js";
import { isRange } from "./extremes.js";
import type { LineLookup, Lookups, Movement } from "./types.js";

const PARTS_SHOWN = 5;
const INPUTS_OF_A_PART = 2;
const INPUTS_SHOWN = 3;

export function partName({ refs, line }: { refs: readonly string[]; line: number }, most = 3): string {
  const more = refs.length > most ? ` +${refs.length - most}` : "";
  return refs.length === 0 ? `line ${line}` : clip(refs.slice(0, most).join(" "), 12 * most + 12) + more;
}

export function plausibleValues({ plausible, unit, refused = [] }: LineLookup): string {
  const values = isRange(plausible)
    ? `${formatValue(plausible[0])} to ${formatValue(plausible[1], unit)}`
    : listSome(plausible.map(String), 4);
  return refused.length === 0 ? values : `${values} (the model refuses ${listSome(refused.map(String), 2)})`;
}

export function totalSpan({ low, high }: Movement): string {
  return `${figure(low)} to ${figure(high)}`;
}

/** The ranking's first parts, each with its own assumptions in order. */
export function firstParts({ byLine }: Lookups, most: number): [LineLookup, ...LineLookup[]][] {
  const parts = new Map<string, [LineLookup, ...LineLookup[]]>();
  for (const lookup of byLine) {
    const key = `${lookup.line} ${lookup.model} ${lookup.refs[0]}`;
    if (parts.get(key)?.push(lookup) === undefined && parts.size < most) parts.set(key, [lookup]);
  }
  return [...parts.values()];
}

export function untriedNote({ untried }: Lookups): string {
  return untried === undefined
    ? ""
    : `To bound the work, these figures leave out the assumptions of ${count(untried.lineCount, "line")} (${percent(untried.share)} of the total).`;
}

export function formatLookups(lookups: Lookups): string {
  const byPart = firstParts(lookups, PARTS_SHOWN).flatMap((inputs) =>
    inputs.slice(0, INPUTS_OF_A_PART).map((lookup, index) => {
      const { input, value, unit, description = "" } = lookup;
      const part = index === 0 ? clip(`${partName(lookup)} ${description}`, 30) : "";
      return [part, `${input} = ${formatValue(value, unit)}`, totalSpan(lookup), plausibleValues(lookup)];
    }),
  );
  const byInput = lookups.byInput
    .slice(0, INPUTS_SHOWN)
    .map((lookup) => [`${count(lookup.lines.length, "line")} together`, lookup.input, totalSpan(lookup)]);
  const unranked = lookups.unranked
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
  const body = [table, untriedNote(lookups)].filter(Boolean);
  return body.length === 0 ? "" : ["What to look up next", ...body].join("\n");
}
