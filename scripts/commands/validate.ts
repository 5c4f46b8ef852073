import { type Command, InvalidArgumentError } from "commander";
import { type ValidateOptions, validateHandbook } from "../../engine/field-data/index.js";
import {
  type AnalysisFlags,
  addConfidenceOption,
  addGroupOption,
  addRatingOptions,
  addRecordOptions,
  addSignificanceOption,
  deliverAnalysis,
  ratingFrom,
  wholeNumber,
} from "../field-data.js";
import { addOutputOptions, warnOfEnding } from "../output.js";
import { deliver, EXIT } from "../terminal.js";

type ValidateFlags = ValidateOptions & AnalysisFlags & { chart?: string };

async function run(file: string, flags: ValidateFlags): Promise<void> {
  warnOfEnding(flags.chart, "svg");
  const validation = await validateHandbook(file, flags, ratingFrom);
  if (flags.chart !== undefined) deliver(await validation.chart(), flags.chart, validation.files);
  deliverAnalysis(validation, flags);
  if (!validation.complete) process.exitCode = EXIT.failed;
}

function readChartName(name: string): string {
  if (!/\.(?:png|jpe?g|gif|webp|pdf)$/i.test(name)) return name;
  throw new InvalidArgumentError("The chart is SVG. End its name in .svg.");
}

export function define(command: Command): void {
  addRecordOptions(command.description("compare a handbook's predictions with field records"));
  addSignificanceOption(addConfidenceOption(addGroupOption(addRatingOptions(command))))
    .option(
      "--fitted <count>",
      "how many of the model's coefficients were fitted to these records",
      wholeNumber(0, 1e6),
      0,
    )
    .option("--chart <file>", "draw predicted against observed rates, as SVG", readChartName);
  addOutputOptions(command, ["text", "json", "csv"]).action(run);
}
