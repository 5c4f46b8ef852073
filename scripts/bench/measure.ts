/** Timing for the benchmark. Rivals take turns, and each keeps its best round, which is the one least disturbed. */
import { spawnSync } from "node:child_process";

export interface Row {
  work: string;
  against: string;
  figures: string;
  ratio: string;
  target: string;
  /** Undefined where there is no target. */
  isMet: boolean | undefined;
}

export function bestOf(rounds: number, rivals: readonly (() => number)[]): number[] {
  const best = rivals.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    for (const [index, rival] of rivals.entries()) best[index] = Math.min(best[index] as number, rival());
  }
  return best;
}

export function milliseconds(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** Runs Node with its output thrown away, and gives what it wrote to standard error. */
export function node(...args: string[]): string {
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
  return stderr;
}

export function peakMegabytes(...args: string[]): number {
  const report = "process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";
  return Number(/peak (\d+)/.exec(node("--import", `data:text/javascript,${report}`, ...args))?.[1]) / 1024;
}

export function atMost(limit: number, work: string, against: string, ours: number, theirs: number, unit: string): Row {
  const figures = `${ours.toFixed(0)} against ${theirs.toFixed(0)} ${unit}`;
  return {
    work,
    against,
    figures,
    ratio: `${(ours / theirs).toFixed(1)} times`,
    target: `at most ${limit}`,
    isMet: ours <= limit * theirs,
  };
}
