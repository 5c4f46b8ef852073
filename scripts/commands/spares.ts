import { type Command, Option } from "commander";
import { PifactorError, RATE_HOURS } from "../../engine/core/index.js";
import { predict } from "../../engine/prediction/index.js";
import {
  formatSpares,
  LEVELS,
  planSpares,
  type Stock,
  sparesCsv,
  stockOfList,
  stockOfRate,
  stockOfSystem,
} from "../../engine/studies/index.js";
import { rateSystem } from "../../engine/system/index.js";
import { LIST_FLAGS, warnOfIdleFlags } from "../idle-flags.js";
import { addExamples, failureRate, handbookFrom, meanTime, quantity } from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { partsFrom, partsInputs } from "../parts.js";
import {
  addStudyOptions,
  conclude,
  isSystemFile,
  type StudyFlags,
  studyOptionsFrom,
  systemFrom,
  systemInputs,
} from "../system.js";
import { toJson } from "../terminal.js";

const FORMATS = { text: formatSpares, json: toJson, csv: sparesCsv };

interface SparesFlags extends StudyFlags, OutputFlags<keyof typeof FORMATS> {
  fleet: number;
  confidence: number;
  by?: (typeof LEVELS)[number];
  rate?: number;
  mtbf?: number;
}

const wrongUsage = (message: string): PifactorError => new PifactorError("usage", message);

async function stockFrom(
  file: string | undefined,
  flags: SparesFlags,
): Promise<{ stock: Stock; hours: number; inputs: string[] }> {
  const { hours, by, mtbf, rate = mtbf && RATE_HOURS / mtbf } = flags;
  // Here a duty multiplies the failures, so that rates stay per operating hour.
  const { duty = 1, ...options } = await studyOptionsFrom(flags);
  if ((file === undefined) === (rate === undefined)) throw wrongUsage("Give one of: a file, --rate, --mtbf.");
  if (by !== undefined && (file === undefined || isSystemFile(file))) throw wrongUsage("--by is for a parts list.");
  if (file !== undefined && isSystemFile(file)) {
    const system = await systemFrom(file, flags);
    const rated = rateSystem(system, options);
    return { stock: stockOfSystem(rated, duty), hours: rated.hours, inputs: systemInputs(system, flags) };
  }
  if (hours === undefined) throw wrongUsage("Give the period that the spares must cover, as in --hours 8760.");
  if (file === undefined && (flags.env ?? flags.temp ?? flags.set ?? flags.mode) !== undefined) {
    throw wrongUsage("--env, --temp, --set and --mode need a file: a stated rate or MTBF is used as it is.");
  }
  if (file === undefined) {
    warnOfIdleFlags(flags, [...LIST_FLAGS, "handbook", "pack", "strict"], "no file is read");
    return {
      stock: stockOfRate(rate as number, options.profile),
      hours,
      inputs: flags.profile === undefined ? [] : [flags.profile],
    };
  }
  const handbook = handbookFrom(flags);
  const prediction = predict(handbook, await partsFrom(file, handbook, flags), options);
  return { stock: stockOfList(prediction, by ?? "unit"), hours, inputs: partsInputs(file, flags) };
}

async function run(file: string | undefined, flags: SparesFlags): Promise<void> {
  const { fleet, confidence, duty = 1 } = flags;
  const { stock, hours, inputs } = await stockFrom(file, flags);
  const plan = planSpares(stock, { fleet, hours, confidence, duty });
  conclude(plan, FORMATS[flags.format](plan), flags.out, inputs);
}

export function define(command: Command): void {
  const count = quantity("count", (value) => Number.isInteger(value) && value > 0, "a whole number above 0");
  const chance = quantity("ratio", (value) => value > 0 && value < 1, "between 0 and 1, as in 0.95 or 95%");
  command
    .description("find the spares that a fleet needs over a period")
    .argument("[file]", "a parts list, a bill of materials, or a system file (.json)")
    .option("--fleet <count>", "how many are in service", count, 1)
    .option("--confidence <share>", "the least chance that an item's spares suffice", chance, 0.95)
    .addOption(
      new Option("--by <level>", "what is replaced when a part of a list fails (default: unit)").choices(LEVELS),
    )
    .option("--rate <rate>", "in place of a file: failures per 10^6 h, or as in 500FIT", failureRate)
    .addOption(new Option("--mtbf <hours>", "in place of a file: the MTBF").argParser(meanTime).conflicts("rate"));
  addStudyOptions(command, "the period without resupply; for a system, its mission by default");
  addOutputOptions(command, Object.keys(FORMATS)).action(run);
  addExamples(
    command,
    "--mtbf 50000 --fleet 100 --hours 1year",
    "board.csv --env GF --fleet 500 --hours 5years --by line",
  );
}
