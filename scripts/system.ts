/** What the commands that take a system file share. */
import type { Command } from "commander";
import type { Problem } from "../engine/core/index.js";
import { LONGEST_MISSION, type LoadedSystem, loadSystem, type SystemOptions } from "../engine/system/index.js";
import {
  addConditionOptions,
  addHandbookOptions,
  type ConditionFlags,
  type HandbookFlags,
  quantity,
  readingFrom,
  settingsFrom,
} from "./options.js";
import { addPartsOptions, type PartsFlags, partsInputs } from "./parts.js";
import { addProfileOptions, type ProfileFlags, useFrom } from "./profile.js";
import { deliver, EXIT, printProblems } from "./terminal.js";

export interface StudyFlags extends HandbookFlags, ConditionFlags, ProfileFlags, PartsFlags {
  hours?: number;
  mode?: string;
}

export function addStudyOptions(command: Command, hours: string): Command {
  return addPartsOptions(addProfileOptions(addConditionOptions(addHandbookOptions(command))))
    .option(
      "--hours <hours>",
      hours,
      quantity("h", (value) => value >= 0 && value <= LONGEST_MISSION, "from 0 to 1e15"),
    )
    .option("--mode <name>", "count only the failures in this mode, by the column mode:<name>");
}

export function isSystemFile(file: string): boolean {
  return /\.jsonc?$/i.test(file);
}

export function systemFrom(file: string, flags: StudyFlags): Promise<LoadedSystem> {
  const { handbook, pack: packs, library, method, withBoard, skip } = flags;
  return loadSystem(file, { handbook, packs, library, method, withBoard, skip, ...readingFrom(flags) });
}

export async function studyOptionsFrom(flags: StudyFlags): Promise<SystemOptions> {
  const { strict, hours, mode } = flags;
  return { settings: settingsFrom(flags), ...(await useFrom(flags)), strict, hours, mode };
}

/** The files that were read, which no output may replace. */
export function systemInputs({ inputs, sources }: LoadedSystem, flags: StudyFlags): string[] {
  const lists = new Set([...sources.values()].flatMap(({ list }) => list?.file ?? []));
  return [
    ...inputs.map(({ file }) => file),
    ...(flags.profile === undefined ? [] : [flags.profile]),
    ...[...lists].flatMap((file) => partsInputs(file, flags)),
  ];
}

/** Prints a result with its problems. An incomplete one, or an error in it, gives status 1. */
export function conclude(
  { complete, problems }: { complete: boolean; problems: readonly Problem[] },
  content: string,
  out: string | undefined,
  inputs: readonly string[],
): void {
  printProblems(problems);
  deliver(content, out, inputs);
  if (!complete || problems.some(({ severity }) => severity === "error")) process.exitCode = EXIT.failed;
}
