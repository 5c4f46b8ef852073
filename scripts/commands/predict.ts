import { type Command, Option } from "commander";
import { type Handbook, PifactorError, RATE_HOURS } from "../../engine/core/index.js";
import type { PartsList } from "../../engine/parts/index.js";
import {
  formatPrediction,
  type Prediction,
  type PredictOptions,
  predict,
  predictionCsv,
  prepareReview,
  rankAssumptions,
} from "../../engine/prediction/index.js";
import { warnOfIdleFlags } from "../idle-flags.js";
import {
  addConditionOptions,
  addExamples,
  addHandbookOptions,
  type ConditionFlags,
  failureRate,
  type HandbookFlags,
  handbookFrom,
  meanTime,
  quantity,
  settingsFrom,
} from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { addPartsOptions, type PartsFlags, partsFrom, partsInputs } from "../parts.js";
import { addProfileOptions, type ProfileFlags, useFrom } from "../profile.js";
import { nextStep, progressOf } from "../progress.js";
import { deliver, EXIT, isFileName, printAccount, printProblems, toLongJson } from "../terminal.js";

type Job = [handbook: Handbook, list: PartsList, prediction: Prediction, options: PredictOptions];

/** The page and the workbook need large libraries, which are loaded only for them. */
const FORMATS = {
  text: (...[handbook, list, prediction]: Job) =>
    formatPrediction(prediction, rankAssumptions(handbook, list, prediction)),
  json: (...[handbook, list, prediction]: Job) =>
    toLongJson({ ...prediction, lookups: rankAssumptions(handbook, list, prediction) }),
  csv: (...[, , prediction]: Job) => predictionCsv(prediction),
  html: async (...job: Job) =>
    (await import("../../engine/prediction/report/page/index.js")).predictionHtml(prepareReview(...job)),
  xlsx: async (...job: Job) =>
    (await import("../../engine/prediction/report/workbook/index.js")).predictionXlsx(prepareReview(...job)),
};

type Format = keyof typeof FORMATS;

interface PredictFlags extends HandbookFlags, ConditionFlags, ProfileFlags, PartsFlags, OutputFlags<Format> {
  hours?: number;
  mode?: string;
  tolerance?: number;
  targetRate?: number;
  targetMtbf?: number;
}

async function run(file: string, flags: PredictFlags): Promise<void> {
  if (flags.format === "xlsx" && !isFileName(flags.out) && process.stdout.isTTY) {
    throw new PifactorError("binary-output", "A workbook cannot be shown in a terminal. Add --out FILE.xlsx.");
  }
  const { strict, hours, mode, tolerance, targetMtbf, targetRate = targetMtbf && RATE_HOURS / targetMtbf } = flags;
  const handbook = handbookFrom(flags);
  const list = await partsFrom(file, handbook, flags);
  if (!list.parts.some(({ claims }) => claims)) warnOfIdleFlags(flags, ["tolerance"], "no line claims a rate");
  const options = {
    settings: settingsFrom(flags),
    ...(await useFrom(flags)),
    strict,
    hours,
    mode,
    tolerance,
    targetRate,
  };
  const omitsFactors = flags.format === "text" || flags.format === "csv";
  const prediction = predict(handbook, list, { ...options, omitsFactors, onProgress: progressOf("Rating") });
  nextStep("Writing the result");
  const result = await FORMATS[flags.format](handbook, list, prediction, options);
  printProblems(prediction.problems);
  if (flags.format === "csv") printAccount(prediction.columns, prediction.notes);
  deliver(result, flags.out, partsInputs(file, flags));
  const hasErrors = prediction.problems.some(({ severity }) => severity === "error");
  if (hasErrors || prediction.target?.met === false) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("predict the failure rate and MTBF of a parts list or a bill of materials")
    .argument("<file>", "a CSV or text file, a workbook, or - for standard input");
  addPartsOptions(addProfileOptions(addConditionOptions(addHandbookOptions(command))))
    .option(
      "--hours <hours>",
      "also give the reliability over this time, such as 8760 or 10years",
      quantity("h", (value) => value >= 0, "0 or more"),
    )
    .option("--mode <name>", "count only the failures in this mode, by the column mode:<name>")
    .option(
      "--tolerance <share>",
      "how far a claimed rate may differ, such as 5%",
      quantity("ratio", (value) => value >= 0 && value < 1, "from 0 to below 1, as in 0.05 or 5%"),
    )
    .option("--target-rate <rate>", "fail if the total is above this, per 10^6 h or as in 500FIT", failureRate)
    .addOption(
      new Option("--target-mtbf <hours>", "fail if the MTBF is below this").argParser(meanTime).conflicts("targetRate"),
    );
  addOutputOptions(command, Object.keys(FORMATS)).action(run);
  addExamples(
    command,
    "board.csv --env GF --temp 40",
    "board.csv --env GF --temp 40 --out board.html",
    "board.csv --env GM --temp 55 --target-mtbf 10years",
  );
}
