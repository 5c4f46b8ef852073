/** The parts table, whose rows open to the same trace that `pifactor explain` prints. */

import { clip, figure, percent } from "../../../render/index.js";
import { banner, type Content, html, type PageCell, type Row, section, table } from "../../../render/page/index.js";
import { partName } from "../../ranking/text.js";
import { modelLabel } from "../../text.js";
import { formatExplainedPart } from "../../trace-text.js";
import type { PartResult, Prediction } from "../../types.js";
import type { DesignReview } from "../review.js";
import { number, text } from "./bounded.js";

const LONGEST_LINE = 2000;
const MOST_REFS = 8;

/** The text trace sets headings at the margin, steps two spaces in, and their evidence further. */
function traceLine(line: string): Content {
  const words = clip(line.trimStart(), LONGEST_LINE);
  const indent = line.search(/\S|$/);
  if (indent === 0) return /^\w+$/.test(words) ? html`<h4>${words}</h4>` : html`<p>${words}</p>`;
  const isAssumed = words.includes("  [assumed]");
  const [lead = "", ...rest] = words.split("  ");
  const content = rest.length === 0 && indent > 2 ? words : html`<b>${lead}</b> ${rest.join(" ")}`;
  return html`<p class="${isAssumed ? "assumed" : indent > 2 ? "evidence" : "step"}" style="margin-left:${indent}ex">${content}</p>`;
}

function detailOf(part: PartResult, { profile }: Prediction): Content {
  const mode =
    part.modeShare !== undefined &&
    html`<p>The line rate counts ${percent(part.modeShare)} of these failures, the share in this mode.</p>`;
  return html`<div class="trace">${formatExplainedPart(part, profile).split("\n").map(traceLine)}${mode}</div>`;
}

function numberCell(value: number | undefined, format: (value: number) => string): PageCell {
  return { content: value !== undefined && format(value), order: value };
}

function rateCell({ rate, status }: PartResult): PageCell {
  if (rate !== undefined) return numberCell(rate, figure);
  return status === "unrated" ? "UNRATED" : status;
}

type PartColumn = [head: ReturnType<typeof text>, cellOf: (part: PartResult) => PageCell];

const ASSEMBLY: PartColumn = [text("Assembly"), ({ assembly = "" }) => clip(assembly, 60)];
const SOURCE: PartColumn = [text("Source"), ({ source = "" }) => clip(source, 90)];
const DOUBT: PartColumn = [text("Doubt"), ({ doubt = "" }) => clip(doubt, 160)];
const COLUMNS: PartColumn[] = [
  [number("Line"), ({ line }) => line],
  [text("Ref"), (part) => part.refs.length > 0 && partName(part, MOST_REFS)],
  [text("Description"), ({ description = "" }) => clip(description, 90)],
  ASSEMBLY,
  [text("Model"), (part) => clip(modelLabel(part), 40)],
  SOURCE,
  [number("Qty"), ({ quantity }) => quantity],
  [number("Each"), ({ unitRate }) => numberCell(unitRate, figure)],
  [number("Rate"), rateCell],
  [number("Share"), ({ share }) => numberCell(share, percent)],
  [number("Assumed"), ({ assumed }) => assumed?.length],
  DOUBT,
];

export function partsSection({ listed, prediction }: DesignReview): Content {
  const empty = [
    prediction.assemblies.length === 0 && ASSEMBLY,
    !listed.some(({ source }) => source) && SOURCE,
    !listed.some(({ doubt }) => doubt) && DOUBT,
  ];
  const columns = COLUMNS.filter((column) => !empty.includes(column));
  const heads = columns.map(([head]) => head);
  const rowOf = (part: PartResult): Row => ({
    cells: columns.map(([, cellOf]) => cellOf(part)),
    tone: ({ rated: undefined, unrated: "bad", skipped: "quiet" } as const)[part.status],
    detail: detailOf(part, prediction),
  });
  const shown = `Only the ${figure(listed.length)} lines with the largest rates are listed, of ${figure(prediction.parts.length)}.`;
  return section(
    "Parts",
    listed.length < prediction.parts.length &&
      banner("warning", shown, "The totals cover all lines, and the workbook lists them (--format xlsx)."),
    html`<p class="note">Rates are failures per 10\u2076 h. <span class="screen-only">Click a heading to sort, and a row for its trace. Open rows are printed.
<button type="button" data-open="true">Open all</button> <button type="button" data-open="false">Close all</button></span></p>`,
    table(heads, listed.map(rowOf), { isSortable: true }),
  );
}
