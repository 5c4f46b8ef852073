/** The flags with which a command reads a parts list, and the reading itself. */
import type { Command } from "commander";
import type { Handbook } from "../engine/core/handbook.js";
import type { PartsList } from "../engine/input/part.js";
import { loadParts } from "../engine/input/parts-file.js";
import { addReadingOptions, type ReadingFlags, readingFrom } from "./options.js";

export type PartsFlags = ReadingFlags;

export function addPartsOptions(command: Command): Command {
  return addReadingOptions(command);
}

export function partsFrom(file: string, handbook: Handbook, flags: PartsFlags): Promise<PartsList> {
  return loadParts(file, handbook, readingFrom(flags));
}

/** The files that were read for the list, which no output may replace. */
export function partsInputs(file: string, _flags: PartsFlags): string[] {
  return [file];
}
