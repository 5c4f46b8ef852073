/** What a header of a bill of materials may mean, by columns.csv. */
import type { Handbook, Problem } from "../core/index.js";
import { PatternIndex, readPattern, toWords } from "./pattern.js";
import { DESCRIBING } from "./rule-set.js";
import { isSameGroup, listIn, type RuleRow, readTable } from "./tables.js";

const OTHER_ROLES = ["comment", "order_number", "note", "rating", "pins", "fitted", "not_fitted", "ignore"];
/** Any other role is a column of a parts list, such as an input. */
export const ROLES = [...DESCRIBING, "ref", "qty", "order_qty", "order_sum", "level", ...OTHER_ROLES];

/** A parts list may head a column as a bill of materials does. */
export function meaningInList([role = "", other]: readonly string[] = []): { input?: string; isForPeople?: boolean } {
  if (!ROLES.includes(role)) return { input: role };
  return { isForPeople: other === undefined && ["ignore", "order_sum", "order_number", "part_number"].includes(role) };
}

interface HeaderRule {
  source: RuleRow;
  /** Its place in the table: of two columns with one role, the earlier rule's is used. */
  order: number;
  /** In the order of likelihood. The column's cells decide. */
  roles: string[];
  /** Of a bare number in a column of ratings. */
  unit: string;
}

export type FindHeader = (header: string) => HeaderRule | undefined;

export interface HeaderRules {
  rules: HeaderRule[];
  find: FindHeader;
}

export function readHeaders(handbook: Handbook, problems: Problem[]): HeaderRules {
  const index = new PatternIndex<HeaderRule>();
  let order = -1;
  let above: RuleRow | undefined;
  const rules = readTable(handbook, "columns", problems, (row) => {
    if (!isSameGroup(row, above)) order++;
    above = row;
    const rule = { source: row, order, roles: listIn(row.cell("role").toLowerCase()), unit: row.cell("unit") };
    const pattern = row.read("header", (cell) => readPattern(cell, true));
    index.add(pattern, rule);
    return rule;
  });
  const first = (text: string): HeaderRule | undefined =>
    index.find(toWords(text)).sort((a, b) => a.owner.order - b.owner.order)[0]?.owner;
  const find: FindHeader = (header) => {
    // "Reference(s)" and "Power (W)" are known by what stands before the bracket.
    const bracket = header.search(/[([\uff08]/);
    return first(header) ?? (bracket > 0 ? first(header.slice(0, bracket)) : undefined);
  };
  return { rules, find };
}
