import { type Command, InvalidArgumentError } from "commander";
import { groupBy, refuseIfAny } from "../../engine/core/index.js";
import {
  formatValidation,
  mergePredicted,
  predictRecords,
  readRecords,
  tabulateValidation,
  validateRecords,
} from "../../engine/field-data/index.js";
import {
  about,
  addConfidenceOption,
  addGroupOption,
  addRatingOptions,
  addRecordOptions,
  addSignificanceOption,
  deliverResult,
  identify,
  nameRecords,
  type RatingFlags,
  type RecordFlags,
  ratingFrom,
  tableFrom,
  wholeNumber,
} from "../field-data.js";
import { addOutputOptions } from "../options.js";
import { deliver, EXIT } from "../terminal.js";

interface Flags extends RecordFlags<"text" | "json" | "csv">, RatingFlags {
  by?: string[];
  confidence: number;
  significance: number;
  fitted: number;
  chart?: string;
}

async function run(file: string, flags: Flags): Promise<void> {
  const table = await tableFrom(file, flags);
  const rating = ratingFrom(flags);
  const { rated, problems: unrated } = predictRecords(table, nameRecords(table, readRecords(table), flags.by), rating);
  if (rated.length === 0) refuseIfAny(unrated);
  const records =
    flags.by === undefined
      ? rated.map((record) => ({ ...record, line: record.row.line }))
      : [...groupBy(rated, ({ name }) => name)].map(([name, group]) => mergePredicted(name, group));
  const validation = about(table, () => validateRecords(records, flags));
  const result = {
    ...identify(rating),
    complete: unrated.length === 0,
    ...validation,
    problems: [...unrated, ...validation.problems],
  };
  if (flags.chart !== undefined) {
    const { drawValidation } = await import("../../engine/field-data/chart/index.js");
    deliver(drawValidation(validation, rating.handbook.id), flags.chart, [file]);
  }
  deliverResult(table, result, flags, flags.format === "csv" ? tabulateValidation : formatValidation);
  if (!result.complete) process.exitCode = EXIT.failed;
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
