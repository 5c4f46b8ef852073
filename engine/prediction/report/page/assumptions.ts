/** The assumptions: ranked by what they can do to the total, and then all of them with their reasons. */

import { formatValue } from "../../../core/index.js";
import { clip, figure, percent } from "../../../render/index.js";
import { type Content, html, note, type Row, section, table } from "../../../render/page/index.js";
import { effectOfDoubt, firstParts, partName, plausibleValues, totalSpan, untriedNote } from "../../ranking/text.js";
import type { RankedLine, TotalRange } from "../../ranking/types.js";
import { assumedValues } from "../../text.js";
import type { DesignReview } from "../review.js";
import { boundedTable, lineNumbers, number, text } from "./bounded.js";

const PARTS_SHOWN = 5;
const INPUTS_OF_A_PART = 3;
const INPUTS_SHOWN = 8;

const code = (name: string): Content => html`<code>${name}</code>`;

/** Draws each movement as a bar either side of the total, all to one scale. */
function tornado(total: number, movements: readonly TotalRange[]): (movement: TotalRange) => Content {
  const from = Math.min(total, ...movements.map(({ low }) => low));
  const width = Math.max(total, ...movements.map(({ high }) => high)) - from || 1;
  const part = (rate: number): string => percent(rate / width);
  return ({ low, high }) =>
    html`<span class="tornado"><i style="margin-left:${part(low - from)};width:${part(total - low)}"></i><b style="width:${part(high - total)}"></b></span>`;
}

export function rankingSection({ ranking, prediction }: DesignReview): Content {
  const { total, assumptions, assumedShare } = prediction;
  if (assumptions.length === 0) return undefined;
  const parts = firstParts(ranking, PARTS_SHOWN).map((inputs) => inputs.slice(0, INPUTS_OF_A_PART));
  const movementColumns = [number("Total could be"), text("Lower | higher")];
  const partBar = tornado(total.rate, parts.flat());
  const inputBar = tornado(total.rate, ranking.byInput.slice(0, INPUTS_SHOWN));
  const rowOf = (ranked: RankedLine, index: number): Row => ({
    cells: [
      index === 0 && html`<b>${partName(ranked)}</b> ${clip(ranked.description ?? ranked.model ?? "", 24)}`,
      code(ranked.input),
      formatValue(ranked.value, ranked.unit),
      plausibleValues(ranked),
      totalSpan(ranked),
      partBar(ranked),
    ],
  });
  const byPart =
    parts.length > 0 &&
    table(
      [text("Part"), text("Input"), text("Assumed"), text("Plausible"), ...movementColumns],
      parts.flatMap((inputs) => inputs.map(rowOf)),
    );
  const byInput = boundedTable(
    [text("Input"), text("Lines"), ...movementColumns],
    ranking.byInput,
    (ranked) => ({ cells: [code(ranked.input), lineNumbers(ranked.lines), totalSpan(ranked), inputBar(ranked)] }),
    INPUTS_SHOWN,
  );
  const unranked = boundedTable(
    [text("Input"), text("Why it is assumed"), text("Lines"), number("Share")],
    ranking.unranked,
    ({ input, reason, lines, share }) => ({ cells: [code(input), reason, lineNumbers(lines), percent(share)] }),
    INPUTS_SHOWN,
  );
  return section(
    "What to look up next",
    html`<p>Lines with an assumed input make up ${percent(assumedShare)} of the total of ${figure(total.rate)} failures per 10\u2076 h.
Each row gives the total if that one input is anywhere in its plausible range. ${untriedNote(ranking)}</p>`,
    byPart && html`<h3>Datasheets to open first</h3>${byPart}`,
    byInput && html`<h3>One input, on all the lines that it moves</h3>${byInput}`,
    unranked &&
      html`<h3>Not ranked</h3>${note("These have no range to try, and may matter more than any above.")}${unranked}`,
  );
}

export function doubtsSection({ ranking: { doubtful = [] } }: DesignReview): Content {
  const lines = boundedTable(
    [number("Line"), text("Ref"), text("Description"), text("Why it is doubtful"), text("Effect")],
    doubtful,
    (each) => ({
      cells: [
        each.line,
        each.refs.length > 0 && partName(each),
        clip(each.description ?? "", 60),
        clip(each.doubt, 300),
        effectOfDoubt(each),
      ],
    }),
  );
  return lines && section("Lines to check", lines);
}

export function assumptionsSection({ prediction }: DesignReview): Content {
  const all = boundedTable(
    [text("Model"), text("Input"), text("Assumed"), text("Why"), text("Lines")],
    prediction.assumptions.toSorted((a, b) => (a.model ?? "").localeCompare(b.model ?? "", "en")),
    (summary) => ({
      cells: [summary.model, code(summary.input), assumedValues(summary), summary.reason, lineNumbers(summary.lines)],
    }),
  );
  return all && section("All assumptions", all);
}
