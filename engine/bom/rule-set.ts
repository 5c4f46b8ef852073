/** The rows of a table that look for patterns in a line of a bill of materials. */
import { remembering } from "../core/index.js";
import { finderOf, type Match, type Pattern, PatternIndex, readPattern, toWords } from "./pattern.js";
import { isSameGroup, listIn, oneOf, type RuleRow } from "./tables.js";

/** The cells that say what a part is. */
export const DESCRIBING = ["value", "description", "device", "footprint", "part_number"] as const;
const FIELDS = [...DESCRIBING, "prefix", "unit", "rating", "order_number", "note", "other"] as const;

export type LineField = (typeof FIELDS)[number];
/** A line's cells by what they hold. Several columns may hold the same. */
export type LineFields = Partial<Record<LineField, readonly string[]>>;

export interface Rule {
  source: RuleRow;
  /** Without alternatives, the rule applies to every line. */
  pattern: Pattern;
  fields: readonly LineField[];
  prefix: ((words: string) => boolean) | undefined;
  unless: ((words: string) => boolean) | undefined;
}

export interface Hit<T> extends Match {
  rule: T;
  field: LineField;
  /** The cell that matched. */
  words: string;
}

export function wordsOf(texts: LineFields): LineFields {
  const words: LineFields = {};
  for (const field of Object.keys(texts) as LineField[]) words[field] = texts[field]?.map(toWords);
  return words;
}

const readFields = (cell: string): LineField[] => listIn(cell).map((name) => oneOf(name, FIELDS, "field of a line"));

export function readRule(row: RuleRow, usualFields: readonly LineField[], isWhole = false): Rule {
  return {
    source: row,
    fields: row.cell("in") === "" ? usualFields : row.read("in", readFields),
    pattern: row.read("pattern", (cell) => readPattern(cell, isWhole)),
    prefix: row.cell("prefix") === "" ? undefined : finderOf(row.read("prefix", (cell) => readPattern(cell, true))),
    unless: row.cell("unless") === "" ? undefined : finderOf(row.read("unless", readPattern)),
  };
}

/** The table's row, and the words that it found. */
export function citeHit({ rule, field, words, start, end }: Hit<Rule>): string {
  return `${rule.source.cite()} ("${words.slice(start, end)}" in the ${field.replace("_", " ")})`;
}

function allows({ prefix, unless, fields }: Rule, line: LineFields): boolean {
  if (prefix !== undefined && !line.prefix?.some(prefix)) return false;
  // The value says nothing about a marker in a note.
  const searched = fields.includes("note") ? fields : DESCRIBING;
  return unless === undefined || !searched.some((field) => line[field]?.some(unless));
}

export class RuleSet<T extends Rule> {
  readonly rules: readonly T[];
  private readonly index = new PatternIndex<T>();
  private readonly ranks = new Map<T, number>();
  private readonly fields: LineField[];
  private readonly find = remembering((words) => this.index.find(words));

  constructor(rules: readonly T[]) {
    this.rules = rules;
    const searched = new Set(rules.filter((rule) => rule.pattern.length > 0).flatMap((rule) => rule.fields));
    this.fields = FIELDS.filter((field) => searched.has(field));
    let rank = 0;
    let above: RuleRow | undefined;
    for (const rule of rules) {
      if (!isSameGroup(rule.source, above)) rank++;
      above = rule.source;
      this.ranks.set(rule, rank);
      this.index.add(rule.pattern, rule);
    }
  }

  /** In the order of the table, and for one row or group in the order of its fields. `line` holds words. */
  hits(line: LineFields): Hit<T>[] {
    const hits: Hit<T>[] = [];
    for (const field of this.fields) {
      for (const words of line[field] ?? []) {
        for (const { owner: rule, start, end, number } of this.find(words)) {
          if (rule.fields.includes(field) && allows(rule, line)) hits.push({ rule, field, words, start, end, number });
        }
      }
    }
    const place = ({ rule, field }: Hit<T>): number =>
      (this.ranks.get(rule) as number) * FIELDS.length + rule.fields.indexOf(field);
    return hits.sort((a, b) => place(a) - place(b));
  }
}
