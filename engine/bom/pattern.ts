/** Word patterns with wildcards. A match takes time in proportion to pattern times text, whatever the pattern is. */
import { PifactorError, quote } from "../core/index.js";

const LONGEST_TEXT = 400;
const LONGEST_ALTERNATIVE = 100;
/** Stands for `{n}` in a compiled pattern. */
export const NUMBER = "%";
const KEY_LENGTH = 3;
const TAKES_PLURAL = /[a-z]{3}$/;

export interface Alternative {
  steps: string;
  /** Its longest run of plain characters. A text without it cannot match, and most are ruled out this way. */
  needle: string;
  fromStart: boolean;
  toEnd: boolean;
}

export type Pattern = readonly Alternative[];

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

function readAlternative(text: string, isWhole: boolean): Alternative {
  const body = text.replace(/^\^|\$$/g, "");
  const stray = /[^\p{L}\p{N}.*?#@ -]/u.exec(body.replaceAll("{n}", ""))?.[0];
  const refuse = (cause: string): never => {
    throw new PifactorError("bad-pattern", `The pattern ${quote(text)} ${cause}`);
  };
  if (stray !== undefined)
    refuse(`has ${quote(stray)}. Use letters, digits, spaces and - * ? # @ {n} ^ $ |. Write - for any punctuation.`);
  if (body.length > LONGEST_ALTERNATIVE) refuse(`is longer than ${LONGEST_ALTERNATIVE} characters. Shorten it.`);
  if (/^[ *-]*$/.test(body)) refuse("has nothing to look for. Remove it, or a stray |.");
  if (/(?<![\d#])\.|\.(?![\d#])/.test(body)) refuse("has a point that is not between digits. Write - or * for it.");
  const steps = body
    .trim()
    .toLowerCase()
    .replaceAll("{n}", NUMBER)
    .replace(/(?<=\p{Script=Han})(?=\p{Script=Han})/gu, " ")
    .replace(/([ *-])\1+/g, "$1");
  const needle = steps.split(/[*?#@%-]/).reduce((longest, run) => (run.length > longest.length ? run : longest));
  return { steps, needle, fromStart: isWhole || text.startsWith("^"), toEnd: isWhole || text.endsWith("$") };
}

/** An empty cell has no alternatives. With `isWhole`, each must match all of a text. */
export function readPattern(cell: string, isWhole = false): Pattern {
  return cell === "" ? [] : cell.split("|").map((text) => readAlternative(text.trim(), isWhole));
}

const isDigit = (character = ""): boolean => character >= "0" && character <= "9";

function fits(step: string, character: string | undefined): boolean {
  if (step === "#") return isDigit(character);
  if (step === "?") return character !== undefined && character !== " ";
  if (step === "@") return character !== undefined && character >= "a";
  return step === character;
}

/** A quick test of the steps up to the first that has no fixed width. */
function mayMatchAt({ steps, fromStart }: Alternative, text: string, start: number): boolean {
  if (fromStart && start > 0) return false;
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index] as string;
    if (step === "*" || step === "-") return true;
    if (step === NUMBER) return isDigit(text[start + index]);
    if (!fits(step, text[start + index])) return false;
  }
  return true;
}

function matchAt(alternative: Alternative, text: string, start: number): Match | undefined {
  return mayMatchAt(alternative, text, start)
    ? walk({ alternative, text, start, tried: undefined }, 0, start, 1)
    : undefined;
}

interface Search {
  alternative: Alternative;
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
    if (step === "-") at += Number(text[at] === " " && index < steps.length - 1);
    else if (step === NUMBER) {
      const first = at;
      while (isDigit(text[at])) at++;
      if (at === first || isDigit(text[first - 1]) || text[first - 1] === ".") return undefined;
      number *= Number(text.slice(first, at));
    } else if (!fits(step, text[at++])) return undefined;
  }
  if (text[at] === "s" && !toEnd && TAKES_PLURAL.test(steps)) at++;
  return at === text.length || (!toEnd && text[at] === " ") ? { start, end: at, number } : undefined;
}

function wordStarts(words: string): number[] {
  const starts = words === "" ? [] : [0];
  for (let gap = words.indexOf(" "); gap >= 0; gap = words.indexOf(" ", gap + 1)) starts.push(gap + 1);
  return starts;
}

export function occursIn(pattern: Pattern, words: string): boolean {
  return pattern.some(
    (alternative) =>
      words.includes(alternative.needle) && wordStarts(words).some((start) => matchAt(alternative, words, start)),
  );
}

interface Entry<Owner> {
  alternative: Alternative;
  owner: Owner;
}

/** Many patterns, filed by their first characters so that a word is tried only against those that can match it. */
export class PatternIndex<Owner> {
  private readonly byKey = new Map<string, Entry<Owner>[]>();

  add(pattern: Pattern, owner: Owner): void {
    for (const alternative of pattern) {
      const key = /^[\p{L}\p{N}]*/u.exec(alternative.steps.slice(0, KEY_LENGTH))?.[0] ?? "";
      if (this.byKey.get(key)?.push({ alternative, owner }) === undefined)
        this.byKey.set(key, [{ alternative, owner }]);
    }
  }

  find(words: string): [Owner, Match][] {
    const found: [Owner, Match][] = [];
    const tryAt = (start: number, entries: readonly Entry<Owner>[] = []): void => {
      for (const { alternative, owner } of entries) {
        const match = matchAt(alternative, words, start);
        if (match !== undefined) found.push([owner, match]);
      }
    };
    const unfiled = this.byKey.get("")?.filter(({ alternative }) => words.includes(alternative.needle));
    for (const start of wordStarts(words)) {
      tryAt(start, unfiled);
      for (let length = 1; length <= Math.min(KEY_LENGTH, words.length - start); length++)
        tryAt(start, this.byKey.get(words.slice(start, start + length)));
    }
    return found;
  }
}
