import type { Problem } from "../../core/errors.js";
import type { Sheet, SheetRow } from "../../core/sheet.js";

export interface SheetOptions {
  /** Whether the caller knows this column name. The row with the most known names is taken for the header. */
  isHeader?: (cell: string) => boolean;
}

/** A sheet, and all that was set aside to find it. */
export interface FoundSheet extends Sheet {
  /** The rows above the header. */
  preamble: SheetRow[];
  /** Totals and notes that cannot be data. */
  footer: SheetRow[];
  /** Warnings about the file as a whole. A row's own problem is on the row. */
  problems: Problem[];
}
