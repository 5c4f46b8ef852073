/** A system's result for a terminal, and its blocks for a spreadsheet. */

import type { HandbookIdentity } from "../core/index.js";
import { formatColumns, formatCsv, nameHandbook, printable } from "../render/index.js";
import type { SystemResult } from "./result.js";
import { headlineOf, INCOMPLETE, tablesOf } from "./words.js";

const CSV_COLUMNS = [
  ...["id", "depth", "name", "kind", "quantity", "need", "complete", "reliability", "unreliability", "equivalentRate"],
  ...["mttf", "availability", "unavailability", "importance", "birnbaum", "mttr", "testInterval"],
  ...["source", "environment", "temperature", "duty", "mode"],
] as const;

/** The last paragraphs of a report. */
export function closing(notes: readonly string[], handbooks: readonly HandbookIdentity[]): string[] {
  return [
    notes.length === 0 ? "" : `Notes\n${notes.map((note) => `  - ${printable(note)}`).join("\n")}`,
    handbooks.map((handbook) => printable(`Handbook ${nameHandbook(handbook)}`)).join("\n"),
  ].filter(Boolean);
}

export function formatSystem(result: SystemResult): string {
  const tables = tablesOf(result).map(({ title, header, rows, align, caption }) =>
    [title, formatColumns([header, ...rows], align, "  ").replaceAll("\u00a0", " "), caption]
      .filter(Boolean)
      .join("\n"),
  );
  const figures = headlineOf(result).map(({ label, bound, value, note }) => [
    label,
    [bound, value, note].filter(Boolean).join(" "),
  ]);
  return [
    `${printable(result.name)}\n${formatColumns(figures, "", "  ")}`,
    !result.complete && `INCOMPLETE. ${INCOMPLETE}`,
    ...tables,
    ...closing(
      result.notes.map(({ message }) => message),
      result.handbooks,
    ),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function formatSystemCsv({ blocks }: SystemResult): string {
  const cell = (value: string | number | boolean | null | undefined): string | number | undefined =>
    typeof value === "boolean" ? String(value) : (value ?? undefined);
  return formatCsv([CSV_COLUMNS, ...blocks.map((block) => CSV_COLUMNS.map((column) => cell(block[column])))]);
}
