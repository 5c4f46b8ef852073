import type { Command } from "commander";
import { type EstimateOptions, estimateRates } from "../../engine/field-data/index.js";
import {
  type AnalysisFlags,
  addConfidenceOption,
  addGroupOption,
  addNormalizeOptions,
  addRecordOptions,
  deliverAnalysis,
  ratingFrom,
} from "../field-data.js";
import { addOutputOptions } from "../output.js";

type EstimateFlags = EstimateOptions & AnalysisFlags;

async function run(file: string, flags: EstimateFlags): Promise<void> {
  deliverAnalysis(await estimateRates(file, flags, ratingFrom), flags);
}

export function define(command: Command): void {
  addRecordOptions(command.description("estimate a failure rate and its limits from field records"));
  addNormalizeOptions(addGroupOption(addConfidenceOption(command)));
  addOutputOptions(command, ["text", "json", "csv"]).action(run);
}
