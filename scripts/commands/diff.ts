import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { diffCsv, diffHandbooks, diffParts, formatDiff } from "../../engine/authoring/index.js";
import { type Handbook, PifactorError } from "../../engine/core/index.js";
import { handbookIdsIn, listHandbooks, loadHandbook } from "../../engine/packs/disk/index.js";
import {
  addConditionOptions,
  addOutputOptions,
  addPackOption,
  type ConditionFlags,
  type HandbookFlags,
  type OutputFlags,
  settingsFrom,
} from "../options.js";
import { addPartsOptions, type PartsFlags, partsFrom, partsInputs } from "../parts.js";
import { deliver, EXIT, printProblems, toJson } from "../terminal.js";

const FORMATS = { text: formatDiff, json: toJson, csv: diffCsv };

interface Flags extends HandbookFlags, ConditionFlags, PartsFlags, OutputFlags<keyof typeof FORMATS> {
  all?: boolean;
}

/** `name` is a handbook's id, a pack's folder, or the folder formulas/<id> in a pack. */
function handbookNamed(name: string, { handbook, pack: packs = [] }: Flags): Handbook {
  if (!existsSync(name) || listHandbooks({ packs }).includes(name)) return loadHandbook(name, { packs });
  if (existsSync(join(name, "handbook.json")))
    return loadHandbook(basename(resolve(name)), { packs: [...packs, dirname(dirname(resolve(name)))] });
  const ids = handbookIdsIn([name]);
  const id = ids.length === 1 ? ids[0] : ids.find((other) => other.toLowerCase() === handbook?.toLowerCase());
  if (id !== undefined) return loadHandbook(id, { packs: [...packs, name] });
  const message = `This pack holds several handbooks. Add --handbook ${ids.join(" or ")}.`;
  throw new PifactorError("usage", message, { file: name });
}

async function run(first: string, second: string, file: string | undefined, flags: Flags): Promise<void> {
  if (file === "-")
    throw new PifactorError("usage", "The list is read once for each handbook. Save it, and name the file.");
  const [before, after] = [handbookNamed(first, flags), handbookNamed(second, flags)];
  const diff = diffHandbooks(before, after);
  if (file !== undefined) {
    const { parts, problems } = diffParts(
      { handbook: before, list: await partsFrom(file, before, flags) },
      { handbook: after, list: await partsFrom(file, after, flags) },
      { settings: settingsFrom(flags), strict: flags.strict },
    );
    diff.parts = parts;
    diff.problems = [...diff.problems, ...problems];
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
  addPartsOptions(addConditionOptions(addPackOption(command))).option(
    "--all",
    "list everything: wording, sources, examples and the lines that did not move",
  );
  addOutputOptions(command, Object.keys(FORMATS)).action(run);
}
