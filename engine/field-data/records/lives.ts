/** Life data: for each unit, its age when it failed or when watching it stopped. */
import { advise, PifactorError, quote, type SheetRow, sum } from "../../core/index.js";
import {
  badCell,
  countAt,
  findColumn,
  hoursAt,
  type RecordTable,
  readEach,
  requireColumn,
  textAt,
  UNITS,
  warnIfUnread,
} from "./table.js";

const MOST_UNITS = 1e6;
/** These could as well number the rows. */
const MAYBE_UNITS = ["number", "n", "no", "frequency", "freq"];
const STARTS = ["start", "last_seen_working", "last_seen", "last_inspection", "last_inspected"];
const FAILED = ["failed", "failure", "f"];
const SUSPENDED = ["suspended", "suspension", "s", "censored", "running", "survived"];
const YES = ["yes", "y", "true"];
const NO = ["no", "n", "false"];

export const LIFE_COLUMNS = ["hours", "status", "units", "failures"];

export interface Life {
  hours: number;
  failed: boolean;
}

function outcomeReader(table: RecordTable): (row: SheetRow) => boolean {
  const status = findColumn(table, "status");
  const failures = findColumn(table, "failures");
  if (status !== undefined) {
    return (row) => {
      const word = textAt(row, status).toLowerCase();
      if (FAILED.includes(word) || SUSPENDED.includes(word)) return FAILED.includes(word);
      const hint = /^[01]$/.test(word) ? ` If 1 is a failure, add --column ${quote(`${status.name}=failures`)}.` : "";
      const message = `${quote(word)} is not a status. ${advise(word, ["failed", "suspended"])}${hint}`;
      throw badCell(status, "unknown-key", message);
    };
  }
  if (failures !== undefined) {
    return (row) => {
      const answer = textAt(row, failures).toLowerCase();
      if (YES.includes(answer) || NO.includes(answer)) return YES.includes(answer);
      const count = countAt(table, row, failures);
      if (count <= 1) return count === 1;
      const message = `A row of life data is one age, with 1 for a failure or 0 for a suspension. If ${count} units failed at this very age, write 1 here and ${count} in a column "units". Hours summed over units can only give a constant rate: use estimate.`;
      throw badCell(failures, "not-life-data", message);
    };
  }
  if (table.columns.length === 1) return () => true;
  const message = `Nothing says which units failed. Add a column "status" with failed or suspended, or name one with --column.`;
  throw new PifactorError("missing-column", message, { file: table.file, line: table.headerLine });
}

export function readLives(table: RecordTable): Life[] {
  const hours = requireColumn(table, "hours");
  const units = UNITS.map((name) => findColumn(table, name)).find(Boolean);
  const hasFailed = outcomeReader(table);
  const ifCount = (name: string): string =>
    `Each row is taken as one unit. If this column counts units, add --column ${quote(`${name}=units`)}.`;
  if (units === undefined) warnIfUnread(table, MAYBE_UNITS, ifCount);
  const ifStart = "This column is not used: each failure is taken to have happened at its hours exactly.";
  warnIfUnread(table, STARTS, () => ifStart);
  const groups = readEach(table.file, table.rows, (row) => ({
    life: { hours: hoursAt(table, row, hours), failed: hasFailed(row) },
    count: units === undefined ? 1 : countAt(table, row, units),
  }));
  if (sum(groups.map(({ count }) => count)) > MOST_UNITS) {
    const message = `There are more units than the limit of ${MOST_UNITS}. Take a sample.`;
    throw new PifactorError("too-large", message, { file: table.file });
  }
  return groups.flatMap(({ life, count }) => Array<Life>(count).fill(life));
}
