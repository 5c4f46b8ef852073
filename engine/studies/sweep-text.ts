/** A sweep as a table, for a terminal or a spreadsheet. */

import { formatColumns, formatCsv } from "../render/index.js";
import { closing, large, nearOne, small } from "../system/index.js";
import type { Sweep, SweepPoint } from "./sweep.js";

export const FIGURES = ["rate", "mtbf", "reliability", "unreliability", "availability", "unavailability"] as const;
export type SweepFigure = (typeof FIGURES)[number];

const hasOperatingHours = ({ points }: Sweep): boolean => points.some(({ operatingMtbf }) => operatingMtbf);

export function titleOf(figure: SweepFigure, sweep: Sweep): string {
  const isList = sweep.subject === "list";
  const hours = hasOperatingHours(sweep) ? "calendar h" : "h";
  if (figure === "rate") return `${isList ? "rate" : "equivalent rate"} per 10^6 ${hours}`;
  if (figure === "mtbf") return `${isList ? "MTBF" : "MTTF"}, ${hours}`;
  return figure;
}

export function figuresIn({ points }: Sweep): SweepFigure[] {
  return FIGURES.filter((figure) => points.some((point) => typeof point[figure] === "number"));
}

export function cellOf(point: SweepPoint, figure: SweepFigure): string {
  const value = point[figure];
  if (typeof value !== "number") return "-";
  if (figure === "reliability") return nearOne(value, point.unreliability ?? 0);
  if (figure === "availability") return nearOne(value, point.unavailability ?? 0);
  return figure === "mtbf" ? large(value) : small(value);
}

export function formatSweep(sweep: Sweep): string {
  const names = sweep.variables.map(({ name }) => name);
  const figures = figuresIn(sweep);
  const operating = hasOperatingHours(sweep) ? [titleOf("mtbf", sweep).replace("calendar", "operating")] : [];
  const rows = sweep.points.map((point) => [
    ...names.map((name) => String(point.values[name])),
    ...figures.map((figure) => cellOf(point, figure)),
    ...operating.map(() => (point.operatingMtbf ? large(point.operatingMtbf) : "-")),
    point.complete ? "" : "INCOMPLETE",
  ]);
  const header = [...names, ...figures.map((figure) => titleOf(figure, sweep)), ...operating];
  const incomplete = sweep.complete ? [] : ["At an incomplete point some parts have no rate, so the truth is worse."];
  return [
    formatColumns([header, ...rows], "l".repeat(names.length) + "r".repeat(header.length - names.length)),
    ...closing([...incomplete, ...sweep.notes], sweep.handbooks),
  ].join("\n\n");
}

export function sweepCsv(sweep: Sweep): string {
  const names = sweep.variables.map(({ name }) => name);
  const figures = figuresIn(sweep);
  const operating = hasOperatingHours(sweep) ? ["operatingMtbf"] : [];
  const rows = sweep.points.map((point) => [
    ...names.map((name) => point.values[name]),
    ...figures.map((figure) => point[figure] ?? undefined),
    String(point.complete),
    ...operating.map(() => point.operatingMtbf ?? undefined),
  ]);
  return formatCsv([[...names, ...figures, "complete", ...operating], ...rows]);
}
