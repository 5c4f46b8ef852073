/** Figures, notes and tables that read the same in every analysis. */
import { ENVIRONMENT, formatNumber } from "../core/index.js";
import { type CsvCell, formatCsv, printable } from "../render/index.js";
import type { RateEstimate } from "./rates.js";

export const RATE_COLUMNS = ["failures", "hours", "lower", "rate", "upper", "upper60"] as const;

export const figure = (value: number | undefined, digits = 5): string =>
  value === undefined ? "" : formatNumber(value, digits);
export const percent = (share: number): string => `${formatNumber(100 * share)}%`;
export const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join("\n\n");
export const lines = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join("\n");

export function normalizedNote(factors: readonly string[] | undefined): string | undefined {
  return factors && printable(`Hours are multiplied by ${factors.join(" x ")}, so the rates hold where that is 1.`);
}

export function limitsNote(confidence: number): string {
  return `Limits are two-sided at ${percent(confidence)}: the ${percent((1 - confidence) / 2)} and ${percent((1 + confidence) / 2)} points.`;
}

export function rateCells({ failures, hours, lower, rate, upper }: RateEstimate): string[] {
  return [String(failures), figure(hours, 9), figure(lower), figure(rate), figure(upper)];
}

export function tabulate<Row>(rows: readonly Row[], columns: readonly (keyof Row & string)[]): string {
  return formatCsv([columns, ...rows.map((row) => columns.map((column) => row[column] as CsvCell))]);
}

/** A table of environment factors that a pack can take as it is. */
export function tabulateFactors(
  factors: readonly { environment: string; factor?: number }[],
  heading = "factor",
): string {
  const cellOf = (factor: number | undefined): CsvCell =>
    factor === undefined ? "N/A" : Number(factor.toPrecision(6));
  return formatCsv([
    [ENVIRONMENT, heading],
    ...factors.map(({ environment, factor }) => [environment, cellOf(factor)]),
  ]);
}
