/** The outcome of `check`, in a few lines for each handbook. */

import { listSome } from "../../core/index.js";
import { count, formatColumns, nameHandbook, printable } from "../../render/index.js";
import type { RowCells } from "../baseline/cells.js";
import type { BaselineReport, MovedResult } from "../baseline/compare.js";
import { formatMovement } from "../diff/text.js";
import type { CheckReport } from "./check.js";
import type { Coverage } from "./coverage.js";

const MOST_MOVED = 20;
const MOST_ROWS = 10;

function formatRows(heading: string, rows: readonly RowCells[], most = MOST_ROWS): string[] {
  if (rows.length === 0) return [];
  const lines = rows
    .slice(0, most)
    .map(({ file, line, row, columns }) => `${file}:${line}: ${row}: ${columns.join(", ")}`);
  if (rows.length > most) lines.push(`and ${count(rows.length - most, "more row")}`);
  return [`  ${heading}:`, ...lines.map((line) => printable(`    ${line}`))];
}

/** A value that is read from a cell comes first: it is the likeliest edit, and the rest follow from it. */
function rank({ value, line }: MovedResult): number {
  if (value === undefined) return 2;
  return line === undefined ? 1 : 0;
}

export function formatMoved(moved: readonly MovedResult[]): string[] {
  if (moved.length === 0) return [];
  const shown = moved.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_MOVED);
  const rows = shown.map(({ model, name, row, value, rate, file, line }) => [
    model,
    row === undefined ? name : `${name} (${row})`,
    value ? formatMovement(value, 6) : "the same",
    rate ? formatMovement(rate) : "",
    value ? [file, line].filter(Boolean).join(":") : "",
  ]);
  const more =
    moved.length > MOST_MOVED ? [`    and ${moved.length - MOST_MOVED} more; --format json lists them all`] : [];
  return [formatColumns([["model", "result", "value", "rate of the part", "from"], ...rows], "", "    "), ...more];
}

function formatBaseline(baseline: BaselineReport): string[] {
  const { state, of, results, moved, newRows, unreadable, editedModels, newModels, removedModels } = baseline;
  if (state === "none") return ["  No baseline. To catch any later edit, take a snapshot with --update-baseline."];
  if (results === 0 && state !== "own") return [];
  const models = (heading: string, ids: readonly string[]): string[] =>
    ids.length === 0 ? [] : [`  ${heading}: ${listSome(ids)}.`];
  const whose = state === "own" ? "Baseline" : `Baseline inherited from ${of}`;
  return [
    `  ${whose}: ${moved.length === 0 ? "none" : moved.length} of the snapshot's ${count(results, "result")} moved.`,
    ...formatMoved(moved),
    ...formatRows("Newer than the baseline", newRows),
    ...models("Edited, though no recorded result moved", editedModels),
    ...models("Models newer than the baseline", newModels),
    ...models("Models that are gone", removedModels),
    ...formatRows("Cells that no part can read", unreadable),
    ...(state === "own"
      ? []
      : ["  An inherited baseline never fails the check. To guard this revision, run --update-baseline."]),
  ];
}

function formatCoverage({ cells, reached, unreached }: Coverage): string[] {
  if (cells === 0) return [];
  const hint = reached < cells && unreached === undefined ? "; --coverage lists the rest" : "";
  return [
    `  Examples with a source reach ${reached} of ${count(cells, "cell")}${hint}.`,
    ...formatRows("Not reached", unreached ?? [], Number.POSITIVE_INFINITY),
  ];
}

function formatReport(report: CheckReport): string {
  const { handbook, models, tables, examples, modelsWithoutExample, problems } = report;
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const restated = examples.restated > 0 ? ` (${examples.restated} restated)` : "";
  const tested =
    modelsWithoutExample.length === 0
      ? "Every model has an example."
      : `No example: ${modelsWithoutExample.join(", ")}.`;
  return [
    printable(nameHandbook(handbook)),
    `  ${count(models, "model")}, ${count(tables, "table")}. ${examples.run - examples.failed} of ${count(examples.run, "example")} pass${restated}. ${tested}`,
    ...formatCoverage(report.coverage),
    ...formatBaseline(report.baseline),
    `  ${count(errors, "error")}, ${count(problems.length - errors, "warning")}.`,
  ].join("\n");
}

export function formatCheck(reports: readonly CheckReport[], passed: boolean): string {
  return [...reports.map(formatReport), passed ? "Check passed." : "Check failed."].join("\n");
}
