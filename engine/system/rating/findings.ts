/** What a reader must know about the rates of a system. Many blocks and phases find the same, and it is said once. */
import {
  AMBIENT,
  type Caution,
  ENVIRONMENT,
  type Handbook,
  type HandbookIdentity,
  identityOf,
  listSome,
  type Problem,
  quote,
} from "../../core/index.js";
import type { PartsList } from "../../parts/index.js";
import type { AssumptionSummary, Prediction } from "../../prediction/index.js";
import type { LoadedSystem } from "../file/load.js";
import { diagramNotes } from "../file/notes.js";
import type { Note, SystemBasis } from "../result.js";

export class Findings {
  /** Of each parts list, one for each set of conditions that it is rated in. */
  readonly predictions = new Map<PartsList, Map<string, Prediction>>();
  readonly offeredSettings = new Set<string>();
  /** Those that reached a list or a model. */
  readonly usedSettings = new Set([ENVIRONMENT, AMBIENT]);
  private readonly handbooks = new Map<string, HandbookIdentity>();
  private readonly assumptions = new Map<string, SystemBasis["assumptions"][number]>();
  private readonly notes = new Map<string, Note>();
  private readonly problems = new Map<string, Problem>();
  private readonly cautions = new Set<string>();

  note(code: string, message: string): void {
    this.notes.set(message, { code, message });
  }

  report(problem: Problem): void {
    const { file, line, column, message } = problem;
    this.problems.set(JSON.stringify([file, line, column, message]), problem);
  }

  /** `source` is the parts list or the block that the handbook has rated. */
  record(handbook: Handbook, source: string, assumed: AssumptionSummary[], cautions: readonly Caution[]): void {
    this.handbooks.set(handbook.digest, identityOf(handbook));
    if (handbook.notice !== undefined) this.note("notice", handbook.notice);
    for (const problem of handbook.problems) this.report(problem);
    for (const { subject, evidence } of cautions) this.cautions.add(`${subject} (${evidence})`);
    for (const assumption of assumed) {
      const key = JSON.stringify([source, assumption.model, assumption.input, assumption.reason]);
      const earlier = this.assumptions.get(key);
      const values = [...new Set([...(earlier?.values ?? []), ...assumption.values])];
      const lines = [...new Set([...(earlier?.lines ?? []), ...assumption.lines])];
      this.assumptions.set(key, { source, ...assumption, values, lines });
    }
  }

  /** Once every block is rated. */
  conclude(system: LoadedSystem): Omit<SystemBasis, "name" | "hours"> {
    for (const setting of this.offeredSettings) {
      if (this.usedSettings.has(setting)) continue;
      const message = `No block's model has ${quote(setting)}, so setting it has no effect.`;
      this.report({ severity: "warning", code: "unused-setting", message, file: system.main.file });
    }
    if (this.cautions.size > 0) {
      this.note("weak-evidence", `Some data is less than corroborated: ${listSome([...this.cautions], 5)}.`);
    }
    for (const [list, predictions] of this.predictions) this.reportUncounted(list, [...predictions.values()]);
    const hashes = new Map([...this.predictions.keys()].map(({ file = "", hash = "" }) => [file, hash]));
    return {
      handbooks: [...this.handbooks.values()],
      inputs: [...system.inputs, ...[...hashes].map(([file, sha256]) => ({ file, sha256 }))],
      assumptions: [...this.assumptions.values()],
      notes: [...diagramNotes(system), ...this.notes.values()],
      problems: [...system.problems, ...this.problems.values()],
    };
  }

  /** A list that is shared out by assembly must not lose lines on the way. */
  private reportUncounted({ file, parts }: PartsList, predictions: readonly Prediction[]): void {
    for (const [index, { skip, quantity, parent, line }] of parts.entries()) {
      if (skip !== undefined || quantity === 0 || parent !== undefined) continue;
      if (predictions.some((prediction) => prediction.parts[index]?.status !== "skipped")) continue;
      const message = "No block of the system takes this line's assembly, so the line is not counted.";
      this.report({ severity: "warning", code: "not-counted", message, file, line });
    }
  }
}
