/** One way of reading a table: its key axes and value cells, indexed once. Every bad cell is reported, not just the first. */
import { errorAt, PifactorError, type Problem, toProblem } from "../errors.js";
import type { Register, Symbols } from "../evaluator/registers.js";
import { readNumber, withoutFloatNoise } from "../numbers.js";
import type { Sheet, SheetRow } from "../sheet.js";
import type { DefinitionFields, Evidence, Value, ValueType } from "../spec.js";
import { quote } from "../suggest.js";
import { alternativesOf, contains, foldKey, type Interval, overlap, readInterval, readTruth } from "./keys.js";
import { columnOf, evidenceOf, findColumn, MOST_TABLE_CELLS, type Table } from "./table.js";

export interface Axis {
  /** The key column, or the name whose value picks a grid's column. */
  name: string;
  /** Its keys are the headers of a grid. */
  isAcross: boolean;
  type: ValueType;
  /** The key is worked out, so it may carry rounding noise. */
  isComputed: boolean;
  /** Holds the key's value during an evaluation. */
  register: Register;
}

export interface Cell {
  /** Undefined for N/A. */
  value: number | undefined;
  row: SheetRow;
  column: string;
  /** As written, one for each axis. */
  keys: string[];
  description: string | undefined;
  evidence: Evidence | undefined;
  /** What the sources say of this cell in particular. */
  notes: string[];
}

export interface Entry {
  /** One for each number axis. */
  bands: Interval[];
  cell: Cell;
}

/** Text keys lead through `next`, by symbol number, to the entries that are then told apart by their bands. */
export interface Branch {
  next: (Branch | undefined)[];
  entries: Entry[];
}

export interface Lookup {
  table: Table;
  spec: DefinitionFields;
  axes: Axis[];
  textAxes: Axis[];
  numberAxes: Axis[];
  cells: Cell[];
  root: Branch;
}

export interface LookupRequest {
  table: Table;
  spec: DefinitionFields;
  axes: Axis[];
  valueColumn: string;
  isText: boolean;
  symbols: Symbols;
  problems: Problem[];
}

/** These are searched one by one for each part. */
const MOST_BANDS = 5000;
const FOR_PEOPLE = ["description", "note", "notes"];

/** The key columns, each with the expression that is looked up in it. */
export function keysOf({ by = [] }: DefinitionFields): { column: string; value: Value }[] {
  return by.map((key) => (typeof key === "string" ? { column: key, value: key } : key));
}

/** The positions of a grid's value columns. */
export function gridColumns(sheet: Sheet, spec: DefinitionFields): number[] {
  if (spec.columns !== undefined) return spec.columns.map((name) => columnOf(sheet, name));
  const names = [...keysOf(spec).map(({ column }) => column), ...FOR_PEOPLE];
  const taken = names.map((name) => findColumn(sheet, name));
  return [...sheet.header.keys()].filter((index) => !taken.includes(index) && sheet.header[index] !== "");
}

function readValue({ table, isText, symbols }: LookupRequest, text: string, keys: string[]): number | undefined {
  if (text.toUpperCase() === "N/A") return undefined;
  const value = isText && text !== "" ? symbols.add(text) : readNumber(text, table.sheet.decimal);
  if (value !== undefined) return value;
  const found = text === "" ? "the cell is empty" : `${quote(text)} is not a number`;
  const advice = `Write ${isText ? "a value" : "a number such as 2.1"}, or N/A.`;
  const source = table.about === undefined ? "" : ` The source is ${table.about.source}.`;
  throw new PifactorError("bad-number", `In row ${quote(keys.join(", "))}, ${found}. ${advice}${source}`);
}

function readKey({ table, symbols }: LookupRequest, axis: Axis, text: string): number | Interval {
  if (text === "") throw new PifactorError("bad-key", "The key is empty. Fill it in, or delete the row.");
  if (axis.type === "text") return symbols.add(text);
  const band = readInterval(axis.type === "boolean" ? String(readTruth(text)) : text, table.sheet.decimal);
  if (band !== undefined) return band;
  const wanted = axis.type === "boolean" ? "true or false" : "a number or an interval such as (0, 10]";
  throw new PifactorError("bad-key", `${quote(text)} cannot be a key of ${axis.name}. Write ${wanted}.`);
}

function insert(branch: Branch, keys: readonly (number | Interval)[], cell: Cell): void {
  let current = branch;
  for (const key of keys) {
    if (typeof key !== "number") continue;
    current.next[key] ??= { next: [], entries: [] };
    current = current.next[key];
  }
  current.entries.push({ bands: keys.filter((key) => typeof key !== "number"), cell });
}

export function* leavesOf(branch: Branch): Generator<Entry[]> {
  if (branch.entries.length > 0) yield branch.entries;
  for (const next of branch.next) if (next !== undefined) yield* leavesOf(next);
}

