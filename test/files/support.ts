import { readTextSheet } from "../../engine/files/table/text.js";

const KNOWN =
  /^(?:ref|reference|reference\(s\)|(?:customer )?reference|designator|part|part number|value|device|package|footprint|description|item|qty|quantity|model|failures|hours|voltage)$/i;

export const hint = { isHeader: (cell) => KNOWN.test(cell) };
export const readList = (text) => readTextSheet(text, "list.csv", hint);
export const readTable = (text) => readTextSheet(text, "table.csv");
export const cellsOf = (sheet) => [sheet.header, ...sheet.rows.map((row) => row.cells)];
export const linesOf = (rows) => rows.map((row) => row.line);
export const faultsOf = (sheet) => sheet.rows.filter((row) => row.problem).map((row) => [row.line, row.problem.code]);
