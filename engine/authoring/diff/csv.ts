/** The differences between two handbooks, for a spreadsheet: a row for each line of a list, or else for each change. */

import type { Value } from "../../core/index.js";
import { type CsvCell, formatCsv } from "../../render/index.js";
import { formatCause } from "./text.js";
import type { HandbookDiff } from "./types.js";

const cellOf = (value: Value | undefined): CsvCell => (typeof value === "boolean" ? String(value) : value);

function csvOf<Column extends string>(
  columns: readonly Column[],
  rows: readonly Partial<Record<Column, Value>>[],
): string {
  return formatCsv([[...columns], ...rows.map((row) => columns.map((column) => cellOf(row[column])))]);
}

export function diffCsv({ changes, remarks, parts }: HandbookDiff, showsAll = false): string {
  if (parts !== undefined) {
    const rows = parts.lines.map((line) => ({
      ...line,
      ref: line.refs.join(" "),
      causes: line.causes.map(formatCause).join("; "),
    }));
    return csvOf(["line", "ref", "model", "status", "before", "after", "percent", "causes", "reason"], rows);
  }
  const shown = showsAll ? [...changes, ...remarks] : changes;
  const rows = shown.map((change) => ({ ...change, models: change.models.join(" ") }));
  return csvOf(["file", "line", "kind", "action", "item", "column", "before", "after", "percent", "models"], rows);
}
