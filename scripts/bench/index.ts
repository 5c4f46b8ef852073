/** `npm run bench -- [models] [board] [list] [--bom FILE]`: speed as ratios from one run. With no name, all three run. */
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { formatColumns } from "../../engine/render/index.js";
import type { Timing } from "./measure.js";
import { benchModels } from "./models.js";
import { benchBoard, benchLongList } from "./processes.js";

const { values, positionals } = parseArgs({ allowPositionals: true, options: { bom: { type: "string" } } });
const isWanted = (name: string): boolean => positionals.length === 0 || positionals.includes(name);

const comparisons: Timing[] = [];
if (isWanted("board")) comparisons.push(benchBoard(values.bom ?? "scripts/bench/board.csv"));
if (isWanted("list")) comparisons.push(...benchLongList());
if (isWanted("models")) comparisons.push(...(await benchModels()));

const rows = comparisons.map(({ work, against, ours, theirs, unit, target }) => [
  work,
  against,
  `${ours.toFixed(0)} against ${theirs.toFixed(0)} ${unit}`,
  (ours / theirs).toFixed(2),
  `at most ${target}`,
  ours <= target * theirs ? "met" : "NOT MET",
]);
console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}\n`);
console.log(formatColumns([["work", "against", "best round", "ratio", "target", ""], ...rows]));
