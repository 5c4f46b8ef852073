import type { Problem, Sheet, SheetRow } from "../../core/index.js";

export interface SheetOptions {
  /**
   * Whether the caller knows this column name. The row with the most known names is taken for the header.
   * Without it the file is taken for a table of reference data, and less is set aside as totals or notes.
   */
  isHeader?: ((cell: string) => boolean) | undefined;
  /** Whether nothing is computed from this column, so that a formula in it needs no result. */
  isForPeople?: (header: string) => boolean;
  /** Whether these can only be the names of the columns. If the first row's are, no other row is weighed against it. */
  isCertainHeader?: (cells: readonly string[]) => boolean;
}

/** A sheet, and all that was set aside to find it. Rows set aside keep the cells that the file gave them. */
export interface FoundSheet extends Sheet {
  /** The title block. */
  preamble: SheetRow[];
  /** Totals, notes, comments and page headings below the header. A section's title stays among the rows. */
  footer: SheetRow[];
  /** A second listing of the same parts, from its title on. */
  relisted: SheetRow[];
  /** Warnings about the file as a whole. A row's own problem is on the row. */
  problems: Problem[];
  /** What a reader of the result should know of how the file was read. */
  notes?: string[];
}
