/** The differences between two handbooks, for a spreadsheet: a row for each line of a list, or else for each change. */

import type { Value } from "../../core/index.js";
import { type CsvCell, formatCsv } from "../../render/index.js";
import { formatCause } from "./text.js";
import type { HandbookDiff } from "./types.js";

const cellOf = (value: Value | undefined): CsvCell => (typeof value === "boolean" ? String(value) : value);

export function diffCsv({ changes, remarks, parts }: HandbookDiff, showsAll = false): string {
  if (parts !== undefined) {
    return formatCsv([
      ["line", "ref", "model", "status", "before", "after", "percent", "causes", "reason"],
      ...parts.lines.map(({ line, refs, model, status, before, after, percent, causes, reason }) => [
        ...[line, refs.join(" "), model, status, before, after, percent],
        ...[causes.map(formatCause).join("; "), reason],
      ]),
    ]);
  }
  return formatCsv([
    ["file", "line", "kind", "action", "item", "column", "before", "after", "percent", "models"],
    ...[...changes, ...(showsAll ? remarks : [])].map((change) => [
      ...[change.file, change.line, change.kind, change.action, change.item, change.column],
      ...[cellOf(change.before), cellOf(change.after), change.percent, change.models.join(" ")],
    ]),
  ]);
}
