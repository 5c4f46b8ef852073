/** Keeps the page's size bounded, and says what was left out. */
import { listSome } from "../../../core/index.js";
import { figure } from "../../../render/index.js";
import { type Column, type Content, note, type Row, table } from "../../../render/page/index.js";

const MOST_ROWS = 200;

export const text = (title: string): Column => ({ title });
export const number = (title: string): Column => ({ title, isNumber: true });

export function lineNumbers(lines: readonly number[]): string {
  return listSome(lines.map(String), 6);
}

/** Nothing, if there are no items. */
export function boundedTable<Item>(
  heads: readonly Column[],
  items: readonly Item[],
  rowOf: (item: Item) => Row,
  most = MOST_ROWS,
): Content {
  const rest = items.length - most;
  return (
    items.length > 0 && [
      table(heads, items.slice(0, most).map(rowOf)),
      rest > 0 && note(`And ${figure(rest)} more, which the workbook lists (--format xlsx).`),
    ]
  );
}
