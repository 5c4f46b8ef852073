/** The whole `predict` process on lists of three sizes. */
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { atMost, bestOf, milliseconds, node, peakMegabytes, type Row } from "./measure.js";
import { partsList, sparseList } from "./parts.js";

const ONLY_PARSE = "require('csv-parse/sync').parse(require('fs').readFileSync(process.argv[1]))";
const MOST_MEGABYTES = 500;

const timer = (args: string[]) => (): number => milliseconds(() => node(...args));

export function benchProcesses(): Row[] {
  const folder = mkdtempSync(join(tmpdir(), "pifactor-bench-"));
  try {
    const predicting = (name: string, list: string): string[] => {
      writeFileSync(join(folder, name), list);
      return ["dist/cli.js", "predict", join(folder, name)];
    };
    const parsingOnly = ([, , file = ""]: string[]): string[] => ["-e", ONLY_PARSE, file];
    const [small, large, huge] = [100, 100_000, 1_000_000].map((lines) =>
      predicting(`${lines}.csv`, partsList(lines)),
    ) as [string[], string[], string[]];
    const sparse = [...predicting("sparse.csv", sparseList(100_000)), "--env", "GF"];
    const [smallTime = 0, bare = 0] = bestOf(25, [timer(small), timer(["-e", "0"])]);
    const rivals = [large, [...large, "--format", "json"], parsingOnly(large), sparse, parsingOnly(sparse)];
    const [text = 0, json = 0, parsing = 0, sparseTime = 0, sparseParsing = 0] = bestOf(9, rivals.map(timer));
    const [hugeTime = 0] = bestOf(2, [timer(huge)]);
    const [memory, hugeMemory] = [peakMegabytes(...large), peakMegabytes(...huge)];
    return [
      atMost(4, "predict, 100 lines", "node -e 0", smallTime, bare, "ms"),
      atMost(2.5, "predict, 100,000 lines", "csv-parse alone", text, parsing, "ms"),
      atMost(1, "its memory", `${MOST_MEGABYTES} MB`, memory, MOST_MEGABYTES, "MB"),
      atMost(2.5, "the same, as JSON", "csv-parse alone", json, parsing, "ms"),
      {
        ...atMost(2.5, "100,000 sparse lines", "csv-parse alone", sparseTime, sparseParsing, "ms"),
        target: "",
        isMet: undefined,
      },
      atMost(11, "predict, 1,000,000 lines", "100,000 lines", hugeTime, text, "ms"),
      atMost(11, "its memory", "100,000 lines", hugeMemory, memory, "MB"),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
