/** Finds the lines of a list that rate alike, so that a what-if rates each kind of part once. */
import type { Part } from "../input/part.js";
import type { Nesting } from "./prediction/nesting.js";
import { quantityOf } from "./prediction/rate-part.js";
import type { PartResult } from "./prediction/types.js";

/** A part, and what the prediction made of it. */
export interface Line {
  part: Part;
  result: PartResult;
}

export type Alike = [Line, ...Line[]];

function signatureOf(part: Part): string {
  const { model, inputs, rate, modes, skip, problem, assumptions } = part;
  const assumed = assumptions?.map(({ input, value, plausible, reason }) => [input, value, plausible, reason]);
  return JSON.stringify([model, inputs, rate, modes, skip, problem?.code, assumed, Math.sign(quantityOf(part))]);
}

/** A prediction has one result for each part, in the same order; line numbers may repeat. */
export function linesOf(parts: readonly Part[], results: readonly PartResult[]): Line[] {
  return parts.map((part, position) => ({ part, result: results[position] as PartResult }));
}

/** Parents and children are each of their own kind. */
export function groupAlike(lines: readonly Line[], { children }: Nesting): Alike[] {
  const kinds = new Map<string | Part, Alike>();
  for (const line of lines) {
    const { part } = line;
    const key = part.parent !== undefined || children.has(part) ? part : signatureOf(part);
    if (kinds.get(key)?.push(line) === undefined) kinds.set(key, [line]);
  }
  return [...kinds.values()];
}

export function rateOf(lines: readonly Line[]): number {
  return lines.reduce((sum, { result }) => sum + (result.rate ?? 0), 0);
}
