import type { Command } from "commander";
import { importBom } from "../../engine/bom/index.js";
import { addHandbookOptions, type HandbookFlags, handbookFrom } from "../options.js";
import { addPartsOptions, type PartsFlags, partsFrom, partsInputs } from "../parts.js";
import { deliver, EXIT, printNote, printProblems } from "../terminal.js";

interface ImportFlags extends HandbookFlags, PartsFlags {
  out?: string;
}

async function run(file: string, flags: ImportFlags): Promise<void> {
  const list = await partsFrom(file, handbookFrom(flags), flags);
  const { csv, unrated } = importBom(list, file);
  printProblems([...(list.problems ?? []), ...unrated]);
  for (const note of list.notes ?? []) printNote(note);
  // Without the mark, a spreadsheet program may take the file for Windows-1252.
  const mark = flags.out === undefined ? "" : "\ufeff";
  deliver(mark + csv, flags.out, partsInputs(file, flags));
  if (unrated.length > 0) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("write a bill of materials as a parts list that you can edit")
    .argument("<file>", "a CSV, text or .xlsx file, or - for standard input");
  addPartsOptions(addHandbookOptions(command)).option("--out <file>", "write the parts list to a file").action(run);
}
