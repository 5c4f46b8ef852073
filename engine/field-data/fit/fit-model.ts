/** From a file of records to a fitted model, and to its pack if one is asked for. */
import { at, PifactorError } from "../../core/index.js";
import { citeHandbook, describeData, type FieldAnalysis } from "../analysis.js";
import { findDestination, type PackDestination, type WritePackOptions } from "../pack/destination.js";
import { writeFittedPack } from "../pack/write.js";
import { type NormalizeOptions, readNormalized } from "../records/normalize.js";
import type { LoadRating } from "../records/rating.js";
import { readRecordTable } from "../records/read.js";
import { type FitOptions, fitRecords } from "./fit.js";
import { dropIncompleteRows, readObservations, readTerms, type TermOptions, withLevels } from "./observations.js";
import { formatFit } from "./text.js";

export interface FitModelOptions extends NormalizeOptions, TermOptions, FitOptions, WritePackOptions {
  skipIncomplete?: boolean;
}

/** With --write, --model names what is written, and normalizing factors come from the handbook that is revised. */
function normalizeOptions(options: FitModelOptions, destination: PackDestination | undefined): NormalizeOptions {
  if (destination === undefined) return options;
  if (options.normalize !== undefined) {
    return { ...options, handbook: options.handbook ?? destination.extended?.id, alsoForWriting: true };
  }
  if (options.handbook === undefined) return { ...options, model: undefined, alsoForWriting: true };
  const message =
    "Name the written handbook with --id, and the one that it revises with --extends, not with --handbook.";
  throw new PifactorError("usage", message);
}

export async function fitModel(file: string, options: FitModelOptions, loadRating: LoadRating): Promise<FieldAnalysis> {
  if (options.method !== "least-squares" && options.zeroFailures !== "screen") {
    const message = "A Poisson fit uses records without failures as they are. Leave out --zero-failures.";
    throw new PifactorError("usage", message);
  }
  const destination = findDestination(file, options);
  const table = await readRecordTable(file, options);
  const asked = readTerms(table, options);
  if (options.skipIncomplete) dropIncompleteRows(table, asked);
  const { records, normalizedBy, rating } = readNormalized(table, normalizeOptions(options, destination), loadRating);
  const observations = readObservations(table, records, asked);
  const terms = asked.map((term) => (term.kind === "category" ? withLevels(term, observations) : term));
  const fitted = at({ file }, () => fitRecords(observations, terms, options));
  const pack = destination && writeFittedPack(destination, { ...fitted, table, held: options.normalize ?? [], rating });
  const result = {
    ...fitted.fit,
    problems: [...fitted.fit.problems, ...(pack?.problems ?? [])],
    normalizedBy,
    handbook: citeHandbook(rating?.handbook),
    written: pack?.written,
  };
  return { ...describeData(table, result, pack?.written.files), text: () => formatFit(result) };
}
