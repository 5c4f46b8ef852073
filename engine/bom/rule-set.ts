/** The rows of a table that look for patterns in a line of a bill of materials. */
import { type Match, occursIn, type Pattern, PatternIndex, readPattern } from "./pattern.js";
import { cite, listIn, oneOf, type Source, type TableRow } from "./tables.js";

/** The cells that say what a part is. */
export const DESCRIBING = ["value", "description", "device", "footprint", "part_number"] as const;
export const FIELDS = [...DESCRIBING, "prefix", "unit", "rating", "order_number", "note", "other"] as const;
const MOST_REMEMBERED = 50_000;

export type Field = (typeof FIELDS)[number];
/** A line's cells by what they hold. Several columns may hold the same. */
export type Fields = Partial<Record<Field, readonly string[]>>;

export interface Rule {
  source: Source;
  /** Without alternatives, the rule applies to every line. */
  pattern: Pattern;
  fields: readonly Field[];
  prefix: Pattern;
  unless: Pattern;
}

export interface Hit<T> extends Match {
  rule: T;
  field: Field;
  /** The cell that matched. */
  words: string;
}

export function readRule(row: TableRow, usualFields: readonly Field[], isWhole = false): Rule {
  const fields = row.read("in", (cell) => listIn(cell).map((name) => oneOf(name, FIELDS, "field of a line")));
  return {
    source: row,
    pattern: row.read("pattern", (cell) => readPattern(cell, isWhole)),
    fields: fields.length > 0 ? fields : usualFields,
    prefix: row.read("prefix", (cell) => readPattern(cell, true)),
    unless: row.read("unless", readPattern),
  };
}

/** The table's row, and the words that it found. */
export function citeHit({ rule, field, words, start, end }: Hit<Rule>): string {
  return `${cite(rule.source)} ("${words.slice(start, end)}" in the ${field.replace("_", " ")})`;
}

function allows({ prefix, unless, fields }: Rule, line: Fields): boolean {
  if (prefix.length > 0 && !line.prefix?.some((words) => occursIn(prefix, words))) return false;
  const has = (field: Field): boolean | undefined => line[field]?.some((words) => occursIn(unless, words));
  // The value says nothing about a marker in a note.
  return unless.length === 0 || !(fields.includes("note") ? fields : DESCRIBING).some(has);
}

export class RuleSet<T extends Rule> {
  readonly rules: readonly T[];
  private readonly index = new PatternIndex<T>();
  private readonly order: Map<T, number>;
  private readonly fields: Field[];
  private readonly found = new Map<string, [T, Match][]>();

  constructor(rules: readonly T[]) {
    this.rules = rules;
    this.order = new Map(rules.map((rule, position) => [rule, position]));
    this.fields = FIELDS.filter((field) => rules.some(({ fields }) => fields.includes(field)));
    for (const rule of rules) this.index.add(rule.pattern, rule);
  }

  private find(words: string): [T, Match][] {
    let found = this.found.get(words);
    if (found === undefined) {
      if (this.found.size >= MOST_REMEMBERED) this.found.clear();
      found = this.index.find(words);
      this.found.set(words, found);
    }
    return found;
  }

  /** In the order of the table, and for one row in the order of its fields. `line` holds words. */
  hits(line: Fields): Hit<T>[] {
    const hits: Hit<T>[] = [];
    for (const field of this.fields) {
      for (const words of line[field] ?? []) {
        for (const [rule, { start, end, number }] of this.find(words)) {
          if (rule.fields.includes(field) && allows(rule, line)) hits.push({ rule, field, words, start, end, number });
        }
      }
    }
    const rank = ({ rule, field }: Hit<T>): number =>
      (this.order.get(rule) as number) * FIELDS.length + rule.fields.indexOf(field);
    return hits.sort((a, b) => rank(a) - rank(b));
  }
}
