/** Where a command's words go: results to standard output or a file, problems to standard error. */
import type { Problem } from "../engine/core/index.js";
import { type FileContent, keepCopy, piecesOf, writeAtomically } from "../engine/files/disk/index.js";
import { type ColumnUse, describeColumns } from "../engine/parts/index.js";
import { formatProblems, printable } from "../engine/render/index.js";
import { clearProgress } from "./progress.js";

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

const PIECE_LENGTH = 50_000;

export function print(text: string): void {
  clearProgress();
  // In pieces, since encoding a long text at once takes several times its size in memory.
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf("\n", start + PIECE_LENGTH) + 1 || text.length;
    process.stdout.write(text.slice(start, end));
    start = end;
  }
  if (!text.endsWith("\n")) process.stdout.write("\n");
}

export function printNote(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

export function printProblems(problems: readonly Problem[]): void {
  if (problems.length > 0) printNote(formatProblems(problems));
}

/** For a result, such as a CSV table, that has no place to say what was not used. */
export function printAccount(columns: readonly ColumnUse[] | undefined, notes: readonly string[]): void {
  const unused = describeColumns(columns?.filter(({ status }) => status === "unused")).map((item) => item.join(": "));
  for (const note of [...unused, ...notes]) printNote(printable(note));
}

/** Without the mark, a spreadsheet program takes the file for its own code page. */
function markedIfNeeded<Content extends FileContent>(content: Content, out: string): Content | string {
  if (typeof content !== "string" || !/\.csv$/i.test(out) || content.startsWith("\ufeff")) return content;
  return /\P{ASCII}/u.test(content) ? `\ufeff${content}` : content;
}

export const isFileName = (out: string | undefined): out is string => out !== undefined && out !== "-";

/** For a list that people edit: a file that it replaces is kept under another name. */
export function deliverList(content: string | Uint8Array, out: string | undefined, inputs: readonly string[]): void {
  const copy = isFileName(out) ? keepCopy(out, markedIfNeeded(content, out), inputs) : undefined;
  if (copy !== undefined) printNote(`${out} held something else, which is kept as ${copy}`);
  deliver(content, out, inputs);
}

/** Prints the result, or writes it to `out`, which may be none of the `inputs`. */
export function deliver(content: FileContent, out: string | undefined, inputs: readonly string[]): void {
  if (isFileName(out)) {
    writeAtomically(out, markedIfNeeded(content, out), inputs);
    printNote(`Wrote ${out}`);
  } else if (typeof content === "string") print(content);
  else {
    clearProgress();
    for (const piece of piecesOf(content)) process.stdout.write(piece);
  }
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

const LONG_ARRAY = 5000;
const ITEMS_A_LINE = 100;

/** The same in pieces, so that no string has to hold the whole. A long array gets one line for every few items. */
export function* toLongJson(value: object): Generator<string> {
  const isLong = (field: unknown): field is unknown[] => Array.isArray(field) && field.length > LONG_ARRAY;
  if (!Object.values(value).some(isLong)) return yield toJson(value);
  let opening = "{";
  for (const [name, field] of Object.entries(value).filter(([, each]) => each !== undefined)) {
    yield `${opening}\n  "${name}": ${isLong(field) ? "[" : JSON.stringify(field)}`;
    opening = ",";
    for (let start = 0; isLong(field) && start < field.length; start += ITEMS_A_LINE) {
      const items = JSON.stringify(field.slice(start, start + ITEMS_A_LINE)).slice(1, -1);
      yield `\n    ${items}${start + ITEMS_A_LINE < field.length ? "," : "\n  ]"}`;
    }
  }
  yield "\n}\n";
}
