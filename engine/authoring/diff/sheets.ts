/** Compares two tables. Rows are matched by their keys and columns by their names, wherever they stand. */
import { foldKey, groupBy, type Sheet, type SheetRow } from "../../core/index.js";
import { cellValue, meaningOf } from "./cells.js";
import { movementOf } from "./movement.js";
import type { Change } from "./types.js";

type SheetChange = Omit<Change, "file" | "models">;

/** A sheet whose cells are found by the folded name of their column. */
class Side {
  readonly sheet: Sheet;
  readonly columns = new Map<string, number>();

  constructor(sheet: Sheet) {
    this.sheet = sheet;
    for (const [index, title] of sheet.header.entries()) {
      const name = meaningOf(title, sheet.decimal);
      if (title !== "") this.columns.set(this.columns.has(name) ? `${name} ${index}` : name, index);
    }
  }

  title(column: string): string {
    return this.sheet.header[this.columns.get(column) as number] as string;
  }

  text(row: SheetRow, column: string): string {
    return row.cells[this.columns.get(column) as number] ?? "";
  }

  meaning(row: SheetRow, columns: readonly string[]): string {
    return columns.map((column) => meaningOf(this.text(row, column), this.sheet.decimal)).join("\0");
  }

  label(row: SheetRow, keys: readonly string[]): string {
    return keys.map((column) => this.text(row, column)).join(", ");
  }

  summary(row: SheetRow, keys: readonly string[]): string {
    const others = [...this.columns.keys()].filter((column) => !keys.includes(column) && this.text(row, column) !== "");
    return others.map((column) => `${this.title(column)} = ${this.text(row, column)}`).join(", ");
  }

  isKeyedBy(columns: readonly string[]): boolean {
    return new Set(this.sheet.rows.map((row) => this.meaning(row, columns))).size === this.sheet.rows.length;
  }
}

/** For a table that no model reads: as few leading columns as tell its rows apart. */
function leadingKeys(sides: readonly Side[], common: readonly string[]): string[] {
  const last = common.findIndex((_, index) => sides.every((side) => side.isKeyedBy(common.slice(0, index + 1))));
  return last < 0 ? [...common] : common.slice(0, last + 1);
}

/** Takes the rows that agree in `columns` out of both sets, and returns them in pairs. */
function takePairs(
  [a, b]: readonly [Side, Side],
  [olds, news]: readonly [Set<SheetRow>, Set<SheetRow>],
  columns: readonly string[],
): [SheetRow, SheetRow][] {
  const waiting = groupBy(olds, (row) => a.meaning(row, columns));
  return [...news].flatMap((row): [SheetRow, SheetRow][] => {
    const old = waiting.get(b.meaning(row, columns))?.shift();
    if (old === undefined) return [];
    olds.delete(old);
    news.delete(row);
    return [[old, row]];
  });
}

/** `isOrdered` is for a table of rules, where the first row that matches wins. */
export function diffSheets(
  before: Sheet,
  after: Sheet,
  keyColumns: readonly string[],
  isOrdered: boolean,
): SheetChange[] {
  const sides = [new Side(before), new Side(after)] as const;
  const [a, b] = sides;
  const common = [...b.columns.keys()].filter((column) => a.columns.has(column));
  const named = common.filter((column) => keyColumns.includes(foldKey(column)));
  const keys = named.length > 0 ? named : leadingKeys(sides, common);
  const values = common.filter((column) => !keys.includes(column));
  const left = [new Set(before.rows), new Set(after.rows)] as const;
  const changes: SheetChange[] = [];

  const same = takePairs(sides, left, common);
  const edited = takePairs(sides, left, keys);
  const kept = isOrdered ? [...same, ...edited].sort(([, one], [, other]) => one.line - other.line) : [];
  const [, displaced] = kept.find(([old], index) => old.line > (kept[index + 1]?.[0].line ?? Infinity)) ?? [];
  if (displaced !== undefined) changes.push({ kind: "order", action: "changed", line: displaced.line });
  for (const [old, row] of edited) {
    for (const column of values.filter((name) => a.meaning(old, [name]) !== b.meaning(row, [name]))) {
      changes.push({
        kind: "cell",
        action: "changed",
        item: b.label(row, keys),
        column: b.title(column),
        line: row.line,
        ...movementOf(cellValue(a.text(old, column), before.decimal), cellValue(b.text(row, column), after.decimal)),
      });
    }
  }
  // The same values under another key: a band's edge has moved, or a choice has another name.
  for (const [old, row] of values.length > 0 ? takePairs(sides, left, values) : []) {
    const item = b.label(row, keys);
    changes.push({ kind: "key", action: "changed", item, line: row.line, before: a.label(old, keys), after: item });
  }
  for (const [side, rows, action, field] of [
    [a, left[0], "removed", "before"],
    [b, left[1], "added", "after"],
  ] as const) {
    for (const row of rows) {
      const item = side.label(row, keys.length > 0 ? keys : [...side.columns.keys()].slice(0, 1));
      changes.push({ kind: "row", action, item, line: row.line, [field]: side.summary(row, keys) });
    }
    for (const column of [...side.columns.keys()].filter((name) => !common.includes(name))) {
      changes.push({ kind: "column", action, column: side.title(column), line: side.sheet.headerLine });
    }
  }
  return changes;
}
