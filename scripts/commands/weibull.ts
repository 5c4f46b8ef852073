import { type Command, Option } from "commander";
import { analyzeLives, WEIBULL_METHODS, type WeibullOptions } from "../../engine/field-data/index.js";
import { type AnalysisFlags, addConfidenceOption, addRecordOptions, deliverAnalysis } from "../field-data.js";
import { quantity } from "../options.js";
import { addOutputOptions } from "../output.js";

type WeibullFlags = WeibullOptions & AnalysisFlags;

async function run(file: string, flags: WeibullFlags): Promise<void> {
  deliverAnalysis(await analyzeLives(file, flags), flags);
}

export function define(command: Command): void {
  command.description("fit a Weibull distribution to lives with suspensions, and average its hazard rate");
  addConfidenceOption(addRecordOptions(command, "lives with the columns hours and status"))
    .addOption(new Option("--method <method>", "how to fit").choices(WEIBULL_METHODS).default(WEIBULL_METHODS[0]))
    .option(
      "--life <hours>",
      "the service life over which to average the hazard (default: the greatest age)",
      quantity("h"),
    );
  addOutputOptions(command, ["text", "json"]).action(run);
}
