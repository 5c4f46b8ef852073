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
  refuseIfAny,
  toProblem,
  toProblems,
} from "../core/index.js";

export const FOLDER = "tables/bom";
const CLUE_COLUMNS = ["pattern", "kind", "weight", "in?", "prefix?", "unless?"] as const;

/** Each table's columns. One with `?` may be left out. */
export const TABLES = {
  columns: ["header", "role", "unit?"],
  markers: ["pattern", "meaning", "in?", "prefix?", "unless?"],
  prefixes: CLUE_COLUMNS,
  descriptions: CLUE_COLUMNS,
  "part-numbers": CLUE_COLUMNS,
  footprints: CLUE_COLUMNS,
  values: CLUE_COLUMNS,
  kinds: ["kind", "model?", "inputs?", "pins?", "reason?", "stand_in?", "skip?"],
  inputs: ["kinds", "input", "notation?", "unit?", "pattern?", "in?", "unless?", "value?", "plausible?", "reason?"],
  packages: ["pattern", "pins?", "mounting?", "kinds?", "in?", "unless?"],
  "parts-count": ["model", "when?", "count_model", "inputs", "stand_in?"],
  board: ["mounting", "most_pins?", "description", "model", "inputs?", "reason?"],
} as const;

export type TableName = keyof typeof TABLES;

export interface Source {
  file: string;
  line: number;
  isExtension: boolean;
}

export interface TableRow extends Source {
  decimal: DecimalMark;
  cell(column: string): string;
  /** Reads a cell, and names its column in any refusal. */
  read<T>(column: string, reader: (text: string) => T): T;
}

export function cite({ file, line }: Source): string {
  return `${file}:${line}`;
}

export function listIn(cell: string): string[] {
  return cell === "" ? [] : cell.split("|").map((item) => item.trim());
}

export function oneOf<Choice extends string>(text: string, choices: readonly Choice[], what: string): Choice {
  const choice = choices.find((other) => other === text.toLowerCase());
  if (choice !== undefined) return choice;
  throw new PifactorError("unknown-key", `${quote(text)} is no ${what}. ${advise(text, choices)}`);
}

function filesOf({ catalog }: Handbook, table: TableName): [file: PackFile, isExtension: boolean][] {
  return catalog
    .namesIn(FOLDER, ".csv")
    .filter((name) => name === table || name.startsWith(`${table}.`))
    .map((name): [PackFile, boolean] => [catalog.file(FOLDER, name, ".csv", "unknown-table"), name !== table])
    .sort(([a, aExtends], [b, bExtends]) => Number(bExtends) - Number(aExtends) || a.depth - b.depth);
}

export function hasTable(handbook: Handbook, table: TableName): boolean {
  return filesOf(handbook, table).length > 0;
}

function rowsOf(file: PackFile, table: TableName, isExtension: boolean): TableRow[] {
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
  refuseIfAny(sheet.rows.flatMap(({ problem }) => problem ?? []));
  return sheet.rows.map(({ line, cells }): TableRow => {
    const cell = (column: string): string => cells[columns.get(column) ?? -1] ?? "";
    const read = <T>(column: string, reader: (text: string) => T): T => {
      try {
        return reader(cell(column));
      } catch (error) {
        if (error instanceof PifactorError) error.details.column = column;
        throw error;
      }
    };
    return { file: file.path, line, isExtension, decimal: sheet.decimal, cell, read };
  });
}

/** Makes something of each row. A fault goes into `problems`, so that one run finds them all. */
export function readTable<T>(
  handbook: Handbook,
  table: TableName,
  problems: Problem[],
  make: (row: TableRow) => T,
): T[] {
  const made: T[] = [];
  for (const [file, isExtension] of filesOf(handbook, table)) {
    try {
      for (const row of rowsOf(file, table, isExtension)) {
        try {
          made.push(make(row));
        } catch (error) {
          problems.push(toProblem(error, row));
        }
      }
    } catch (error) {
      problems.push(...toProblems(error, { file: file.path }));
    }
  }
  return made;
}

/** What `read` makes of a handbook's tables, refused if any has a fault. */
export function soundly<T>(handbook: Handbook, read: (handbook: Handbook, problems: Problem[]) => T): T {
  const problems: Problem[] = [];
  const made = read(handbook, problems);
  refuseIfAny(problems);
  return made;
}
