/** The whole `predict` process on lists of three sizes. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { atMost, bestOf, milliseconds, node, peakMegabytes, type Row } from "./measure.js";
import { partsList } from "./parts.js";

const ONLY_PARSE = "require('csv-parse/sync').parse(require('fs').readFileSync(process.argv[1]))";
const MOST_MEGABYTES = 500;

const timer = (args: string[]) => (): number => milliseconds(() => node(...args));

export function benchProcesses(): Row[] {
  const folder = mkdtempSync(join(tmpdir(), "pifactor-bench-"));
  try {
    const [small, large, huge] = [100, 100_000, 1_000_000].map((lines) => {
      const file = join(folder, `${lines}.csv`);
      writeFileSync(file, partsList(lines));
      return ["dist/cli.js", "predict", file];
    }) as [string[], string[], string[]];
    const [smallTime = 0, bare = 0] = bestOf(25, [timer(small), timer(["-e", "0"])]);
    const rivals = [large, [...large, "--format", "json"], ["-e", ONLY_PARSE, large[2] as string], huge];
    const [text = 0, json = 0, parsing = 0, hugeTime = 0] = bestOf(3, rivals.map(timer));
    const [memory, hugeMemory] = [peakMegabytes(...large), peakMegabytes(...huge)];
    return [
      atMost(4, "predict, 100 lines", "node -e 0", smallTime, bare, "ms"),
      atMost(2.5, "predict, 100,000 lines", "csv-parse alone", text, parsing, "ms"),
      atMost(2.5, "the same, as JSON", "csv-parse alone", json, parsing, "ms"),
      atMost(1, "its memory", `${MOST_MEGABYTES} MB`, memory, MOST_MEGABYTES, "MB"),
      atMost(11, "predict, 1,000,000 lines", "100,000 lines", hugeTime, text, "ms"),
      atMost(11, "its memory", "100,000 lines", hugeMemory, memory, "MB"),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
