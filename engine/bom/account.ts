/** What became of each column of a bill of materials. One that seems to hold something that matters gets a warning. */
import {
  listSome,
  nearest,
  orElse,
  type Problem,
  quote,
  readNumber,
  type Sheet,
  splitNumber,
  warningAt,
} from "../core/index.js";
import { type ColumnUse, columnOfHeader, hasValues, titleOf } from "../parts/index.js";
import { type HeaderRules, ROLES } from "./headers.js";
import { type BomColumn, isFlag } from "./layout.js";
import { quantityColumn } from "./line.js";
import type { BomRules } from "./rules.js";

const SAMPLE_ROWS = 500;

interface ColumnAccount {
  columns: ColumnUse[];
  problems: Problem[];
  notes: string[];
}

const inputAmong = (roles: readonly string[]): string | undefined => roles.find((role) => !ROLES.includes(role));

/** One number, with or without a unit. A catalogue's ratings are mostly ranges. */
const isAmount = (cell: string): boolean => /^\D{0,6}$/.test(orElse(undefined, () => splitNumber(cell))?.suffix ?? "0");

/** What an unused column may have been meant as. */
function likelyMeaning(
  { header, roles }: BomColumn,
  cells: readonly string[],
  headers: HeaderRules,
  rules: BomRules,
): string | undefined {
  const isOutline = cells.some((cell, at) => cell === `${cells[at - 1]}.1`);
  if (isOutline && roles.every((role) => role === "ignore" || role === "ref")) return "level";
  if (cells.filter(isAmount).length * 2 > cells.length) {
    const inputs = headers.rules.flatMap((rule) => inputAmong(rule.roles) ?? []);
    return inputAmong(roles) ?? (roles.length > 0 ? undefined : nearest(columnOfHeader(header).name, inputs));
  }
  const isVaried = new Set(cells.map((cell) => cell.toLowerCase())).size > 1;
  return roles.length === 0 && isVaried && cells.every((cell) => isFlag(cell, rules)) ? "fitted" : undefined;
}

/** `stated` has the columns that were read as a parts list's. */
export function accountFor(
  sheet: Sheet,
  all: readonly BomColumn[],
  stated: ReadonlyMap<number, ColumnUse>,
  headers: HeaderRules,
  rules: BomRules,
): ColumnAccount {
  const counted = quantityColumn(all);
  const account: ColumnAccount = { columns: [], problems: [], notes: [] };
  const unknown: string[] = [];
  for (const column of all.filter(({ index }) => hasValues(sheet, index)).sort((a, b) => a.index - b.index)) {
    const { index, role = "", roles } = column;
    const header = titleOf(column.header, index);
    const cells = sheet.rows.slice(0, SAMPLE_ROWS).flatMap((row) => row.cells[index] || []);
    const warn = (code: string, message: string): void => {
      account.problems.push(warningAt(code, message, { file: sheet.file, line: sheet.headerLine, column: header }));
    };
    const advice = (meant: string): string => `add --column ${quote(`${header}=${meant}`)}`;
    const isPassedOver = role === "ignore" || role === "order_sum" || (role.endsWith("qty") && column !== counted);
    if (stated.has(index)) account.columns.push(stated.get(index) as ColumnUse);
    else if (ROLES.includes(role) && !isPassedOver) {
      account.columns.push({ header, status: "used", as: role });
      const figure =
        role === "fitted" &&
        cells.every((cell) => orElse(undefined, () => readNumber(cell)) === 1) &&
        inputAmong(roles);
      if (figure)
        warn("unclear-column", `Its 1 is read as "fitted". If it is a value of ${figure}, ${advice(figure)}.`);
    } else {
      const meant = likelyMeaning(column, cells, headers, rules);
      const isKnown = roles.length > 0 || columnOfHeader(header).kind === "remark";
      account.columns.push({ header, status: meant === undefined && isKnown ? "for-people" : "unused" });
      if (meant === undefined && !isKnown) unknown.push(quote(header));
      if (meant === undefined) continue;
      const cause =
        meant === role ? `No part here has a model that reads ${meant}.` : `If it means ${meant}, ${advice(meant)}.`;
      warn("unused-column", `This column is not used. ${cause}`);
    }
  }
  if (counted !== undefined && !all.some(({ role }) => role === "ref"))
    account.notes.push(
      `The file has no designators, so ${quote(counted.header)} is taken to count one board, not an order.`,
    );
  if (unknown.length > 0) {
    account.notes.push(
      `These columns are not known, and say nothing about the parts unless --column names them: ${listSome(unknown)}.`,
    );
  }
  return account;
}
