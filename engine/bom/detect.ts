/** Tells a parts list, which names its models or rates, from a raw bill of materials. */
import { type Handbook, nearest, PifactorError, quote, type Sheet } from "../core/index.js";
import { columnOfHeader } from "../parts/index.js";
import type { FindHeader } from "./headers.js";

const SAMPLE_ROWS = 200;
const FIGURES = ["rate", "fit", "mtbf"];
/** A list of vendors' figures may have a description or a part number too, but hardly these. */
const DRAWING_ROLES = ["value", "footprint", "device"];

function cellsOf({ rows }: Sheet, column: number): string[] {
  return rows.slice(0, SAMPLE_ROWS).flatMap(({ cells }) => cells[column] || []);
}

/** Rating such a list by its designators and descriptions would pass over all that it states. */
function refuseMisnamedModel(sheet: Sheet, { catalog }: Handbook): void {
  const ids = new Set(catalog.modelIds());
  for (const [column, header] of sheet.header.entries()) {
    const cells = cellsOf(sheet, column);
    const models = cells.filter((cell) => ids.has(cell.toLowerCase()));
    // "resistor" may be a description, but nobody describes a part as "ic-logic".
    const isMeant = nearest(header, ["model"]) !== undefined || models.some((id) => id.includes("-"));
    if (!isMeant || models.length * 2 <= cells.length) continue;
    const message = `The list has no column "model", but ${quote(header)} holds names of models. Rename it, or add --column ${quote(`${header}=model`)}.`;
    throw new PifactorError("missing-column", message, { file: sheet.file, line: sheet.headerLine, column: header });
  }
}

export function isPartsList(sheet: Sheet, handbook: Handbook, findHeader: FindHeader): boolean {
  const names = sheet.header.map((cell) => columnOfHeader(cell).name);
  const has = (...roles: string[]): boolean =>
    sheet.header.some((cell) => findHeader(cell)?.roles.some((role) => roles.includes(role)));
  if (names.includes("model")) {
    // A buyer's "Model" holds part numbers.
    const cells = cellsOf(sheet, names.indexOf("model"));
    const ids = handbook.catalog.modelIds();
    const isModel = (cell: string): boolean => handbook.catalog.findModelId(cell) !== undefined;
    if (cells.some(isModel) || !has(...DRAWING_ROLES, "description")) return true;
    if (cells.some((cell) => !/\d/.test(cell) && nearest(cell, ids) !== undefined)) return true;
    if (!has(...DRAWING_ROLES) && !cells.some((cell) => /\d/.test(cell))) return true;
  } else refuseMisnamedModel(sheet, handbook);
  const figures = names.flatMap((name, column) => (FIGURES.includes(name) ? [column] : []));
  if (figures.length === 0) return false;
  // A column "Fit" may say yes or no, or 1 or 0.
  const cells = figures.flatMap((column) => cellsOf(sheet, column));
  if (!has(...DRAWING_ROLES, "comment")) return cells.some((cell) => /^[\d.]/.test(cell)) || !has("description");
  const isComplete = sheet.rows.every((row) => figures.some((column) => /^[\d.]/.test(row.cells[column] ?? "")));
  return isComplete && cells.some((cell) => !/^[01]$/.test(cell));
}
