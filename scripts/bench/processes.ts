/** The whole `predict` process: on a board's bill of materials, and on a long parts list. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bestTimes, type Timing } from "./measure.js";
import { partsList } from "./parts.js";

const ONLY_PARSE = "require('csv-parse/sync').parse(require('fs').readFileSync(process.argv[1]))";
const REPORT_PEAK = "process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

/** Runs Node with its output thrown away, and gives what it wrote to standard error. */
function node(...args: string[]): string {
  const { status, stderr } = spawnSync(process.execPath, args, {
    // Loading certificates would slow both sides alike, and flatter the ratio.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${stderr}`);
  return stderr;
}

export function benchBoard(file: string): Timing {
  const times = bestTimes(
    25,
    () => node("dist/cli.js", "predict", file, "--env", "GF", "--temp", "40"),
    () => node("-e", "0"),
  );
  return { work: "predict, a bill of materials", against: "node -e 0", target: 5, unit: "ms", ...times };
}

export function benchLongList(): Timing[] {
  const folder = mkdtempSync(join(tmpdir(), "pifactor-bench-"));
  try {
    const file = join(folder, "parts.csv");
    writeFileSync(file, partsList(100_000));
    const predict = ["dist/cli.js", "predict", file];
    const times = bestTimes(
      9,
      () => node(...predict),
      () => node("-e", ONLY_PARSE, file),
    );
    const peak = /peak (\d+)/.exec(node("--import", `data:text/javascript,${REPORT_PEAK}`, ...predict));
    return [
      { work: "predict, 100,000 lines", against: "csv-parse alone", target: 2.5, unit: "ms", ...times },
      { work: "its memory", against: "the limit", target: 1, unit: "MB", ours: Number(peak?.[1]) / 1024, theirs: 500 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
