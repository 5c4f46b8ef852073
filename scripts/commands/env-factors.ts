import { type Command, Option } from "commander";
import {
  factorsFromAssembly,
  factorsFromStressRatios,
  RELATION_FORMS,
  type StressRatioOptions,
} from "../../engine/field-data/index.js";
import {
  type AnalysisFlags,
  addNormalizeOptions,
  addRecordOptions,
  deliverAnalysis,
  ratingFrom,
} from "../field-data.js";
import { warnOfIdleFlags } from "../idle-flags.js";
import { handbookFrom, settingsFrom } from "../options.js";
import { addOutputOptions } from "../output.js";
import { partsFrom } from "../parts.js";

type EnvFactorsFlags = StressRatioOptions & AnalysisFlags & { assembly?: boolean };

async function run(file: string, flags: EnvFactorsFlags): Promise<void> {
  if (flags.assembly && flags.format !== "csv") warnOfIdleFlags(flags, ["factor"], "it only heads a CSV table here");
  if (!flags.assembly) return deliverAnalysis(await factorsFromStressRatios(file, flags, ratingFrom), flags);
  const handbook = handbookFrom(flags);
  const list = await partsFrom(file, handbook, flags);
  deliverAnalysis(factorsFromAssembly(file, handbook, list, { ...flags, settings: settingsFrom(flags) }), flags);
}

export function define(command: Command): void {
  command.description("derive a series of environment factors from stress ratios, or from an assembly's parts");
  addRecordOptions(command, "records or observed factors by environment, or with --assembly a parts list")
    .option("--ratios <file>", "a table with the columns environment and stress_ratio")
    .option("--tabulate <file>", "give factors for the environments of this table of ratios (default: --ratios)")
    .addOption(
      new Option("--form <form>", "the relation to use (default: the one that correlates best)").choices(
        RELATION_FORMS,
      ),
    )
    .addOption(
      new Option("--assembly", "weigh the factors of the file's parts").conflicts([
        "ratios",
        "tabulate",
        "form",
        "where",
        "normalize",
        "model",
        "env",
      ]),
    )
    .option(
      "--reference <code>",
      "the environment whose factor is 1 (default: the least stress, or the handbook's first)",
    )
    .option("--factor <name>", "the column of observed values, and the heading of the CSV table");
  addOutputOptions(addNormalizeOptions(command), ["text", "json", "csv"]).action(run);
}
