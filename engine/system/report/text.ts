/** A system's result for a terminal, and its blocks for a spreadsheet. */

import type { HandbookIdentity } from "../../core/index.js";
import { formatColumns, formatCsv, nameHandbook, printable } from "../../render/index.js";
import type { SystemResult } from "../result.js";
import { headlineOf, INCOMPLETE, joined, tablesOf } from "./tables.js";

const CSV_COLUMNS = [
  "id",
  "depth",
  "name",
  "kind",
  "quantity",
  "need",
  "complete",
  "reliability",
  "unreliability",
  "equivalentRate",
  "mttf",
  "availability",
  "unavailability",
  "importance",
  "birnbaum",
  "mttr",
  "testInterval",
  "source",
  "environment",
  "temperature",
  "duty",
  "mode",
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
    joined("\n", title, formatColumns([header, ...rows], align, "  ").replaceAll("\u00a0", " "), caption),
  );
  const figures = headlineOf(result).map(({ label, bound, value, note }) => [label, joined(" ", bound, value, note)]);
  const headline = `${printable(result.name)}\n${formatColumns(figures, "", "  ")}`;
  const incomplete = !result.complete && `INCOMPLETE. ${INCOMPLETE}`;
  const notes = result.notes.map(({ message }) => message);
  return joined("\n\n", headline, incomplete, ...tables, ...closing(notes, result.handbooks));
}

export function formatSystemCsv({ blocks }: SystemResult): string {
  const cell = (value: string | number | boolean | null | undefined): string | number | undefined =>
    typeof value === "boolean" ? String(value) : (value ?? undefined);
  return formatCsv([CSV_COLUMNS, ...blocks.map((block) => CSV_COLUMNS.map((column) => cell(block[column])))]);
}
