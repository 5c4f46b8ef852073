import type { Command } from "commander";
import { formatMergeTest, poolByName, type SimulationOptions, testMerge } from "../../engine/field-data/index.js";
import {
  about,
  addGroupOption,
  addNormalizeOptions,
  addRecordOptions,
  addSimulationOptions,
  deliverResult,
  type NormalizeFlags,
  nameRecords,
  type RecordFlags,
  recordsFrom,
  tableFrom,
} from "../field-data.js";
import { addOutputOptions } from "../options.js";
import { progressOf } from "../progress.js";

interface Flags extends RecordFlags, NormalizeFlags, SimulationOptions {
  by?: string[];
}

async function run(file: string, flags: Flags): Promise<void> {
  const { by = [] } = flags;
  const table = await tableFrom(file, flags);
  const { records, normalization } = recordsFrom(table, flags);
  const groups = poolByName(nameRecords(table, records, by)).map((group) => ({
    ...group,
    name: `${by.join(", ")} ${group.name}`.trim(),
  }));
  const test = about(table, () => testMerge(groups, flags, progressOf("Simulating")));
  deliverResult(table, { ...test, ...normalization }, flags, formatMergeTest);
}

export function define(command: Command): void {
  addRecordOptions(command.description("test whether field records share one rate, and so may be merged"));
  addNormalizeOptions(addSimulationOptions(addGroupOption(command)));
  addOutputOptions(command, ["text", "json"]).action(run);
}
