import { type Command, Option } from "commander";
import { PifactorError } from "../../engine/core/index.js";
import {
  FIGURES,
  formatSweep,
  readVariable,
  type Sweep,
  type SweepFigure,
  sweepCsv,
  sweepList,
  sweepSystem,
} from "../../engine/studies/index.js";
import { addExamples, collect, handbookFrom } from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { partsFrom, partsInputs } from "../parts.js";
import { progressOf } from "../progress.js";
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

const FORMATS = {
  text: formatSweep,
  json: toJson,
  csv: sweepCsv,
  svg: async (sweep: Sweep, plot: SweepFigure) =>
    (await import("../../engine/studies/chart/index.js")).sweepChart(sweep, plot),
};

interface SweepFlags extends StudyFlags, OutputFlags<keyof typeof FORMATS> {
  vary: string[];
  override?: boolean;
  plot?: SweepFigure;
}

async function study(file: string, flags: SweepFlags): Promise<{ sweep: Sweep; inputs: string[] }> {
  const variables = flags.vary.map(readVariable);
  const options = { ...(await studyOptionsFrom(flags)), override: flags.override, onPoint: progressOf("Sweeping") };
  if (isSystemFile(file)) {
    const system = await systemFrom(file, flags);
    return { sweep: sweepSystem(system, variables, options), inputs: systemInputs(system, flags) };
  }
  const handbook = handbookFrom(flags);
  const list = await partsFrom(file, handbook, flags);
  return { sweep: sweepList(handbook, list, variables, options), inputs: partsInputs(file, flags) };
}

async function run(file: string, flags: SweepFlags): Promise<void> {
  if (flags.plot !== undefined && flags.format !== "svg") {
    throw new PifactorError("usage", "--plot is for a chart. Add --out FILE.svg.");
  }
  const { sweep, inputs } = await study(file, flags);
  const { plot = sweep.subject === "list" ? "mtbf" : "unreliability" } = flags;
  conclude(sweep, await FORMATS[flags.format](sweep, plot), flags.out, inputs);
}

export function define(command: Command): void {
  command
    .description("vary inputs of a parts list or a system, and tabulate or chart the result")
    .argument("<file>", "a parts list, a bill of materials, or a system file (.json)")
    .requiredOption(
      "--vary <name=values>",
      "what to vary, over a list (env=GB,GF), a range with a step (temp=20..80:10) or a factor (mttr=1..100:x10) (repeatable)",
      collect,
    )
    .option("--override", "also replace the values that lines, blocks and phases state")
    .addOption(
      new Option("--plot <figure>", "what an SVG chart shows (default: mtbf, or a system's unreliability)").choices(
        FIGURES,
      ),
    );
  addStudyOptions(command, "the length of the mission");
  addOutputOptions(command, Object.keys(FORMATS)).action(run);
  addExamples(
    command,
    "board.csv --env GF --vary temp=20..80:10 --out board.svg",
    "board.csv --temp 40 --vary environment",
    "site.json --vary mttr=1..100:x10",
  );
}
