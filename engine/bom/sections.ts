/** Sorts the rows of a bill of materials into lines of parts, and the titles and remarks that speak of other lines. */
import type { SheetRow } from "../core/index.js";
import type { FoundSheet } from "../files/index.js";
import { type Absence, absenceBy, bareDesignators, markerIn, unfittedIn } from "./fitting.js";
import type { BomLine } from "./line.js";
import type { BomRules } from "./rules.js";

export interface SectionLine {
  line: BomLine;
  /** Set by the title that the line stands under, or because the line is itself a title. */
  absence?: Absence | undefined;
}

interface Sections {
  entries: SectionLine[];
  /** The designators that a remark or a closing section calls not fitted, in lower case. */
  unfitted: Map<string, Absence>;
}

/** In words. A longer text that only mentions a marker is a remark, and opens no section. */
const LONGEST_TITLE = 5;
const TITLE: Absence = { skip: "A title or a remark, not a part", rule: "a row with one cell" };

export function readSections(sheet: FoundSheet, rules: BomRules, read: (row: SheetRow) => BomLine): Sections {
  const entries: SectionLine[] = [];
  const unfitted = new Map<string, Absence>();
  /** Designators that stand alone below a "do not fit" title. Each may also have a line of its own above. */
  const closing: SectionLine[] = [];
  const footer = new Set(sheet.footer);
  const rows = footer.size === 0 ? sheet.rows : [...sheet.rows, ...footer].sort((a, b) => a.line - b.line);
  let section: Absence | undefined;

  for (const row of rows) {
    const filled = row.cells.filter((cell) => cell !== "");
    const line = read(footer.has(row) ? { line: row.line, cells: [] } : row);
    const isAlone = filled.length === 1 && (row.problem === undefined || row.problem.code === "misaligned-row");
    if (!footer.has(row) && (!isAlone || sheet.header.length === 1)) {
      if (section !== undefined && line.quantityText === "" && line.refs.length > 0)
        closing.push({ line, absence: section });
      else entries.push({ line, absence: section });
      continue;
    }
    const text = filled.join(" ");
    const bare = bareDesignators(text);
    const named = unfittedIn(rules, row);
    const marker = markerIn(rules, text, "not-fitted");
    const remark = { ...line, refs: [], problem: undefined };
    if (named.length > 0) {
      for (const [name, absence] of named) unfitted.set(name.toLowerCase(), absence);
    } else if (bare.length > 0 && section !== undefined) {
      closing.push({ line: { ...remark, refs: bare }, absence: section });
      continue;
    } else if (line.refs.length > 0 && bare.length > 0) {
      entries.push({ line });
      continue;
    } else {
      const isTitle = marker?.start === 0 || text.split(" ").length <= LONGEST_TITLE;
      const opens = marker !== undefined && isTitle && !markerIn(rules, text, "condition") && !/[=:]\s*\S/.test(text);
      section = opens ? absenceBy(marker, text, ` on line ${row.line}`) : undefined;
    }
    if (!footer.has(row)) entries.push({ line: remark, absence: TITLE });
  }

  if (closing.length === 0) return { entries, unfitted };
  const listed = new Set(entries.flatMap(({ line }) => line.refs.map((ref) => ref.toLowerCase())));
  for (const { line, absence } of closing) {
    for (const ref of line.refs) unfitted.set(ref.toLowerCase(), absence as Absence);
    entries.push({ line: { ...line, refs: line.refs.filter((ref) => !listed.has(ref.toLowerCase())) }, absence });
  }
  return { entries: entries.sort((a, b) => a.line.row.line - b.line.row.line), unfitted };
}
