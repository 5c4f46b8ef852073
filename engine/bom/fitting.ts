/** Which parts of a bill of materials are not fitted: by a marker, a column, a note, a section or a footer. */
import { orElse, quote, type SheetRow } from "../core/index.js";
import { expandDesignators } from "../parts/index.js";
import type { BomLine } from "./line.js";
import { toWords } from "./pattern.js";
import { citeHit, type Hit, wordsOf } from "./rule-set.js";
import type { BomRules, Marker, Meaning } from "./rules.js";

const LONGEST_NOTE = 10_000;
const DESIGNATOR = /^[a-z][a-z_$]{0,11}\d{1,4}[a-z]?$/i;

/** Why a part is not counted. */
export interface Absence {
  skip: string;
  rule: string;
}

export interface Fitting {
  /** For the whole line. */
  all?: Absence | undefined;
  /** For single designators, in lower case. */
  some: Map<string, Absence>;
  /** Something that may mean "not fitted", and was not taken to. */
  doubt?: string;
}

export function markerIn(rules: BomRules, text: string, meaning: Meaning): Hit<Marker> | undefined {
  return rules.markers.hits({ note: [toWords(text)] }).find(({ rule }) => rule.meaning === meaning);
}

export function absenceBy(hit: Hit<Marker>, text: string, place = ""): Absence {
  return { skip: `Not fitted: ${quote(text)}${place}`, rule: citeHit(hit) };
}

/** The words of a note, with its ranges of designators expanded. */
function namesIn(note: string): string[] {
  return note
    .slice(0, LONGEST_NOTE)
    .split(/[^\w$~.-]+/)
    .flatMap((word) => orElse([], () => expandDesignators(word.replace(/^[.-]{1,3}|[.-]{1,3}$/g, ""))));
}

/** The designators of a text that holds nothing else. */
export function bareDesignators(text: string): string[] {
  const names = namesIn(text);
  return names.every((name) => DESIGNATOR.test(name)) ? names : [];
}

/** Each clause of a note that says "not fitted", with the words in it. */
function clausesOf(rules: BomRules, note: string): { hit: Hit<Marker>; names: string[]; isSure: boolean }[] {
  if (markerIn(rules, note, "not-fitted") === undefined) return [];
  return note.split(/\. |\n|;(?! ?[a-z]{1,4}\d+ ?(?:[;,)]|$))|(?<=\)),/i).flatMap((clause) => {
    const hit = markerIn(rules, clause, "not-fitted");
    if (hit === undefined) return [];
    // "R1 fitted, R2 DNP" names both.
    const marked = markerIn(rules, clause.replace(/\bnot? \w+/gi, ""), "fitted") === undefined;
    const isSure = markerIn(rules, clause, "condition") === undefined;
    const pieces = marked ? [clause] : clause.split(",").filter((piece) => markerIn(rules, piece, "not-fitted"));
    return [{ hit, names: namesIn(pieces.join(" ")), isSure }];
  });
}

function readNote(rules: BomRules, note: string, refs: readonly string[], fitting: Fitting): void {
  for (const { hit, names, isSure } of clausesOf(rules, note)) {
    const own = new Set(refs.map((ref) => ref.toLowerCase()));
    const named = names.map((name) => name.toLowerCase()).filter((name) => own.has(name));
    const isOfOthers =
      named.length === 0 && names.some((name) => /^[a-z]{1,2}\d{1,3}$/i.test(name) && !/^v/i.test(name));
    if (!isSure || isOfOthers) fitting.doubt = `The note ${quote(note)} may mean that a part is not fitted`;
    else if (named.length === 0) fitting.all ??= absenceBy(hit, note);
    else for (const name of named) fitting.some.set(name, absenceBy(hit, note));
  }
}

function readFlags(rules: BomRules, { flags, refs }: BomLine, fitting: Fitting): void {
  for (const { column, text } of flags) {
    const isNegative = column.role === "not_fitted";
    const place = ` in the column ${quote(column.header)}`;
    const hit = markerIn(rules, text, isNegative ? "yes" : "no");
    const named = isNegative ? bareDesignators(text).filter((name) => refs.includes(name)) : [];
    if (hit !== undefined) fitting.all ??= absenceBy(hit, text, place);
    else if (markerIn(rules, text, "not-fitted")) readNote(rules, text, refs, fitting);
    else if (named.length > 0) {
      const absence = { skip: `Not fitted: named${place}`, rule: `the column ${quote(column.header)}` };
      for (const name of named) fitting.some.set(name.toLowerCase(), absence);
    } else if (!markerIn(rules, text, isNegative ? "no" : "yes") && !markerIn(rules, text, "fitted"))
      fitting.doubt = `${quote(text)}${place} is neither yes nor no`;
  }
}

export function fittingOf(rules: BomRules, line: BomLine): Fitting {
  const { texts, orderNumbers, others, notes, refs, quantity } = line;
  const fitting: Fitting = { some: new Map() };
  readFlags(rules, line, fitting);
  const cells = { ...texts, order_number: orderNumbers, other: others };
  const words = wordsOf(cells);
  const hit = rules.markers.hits(words).find(({ rule }) => rule.meaning === "not-fitted");
  const text = hit && (cells[hit.field]?.[words[hit.field]?.indexOf(hit.words) ?? 0] as string);
  if (hit !== undefined && text !== undefined) {
    const own = new Set(refs);
    const namesSome = refs.length > 1 && namesIn(text).some((name) => own.has(name));
    if (namesSome && markerIn(rules, text, "not-fitted")) readNote(rules, text, refs, fitting);
    else fitting.all ??= absenceBy(hit, text);
  }
  for (const note of notes) readNote(rules, note, refs, fitting);
  if (quantity === 0) fitting.all ??= { skip: "Not fitted: the quantity is 0", rule: "a quantity of 0" };
  return fitting;
}

/** The designators, as written, that a remark outside the table calls not fitted, as in `NF(C4 C8)`. */
export function unfittedIn(rules: BomRules, { cells, line }: SheetRow): [name: string, absence: Absence][] {
  const text = cells.filter(Boolean).join(" ");
  return clausesOf(rules, text)
    .filter(({ isSure }) => isSure)
    .flatMap(({ hit, names }) =>
      names
        .filter((name) => DESIGNATOR.test(name))
        .map((name): [string, Absence] => [name, absenceBy(hit, text, ` on line ${line}`)]),
    );
}
