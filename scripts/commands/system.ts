import type { Command } from "commander";
import {
  analyseSystem,
  formatSystem,
  formatSystemCsv,
  rateSystem,
  type SystemResult,
} from "../../engine/system/index.js";
import { addExamples, failureRate, meanTime } from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { addStudyOptions, conclude, type StudyFlags, studyOptionsFrom, systemFrom, systemInputs } from "../system.js";
import { EXIT, toJson } from "../terminal.js";

const FORMATS = {
  text: formatSystem,
  json: toJson,
  csv: formatSystemCsv,
  html: async (result: SystemResult) => (await import("../../engine/system/report/page/index.js")).systemHtml(result),
};

interface SystemFlags extends StudyFlags, OutputFlags<keyof typeof FORMATS> {
  targetRate?: number;
  targetMtbf?: number;
}

async function run(file: string, flags: SystemFlags): Promise<void> {
  const { targetRate: rate, targetMtbf: mtbf } = flags;
  const system = await systemFrom(file, flags);
  // A flag that is not given must leave the file's own target standing.
  const target = { ...(rate && { rate }), ...(mtbf && { mtbf }) };
  const result = analyseSystem(rateSystem(system, { ...(await studyOptionsFrom(flags)), target }));
  conclude(result, await FORMATS[flags.format](result), flags.out, systemInputs(system, flags));
  if (result.targets.some(({ met }) => !met)) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("solve a system of blocks: redundancy, repair, proof tests, phases, stress against strength")
    .argument("<file>", "a system file (JSON)");
  addStudyOptions(command, "the length of the mission, in place of the file's")
    .option(
      "--target-rate <rate>",
      "fail if the equivalent rate is above this, per 10^6 h or as in 500FIT",
      failureRate,
    )
    .option("--target-mtbf <hours>", "fail if the MTTF is below this", meanTime);
  addOutputOptions(command, Object.keys(FORMATS)).action(run);
  addExamples(command, "site.json --hours 10years", "site.json --out site.html");
}
