/** Multiplies each record's hours by the factors that set its conditions apart, so that unlike records can be pooled. */
import { PifactorError, type SheetRow } from "../../core/index.js";
import { type LoadRating, productReader, type RatingOptions, type RecordRating } from "./rating.js";
import { type FieldRecord, type RecordOptions, readRecords } from "./read.js";
import {
  badCell,
  cellAt,
  findColumn,
  keyOf,
  LEAST_FACTOR,
  MOST_FACTOR,
  numberAt,
  type RecordTable,
  readEach,
  requireColumn,
  warning,
} from "./table.js";

export interface NormalizeOptions extends RecordOptions, RatingOptions {
  /** Columns of the file, or factors of the records' models. */
  normalize?: string[];
  /** The model and the packs also say what is written, so they are never idle. */
  alsoForWriting?: boolean;
}

export interface NormalizedRecords {
  records: FieldRecord[];
  normalizedBy: string[] | undefined;
  /** Absent where the file's columns state every factor. */
  rating: RecordRating | undefined;
}

function columnProductReader(table: RecordTable, names: readonly string[]): (row: SheetRow) => number {
  const columns = names.map((name) => requireColumn(table, name));
  return (row) =>
    columns.reduce((product, column) => {
      const factor = numberAt(table, row, column);
      if (factor <= 0) throw badCell(column, "out-of-range", "A factor must be above 0.");
      return product * factor;
    }, 1);
}

export const RATING_FLAGS = ["model", "handbook", "pack", "env", "temp", "set", "strict"] as const;

export function warnOfIdle(
  table: RecordTable,
  options: NormalizeOptions,
  flags: readonly (keyof RatingOptions)[],
  since: string,
): void {
  const used = options.alsoForWriting ? ["model", "handbook", "pack"] : [];
  for (const flag of flags.filter((name) => options[name] !== undefined && !used.includes(name))) {
    const advice =
      flag === "temp" ? " To move a life test to the temperature of use, see: pifactor models life-test" : "";
    table.problems.push(warning("unused-flag", `--${flag} has no effect, since ${since}.${advice}`));
  }
}

export function readNormalized(
  table: RecordTable,
  options: NormalizeOptions,
  loadRating: LoadRating,
): NormalizedRecords {
  const names = [...new Map(options.normalize?.map((name) => [keyOf(name), name])).values()];
  if (names.length === 0) {
    const stray = (["model", "handbook", "env", "temp", "set"] as const).find((name) => options[name] !== undefined);
    warnOfIdle(table, options, ["pack", "strict"], "no model is used without --normalize");
    if (stray === undefined) return { records: readRecords(table, true), normalizedBy: undefined, rating: undefined };
    const message = `--${stray} has no effect here without --normalize. Add that with a factor's name, or leave this out.`;
    throw new PifactorError("usage", message);
  }
  const isStated = (name: string): boolean => {
    const column = findColumn(table, name);
    return column !== undefined && table.rows.every((row) => cellAt(row, column) !== "");
  };
  const rating = names.every(isStated) ? undefined : loadRating(options);
  if (rating === undefined) {
    warnOfIdle(table, options, RATING_FLAGS, `the file states ${names.join(" and ")}, and no model is used`);
  }
  const plain = readRecords(table, true);
  const factorOf = rating === undefined ? columnProductReader(table, names) : productReader(table, rating, names);
  const records = readEach(table.file, plain, (record) => {
    const factor = factorOf(record);
    if (factor >= LEAST_FACTOR && factor <= MOST_FACTOR) return { ...record, hours: record.hours * factor, factor };
    const message = `${names.join(" x ")} is not a number from ${LEAST_FACTOR} to ${MOST_FACTOR} here, so it cannot normalize these hours.`;
    throw new PifactorError("out-of-range", message);
  });
  return { records, normalizedBy: names, rating };
}
