import { type Command, Option } from "commander";
import {
  fitWeibull,
  formatWeibull,
  LIFE_COLUMNS,
  readLives,
  WEIBULL_METHODS,
  type WeibullMethod,
} from "../../engine/field-data/index.js";
import {
  about,
  addConfidenceOption,
  addRecordOptions,
  deliverResult,
  type RecordFlags,
  tableFrom,
} from "../field-data.js";
import { addOutputOptions, quantity } from "../options.js";

interface Flags extends RecordFlags {
  method: WeibullMethod;
  confidence: number;
  life?: number;
}

async function run(file: string, flags: Flags): Promise<void> {
  const table = await tableFrom(file, flags, LIFE_COLUMNS);
  deliverResult(
    table,
    about(table, () => fitWeibull(readLives(table), flags)),
    flags,
    formatWeibull,
  );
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
