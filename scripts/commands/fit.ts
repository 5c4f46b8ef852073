import { type Command, Option } from "commander";
import { FIT_METHODS, type FitModelOptions, fitModel, ZERO_RULES } from "../../engine/field-data/index.js";
import {
  type AnalysisFlags,
  addConfidenceOption,
  addNormalizeOptions,
  addRecordOptions,
  deliverAnalysis,
  ratingFrom,
  share,
} from "../field-data.js";
import { collect, collectPair } from "../options.js";
import { addOutputOptions } from "../output.js";

type FitFlags = FitModelOptions & AnalysisFlags;

async function run(file: string, flags: FitFlags): Promise<void> {
  deliverAnalysis(await fitModel(file, flags, ratingFrom), flags);
}

export function define(command: Command): void {
  addRecordOptions(command.description("fit a failure rate model to field records, and write it as a pack"))
    .option("--log <column>", "a power of this column (repeatable)", collect)
    .option("--arrhenius <column>", "an Arrhenius term in this temperature (repeatable)", collect)
    .option("--linear <column>", "an exponential of this column (repeatable)", collect)
    .option(
      "--category <column=baseline>",
      "a factor for each level of this column, 1 for the baseline (repeatable)",
      collectPair,
    )
    .option("--unit <column=unit>", "the unit in which the equation takes a column (repeatable)", collectPair)
    .addOption(new Option("--method <method>", "how to fit").choices(FIT_METHODS).default(FIT_METHODS[0]))
    .addOption(
      new Option("--stepwise [confidence]", "keep only the terms that are significant at this confidence")
        .preset("0.9")
        .argParser(share),
    )
    .addOption(
      new Option("--zero-failures <rule>", "what least squares does with records without failures")
        .choices(ZERO_RULES)
        .default(ZERO_RULES[0]),
    )
    .option("--skip-incomplete", "leave out the records in which a term's cell is empty");
  addNormalizeOptions(addConfidenceOption(command))
    .option("--write <dir>", "write the model, named by --model or else as the file, into this pack")
    .option("--id <id>", "the written handbook's id (default: the folder's name)")
    .option("--extends <id>", "make it a revision of this handbook, whose model of the same name it replaces")
    .option("--revision <text>", "the written handbook's revision (default: today's date)")
    .option("--force", "replace a model that the pack already has");
  addOutputOptions(command, ["text", "json"]).action(run);
}
