import { type Command, Option } from "commander";
import { PifactorError } from "../../engine/core/index.js";
import {
  type Destination,
  type FitOptions,
  findDestination,
  fitRecords,
  formatFit,
  METHODS,
  readObservations,
  readTerms,
  skipIncomplete,
  type TermRequest,
  type WriteFlags,
  writeFittedPack,
  ZERO_RULES,
} from "../../engine/field-data/index.js";
import {
  about,
  addConfidenceOption,
  addNormalizeOptions,
  addRecordOptions,
  deliverResult,
  type NormalizeFlags,
  type RecordFlags,
  recordsFrom,
  share,
  tableFrom,
} from "../field-data.js";
import { addOutputOptions, collect, collectPair } from "../options.js";

interface Flags extends RecordFlags, NormalizeFlags, TermRequest, FitOptions, WriteFlags {
  skipIncomplete?: boolean;
}

/** With --write, --model names what is written, and held factors come from the handbook that is revised. */
function ratingFlags(flags: Flags, destination: Destination | undefined): NormalizeFlags {
  if (destination === undefined) return flags;
  if (flags.normalize !== undefined) return { ...flags, handbook: flags.handbook ?? destination.extended?.id };
  if (flags.handbook === undefined) return { ...flags, model: undefined };
  throw new PifactorError(
    "usage",
    "Name the written handbook with --id, and the one that it revises with --extends, not with --handbook.",
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  if (flags.method !== "least-squares" && flags.zeroFailures !== "screen") {
    throw new PifactorError(
      "usage",
      "A Poisson fit uses records without failures as they are. Leave out --zero-failures.",
    );
  }
  const destination = findDestination(file, flags);
  const whole = await tableFrom(file, flags);
  const asked = readTerms(whole, flags);
  const table = flags.skipIncomplete ? skipIncomplete(whole, asked) : whole;
  const { records, factors, rating, normalization } = recordsFrom(table, ratingFlags(flags, destination));
  const { terms, observations } = readObservations(table, records, asked);
  const fitted = about(table, () => fitRecords(observations, terms, flags));
  const held = { names: flags.normalize ?? [], factors, rating };
  const { written, problems = [] } =
    destination === undefined ? {} : writeFittedPack(destination, { ...fitted, table, held, where: flags.where ?? [] });
  const result = { ...fitted.fit, ...normalization, written, problems: [...fitted.fit.problems, ...problems] };
  deliverResult(table, result, flags, formatFit, written?.files);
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
    .addOption(new Option("--method <method>", "how to fit").choices(METHODS).default(METHODS[0]))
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
