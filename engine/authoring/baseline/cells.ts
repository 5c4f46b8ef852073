/** The value cells that a handbook's models can look up, and lists of them by row. */
import type { Cell, Lookup, Model, Value } from "../../core/index.js";
import { cellValue, meaningOf } from "../diff/cells.js";
import { cellId } from "./observe.js";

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

export function lookupsOf({ definitions }: Model): Lookup[] {
  return definitions.flatMap(({ read }) => read?.lookup ?? []);
}

/** By `cellId`. */
export function cellsOf(models: readonly Model[]): Map<string, TableCell> {
  const cells = new Map<string, TableCell>();
  for (const lookup of models.flatMap(lookupsOf)) {
    for (const cell of lookup.cells) cells.set(cellId(lookup, cell), { lookup, cell });
  }
  return cells;
}

const rowKeysOf = ({ lookup, cell }: TableCell): string[] =>
  cell.keys.filter((_, axis) => !lookup.axes[axis]?.isAcross);

/** It stays the same when the rows are sorted, or the file is saved in another locale. */
export function nameOf(found: TableCell): string {
  const { name, sheet } = found.lookup.table;
  const spell = (text: string): string => meaningOf(text, sheet.decimal);
  return `${name.toLowerCase()}: ${rowKeysOf(found).map(spell).join(", ")}: ${spell(found.cell.column)}`;
}

export function contentOf({ lookup: { table }, cell }: TableCell): Value {
  return cellValue(cell.row.cells[table.sheet.header.indexOf(cell.column)] ?? "", table.sheet.decimal);
}

export function byRow(cells: Iterable<TableCell>): RowCells[] {
  const rows = new Map<string, RowCells>();
  for (const found of cells) {
    const [file, line] = [found.lookup.table.sheet.file, found.cell.row.line];
    const row = rows.get(`${file}:${line}`) ?? { file, line, row: rowKeysOf(found).join(", "), columns: [] };
    rows.set(`${file}:${line}`, row);
    row.columns.push(found.cell.column);
  }
  return [...rows.values()].sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line);
}
