/** What a header of a bill of materials may mean, by columns.csv. */
import type { Handbook, Problem } from "../core/index.js";
import { PatternIndex, readPattern, toWords } from "./pattern.js";
import { listIn, readTable, type Source } from "./tables.js";

export interface HeaderRule {
  source: Source;
  /** Its place in the table: of two columns with one role, the earlier rule's is used. */
  order: number;
  /** In the order of likelihood. The column's cells decide. */
  roles: string[];
  /** Of a bare number in a column of ratings. */
  unit: string;
}

export interface Headers {
  rules: HeaderRule[];
  find(header: string): HeaderRule | undefined;
}

export function readHeaders(handbook: Handbook, problems: Problem[]): Headers {
  const index = new PatternIndex<HeaderRule>();
  let order = 0;
  const rules = readTable(handbook, "columns", problems, (row) => {
    const rule = { source: row, order: order++, roles: listIn(row.cell("role").toLowerCase()), unit: row.cell("unit") };
    index.add(
      row.read("header", (cell) => readPattern(cell, true)),
      rule,
    );
    return rule;
  });
  const first = (text: string): HeaderRule | undefined =>
    index
      .find(toWords(text))
      .map(([rule]) => rule)
      .sort((a, b) => a.order - b.order)[0];
  // "Reference(s)" and "Power (W)" are known by what stands before the bracket.
  return { rules, find: (header) => first(header) ?? first(header.slice(0, Math.max(0, header.search(/[([]/)))) };
}
