/** Without designators, nothing shows that a file's quantities are those of one board. Where they may not be, it says so. */
import { listSome, type Problem, quote, type Sheet, warningAt } from "../core/index.js";
import type { BomColumn } from "./layout.js";
import { type BomLine, quantityColumn } from "./line.js";

const SAMPLE_ROWS = 500;
/** No board has this many of every one of its parts. */
const LEAST_LOT = 5;
const LEAST_LINES_OF_A_LOT = 3;

function holdsCounts({ rows }: Sheet, { index }: BomColumn): boolean {
  const cells = rows.slice(0, SAMPLE_ROWS).flatMap((row) => row.cells[index] || []);
  const isRowNumbers = cells.length > 2 && cells.every((cell, at) => Number(cell) === at + 1);
  return cells.length > 0 && !isRowNumbers && cells.every((cell) => /^[1-9]\d{0,4}$|^0$/.test(cell));
}

function signOfAnOrder(
  counted: BomColumn,
  columns: readonly BomColumn[],
  lines: readonly BomLine[],
): string | undefined {
  if (counted.role === "order_qty") return "its header says";
  const ofCart = columns.find(({ role }) => role === "order_sum");
  const isBesideOrder = columns.some((other) => other !== counted && other.role === "qty");
  if (ofCart !== undefined && !isBesideOrder) return `the column ${quote(ofCart.header)} suggests`;
  const quantities = lines.flatMap(({ quantity }) => quantity || []);
  const isLots = quantities.length >= LEAST_LINES_OF_A_LOT && quantities.every((each) => each % LEAST_LOT === 0);
  return isLots ? "its round numbers suggest" : undefined;
}

export function doubtsOfCount(sheet: Sheet, columns: readonly BomColumn[], lines: readonly BomLine[]): Problem[] {
  if (lines.some(({ refs }) => refs.length > 0)) return [];
  const place = { file: sheet.file, line: sheet.headerLine };
  const counted = quantityColumn(columns);
  if (counted !== undefined && lines.some(({ quantityText }) => quantityText !== "")) {
    const sign = signOfAnOrder(counted, columns, lines);
    const message = `${quote(counted.header)} is counted as one board, but seems to hold the quantities of an order, as ${sign}. Add designators or a column "Qty per board".`;
    return sign === undefined ? [] : [warningAt("order-quantities", message, { ...place, column: counted.header })];
  }
  const numbers = columns.filter((column) => column.role === undefined && holdsCounts(sheet, column));
  const [first] = numbers;
  const advice =
    first === undefined
      ? 'If a line is for several parts, add a column "Qty".'
      : `Whole numbers stand under ${listSome(numbers.map(({ header }) => quote(header)))}. If they are quantities, add --column ${quote(`${first.header}=qty`)}.`;
  const message = `The file has neither designators nor a known column of quantities, so each line counts once. ${advice}`;
  return [warningAt("no-quantities", message, { ...place, ...(first && { column: first.header }) })];
}
