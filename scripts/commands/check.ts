import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type CheckReport,
  checkHandbook,
  formatCheck,
  formatMoved,
  formatSnapshot,
  recordBaseline,
  writeBaseline,
  writeRestatements,
} from "../../engine/authoring/index.js";
import { type Problem, toProblems } from "../../engine/core/index.js";
import { handbookIdsIn, loadHandbook } from "../../engine/packs/disk/index.js";
import { count } from "../../engine/render/index.js";
import { addOutputOptions, addPackOption, collect, type HandbookFlags, type OutputFlags } from "../options.js";
import { progressOf } from "../progress.js";
import { deliver, EXIT, printNote, printProblems, toJson } from "../terminal.js";

interface Flags extends HandbookFlags, OutputFlags<"text" | "json"> {
  model?: string[];
  coverage?: boolean;
  restate?: string;
  updateBaseline?: boolean;
}

function checkOne(id: string, flags: Flags): CheckReport {
  const { pack: packs = [], model: models, coverage, restate: reason } = flags;
  let handbook = loadHandbook(id, { packs });
  const check = (): CheckReport => checkHandbook(handbook, { models, coverage });
  let report = check();
  if (reason !== undefined && report.restatable.length > 0) {
    const entries = report.restatable.map((proposal) => ({ ...proposal, reason }));
    printNote(`Restated ${count(entries.length, "example")} in ${writeRestatements(handbook, packs, entries)}`);
    handbook = loadHandbook(id, { packs });
    report = check();
  }
  if (!flags.updateBaseline) return report;
  if (report.problems.some(({ severity, code }) => severity === "error" && !code.startsWith("baseline-"))) {
    printNote(`The baseline of ${id} is not written: correct the other errors first.`);
    return report;
  }
  const texts = recordBaseline(handbook.catalog, progressOf(`Recording the baseline of ${id}`)).map(
    (snapshot) => [snapshot.model.toLowerCase(), formatSnapshot(snapshot)] as const,
  );
  const { moved } = report.baseline;
  const accepted = moved.length > 0 ? `, with ${count(moved.length, "result")} moved:` : "";
  printNote([`Wrote ${writeBaseline(handbook, packs, new Map(texts))}${accepted}`, ...formatMoved(moved)].join("\n"));
  handbook = loadHandbook(id, { packs });
  return check();
}

function run(flags: Flags): void {
  const { handbook, pack: packs, format, out } = flags;
  const reports: CheckReport[] = [];
  const faults: Problem[] = [];
  for (const id of handbook === undefined ? handbookIdsIn(packs) : [handbook]) {
    try {
      reports.push(checkOne(id, flags));
    } catch (error) {
      // A fault in a manifest is what check is for; a handbook or pack that is not there is wrong usage.
      const found = toProblems(error);
      if (found[0]?.line === undefined) throw error;
      faults.push(...found);
    }
  }
  const problems = [...faults, ...reports.flatMap((report) => report.problems)];
  const passed = !problems.some(({ severity }) => severity === "error");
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
