/** Word patterns with wildcards. A match takes time in proportion to pattern times text, whatever the pattern is. */
import { addTo, PifactorError, quote } from "../core/index.js";
import { listIn } from "./tables.js";

export const LONGEST_TEXT = 400;
const LONGEST_ALTERNATIVE = 100;
/** In a pattern, any number. In a row's value, the number that its pattern found. */
export const FOUND_NUMBER = "{n}";
const NUMBER_STEP = "%";
const TAKES_PLURAL = /[a-z]{3}$/;
/** Nearly every alternative is this plain, and needs no closer check. */
const PLAIN = /^\^?\*?[a-z\d?#@][a-z\d *?#@-]{0,98}\$?$/;
/** The characters that every match of an alternative starts with, up to LONGEST_KEY of them. */
const KEY = /^\^? *(\p{Script=Han}|[^ .*?#@{$-]{0,3})/u;
const LONGEST_KEY = 3;

/** Its alternatives, checked and in lower case. */
export type Pattern = readonly string[];

interface Compiled {
  steps: string;
  /** Its longest run of plain characters. A text without it cannot match, and most are ruled out this way. */
  needle: string;
  fromStart: boolean;
  toEnd: boolean;
}

export interface Match {
  start: number;
  end: number;
  /** The product of the numbers that `{n}` stood for. */
  number: number;
}

/** Lower-case words with one space between them. Each Chinese character is a word, and a decimal point is kept. */
export function toWords(text: string): string {
  return text
    .slice(0, LONGEST_TEXT)
    .toLowerCase()
    .replaceAll("#", " no ")
    .replace(/\p{Script=Han}/gu, " $& ")
    .replace(/(?:[^\p{L}\p{N}.]|(?<!\d)\.|\.(?!\d))+/gu, " ")
    .trim();
}

function faultIn(alternative: string): string | undefined {
  const body = alternative.replace(/^\^|\$$/g, "");
  const stray = /[^\p{L}\p{N}.*?#@ -]/u.exec(body.replaceAll(FOUND_NUMBER, ""))?.[0];
  if (stray !== undefined)
    return `has ${quote(stray)}. Use letters, digits, spaces and - * ? # @ {n} ^ $ |. Write - for any punctuation.`;
  if (body.length > LONGEST_ALTERNATIVE) return `is longer than ${LONGEST_ALTERNATIVE} characters. Shorten it.`;
  if (/^[ *-]*$/.test(body)) return "has nothing to look for. Remove it, or a stray |.";
  if (/(?<![\d#])\.|\.(?![\d#])/.test(body)) return "has a point that is not between digits. Write - or * for it.";
  return undefined;
}

/** An empty cell has no alternatives. With `isWhole`, each must match all of a text. */
export function readPattern(cell: string, isWhole = false): Pattern {
  return listIn(cell).map((text) => {
    const fault = PLAIN.test(text) ? undefined : faultIn(text);
    if (fault !== undefined) throw new PifactorError("bad-pattern", `The pattern ${quote(text)} ${fault}`);
    return isWhole ? `^${text.toLowerCase().replace(/^\^|\$$/g, "")}$` : text.toLowerCase();
  });
}

function compile(alternative: string): Compiled {
  const steps = alternative
    .replace(/^\^|\$$/g, "")
    .trim()
    .replaceAll(FOUND_NUMBER, NUMBER_STEP)
    .replace(/(?<=\p{Script=Han})(?=\p{Script=Han})/gu, " ")
    .replace(/([ *-])\1+/g, "$1");
  const needle = steps.split(/[*?#@%-]/).reduce((longest, run) => (run.length > longest.length ? run : longest));
  return { steps, needle, fromStart: alternative.startsWith("^"), toEnd: alternative.endsWith("$") };
}

const isDigit = (character = ""): boolean => character >= "0" && character <= "9";

function fits(step: string, character: string | undefined): boolean {
  if (step === "#") return isDigit(character);
  if (step === "?") return character !== undefined && character !== " ";
  if (step === "@") return character !== undefined && character >= "a";
  return step === character;
}

interface Search {
  alternative: Compiled;
  text: string;
  start: number;
  /** The forks that were tried. None is tried twice, which bounds the time. */
  tried: Set<number> | undefined;
}

/** Tries each length of the run that the `*` at `star` stands for. */
function fork(search: Search, star: number, position: number, number: number, isFirst: boolean): Match | undefined {
  const { text, alternative } = search;
  for (let at = position; ; at++) {
    // Only one way leads to the first star, so it needs no record.
    if (!isFirst) {
      const key = at * alternative.steps.length + star;
      if (search.tried?.has(key)) return undefined;
      search.tried = (search.tried ?? new Set()).add(key);
    }
    const match = walk(search, star + 1, at, number);
    if (match !== undefined || !fits("?", text[at])) return match;
  }
}

function walk(search: Search, from: number, position: number, product: number): Match | undefined {
  const { text, start } = search;
  const { steps, toEnd } = search.alternative;
  let at = position;
  let number = product;
  for (let index = from; index < steps.length; index++) {
    const step = steps[index] as string;
    if (step === "*") return fork(search, index, at, number, from === 0);
    if (step === "-") {
      if (text[at] === " " && index < steps.length - 1) at++;
    } else if (step === NUMBER_STEP) {
      const first = at;
      while (isDigit(text[at])) at++;
      if (at === first || isDigit(text[first - 1]) || text[first - 1] === ".") return undefined;
      number *= Number(text.slice(first, at));
    } else if (!fits(step, text[at++])) return undefined;
  }
  if (text[at] === "s" && !toEnd && TAKES_PLURAL.test(steps)) at++;
  return at === text.length || (!toEnd && text[at] === " ") ? { start, end: at, number } : undefined;
}

export type Found<Owner> = Match & { owner: Owner };

interface Filed<Owner> {
  text: string;
  owner: Owner;
  compiled: Compiled | undefined;
}

/** On first use, since a board meets few of a table's thousands of alternatives. */
function compiledOf(filed: Filed<unknown>): Compiled {
  filed.compiled ??= compile(filed.text);
  return filed.compiled;
}

/** Many patterns, filed by their first characters so that a word is tried only against those that can match it. */
export class PatternIndex<Owner> {
  private readonly byKey = new Map<string, Filed<Owner>[]>();

  add(pattern: Pattern, owner: Owner): void {
    for (const text of pattern) addTo(this.byKey, KEY.exec(text)?.[1] ?? "", { text, owner, compiled: undefined });
  }

  /** In the order of the words. */
  find(text: string): Found<Owner>[] {
    const found: Found<Owner>[] = [];
    let start = 0;
    const tryAtStart = (filed: Filed<Owner>): void => {
      if (start > 0 && filed.text.startsWith("^")) return;
      const match = walk({ alternative: compiledOf(filed), text, start, tried: undefined }, 0, start, 1);
      if (match !== undefined) found.push({ owner: filed.owner, start, end: match.end, number: match.number });
    };
    const keyless = this.byKey.get("")?.filter((filed) => text.includes(compiledOf(filed).needle));
    while (start < text.length) {
      keyless?.forEach(tryAtStart);
      for (let end = start + 1; end <= Math.min(start + LONGEST_KEY, text.length); end++)
        this.byKey.get(text.slice(start, end))?.forEach(tryAtStart);
      start = text.indexOf(" ", start) + 1 || text.length;
    }
    return found;
  }
}

/** Tells whether the pattern occurs in some words. */
export function finderOf(pattern: Pattern): (words: string) => boolean {
  const index = new PatternIndex<undefined>();
  index.add(pattern, undefined);
  return (words) => index.find(words).length > 0;
}
