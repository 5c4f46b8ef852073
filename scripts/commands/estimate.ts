import type { Command } from "commander";
import { estimateRecords, formatEstimate, tabulateEstimate } from "../../engine/field-data/index.js";
import {
  addConfidenceOption,
  addGroupOption,
  addNormalizeOptions,
  addRecordOptions,
  deliverResult,
  type NormalizeFlags,
  nameRecords,
  type RecordFlags,
  recordsFrom,
  tableFrom,
} from "../field-data.js";
import { addOutputOptions } from "../options.js";

interface Flags extends RecordFlags<"text" | "json" | "csv">, NormalizeFlags {
  by?: string[];
  confidence: number;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { by = [], confidence, format } = flags;
  const table = await tableFrom(file, flags);
  const { records, normalization } = recordsFrom(table, flags);
  const estimate = estimateRecords(nameRecords(table, records, by), by, confidence);
  deliverResult(table, { ...estimate, ...normalization }, flags, format === "csv" ? tabulateEstimate : formatEstimate);
}

export function define(command: Command): void {
  addRecordOptions(command.description("estimate a failure rate and its limits from field records"));
  addNormalizeOptions(addGroupOption(addConfidenceOption(command)));
  addOutputOptions(command, ["text", "json", "csv"]).action(run);
}
