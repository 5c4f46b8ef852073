import type { Command } from "commander";
import { type ScaffoldOptions, scaffold } from "../../engine/authoring/index.js";
import { addPackOption, collect } from "../options.js";
import { print } from "../terminal.js";

interface NewFlags extends Pick<ScaffoldOptions, "id" | "title" | "revision" | "extends" | "shared"> {
  table?: string[];
  model?: string[];
  pack?: string[];
}

function run(folder: string, { table: tables, model: models, pack: packs = [], ...names }: NewFlags): void {
  const { id, extends: base, files } = scaffold(folder, { ...names, tables, models, packs });
  const flags = [...packs, folder].map((pack) => `--pack ${/[^\w./\\:-]/.test(pack) ? `"${pack}"` : pack}`).join(" ");
  print(
    [
      ...files.map((file) => `Wrote ${file}`),
      "\nEdit these files. Then:",
      ...(base === undefined ? [] : [`  pifactor diff ${base} ${id} ${flags}`]),
      `  pifactor check --handbook ${id} ${flags}`,
      `  pifactor predict FILE --handbook ${id} ${flags}`,
    ].join("\n"),
  );
}

export function define(command: Command): void {
  command
    .description("start a pack of your own, or a revision of a handbook")
    .argument("<dir>", "the pack's folder; no file in it is ever replaced")
    .option("--extends <id>", "the handbook to revise (default: a fresh handbook with a sample model)")
    .option("--table <name>", "copy out this table, to be changed (repeatable)", collect)
    .option("--model <id>", "copy out this model's inputs and equations (repeatable)", collect)
    .option("--shared <name>", "copy out this file of shared definitions (repeatable)", collect)
    .option("--id <id>", "the new handbook's id (default: the folder's name)")
    .option("--title <text>", "its title")
    .option("--revision <text>", "its revision (default: draft)");
  addPackOption(command).action(run);
}
