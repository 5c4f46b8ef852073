/** Tells from the first lines of a text what sets its columns apart. */
import { commonest, countOf, isRule } from "./cells.js";
import { knownNames } from "./header.js";
import type { SheetOptions } from "./types.js";

export const FIXED_WIDTH = "fixed width";
export const SAMPLE_LINES = 200;
const SAMPLE_LINE_LENGTH = 20_000;
const CLEAN_LINES = 20;
/** In a tie the earlier wins: a comma is the likeliest to be part of a cell. */
const DELIMITERS = ["\t", ";", ",", "|"];
const QUOTED_CELL = /(^|[\t;,|]) {0,40}"[^"]*(?:""[^"]*)*"/gm;

function withoutQuotedMarks(text: string): string {
  if (!text.includes('"')) return text;
  return text.replace(QUOTED_CELL, (cell, mark: string) => mark + cell.slice(mark.length).replace(/[\t;,|\n"]/g, ""));
}

export function countDelimiters(line: string, delimiter: string): number {
  return countOf(withoutQuotedMarks(line.slice(0, SAMPLE_LINE_LENGTH)), delimiter);
}

/** The cells of a line of aligned text, as far as the line alone shows them. */
export function roughCells(line: string, { isHeader }: SheetOptions): string[] {
  const text = line.slice(0, SAMPLE_LINE_LENGTH).trim();
  return text.split(/ {2,}/).flatMap((cell) => {
    // A column as wide as its name leaves only one space before the next.
    const words = cell.split(" ");
    return isHeader !== undefined && !isHeader(cell) && words.every((word) => isHeader(word)) ? words : [cell];
  });
}

/** Known names in the best line, then the longest run of lines that it splits, then how many it splits alike. */
function scoreOf(lines: readonly string[], delimiter: string, options: SheetOptions): number[] {
  const isFixed = delimiter === FIXED_WIDTH;
  const split = lines.map((line) => (isFixed ? roughCells(line, options) : line.split(delimiter)));
  let known = 0;
  let run = 0;
  let longestRun = 0;
  for (const [index, cells] of split.entries()) {
    const isDelimited = isFixed && /[\t;,|]/.test(lines[index] as string);
    run = cells.length > 1 && !(isDelimited && run === 0) ? run + 1 : 0;
    longestRun = Math.max(longestRun, run);
    if (cells.length > 1 && !isDelimited) known = Math.max(known, knownNames(cells, options));
  }
  const alike = commonest(split.map((cells) => cells.length).filter((width) => width > 1)).count;
  return [known > 1 ? known : 0, longestRun, alike];
}

function isBetter(score: readonly number[], best: readonly number[]): boolean {
  const index = score.findIndex((value, place) => value !== best[place]);
  return index !== -1 && (score[index] as number) > (best[index] as number);
}

function sampleOf(lines: readonly string[], count: number): string[] {
  const text = lines.slice(0, count).map((line) => line.slice(0, SAMPLE_LINE_LENGTH));
  return withoutQuotedMarks(text.join("\n"))
    .split("\n")
    .filter((line) => line.trim() !== "" && !isRule(line.trim()));
}

/** A delimiter, or FIXED_WIDTH. */
export function findDelimiter(lines: readonly string[], options: SheetOptions): string {
  const top = sampleOf(lines, CLEAN_LINES);
  const [only, other] = DELIMITERS.filter((mark) => top[0]?.includes(mark));
  const isClean = only !== undefined && other === undefined && top.length > 1;
  if (isClean && top.every((line) => line.includes(only))) return only;

  const sample = sampleOf(lines, SAMPLE_LINES);
  let best = { delimiter: ",", score: [0, 0, 0] };
  for (const delimiter of [...DELIMITERS, FIXED_WIDTH]) {
    const score = scoreOf(sample, delimiter, options);
    // Two spaces in one line are no sign of columns.
    const isChance = delimiter === FIXED_WIDTH && score[0] === 0 && (score[1] as number) < 2;
    if (!isChance && isBetter(score, best.score)) best = { delimiter, score };
  }
  return best.delimiter;
}
