/** The results of the statistics commands, for a spreadsheet. */

import { type CsvCell, formatCsv } from "../render/index.js";
import type { AssemblyFactors } from "./assembly.js";
import type { StressFactors } from "./environment.js";
import type { Estimate } from "./estimate.js";
import type { Validation } from "./validation.js";

const RATE_COLUMNS = ["failures", "hours", "lower", "rate", "upper", "upper60"] as const;

function tabulate<Row>(rows: readonly Row[], columns: readonly (keyof Row & string)[]): string {
  return formatCsv([columns, ...rows.map((row) => columns.map((column) => row[column] as CsvCell))]);
}

export function tabulateEstimate(estimate: Estimate): string {
  return tabulate(estimate.groups ?? [{ ...estimate, name: "all" }], ["name", "records", ...RATE_COLUMNS]);
}

export function tabulateValidation({ records }: Validation): string {
  return tabulate(records, ["name", ...RATE_COLUMNS, "predicted", "expectedFailures", "verdict"]);
}

/** A table that a pack can take as it is. */
export function tabulateFactors({ factors }: StressFactors | AssemblyFactors, column: string): string {
  return formatCsv([
    ["environment", column],
    ...factors.map(({ environment, factor }) => [
      environment,
      factor === undefined ? "N/A" : Number(factor.toPrecision(6)),
    ]),
  ]);
}
