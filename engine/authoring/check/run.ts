/** A whole run of `check`: each handbook in turn, with its examples restated and its baseline taken anew if that is asked for. */
import { type Problem, toProblems } from "../../core/index.js";
import { handbookIdsIn, loadOneOf } from "../../packs/disk/index.js";
import { count } from "../../render/index.js";
import { recordBaseline } from "../baseline/record.js";
import { type CheckOptions, type CheckReport, checkHandbook } from "./check.js";
import { formatMoved } from "./text.js";
import { writeBaseline, writeRestatements } from "./write.js";

interface CheckPacksOptions extends CheckOptions {
  /** By default, all that are in the packs, or all that are shipped. */
  handbook?: string;
  packs?: readonly string[];
  /** The reason with which to restate the inherited examples that fail. */
  restate?: string;
  updateBaseline?: boolean;
  /** Told what is written, and what is not. */
  onNote(note: string): void;
  progressOf(work: string): (done: number, total: number) => void;
}

interface CheckedPacks {
  passed: boolean;
  reports: CheckReport[];
  /** Those of the reports, and the faults of manifests that leave a handbook with no report. */
  problems: Problem[];
}

function checkAndWrite(id: string, options: CheckPacksOptions): CheckReport {
  const { packs = [], restate: reason, onNote, models, coverage } = options;
  let handbook = loadOneOf(id, packs);
  let report = checkHandbook(handbook, { models, coverage });
  if (reason !== undefined && report.restatable.length > 0) {
    const entries = report.restatable.map((proposal) => ({ ...proposal, reason }));
    const manifest = writeRestatements(handbook, packs, entries);
    onNote(`Restated ${count(entries.length, "example")} in ${manifest}`);
    handbook = loadOneOf(id, packs);
    report = checkHandbook(handbook, { models, coverage });
  }
  if (!options.updateBaseline) return report;
  if (report.problems.some(({ severity, code }) => severity === "error" && !code.startsWith("baseline-"))) {
    onNote(`The baseline of ${id} is not written: correct the other errors first.`);
    return report;
  }
  const snapshots = recordBaseline(handbook.catalog, options.progressOf(`Recording the baseline of ${id}`));
  const folder = writeBaseline(handbook, packs, snapshots);
  const { moved } = report.baseline;
  const accepted = moved.length > 0 ? `, with ${count(moved.length, "result")} moved:` : "";
  onNote([`Wrote ${folder}${accepted}`, ...formatMoved(moved)].join("\n"));
  return checkHandbook(loadOneOf(id, packs), { models, coverage });
}

export function checkPacks(options: CheckPacksOptions): CheckedPacks {
  const reports: CheckReport[] = [];
  const faults: Problem[] = [];
  for (const id of options.handbook === undefined ? handbookIdsIn(options.packs) : [options.handbook]) {
    try {
      reports.push(checkAndWrite(id, options));
    } catch (error) {
      // A fault in a manifest is what check is for; a handbook or pack that is not there is wrong usage.
      const found = toProblems(error);
      if (found[0]?.line === undefined) throw error;
      faults.push(...found);
    }
  }
  const problems = [...faults, ...reports.flatMap((report) => report.problems)];
  return { passed: !problems.some(({ severity }) => severity === "error"), reports, problems };
}
