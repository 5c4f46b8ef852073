import type { Command } from "commander";
import {
  diffCsv,
  diffHandbooks,
  findHandbook,
  formatDiff,
  isPackOfSeveral,
  withPartsDiff,
} from "../../engine/authoring/index.js";
import { PifactorError } from "../../engine/core/index.js";
import { LIST_FLAGS, warnOfIdleFlags } from "../idle-flags.js";
import {
  addConditionOptions,
  addPackOption,
  type ConditionFlags,
  type HandbookFlags,
  settingsFrom,
} from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { addPartsOptions, type PartsFlags, partsFrom, partsInputs } from "../parts.js";
import { addProfileOptions, type ProfileFlags, useFrom } from "../profile.js";
import { deliver, EXIT, printProblems, toJson } from "../terminal.js";

const FORMATS = { text: formatDiff, json: toJson, csv: diffCsv };

interface DiffFlags extends HandbookFlags, ConditionFlags, ProfileFlags, PartsFlags, OutputFlags<keyof typeof FORMATS> {
  all?: boolean;
}

async function run(first: string, second: string, file: string | undefined, flags: DiffFlags): Promise<void> {
  if (file === "-")
    throw new PifactorError("usage", "The list is read once for each handbook. Save it, and name the file.");
  const before = findHandbook(first, flags.pack, flags.handbook);
  const after = findHandbook(second, flags.pack, flags.handbook);
  let diff = diffHandbooks(before, after);
  if (![first, second].some(isPackOfSeveral))
    warnOfIdleFlags(flags, ["handbook"], "neither side is a folder of several handbooks");
  if (file === undefined)
    warnOfIdleFlags(
      flags,
      [...LIST_FLAGS, "env", "temp", "set", "profile", "duty", "strict"],
      "no parts list is given",
    );
  else {
    diff = withPartsDiff(
      diff,
      { handbook: before, list: await partsFrom(file, before, flags) },
      { handbook: after, list: await partsFrom(file, after, flags) },
      { settings: settingsFrom(flags), ...(await useFrom(flags)), strict: flags.strict },
    );
  }
  printProblems(diff.problems);
  deliver(FORMATS[flags.format](diff, flags.all), flags.out, file === undefined ? [] : partsInputs(file, flags));
  if (diff.problems.some(({ severity }) => severity === "error")) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("show what differs between two handbooks, and what that does to a parts list")
    .argument("<before>", "a handbook's id, or the folder of a pack")
    .argument("<after>", "the same, for the handbook to compare it with")
    .argument("[file]", "a parts list or a bill of materials to rate by both")
    .option("--handbook <id>", "the handbook to take from a folder that holds several");
  addPartsOptions(addProfileOptions(addConditionOptions(addPackOption(command)))).option(
    "--all",
    "list everything: wording, sources, examples and the lines that did not move",
  );
  addOutputOptions(command, Object.keys(FORMATS)).action(run);
}
