/** Lists and ranges of reference designators: "C1-C4, C9" names five parts. */
import { PifactorError, quote } from "../core/index.js";

const MOST_DESIGNATORS = 100_000;
const LONGEST_RANGE_TEXT = 200;
const SINGLE = /^[\w$]+$/;
const LIST_MARK = /[,;\u3001\uff0c\uff1b]/;
const DASHES = /[\u2010-\u2015\u2212]/g;
const RANGE_WORD = /^(?:-{1,2}|\.{2,3}|~|to|thru|through)$/i;
const NUMBERED = /^(.*\D)(\d+)([A-Za-z]?)$/;
const RANGE_MARK = /-{1,2}|\.{2,3}|~/g;

interface DesignatorRange {
  prefix: string;
  first: string;
  last: string;
  suffix: string;
}

function refuse(text: string, cause: string): never {
  throw new PifactorError("bad-designator-range", `${quote(text)} ${cause}`, { text });
}

/** The end of a range repeats the start's prefix, or is a bare number. */
function rangeBetween(start: string, end: string): DesignatorRange | undefined {
  const [, prefix, first, suffix = ""] = NUMBERED.exec(start) ?? [];
  if (prefix === undefined || first === undefined || !/\p{L}/u.test(prefix)) return undefined;
  const repeatsPrefix = end.toLowerCase().startsWith(prefix.toLowerCase());
  if (!repeatsPrefix && (suffix !== "" || /[\d-]/.test(prefix))) return undefined;
  const [, last, lastSuffix] = /^(\d+)([A-Za-z]?)$/.exec(repeatsPrefix ? end.slice(prefix.length) : end) ?? [];
  return last !== undefined && lastSuffix === suffix ? { prefix, first, last, suffix } : undefined;
}

function expandNumbers({ prefix, first, last, suffix }: DesignatorRange, text: string): string[] {
  const from = Number(first);
  const to = Number(last);
  if (to < from) refuse(text, "is a range that runs backwards. Put the lower number first, as in R10-R14.");
  if (!Number.isSafeInteger(to) || to - from >= MOST_DESIGNATORS) {
    refuse(text, `is a range of more than ${MOST_DESIGNATORS} parts. Check its numbers, or give a quantity instead.`);
  }
  const width = first.startsWith("0") ? first.length : 0;
  return Array.from({ length: to - from + 1 }, (_, step) => prefix + String(from + step).padStart(width, "0") + suffix);
}

/** U1A-U1D. */
function expandLetters(start: string, end: string, text: string): string[] | undefined {
  const stem = start.slice(0, -1);
  const letters = start.slice(-1) + end.slice(-1);
  if (!/\D\d+$/.test(stem) || end.slice(0, -1) !== stem || !/^(?:[A-Z]{2}|[a-z]{2})$/.test(letters)) return undefined;
  const from = letters.charCodeAt(0);
  const to = letters.charCodeAt(1);
  if (to < from) refuse(text, "is a range that runs backwards. Put the earlier letter first, as in C9A-C9D.");
  return Array.from({ length: to - from + 1 }, (_, step) => stem + String.fromCharCode(from + step));
}

function expandItem(item: string): string[] {
  if (item.length > LONGEST_RANGE_TEXT) return [item];
  const plain = item
    .replace(DASHES, "-")
    .replaceAll("\u2026", "..")
    .replace(/[\u301c\uff5e]/g, "~");
  for (const mark of plain.matchAll(RANGE_MARK)) {
    const start = plain.slice(0, mark.index);
    const end = plain.slice(mark.index + mark[0].length);
    const range = rangeBetween(start, end);
    const expanded = range === undefined ? expandLetters(start, end, item) : expandNumbers(range, item);
    if (expanded !== undefined) return expanded;
  }
  // A hyphen is common in a name, but these marks can only have meant a range.
  if (/\d(?:\.\.|~)|^[A-Za-z]+\d+-$|^([A-Za-z]+)\d+-\1\d+-\1\d+$/.test(plain)) {
    refuse(item, "is not a range that can be counted. Give both ends the same prefix, as in R1-R4.");
  }
  return /^[-~.]*$/.test(plain) ? [] : [item];
}

/** Joins "R1 - R4", "R1 -R4" and "R1 to R4", which the split at spaces has taken apart. */
function joinRanges(words: string[]): string[] {
  const items: string[] = [];
  let isOpen = false;
  for (const [index, word] of words.entries()) {
    const plain = word.replace(DASHES, "-").replace("\u2026", "..");
    const followsNumber: boolean = !isOpen && /\d[A-Za-z]?$/.test(words[index - 1] ?? "");
    const next = words[index + 1] ?? "";
    if (followsNumber && RANGE_WORD.test(plain) && /\d/.test(next)) {
      items.push(`${items.pop()}..`);
      isOpen = true;
      continue;
    }
    const joins = isOpen || (followsNumber && /^(?:-|\.\.|~)[A-Za-z]*\d+$/.test(plain));
    items.push(joins ? `${items.pop()}${word}` : word);
    isOpen = /^[A-Za-z]+\d+(?:-|\.{2,3}|~)$/.test(plain);
  }
  return items;
}

/** Every designator that `text` names, in its order and with any repeats. A lone "-" or "~" names none. */
export function expandDesignators(text: string): string[] {
  if (SINGLE.test(text)) return [text];
  const designators: string[] = [];
  for (const group of text.split(LIST_MARK)) {
    for (const item of joinRanges(group.split(/\s+/).filter((word) => word !== ""))) {
      for (const designator of SINGLE.test(item) ? [item] : expandItem(item)) designators.push(designator);
      if (designators.length > MOST_DESIGNATORS) {
        refuse(text, `names more than ${MOST_DESIGNATORS} parts. Split the line, or give a quantity instead.`);
      }
    }
  }
  return designators;
}

/** The same for a parts list, where a cell may also be a name such as "Main fan", which is one part. */
export function refsIn(text: string): string[] {
  if (SINGLE.test(text)) return [text];
  const isDesignator = (word: string): boolean => /\p{L}/u.test(word) && /\d/.test(word);
  const all = expandDesignators(text);
  if (all.every(isDesignator)) return all;
  return text.split(LIST_MARK).flatMap((group) => {
    const items = expandDesignators(group);
    return items.length <= 1 || items.every(isDesignator) ? items : [group.trim()];
  });
}

/** Whether what was taken for one name holds two designators, as "R1/R2" and "R1 and R2" do. */
export function looksLikeSeveral(ref: string): boolean {
  return !SINGLE.test(ref) && ref.length <= LONGEST_RANGE_TEXT && /\b([A-Za-z]+)\d+\b.*[\s/+&]\1\d+\b/.test(ref);
}
