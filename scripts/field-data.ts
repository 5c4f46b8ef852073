/** What the commands for field data share: their flags, and delivering the result. */
import { type Command, InvalidArgumentError } from "commander";
import { readNumber } from "../engine/core/index.js";
import type { FieldAnalysis, LoadRating } from "../engine/field-data/index.js";
import { describeColumns } from "../engine/parts/index.js";
import { printable } from "../engine/render/index.js";
import {
  addConditionOptions,
  addHandbookOptions,
  addReadingOptions,
  collect,
  handbookFrom,
  quantity,
  settingsFrom,
} from "./options.js";
import type { OutputFlags } from "./output.js";
import { deliver, printAccount, printProblems, toJson } from "./terminal.js";

export type AnalysisFlags = OutputFlags<"text" | "json" | "csv">;

export const share = quantity(
  "ratio",
  (value) => value >= 1e-9 && value <= 1 - 1e-9,
  "between 0 and 1, such as 0.9 or 90%",
);

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^[\de]+$/.test(text) ? readNumber(text) : undefined;
    if (value !== undefined && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function addRecordOptions(command: Command, file = "records with the columns failures and hours"): Command {
  return addReadingOptions(command.argument("<file>", file)).option(
    "--where <condition>",
    "use only the records that meet it, such as site=north,south or site!=lab or hours>5000 (repeatable)",
    collect,
  );
}

export function addRatingOptions(command: Command): Command {
  return addConditionOptions(
    addHandbookOptions(command.option("--model <id>", "the model of these parts (default: each record's model cell)")),
  );
}

export function addNormalizeOptions(command: Command): Command {
  return addRatingOptions(
    command.option(
      "--normalize <factor>",
      "multiply each record's hours by this column, or this factor of its model (repeatable)",
      collect,
    ),
  );
}

export function addGroupOption(command: Command): Command {
  return command.option("--by <column>", "group the records by this column (repeatable)", collect);
}

export function addConfidenceOption(command: Command): Command {
  return command.option("--confidence <share>", "the confidence of the two-sided limits", share, 0.8);
}

export function addSignificanceOption(command: Command): Command {
  return command.option("--significance <share>", "the test rejects at or below this p-value", share, 0.05);
}

export function addSimulationOptions(command: Command): Command {
  return addSignificanceOption(command)
    .option("--trials <count>", "how many samples to simulate", wholeNumber(1, 1e6), 10_000)
    .option("--seed <number>", "the same seed gives the same result", wholeNumber(1, 2 ** 32 - 1), 1);
}

export const ratingFrom: LoadRating = (flags) => {
  return { handbook: handbookFrom(flags), model: flags.model, settings: settingsFrom(flags), strict: flags.strict };
};

export function deliverAnalysis(analysis: FieldAnalysis, { format, out }: AnalysisFlags): void {
  printProblems(analysis.json.problems);
  const { columns, notes } = analysis.json.data;
  const account = [...describeColumns(columns).map((item) => item.join(": ")), ...notes].map(printable).join("\n");
  if (format === "csv") printAccount(columns, notes);
  const text = format === "csv" ? analysis.csv?.() : `${analysis.text().trimEnd()}\n\n${account}`;
  deliver(format === "json" ? toJson(analysis.json) : `${text?.trimEnd()}\n`, out, analysis.files);
}
