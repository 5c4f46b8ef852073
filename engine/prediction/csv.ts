/** A prediction as a table: one row for each line, then the total. */

import { type CsvCell, formatCsv } from "../render/index.js";
import type { PartResult, Prediction } from "./types.js";

const HEADER =
  "line,ref,qty,model,status,unit_rate,line_rate,line_fit,share,assembly,family,description,assumed,reason";

function rowOf(part: PartResult): CsvCell[] {
  const { line, refs, quantity, model, status, unitRate, rate, share, assembly, family, description, assumed, reason } =
    part;
  const fit = rate === undefined ? undefined : rate * 1e3;
  return [
    line,
    refs.join(" "),
    quantity,
    model,
    status,
    unitRate,
    rate,
    fit,
    share,
    assembly,
    family,
    description,
    assumed?.join(" "),
    reason,
  ];
}

export function predictionCsv({ parts, total, complete, handbook }: Prediction): string {
  const about = `${handbook.id}, revision ${handbook.revision}, digest ${handbook.digest}`;
  const mtbf = total.mtbf === null ? "" : `MTBF ${complete ? "" : "at most "}${total.mtbf} h`;
  const last = [
    "",
    "TOTAL",
    "",
    "",
    complete ? "complete" : "incomplete",
    "",
    total.rate,
    total.fit,
    "",
    "",
    "",
    about,
    "",
    mtbf,
  ];
  return formatCsv([HEADER.split(","), ...parts.map(rowOf), last]);
}
