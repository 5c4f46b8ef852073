/** What the commands for field data share: their flags, reading the records, and delivering the result. */
import { type Command, InvalidArgumentError } from "commander";
import { at, PifactorError, type Problem, readNumber } from "../engine/core/index.js";
import {
  cellAt,
  type FieldRecord,
  factorsOf,
  filterRecords,
  findColumn,
  keyOf,
  levelReader,
  type Rating,
  type RecordTable,
  readEach,
  readRecords,
  readRecordTable,
  requireColumn,
} from "../engine/field-data/index.js";
import {
  addConditionOptions,
  addHandbookOptions,
  addReadingOptions,
  type ConditionFlags,
  collect,
  type HandbookFlags,
  handbookFrom,
  type OutputFlags,
  quantity,
  type ReadingFlags,
  settingsFrom,
} from "./options.js";
import { deliver, printProblems, toJson } from "./terminal.js";

export interface RecordFlags<Format extends string = "text" | "json"> extends ReadingFlags, OutputFlags<Format> {
  where?: string[];
}

export interface RatingFlags extends HandbookFlags, ConditionFlags {
  model?: string;
}

export interface NormalizeFlags extends RatingFlags {
  normalize?: string[];
}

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

export async function tableFrom(
  file: string,
  { sheet, column: renames, where = [] }: RecordFlags<string>,
  expected: readonly string[] = ["failures", "hours"],
): Promise<RecordTable> {
  return filterRecords(await readRecordTable(file, { sheet, renames, expected }), where);
}

export function ratingFrom(flags: RatingFlags): Rating {
  return { handbook: handbookFrom(flags), model: flags.model, settings: settingsFrom(flags), strict: flags.strict };
}

export function identify({ handbook: { id, revision, digest } }: Pick<Rating, "handbook">): { handbook: object } {
  return { handbook: { id, revision, digest } };
}

export interface Normalized {
  records: FieldRecord[];
  /** Each record's factor. */
  factors: number[];
  rating: Rating | undefined;
  /** What a result says of the normalization. */
  normalization: { normalizedBy?: string[]; handbook?: object };
}

export function recordsFrom(table: RecordTable, flags: NormalizeFlags): Normalized {
  const names = [...new Map(flags.normalize?.map((name) => [keyOf(name), name])).values()];
  const stray = (["model", "handbook", "env", "temp", "set"] as const).find((name) => flags[name] !== undefined);
  if (names.length === 0 && stray !== undefined) {
    throw new PifactorError(
      "usage",
      `--${stray} has no effect here without --normalize. Add that with a factor's name, or leave this out.`,
    );
  }
  const isStated = (name: string): boolean => {
    const column = findColumn(table, name);
    return column !== undefined && table.rows.every((row) => cellAt(row, column) !== "");
  };
  const rating = names.every(isStated) ? undefined : ratingFrom(flags);
  const plain = readRecords(table);
  const factors = factorsOf(table, names, rating);
  const records = plain.map((record, index) => ({ ...record, hours: record.hours * (factors[index] as number) }));
  return {
    records,
    factors,
    rating,
    normalization: { ...(names.length > 0 && { normalizedBy: names }), ...(rating && identify(rating)) },
  };
}

/** Names each of the table's records by its cells in the columns `by`, or else by its line. */
export function nameRecords(
  table: RecordTable,
  records: readonly FieldRecord[],
  by: readonly string[] = [],
): (FieldRecord & { name: string })[] {
  const readers = by.map((name) => levelReader(requireColumn(table, name)));
  const names = readEach(table, (row) => readers.map((read) => read(row)).join(", ") || `line ${row.line}`);
  return records.map((record, index) => ({ ...record, name: names[index] as string }));
}

/** Runs a calculation, whose refusals are about this file. */
export function about<T>({ file }: RecordTable, calculate: () => T): T {
  return at({ file }, calculate);
}

/** Prints the problems and the result: as JSON with the data's identity, or in the other format as `format` gives it. */
export function deliverResult<Result extends object>(
  { file, hash, problems: readingProblems }: Pick<RecordTable, "file" | "hash" | "problems">,
  result: Result & { problems?: readonly Problem[] },
  flags: RecordFlags<string>,
  format: (result: Result) => string,
  otherInputs: readonly string[] = [],
): void {
  const problems = [...readingProblems, ...(result.problems ?? []).map((problem) => ({ file, ...problem }))];
  const data = { file, sha256: hash, where: flags.where ?? [] };
  printProblems(problems);
  const content = flags.format === "json" ? toJson({ ...result, data, problems }) : `${format(result).trimEnd()}\n`;
  deliver(content, flags.out, [file, ...otherInputs]);
}
