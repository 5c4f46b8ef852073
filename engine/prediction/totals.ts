/** Sums over the rated lines. */
import { FIT_PER_RATE, PifactorError, RATE_HOURS } from "../core/index.js";
import type { AssemblyTotal, PartResult, Prediction, Total } from "./types.js";

const MOST_CONTRIBUTORS = 10;
const LONGEST_PATH = 1000;

export function totalOf(rate: number): Total {
  return { rate, fit: rate * FIT_PER_RATE, mtbf: Number.isFinite(RATE_HOURS / rate) ? RATE_HOURS / rate : null };
}

export function shareOf(rate: number, total: number): number {
  return total > 0 ? rate / total : 0;
}

export function largestOf(parts: readonly PartResult[]): number[] {
  const largest: PartResult[] = [];
  for (const part of parts) {
    const { rate = 0 } = part;
    if (rate <= (largest[MOST_CONTRIBUTORS - 1]?.rate ?? 0)) continue;
    largest.splice(largest.findLastIndex((other) => (other.rate as number) >= rate) + 1, 0, part);
    largest.length = Math.min(largest.length, MOST_CONTRIBUTORS);
  }
  return largest.map(({ line }) => line);
}

export interface GroupTotal {
  /** Absent for the lines that have none. */
  name: string | undefined;
  quantity: number;
  rate: number;
  share: number;
  complete: boolean;
}

export function groupsOf({ parts, total }: Prediction, by: "family" | "model"): GroupTotal[] {
  const groups = new Map<string | undefined, GroupTotal>();
  for (const { [by]: name, status, quantity, rate = 0 } of parts) {
    if (status === "skipped") continue;
    const group = groups.get(name) ?? { name, quantity: 0, rate: 0, share: 0, complete: true };
    groups.set(name, group);
    group.quantity += quantity;
    group.rate += rate;
    group.share = shareOf(group.rate, total.rate);
    group.complete &&= status === "rated";
  }
  return [...groups.values()].sort((a, b) => b.rate - a.rate);
}

interface Assembly {
  path: string;
  rate: number;
  complete: boolean;
  inner: Map<string, Assembly>;
}

export function assembliesOf(parts: readonly PartResult[], total: number): AssemblyTotal[] {
  const root: Assembly = { path: "", rate: 0, complete: true, inner: new Map() };
  for (const { assembly, rate = 0, status, line } of parts) {
    if (assembly === undefined) continue;
    if (assembly.length > LONGEST_PATH) {
      throw new PifactorError(
        "too-large",
        `The assembly on line ${line} has a path of over ${LONGEST_PATH} characters. Shorten it.`,
      );
    }
    let current = root;
    for (const name of assembly
      .split(/[/\\]/)
      .map((step) => step.trim())
      .filter(Boolean)) {
      const path = current === root ? name : `${current.path}/${name}`;
      const next = current.inner.get(name.toLowerCase()) ?? { path, rate: 0, complete: true, inner: new Map() };
      current.inner.set(name.toLowerCase(), next);
      next.rate += rate;
      next.complete &&= status !== "unrated";
      current = next;
    }
  }
  const totals: AssemblyTotal[] = [];
  const byPathDescending = (a: Assembly, b: Assembly): number => b.path.localeCompare(a.path, "en", { numeric: true });
  const waiting = [root];
  for (let next = waiting.pop(); next !== undefined; next = waiting.pop()) {
    const { path, rate, complete, inner } = next;
    if (next !== root) totals.push({ path, ...totalOf(rate), share: shareOf(rate, total), complete });
    for (const assembly of [...inner.values()].sort(byPathDescending)) waiting.push(assembly);
  }
  return totals;
}
