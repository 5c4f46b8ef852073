/** Rows of text with their line numbers: what the reader makes of any tabular file. */
import type { Problem } from "./errors.js";

export interface SheetRow {
  /** Where the row starts in the file, from 1. */
  line: number;
  /** Trimmed text, one cell for each header. */
  cells: string[];
  /** Why the cells cannot be trusted, such as a stray delimiter that has shifted them. Refuse such a row. */
  problem?: Problem;
}

export interface Sheet {
  file: string;
  header: string[];
  headerLine: number;
  /** Without blank rows. */
  rows: SheetRow[];
  /** "," only where the file's own cells show that it writes decimal commas. */
  decimal: "." | ",";
}
