/** Where a command's words go: results to standard output or a file, problems to standard error. */
import type { Problem } from "../engine/core/errors.js";
import { writeAtomically } from "../engine/input/write.js";
import { formatProblems } from "../engine/report/problems.js";
import { clearProgress } from "./progress.js";

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

export function print(text: string): void {
  clearProgress();
  process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
}

export function printNote(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

export function printProblems(problems: readonly Problem[]): void {
  if (problems.length > 0) printNote(formatProblems(problems));
}

/** Prints the result, or writes it to `out`, which may be none of the `inputs`. */
export function deliver(content: string | Uint8Array, out: string | undefined, inputs: readonly string[]): void {
  if (out !== undefined) {
    writeAtomically(out, content, inputs);
    printNote(`Wrote ${out}`);
  } else if (typeof content === "string") print(content);
  else process.stdout.write(content);
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
