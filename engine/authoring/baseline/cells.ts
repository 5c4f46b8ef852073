/** The value cells that a handbook's models can look up, and lists of them by row. */
import { type Cell, definitionsOf, groupBy, type Lookup, type Model, type Value } from "../../core/index.js";
import { cellValue, meaningOf } from "../diff/cells.js";

export interface TableCell {
  lookup: Lookup;
  cell: Cell;
}

/** Some cells of one row. */
export interface RowCells {
  file: string;
  line: number;
  row: string;
  columns: string[];
}

const cellId = (table: string, line: number, column: string): string => `${table.toLowerCase()} ${line} ${column}`;

export const idOfCell = ({ lookup, cell }: TableCell): string => cellId(lookup.table.name, cell.row.line, cell.column);

/** A cell comes once for each lookup that has it. */
function cellsByLookup(model: Model): TableCell[] {
  return definitionsOf(model, "table").flatMap(({ lookup }) => lookup.cells.map((cell) => ({ lookup, cell })));
}

/** By `cellId`. */
export function cellsOf(models: readonly Model[]): Map<string, TableCell> {
  return new Map(models.flatMap(cellsByLookup).map((found) => [idOfCell(found), found]));
}

const rowKeysOf = ({ lookup, cell }: TableCell): string[] =>
  cell.keys.filter((_, axis) => !lookup.axes[axis]?.isAcross);

/** It stays the same when the rows are sorted, or the file is saved in another locale. */
export function nameOf(found: TableCell): string {
  const { name, sheet } = found.lookup.table;
  const spell = (text: string): string => meaningOf(text, sheet.decimal);
  return `${name.toLowerCase()}: ${rowKeysOf(found).map(spell).join(", ")}: ${spell(found.cell.column)}`;
}

/** By `nameOf`. A second cell with the same name, as under the text keys 1000 and 1e3, gets "#2" after it. */
export function namedCellsOf(model: Model): Map<string, TableCell> {
  const named = new Map<string, TableCell>();
  for (const [name, namesakes] of groupBy(cellsByLookup(model), nameOf)) {
    const distinct = [...groupBy(namesakes, idOfCell).values()];
    for (const [index, [found]] of distinct.entries()) named.set(index === 0 ? name : `${name}#${index + 1}`, found);
  }
  return named;
}

export function contentOf({ lookup: { table }, cell }: TableCell): Value {
  return cellValue(cell.row.cells[table.sheet.header.indexOf(cell.column)] ?? "", table.sheet.decimal);
}

export function placeOfCell(found: TableCell): Omit<RowCells, "columns"> {
  return { file: found.lookup.table.sheet.file, line: found.cell.row.line, row: rowKeysOf(found).join(", ") };
}

export function byRow(cells: Iterable<TableCell>): RowCells[] {
  const groups = groupBy(cells, ({ lookup, cell }) => `${lookup.table.sheet.file}:${cell.row.line}`);
  const rows = [...groups.values()].map((row) => ({
    ...placeOfCell(row[0]),
    columns: row.map(({ cell }) => cell.column),
  }));
  return rows.sort((a, b) => {
    if (a.file === b.file) return a.line - b.line;
    return a.file < b.file ? -1 : 1;
  });
}
