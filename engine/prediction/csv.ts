/** A prediction as a table: one row for each line, then the total. */
import { FIT_PER_RATE } from "../core/index.js";
import { type CsvCell, formatCsv } from "../render/index.js";
import type { PartResult, Prediction } from "./types.js";

const COLUMNS: Record<string, (part: PartResult) => CsvCell> = {
  line: ({ line }) => line,
  ref: ({ refs }) => refs.join(" "),
  qty: ({ quantity }) => quantity,
  model: ({ model }) => model,
  status: ({ status }) => status,
  unit_rate: ({ unitRate }) => unitRate,
  line_rate: ({ rate }) => rate,
  line_fit: ({ rate }) => (rate === undefined ? undefined : rate * FIT_PER_RATE),
  share: ({ share }) => share,
  assembly: ({ assembly }) => assembly,
  family: ({ family }) => family,
  description: ({ description }) => description,
  assumed: ({ assumed }) => assumed?.join(" "),
  reason: ({ reason }) => reason,
};
/** Written as far as the last that has a value. Programs read columns by position, so a new one goes at the end. */
const LATER_COLUMNS: typeof COLUMNS = {
  source: ({ source }) => source,
  doubt: ({ doubt }) => doubt,
};

function columnsFor(parts: readonly PartResult[]): typeof COLUMNS {
  const later = Object.entries(LATER_COLUMNS);
  const last = later.findLastIndex(([, cellOf]) => parts.some((part) => cellOf(part) !== undefined));
  return { ...COLUMNS, ...Object.fromEntries(later.slice(0, last + 1)) };
}

export function predictionCsv({ parts, total, complete, handbook, profile }: Prediction): string {
  const hours = profile ? `calendar h, or ${total.operatingMtbf} operating h. Rates are per 10^6 calendar h` : "h";
  const totals: Record<string, CsvCell> = {
    ref: "TOTAL",
    status: complete ? "complete" : "incomplete",
    line_rate: total.rate,
    line_fit: total.fit,
    description: `${handbook.id}, revision ${handbook.revision}, digest ${handbook.digest}${handbook.notice ? `. ${handbook.notice}` : ""}`,
    reason: total.mtbf === null ? "" : `MTBF ${complete ? "" : "at most "}${total.mtbf} ${hours}`,
  };
  const columns = columnsFor(parts);
  const header = Object.keys(columns);
  const cells = Object.values(columns);
  const rows = parts.map((part) => cells.map((cellOf) => cellOf(part)));
  return formatCsv([header, ...rows, header.map((name) => totals[name])]);
}
