/** Key cells: words, numbers and intervals with exact edges. */
import { PifactorError } from "../errors.js";
import { type DecimalMark, readNumber } from "../numbers.js";
import { quote } from "../suggest.js";

/** A single number is the interval from it to itself. */
export interface Interval {
  low: number;
  high: number;
  includesLow: boolean;
  includesHigh: boolean;
}

const PLAIN_DECIMAL = /^[+-]?\d{1,15}(?:\.\d{1,15})?$/;

/** The form in which two keys are compared. A spreadsheet may change `1.0` to `1`, or `true` to `TRUE`. */
export function foldKey(text: string): string {
  const trimmed = text.trim();
  return PLAIN_DECIMAL.test(trimmed) ? String(Number(trimmed)) : trimmed.toLowerCase();
}

export function alternativesOf(cell: string): string[] {
  return cell.split("|").map((alternative) => alternative.trim());
}

const TRUTH = new Map(Object.entries({ true: 1, yes: 1, y: 1, "1": 1, false: 0, no: 0, n: 0, "0": 0 }));

export function readTruth(text: string): number | undefined {
  return TRUTH.get(foldKey(text));
}

export function looksLikeInterval(cell: string): boolean {
  return /^[[(]/.test(cell);
}

function readEdge(text: string, decimal: DecimalMark): number | undefined {
  const [, sign] = /^([+-]?)(?:inf|infinity|∞)$/i.exec(text) ?? [];
  if (sign === undefined) return readNumber(text, decimal);
  return sign === "-" ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

/** Undefined if the cell is a word. With decimal commas, the edges are set off by `;`. */
export function readInterval(cell: string, decimal: DecimalMark = "."): Interval | undefined {
  if (!looksLikeInterval(cell)) {
    const value = readNumber(cell, decimal);
    return value === undefined ? undefined : { low: value, high: value, includesLow: true, includesHigh: true };
  }
  const edges = cell.slice(1, -1).split(cell.includes(";") ? ";" : ",");
  // A spreadsheet leaves text alone, so an interval keeps its points in a file with decimal commas.
  const [low, high] = edges.map((edge) => readEdge(edge.trim(), edge.includes(",") ? "," : "."));
  if (low !== undefined && high !== undefined && edges.length === 2 && /[\])]$/.test(cell)) {
    const interval = { low, high, includesLow: cell.startsWith("["), includesHigh: cell.endsWith("]") };
    if (low < high || contains(interval, low)) return interval;
  }
  const advice = "Write the lower edge first, as in [0, 10], (10, 20] or (20, inf).";
  throw new PifactorError("bad-interval", `${quote(cell)} is not an interval. ${advice}`);
}

export function contains({ low, high, includesLow, includesHigh }: Interval, value: number): boolean {
  return (value > low || (includesLow && value === low)) && (value < high || (includesHigh && value === high));
}

function endsBefore(a: Interval, b: Interval): boolean {
  return a.high < b.low || (a.high === b.low && !(a.includesHigh && b.includesLow));
}

export function overlap(a: Interval, b: Interval): boolean {
  return !endsBefore(a, b) && !endsBefore(b, a);
}
