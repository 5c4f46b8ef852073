/** Keeps the records that meet conditions such as `type!=cw`, `site=north,south` or `hours>=5000`. */
import { advise, PifactorError, quote, readNumber, type SheetRow } from "../../core/index.js";
import { cellAt, numberAt, type RecordColumn, type RecordTable, readEach, requireColumn } from "./table.js";

const CONDITION = /^([^!<>=]+)(!=|<=|>=|==?|<|>)(.*)$/s;

type RowTest = (row: SheetRow) => boolean;

function matches(table: RecordTable, column: RecordColumn, list: string): RowTest {
  const same = (cell: string, value: string): boolean => {
    if (cell.toLowerCase() === value.toLowerCase()) return true;
    const number = value.includes(",") ? undefined : readNumber(value);
    return number !== undefined && number === Number(cell.replace(table.decimal, ".") || Number.NaN);
  };
  const cells = [...new Set(table.rows.map((row) => cellAt(row, column)))];
  const occurs = (value: string): boolean => cells.some((cell) => same(cell, value));
  const values = occurs(list) ? [list] : list.split(",").map((value) => value.trim());
  // A misspelt value would silently keep everything, or nothing.
  const unknown = values.find((value) => value !== "" && !occurs(value));
  if (unknown !== undefined) {
    const message = `No record has ${quote(unknown)} here. ${advise(unknown, cells.filter(Boolean))}`;
    throw new PifactorError("unknown-key", message, { file: table.file, column: column.name });
  }
  return (row) => values.some((value) => same(cellAt(row, column), value));
}

function testOf(table: RecordTable, condition: string): RowTest {
  const [, name, operator = "", value = ""] = CONDITION.exec(condition) ?? [];
  const isOrder = /[<>]/.test(operator);
  const bound = isOrder ? readNumber(value.trim()) : 0;
  if (name === undefined || bound === undefined) {
    const message = `Cannot read the condition ${quote(condition)}. Write COLUMN=VALUE or COLUMN!=VALUE, or compare with a bare number by <, <=, > or >=.`;
    throw new PifactorError("bad-condition", message);
  }
  const column = requireColumn(table, name.trim());
  if (!isOrder) {
    const test = matches(table, column, value.trim());
    return operator === "!=" ? (row) => !test(row) : test;
  }
  return (row) => {
    const number = numberAt(table, row, column);
    if (number === bound) return operator.endsWith("=");
    return operator.startsWith("<") ? number < bound : number > bound;
  };
}

/** The conditions are tested in order, so `power!=` can set the empty cells aside before `power>5`. */
export function filterRows(table: RecordTable): SheetRow[] {
  const tests = table.where.map((condition) => testOf(table, condition));
  const isKept = readEach(table.file, table.rows, (row) => tests.every((test) => test(row)));
  const rows = table.rows.filter((_, index) => isKept[index]);
  if (rows.length > 0) return rows;
  throw new PifactorError("no-records", "No record meets every --where condition.", { file: table.file });
}
