/** One row of a bill of materials, by what its cells hold. */
import {
  type DecimalMark,
  groupBy,
  orElse,
  type Problem,
  type SheetRow,
  splitNumber,
  toProblem,
} from "../core/index.js";
import { expandDesignators, FIGURE_UNITS } from "../parts/index.js";
import { type BomColumn, prefixOf } from "./layout.js";
import { DESCRIBING, type LineFields } from "./rule-set.js";

/** What exporters put in a cell that has nothing to say. */
const EMPTY = /^(?:[-~?*\u2013\u2014]*|=[a-z]+)$/i;
const BRACKETED = /\([^()]{0,200}\)/g;
/** R1/R2, and "LED 1". */
const SLASH_BETWEEN = /(?<=\b([A-Z]{1,4})\d{1,4})\/(?=\1\d)/g;
const SPACE_WITHIN = /(?<=^|, ?)([A-Z]{1,4}) (?=\d{1,4}(?:,|$))/g;
const UNNUMBERED = /[?*]$/;

export interface BomLine {
  row: SheetRow;
  refs: string[];
  /** As the file states it, if that is a whole number. */
  quantity: number | undefined;
  quantityText: string;
  pins: number | undefined;
  /** Its depth in a tree of assemblies, as written. */
  level: string;
  /** It states a vendor's rate, FIT or MTBF. */
  hasFigure: boolean;
  /** The cells that say what the part is. */
  texts: LineFields;
  orderNumbers: string[];
  notes: string[];
  /** The cells of the columns that are not known. */
  others: string[];
  flags: { column: BomColumn; text: string }[];
  problem: Problem | undefined;
}

function countIn(text: string, decimal: DecimalMark): number | undefined {
  // A number in doubt matters only on a line without designators, which is then refused for its quantity.
  const { value = -1, suffix = "" } = orElse(undefined, () => splitNumber(text, decimal)) ?? {};
  return Number.isSafeInteger(value) && value >= 0 && /^(?:$|\(|pcs?\b|ea\b|x$)/i.test(suffix) ? value : undefined;
}

/** Each once, but for those that are not numbered yet: "R?, R?" is two parts. */
function designatorsIn(cell: string): string[] {
  const plain = cell.replace(BRACKETED, " ").replace(SLASH_BETWEEN, ",").replace(SPACE_WITHIN, "$1");
  const seen = new Set<string>();
  return expandDesignators(plain).filter((ref) => {
    const isRepeat = seen.has(ref);
    seen.add(ref);
    return !isRepeat || UNNUMBERED.test(ref);
  });
}

/** In "R1 R2 spare" the last word names no part, as its small letters or the quantity show. */
function withoutRemarks({ refs, quantity }: BomLine): string[] {
  if (refs.length < 2 || quantity === refs.length) return refs;
  const numbered = refs.filter((ref) => /\d/.test(ref));
  if (numbered.length === 0) return refs;
  return numbered.length === quantity ? numbered : refs.filter((ref) => /[\d\p{Lu}]/u.test(ref));
}

/** "USB cable for the lid" names one thing, where "RESET PWR" names two. */
function isName(listed: string, { refs, quantity }: BomLine): boolean {
  const isWords =
    !/[,;]/.test(listed) && !/(?:^| )\p{Lu}{1,4}\d/u.test(listed) && /(?:^| )\p{Lu}?\p{Ll}{2,}(?: |$)/u.test(listed);
  return refs.length > 1 && refs.length !== quantity && isWords && !refs.every((ref) => /\d/.test(ref));
}

/** The parts of one line are alike, so a stray RA1 among many R's says nothing. */
function commonestPrefixes(refs: readonly string[]): string[] {
  const groups = [...groupBy(refs, prefixOf)];
  const most = groups.reduce((largest, [, own]) => Math.max(largest, own.length), 0);
  return groups.flatMap(([prefix, own]) => (own.length === most ? prefix : []));
}

/** The quantity of an order serves only where nothing else counts the parts. */
export function quantityColumn(columns: readonly BomColumn[]): BomColumn | undefined {
  const first = (role: string): BomColumn | undefined => columns.find((column) => column.role === role);
  return first("qty") ?? (first("ref") === undefined ? first("order_qty") : undefined);
}

export function lineReader(columns: readonly BomColumn[], decimal: DecimalMark): (row: SheetRow) => BomLine {
  const withRole = (...roles: (string | undefined)[]): BomColumn[] =>
    columns.filter(({ role }) => roles.includes(role));
  const [ref] = withRole("ref");
  const qty = quantityColumn(columns);
  const describing = DESCRIBING.map((field) => [field, withRole(field)] as const);
  const comments = withRole("comment");
  const notes = withRole("note", "comment");
  const ratings = withRole("rating");
  const orders = withRole("order_number");
  const flags = withRole("fitted", "not_fitted");
  const [pins] = withRole("pins");
  const [level] = withRole("level");
  const figures = withRole(...Object.keys(FIGURE_UNITS));
  const unknown = withRole(undefined);

  return (row) => {
    const cell = (column: BomColumn | undefined): string => {
      const text = row.cells[column?.index ?? -1] ?? "";
      return EMPTY.test(text) ? "" : text;
    };
    const filled = (some: readonly BomColumn[]): string[] => some.map(cell).filter((text) => text !== "");
    const texts: LineFields = {};
    for (const [field, some] of describing) if (some.length > 0) texts[field] = filled(some);
    if (!texts.value?.length) texts.value = filled(comments);
    if (ratings.length > 0)
      texts.rating = ratings.map((column) => cell(column) + (/^[\d.,/]+$/.test(cell(column)) ? column.unit : ""));
    const quantityText = cell(qty);
    const line: BomLine = {
      row,
      refs: [],
      texts,
      quantityText,
      quantity: countIn(quantityText, decimal),
      problem: row.problem,
      pins: countIn(cell(pins), decimal) || undefined,
      level: cell(level),
      hasFigure: filled(figures).length > 0,
      orderNumbers: filled(orders),
      notes: filled(notes),
      others: filled(unknown),
      flags: flags.map((column) => ({ column, text: cell(column) })).filter(({ text }) => text !== ""),
    };
    if (/[a-z]/i.test(quantityText)) line.notes.push(quantityText);
    const listed = cell(ref);
    // In "R1, R2 (DNP)", the bracket speaks of the designator before it.
    for (const { 0: remark, index } of listed.includes("(") ? listed.matchAll(BRACKETED) : []) {
      const before = listed.slice(Math.max(0, index - 50), index).trim();
      line.notes.push(`${before.split(/[\s,;]/).at(-1)} ${remark}`);
    }
    if (/\d[\s,]+[a-z]{2,3}$/i.test(listed)) line.notes.push(listed);
    try {
      line.refs = /^n\/a$/i.test(listed) ? [] : designatorsIn(listed);
    } catch (error) {
      line.problem ??= toProblem(error, { column: ref?.header });
    }
    const isNamed = isName(listed, line);
    if (isNamed) texts.description = [...(texts.description ?? []), listed];
    line.refs = isNamed ? [] : withoutRemarks(line);
    texts.prefix = commonestPrefixes(line.refs);
    return line;
  };
}