function reportClash(entries: Entry[], { table, problems }: LookupRequest): void {
  if (entries.length > MOST_BANDS) {
    const message = `More than ${MOST_BANDS} rows differ only in their numbers, or not at all. Thin the table out.`;
    throw new PifactorError("too-large", message, { file: table.sheet.file, line: table.sheet.headerLine });
  }
  entries.sort((a, b) => Math.sign((a.bands[0]?.low ?? 0) - (b.bands[0]?.low ?? 0)) || 0);
  for (const [index, entry] of entries.entries()) {
    for (let later = index + 1; later < entries.length; later++) {
      const other = entries[later] as Entry;
      if ((other.bands[0]?.low ?? 0) > (entry.bands[0]?.high ?? 0)) break;
      if (!entry.bands.every((band, axis) => overlap(band, other.bands[axis] as Interval))) continue;
      const [first, second] = [entry.cell, other.cell].sort((a, b) => a.row.line - b.row.line) as [Cell, Cell];
      const firstKey = quote(first.keys.join(", "));
      const secondKey = quote(second.keys.join(", "));
      const isSame = entry.bands.every(({ low, high }) => low === high) || foldKey(firstKey) === foldKey(secondKey);
      const message = isSame
        ? `The key ${secondKey} is also on line ${first.row.line}. Keep one of the two.`
        : `${secondKey} overlaps ${firstKey} on line ${first.row.line}. Move an edge, or exclude it with ( or ).`;
      const code = isSame ? "duplicate-key" : "overlapping-bands";
      problems.push(errorAt(code, message, { file: table.sheet.file, line: second.row.line }));
      break;
    }
  }
}

export function buildLookup(request: LookupRequest): Lookup {
  const { table, spec, axes, problems } = request;
  const { sheet } = table;
  const keyColumns = axes.map((axis) => (axis.isAcross ? -1 : columnOf(sheet, axis.name)));
  const valueColumns = spec.columnBy === undefined ? [columnOf(sheet, request.valueColumn)] : gridColumns(sheet, spec);
  const description = findColumn(sheet, "description");
  const root: Branch = { next: [], entries: [] };
  const cells: Cell[] = [];
  const attempt = <T>(line: number, column: string, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      problems.push(toProblem(error, { file: sheet.file, line, column }));
      return undefined;
    }
  };

  let count = 0;
  for (const row of sheet.rows) {
    if (row.problem !== undefined) problems.push(row.problem);
    for (const index of valueColumns) {
      const column = sheet.header[index] as string;
      const keys = keyColumns.map((key) => row.cells[key] ?? column);
      const alternatives = keys.map(alternativesOf);
      count += alternatives.reduce((product, { length }) => product * length, 1);
      if (count > MOST_TABLE_CELLS) {
        const message = `The table has more than ${MOST_TABLE_CELLS} values. Split it.`;
        throw new PifactorError("too-large", message, { file: sheet.file, line: row.line });
      }
      const value = attempt(row.line, column, () => readValue(request, row.cells[index] ?? "", keys));
      const { evidence, notes } = evidenceOf(table, row, column);
      const cell: Cell = { value, row, column, keys, description: row.cells[description], evidence, notes };
      cells.push(cell);
      let combinations: (number | Interval)[][] = [[]];
      for (const [position, axis] of axes.entries()) {
        const read = (): (number | Interval)[] =>
          (alternatives[position] ?? []).map((key) => readKey(request, axis, key));
        const options = attempt(axis.isAcross ? sheet.headerLine : row.line, axis.name, read) ?? [];
        combinations = combinations.flatMap((combination) => options.map((option) => [...combination, option]));
      }
      for (const combination of combinations) insert(root, combination, cell);
    }
  }
  if (cells.length === 0) {
    throw new PifactorError("empty-table", "The table has no values. Add rows.", { file: sheet.file, line: 1 });
  }
  for (const entries of leavesOf(root)) reportClash(entries, request);
  const textAxes = axes.filter(({ type }) => type === "text");
  return { table, spec, axes, textAxes, numberAxes: axes.filter(({ type }) => type !== "text"), cells, root };
}

/** The entries whose text keys match the registers. */
export function entriesFor({ textAxes, root }: Lookup): Entry[] {
  let branch: Branch | undefined = root;
  for (const { register } of textAxes) branch = branch?.next[register.value | 0];
  return branch?.entries ?? [];
}

export function keyOn({ register, isComputed }: Axis): number {
  return isComputed ? withoutFloatNoise(register.value) : register.value;
}

export function findCell(lookup: Lookup): Cell | undefined {
  const { numberAxes } = lookup;
  for (const { bands, cell } of entriesFor(lookup)) {
    let axis = 0;
    while (axis < bands.length && contains(bands[axis] as Interval, keyOn(numberAxes[axis] as Axis))) axis++;
    if (axis === bands.length) return cell;
  }
  return undefined;
}
