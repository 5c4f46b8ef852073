/** Finds the lines of a list that rate alike, so that a what-if rates each kind of part once. */
import { groupBy } from "../core/index.js";
import type { Part } from "../parts/index.js";
import type { Nesting } from "./nesting.js";
import { quantityOf } from "./rate-part.js";
import type { PartResult } from "./types.js";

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
  const keyOf = ({ part }: Line): Part | string =>
    part.parent !== undefined || children.has(part) ? part : signatureOf(part);
  return [...groupBy(lines, keyOf).values()];
}

export function rateOf(lines: readonly Line[]): number {
  return lines.reduce((sum, { result }) => sum + (result.rate ?? 0), 0);
}
