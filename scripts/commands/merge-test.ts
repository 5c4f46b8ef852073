import type { Command } from "commander";
import { type MergeOptions, runMergeTest } from "../../engine/field-data/index.js";
import {
  type AnalysisFlags,
  addGroupOption,
  addNormalizeOptions,
  addRecordOptions,
  addSimulationOptions,
  deliverAnalysis,
  ratingFrom,
} from "../field-data.js";
import { addOutputOptions } from "../output.js";
import { progressOf } from "../progress.js";

type MergeTestFlags = MergeOptions & AnalysisFlags;

async function run(file: string, flags: MergeTestFlags): Promise<void> {
  deliverAnalysis(await runMergeTest(file, flags, ratingFrom, progressOf("Simulating")), flags);
}

export function define(command: Command): void {
  addRecordOptions(command.description("test whether field records share one rate, and so may be merged"));
  addNormalizeOptions(addSimulationOptions(addGroupOption(command)));
  addOutputOptions(command, ["text", "json"]).action(run);
}
