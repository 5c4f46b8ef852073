/** The rows of a handbook's tables/bom/*.csv. `<table>.<anything>.csv` extends a table, and its rows come first. */
import {
  advise,
  columnOf,
  type DecimalMark,
  findColumn,
  type Handbook,
  type PackFile,
  PifactorError,
  type Problem,
  quote,
  readNumber,
  refuseIfAny,
  type Sheet,
  type SheetRow,
  toProblem,
  toProblems,
} from "../core/index.js";

export const FOLDER = "tables/bom";
const CLUE_COLUMNS = ["pattern", "kind", "weight", "in?", "prefix?", "unless?", "group?"] as const;
const VALUE_COLUMNS = ["notation?", "unit?", "pattern?", "in?", "unless?", "when?", "value?", "plausible?", "reason?"];

/** Each table's columns. One with `?` may be left out. */
export const TABLES = {
  columns: ["header", "role", "unit?", "group?"],
  markers: ["pattern", "meaning", "in?", "prefix?", "unless?", "group?"],
  prefixes: CLUE_COLUMNS,
  descriptions: CLUE_COLUMNS,
  "part-numbers": CLUE_COLUMNS,
  footprints: CLUE_COLUMNS,
  values: CLUE_COLUMNS,
  compatible: ["pattern", "kinds", "in"],
  families: ["kind", "class?", "like?", "pins?", "skip?", "doubt?", "or?"],
  packages: ["pattern", "pins?", "mounting?", "kinds?", "in?", "unless?", "group?"],
  facts: ["kinds", "fact", ...VALUE_COLUMNS],
  kinds: ["kind", "model?", "inputs?", "pins?", "reason?", "stand_in?", "skip?"],
  inputs: ["kinds", "input", ...VALUE_COLUMNS],
  "parts-count": ["model", "when?", "count_model", "inputs", "stand_in?"],
  board: ["mounting", "most_pins?", "description", "model", "inputs?", "reason?"],
  weights: ["name", "value"],
} as const;

type TableName = keyof typeof TABLES;

export class RuleRow {
  readonly file: string;
  readonly line: number;
  readonly decimal: DecimalMark;
  readonly isExtension: boolean;
  readonly isBorrowed: boolean;
  private readonly cells: readonly string[];
  private readonly columns: ReadonlyMap<string, number>;

  constructor(sheet: Sheet, { line, cells }: SheetRow, columns: ReadonlyMap<string, number>, from: RuleFile) {
    this.file = sheet.file;
    this.line = line;
    this.decimal = sheet.decimal;
    this.isExtension = from.isExtension;
    this.isBorrowed = from.file.borrowedFrom !== undefined;
    this.cells = cells;
    this.columns = columns;
  }

  cell(column: string): string {
    const index = this.columns.get(column) ?? -1;
    return index < 0 ? "" : (this.cells[index] as string);
  }

  /** Reads a cell, and names its column in any refusal. */
  read<T>(column: string, reader: (text: string) => T): T {
    try {
      return reader(this.cell(column));
    } catch (error) {
      if (error instanceof PifactorError) error.details.column = column;
      throw error;
    }
  }

  amount(column: string, number: "number" | "whole number" = "number"): number {
    return this.read(column, (cell) => {
      const amount = readNumber(cell, this.decimal) ?? -1;
      if (amount >= 0 && (number === "number" || Number.isInteger(amount))) return amount;
      throw new PifactorError("bad-number", `${quote(cell)} is not a ${number}, 0 or more.`);
    });
  }

  /** A refusal goes into `problems`, so that one run finds them all. */
  attempt(problems: Problem[], work: () => void): void {
    try {
      work();
    } catch (error) {
      problems.push(toProblem(error, this));
    }
  }

  cite(): string {
    return `${this.file}:${this.line}`;
  }
}

export function listIn(cell: string): string[] {
  return cell === "" ? [] : cell.trim().split(/\s*\|\s*/);
}

export function oneOf<Choice extends string>(text: string, choices: readonly Choice[], what: string): Choice {
  const choice = choices.find((other) => other === text.toLowerCase());
  if (choice !== undefined) return choice;
  throw new PifactorError("unknown-key", `${quote(text)} is no ${what}. ${advise(text, choices)}`);
}

export function refuseRepeat(name: string, row: RuleRow, earlier: RuleRow | undefined): void {
  if (earlier?.file === row.file)
    throw new PifactorError("duplicate-key", `${quote(name)} is also on line ${earlier.line}. Keep one.`);
}

/** Rows of one `group` that follow each other rank as one row. */
export function isSameGroup(row: RuleRow, above: RuleRow | undefined): boolean {
  const group = row.cell("group");
  return group !== "" && group === above?.cell("group") && row.file === above.file;
}

interface RuleFile {
  file: PackFile;
  isExtension: boolean;
}

/** The extensions, the nearest handbook's first, and then the table itself. */
function filesOf({ catalog }: Handbook, table: TableName): RuleFile[] {
  const names = catalog.namesIn(FOLDER, ".csv");
  const open = (name: string): RuleFile => ({
    file: catalog.file(FOLDER, name, ".csv", "unknown-table"),
    isExtension: name !== table,
  });
  const extensions = names.filter((name) => name.startsWith(`${table}.`)).map(open);
  extensions.sort((a, b) => a.file.depth - b.file.depth);
  return names.includes(table) ? [...extensions, open(table)] : extensions;
}

export function hasTable(handbook: Handbook, table: TableName): boolean {
  return filesOf(handbook, table).length > 0;
}

function rowsOf(from: RuleFile, table: TableName): RuleRow[] {
  const { file } = from;
  const sheet = file.sheet();
  const columns = new Map(
    TABLES[table].map((name) =>
      name.endsWith("?") ? [name.slice(0, -1), findColumn(sheet, name.slice(0, -1))] : [name, columnOf(sheet, name)],
    ),
  );
  const known = [...columns.keys(), "note"];
  const stray = sheet.header.find((name) => !known.includes(name.toLowerCase()) && !name.startsWith("#"));
  if (stray !== undefined) {
    const message = `The table ${table} has no column ${quote(stray)}. ${advise(stray, known)}`;
    throw new PifactorError("unknown-column", message, { file: file.path, line: sheet.headerLine });
  }
  refuseIfAny(sheet.rows.filter((row) => row.problem).map((row) => row.problem as Problem));
  return sheet.rows.map((row) => new RuleRow(sheet, row, columns, from));
}

/** Makes something of each row that has no fault. */
export function readTable<T>(
  handbook: Handbook,
  table: TableName,
  problems: Problem[],
  make: (row: RuleRow) => T,
): T[] {
  const made: T[] = [];
  for (const found of filesOf(handbook, table)) {
    try {
      for (const row of rowsOf(found, table)) row.attempt(problems, () => made.push(make(row)));
    } catch (error) {
      problems.push(...toProblems(error, { file: found.file.path }));
    }
  }
  return made;
}

/** What `read` makes of a handbook's tables, refused if any has a fault. */
export function readOrRefuse<T>(handbook: Handbook, read: (handbook: Handbook, problems: Problem[]) => T): T {
  const problems: Problem[] = [];
  const made = read(handbook, problems);
  refuseIfAny(problems);
  return made;
}
