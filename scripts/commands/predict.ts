import { type Command, Option } from "commander";
import { predict } from "../../engine/analysis/prediction/predict.js";
import { predictionCsv } from "../../engine/report/prediction-csv.js";
import { formatPrediction } from "../../engine/report/prediction-text.js";
import {
  addConditionOptions,
  addHandbookOptions,
  addOutputOptions,
  type ConditionFlags,
  type HandbookFlags,
  handbookFrom,
  type OutputFlags,
  quantity,
  settingsFrom,
} from "../options.js";
import { addPartsOptions, type PartsFlags, partsFrom, partsInputs } from "../parts.js";
import { deliver, EXIT, printProblems, toJson } from "../terminal.js";

const FORMATS = { text: formatPrediction, json: toJson, csv: predictionCsv };

interface Flags extends HandbookFlags, ConditionFlags, PartsFlags, OutputFlags<keyof typeof FORMATS> {
  hours?: number;
  mode?: string;
  tolerance?: number;
  targetRate?: number;
  targetMtbf?: number;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { strict, hours, mode, tolerance, targetMtbf, targetRate = targetMtbf && 1e6 / targetMtbf } = flags;
  const handbook = handbookFrom(flags);
  const list = await partsFrom(file, handbook, flags);
  const prediction = predict(handbook, list, {
    settings: settingsFrom(flags),
    strict,
    hours,
    mode,
    tolerance,
    targetRate,
  });
  printProblems(prediction.problems);
  deliver(FORMATS[flags.format](prediction), flags.out, partsInputs(file, flags));
  const hasErrors = prediction.problems.some(({ severity }) => severity === "error");
  if (hasErrors || prediction.target?.met === false) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("predict the failure rate and MTBF of a parts list or a bill of materials")
    .argument("<file>", "a CSV, text or .xlsx file, or - for standard input");
  addPartsOptions(addConditionOptions(addHandbookOptions(command)))
    .option(
      "--hours <hours>",
      "also give the reliability over this time",
      quantity("h", (value) => value >= 0, "0 or more"),
    )
    .option("--mode <name>", "count only the failures in this mode, by the column mode:<name>")
    .option(
      "--tolerance <share>",
      "how far a claimed rate may differ, such as 5%",
      quantity("ratio", (value) => value >= 0 && value < 1, "from 0 to below 1, as in 0.05 or 5%"),
    )
    .option("--target-rate <rate>", "fail if the total is above this many failures per 10^6 h", quantity("ratio"))
    .addOption(
      new Option("--target-mtbf <hours>", "fail if the MTBF is below this")
        .argParser(quantity("h"))
        .conflicts("targetRate"),
    );
  addOutputOptions(command, Object.keys(FORMATS)).action(run);
}
