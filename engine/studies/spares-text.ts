/** A plan of spares, for a terminal or a spreadsheet. */

import { formatNumber } from "../core/index.js";
import { figure, formatColumns, formatCsv, probability } from "../render/index.js";
import { closing, INCOMPLETE, joined, small } from "../system/index.js";
import type { Spares } from "./spares.js";

const CSV_COLUMNS = ["name", "quantity", "rate", "expectedFailures", "spares", "sufficiency"] as const;

export function formatSpares(plan: Spares): string {
  const { items, fleet, hours, duty, operatingHours, confidence, complete, sufficiency } = plan;
  const running = [
    operatingHours === undefined ? "" : ` by the calendar (${figure(operatingHours)} operating h)`,
    duty < 1 ? `, running ${formatNumber(100 * duty)}% of the time` : "",
  ].join("");
  const rows = items.map((item) => [
    item.name,
    figure(item.quantity),
    small(item.rate),
    small(item.expectedFailures),
    `${item.complete ? "" : "at least "}${item.spares}`,
    item.complete ? probability(item.sufficiency) : "INCOMPLETE",
  ]);
  const header = ["item", "qty", "rate per 10^6 h", "expected failures", "spares", "chance of enough"];
  return joined(
    "\n\n",
    `Spares for a fleet of ${fleet} over ${figure(hours)} h${running}, at ${formatNumber(100 * confidence, 12)}% confidence for each item`,
    formatColumns([header, ...rows], "lrrrrr", "  "),
    complete && items.length > 1 && `The chance that no item runs out is ${probability(sufficiency)}.`,
    !complete && `INCOMPLETE. ${INCOMPLETE}`,
    ...closing(plan.notes, plan.handbooks),
  );
}

export function sparesCsv({ items }: Spares): string {
  const rows = items.map((item) => [...CSV_COLUMNS.map((column) => item[column]), String(item.complete)]);
  return formatCsv([[...CSV_COLUMNS, "complete"], ...rows]);
}
