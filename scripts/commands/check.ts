import { type Command, InvalidArgumentError, Option } from "commander";
import { checkPacks, formatCheck } from "../../engine/authoring/index.js";
import { addPackOption, collect, type HandbookFlags } from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { progressOf } from "../progress.js";
import { deliver, EXIT, printNote, printProblems, toJson } from "../terminal.js";

interface CheckFlags extends HandbookFlags, OutputFlags<"text" | "json"> {
  model?: string[];
  coverage?: boolean;
  restate?: string;
  updateBaseline?: boolean;
}

function run(flags: CheckFlags): void {
  const { pack: packs, model: models, format, out } = flags;
  const { passed, reports, problems } = checkPacks({ ...flags, packs, models, onNote: printNote, progressOf });
  printProblems(problems);
  const handbooks = reports.map(({ problems: _, ...summary }) => summary);
  deliver(format === "json" ? toJson({ passed, handbooks, problems }) : formatCheck(reports, passed), out, []);
  if (!passed) process.exitCode = EXIT.failed;
}

function readReason(text: string): string {
  if (/[^\s.]/.test(text) && !text.startsWith("--")) return text;
  throw new InvalidArgumentError("Say why the examples move.");
}

export function define(command: Command): void {
  command
    .description("check a handbook's files, run its examples, and compare its results with its baseline")
    .option("--handbook <id>", "the handbook to check (default: all in the packs, or all that are shipped)");
  addPackOption(command)
    .option("--model <id>", "check only this model (repeatable)", collect)
    .option("--coverage", "list the cells that no example with a source reaches")
    .option("--restate <reason>", "accept the new values of the inherited examples that a revision moves", readReason)
    .addOption(
      new Option("--update-baseline", "take a new snapshot of results that read every cell").conflicts("model"),
    );
  addOutputOptions(command, ["text", "json"]).action(run);
}
