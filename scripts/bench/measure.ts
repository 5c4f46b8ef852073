/** Timing for the benchmark. */

export interface Timing {
  work: string;
  against: string;
  ours: number;
  theirs: number;
  unit: string;
  /** The largest ratio that meets the target. */
  target: number;
}

function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** The two take turns, and each keeps its best round, which is the one least disturbed. In milliseconds. */
export function bestTimes(
  rounds: number,
  ours: () => unknown,
  theirs: () => unknown,
): { ours: number; theirs: number } {
  const best = { ours: Number.POSITIVE_INFINITY, theirs: Number.POSITIVE_INFINITY };
  for (let round = 0; round < rounds; round++) {
    best.ours = Math.min(best.ours, milliseconds(ours));
    best.theirs = Math.min(best.theirs, milliseconds(theirs));
  }
  return best;
}
