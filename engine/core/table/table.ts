/** A table's rows with its source, and the evidence for each cell. */
import { PifactorError } from "../errors.js";
import type { Sheet, SheetRow } from "../sheet.js";
import type { CellNoteSpec, Evidence, TableSourceSpec } from "../spec.js";
import { advise, quote } from "../suggest.js";
import { alternativesOf, foldKey } from "./keys.js";

export const MOST_TABLE_CELLS = 50_000;

export interface Table {
  name: string;
  sheet: Sheet;
  about: TableSourceSpec | undefined;
}

/** -1 if there is none. */
export function findColumn({ header }: Sheet, name: string): number {
  const exact = header.indexOf(name);
  return exact >= 0 ? exact : header.findIndex((cell) => foldKey(cell) === foldKey(name));
}

export function columnOf(sheet: Sheet, name: string): number {
  const index = findColumn(sheet, name);
  const place = { file: sheet.file, line: sheet.headerLine };
  if (index < 0) {
    throw new PifactorError(
      "unknown-column",
      `There is no column ${quote(name)}. ${advise(name, sheet.header)}`,
      place,
    );
  }
  if (sheet.header.some((cell, other) => other !== index && foldKey(cell) === foldKey(name))) {
    throw new PifactorError("duplicate-column", `There are two columns named ${quote(name)}. Rename one.`, place);
  }
  return index;
}

function isSameKey(cell: string, key: string): boolean {
  const tight = (text: string): string => foldKey(text).replaceAll(" ", "");
  return [cell, ...alternativesOf(cell)].some((alternative) => tight(alternative) === tight(key));
}

export function noteCoversRow(sheet: Sheet, note: CellNoteSpec, row: SheetRow): boolean {
  return Object.entries(note.row ?? {}).every(([name, key]) => {
    const cell = row.cells[findColumn(sheet, name)] ?? "";
    return isSameKey(typeof key === "number" ? cell.replace(",", ".") : cell, String(key));
  });
}

/** `notes` are what is said of this cell in particular. */
export function evidenceOf(
  { sheet, about }: Table,
  row: SheetRow,
  column: string,
): { evidence?: Evidence; notes: string[] } {
  if ((about?.cells ?? about?.errata) === undefined) return { evidence: about?.evidence, notes: [] };
  const notes = [...(about?.cells ?? []), ...(about?.errata ?? [])].filter(
    (note) =>
      (note.column === undefined || foldKey(note.column) === foldKey(column)) && noteCoversRow(sheet, note, row),
  );
  const precision = (note: CellNoteSpec): number => Number(note.row !== undefined) + Number(note.column !== undefined);
  return {
    evidence:
      notes.toSorted((a, b) => precision(a) - precision(b)).findLast((note) => note.evidence !== undefined)?.evidence ??
      about?.evidence,
    notes: notes.map(({ printed, note }) => (printed === undefined ? note : `Printed as ${printed}. ${note}`)),
  };
}
