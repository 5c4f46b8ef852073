import type { Command } from "commander";
import { type CheckReport, checkHandbook } from "../../engine/analysis/check/check.js";
import { type Problem, toProblems } from "../../engine/core/errors.js";
import { handbookIdsIn, loadHandbook } from "../../engine/input/pack/disk.js";
import { formatCheck } from "../../engine/report/check.js";
import { addOutputOptions, addPackOption, collect, type HandbookFlags, type OutputFlags } from "../options.js";
import { deliver, EXIT, printProblems, toJson } from "../terminal.js";

interface Flags extends HandbookFlags, OutputFlags<"text" | "json"> {
  model?: string[];
}

function run({ handbook, pack: packs, model: models, format, out }: Flags): void {
  const reports: CheckReport[] = [];
  const problems: Problem[] = [];
  for (const id of handbook === undefined ? handbookIdsIn(packs) : [handbook]) {
    try {
      const report = checkHandbook(loadHandbook(id, { packs }), { models });
      reports.push(report);
      problems.push(...report.problems);
    } catch (error) {
      // A fault in a manifest is what check is for; a handbook or pack that is not there is wrong usage.
      const found = toProblems(error);
      if (found[0]?.line === undefined) throw error;
      problems.push(...found);
    }
  }
  const passed = !problems.some(({ severity }) => severity === "error");
  printProblems(problems);
  const handbooks = reports.map(({ problems: _, ...summary }) => summary);
  deliver(format === "json" ? toJson({ passed, handbooks, problems }) : formatCheck(reports, passed), out, []);
  if (!passed) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("check a handbook's files, and run its examples")
    .option("--handbook <id>", "the handbook to check (default: all in the packs, or all that are shipped)");
  addPackOption(command).option("--model <id>", "check only this model (repeatable)", collect);
  addOutputOptions(command, ["text", "json"]).action(run);
}
