/** The flags with which a command reads a parts list or a bill of materials, and the reading itself. */
import { existsSync, statSync } from "node:fs";
import { type Command, Option } from "commander";
import { loadParts, METHODS, type PartsOptions } from "../engine/bom/index.js";
import { type Handbook, PifactorError } from "../engine/core/index.js";
import type { PartsList } from "../engine/parts/index.js";
import { printable } from "../engine/render/index.js";
import { addReadingOptions, collect, type ReadingFlags, readingFrom } from "./options.js";
import type { ProfileFlags } from "./profile.js";
import { showProgress } from "./progress.js";

const LARGE_FILE = 2 ** 20;

export interface PartsFlags extends ReadingFlags, Pick<PartsOptions, "library" | "method" | "withBoard" | "skip"> {}

export function addPartsOptions(command: Command): Command {
  return addReadingOptions(command)
    .option("--library <file>", "known models, inputs or vendors' FIT by part number; it beats every rule")
    .addOption(new Option("--method <method>", `how the parts are rated; ${METHODS[0]} unless stated`).choices(METHODS))
    .option("--with-board", "add the board and its solder joints to a bill of materials, from the pin counts")
    .option("--skip <refs>", "leave these parts out of the total, such as BZ1,J1-J4 (repeatable)", collect);
}

function isLarge(file: string): boolean {
  return existsSync(file) && statSync(file).size > LARGE_FILE;
}

export function partsFrom(file: string, handbook: Handbook, flags: PartsFlags): Promise<PartsList> {
  if (/\.json$/i.test(file)) {
    throw new PifactorError(
      "unsupported-format",
      "This takes a table of parts. For a system file, use: pifactor system",
      { file },
    );
  }
  if (isLarge(file)) showProgress(`Reading ${printable(file)}`);
  const { library, method, withBoard, skip } = flags;
  return loadParts(file, handbook, { ...readingFrom(flags), library, method, withBoard, skip });
}

/** The files that were read for the list, which no output may replace. */
export function partsInputs(file: string, { library, profile }: PartsFlags & ProfileFlags): string[] {
  return [file, library, profile].filter((name) => name !== undefined);
}
