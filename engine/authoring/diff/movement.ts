/** How far a value has moved. */
import { type Value, withoutUndefined } from "../../core/index.js";
import type { Change, Movement } from "./types.js";

/** Sums in another order differ by less than this. */
const NOISE = 1e-12;

export function isSame(before: Value | undefined, after: Value | undefined, tolerance = NOISE): boolean {
  if (typeof before === "number" && typeof after === "number")
    return Math.abs(after - before) <= tolerance * Math.abs(before);
  return String(before).toLowerCase() === String(after).toLowerCase();
}

export function movementOf<T extends Value | undefined>(before: T, after: T): Movement & { before: T; after: T } {
  if (typeof before !== "number" || typeof after !== "number") return withoutUndefined({ before, after });
  const percent = ((after - before) / Math.abs(before)) * 100;
  return Number.isFinite(percent) ? { before, after, percent } : { before, after };
}

export function actionOf(before: unknown, after: unknown): Change["action"] {
  if (before === undefined) return "added";
  return after === undefined ? "removed" : "changed";
}
