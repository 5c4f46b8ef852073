/** Rates the parts lists and models of a system, and gathers what a reader must know about them. */
import {
  AMBIENT,
  advise,
  ENVIRONMENT,
  type Handbook,
  type HandbookIdentity,
  type Inputs,
  identityOf,
  listSome,
  PifactorError,
  type Problem,
  quote,
  type Result,
} from "../core/index.js";
import type { Part, PartsList } from "../parts/index.js";
import { type AssumptionSummary, type Prediction, predict, reachOf, restate } from "../prediction/index.js";
import type { Note, RatedSystem } from "./result.js";

export interface Request {
  settings: Inputs;
  /** These also replace what a line or a block states. */
  overrides: Inputs;
  strict: boolean | undefined;
}

type Gathered = Pick<RatedSystem, "handbooks" | "inputs" | "assumptions" | "notes" | "problems">;

const stepsOf = (assembly = ""): string[] => assembly.split(/[/\\]/).flatMap((step) => step.trim().toLowerCase() || []);

function onlyAssembly(parts: readonly Part[], assembly: string): Part[] {
  const steps = stepsOf(assembly);
  const isInside = (part: Part): boolean => steps.every((step, index) => stepsOf(part.assembly)[index] === step);
  if (!parts.some(isInside)) {
    const known = [...new Set(parts.flatMap((part) => part.assembly ?? []))];
    throw new PifactorError("unknown-key", `The list has no assembly ${quote(assembly)}. ${advise(assembly, known)}`);
  }
  // A child goes where its parent goes.
  return parts.map((part) => (isInside(part) || part.parent ? part : { ...part, skip: "In another assembly" }));
}

export class Sources {
  private readonly handbooks = new Map<Handbook, HandbookIdentity>();
  private readonly predictions = new Map<PartsList, Map<string, Prediction>>();
  private readonly assumptions = new Map<string, RatedSystem["assumptions"][number]>();
  private readonly notes = new Map<string, Note>();
  private readonly problems = new Map<string, Problem>();
  private readonly cautions = new Set<string>();
  /** The settings that reached a list or a model. */
  readonly reached = new Set<string>();

  note(code: string, message: string): void {
    this.notes.set(message, { code, message });
  }

  report(problem: Problem): void {
    this.problems.set(JSON.stringify(problem), problem);
  }

  list(handbook: Handbook, list: PartsList, request: Request & { mode?: string; assembly?: string }): Prediction {
    const known = this.predictions.get(list) ?? new Map<string, Prediction>();
    const key = JSON.stringify(request);
    const prediction = known.get(key) ?? this.predict(handbook, list, request);
    this.predictions.set(list, known.set(key, prediction));
    return prediction;
  }

  model(
    handbook: Handbook,
    part: Part & { model: string },
    name: string,
    { settings, overrides, strict }: Request,
  ): Result {
    const restated = restate(handbook, part, overrides);
    const result = handbook.evaluate(part.model, restated.inputs ?? {}, { settings, strict });
    for (const setting of Object.keys(settings)) if (reachOf(handbook, part, setting)) this.reached.add(setting);
    const assumed = result.assumptions.map(({ input, value, unit, reason }) => {
      return { model: result.model, input, values: [value], unit, reason, lines: [] };
    });
    this.record(handbook, name, assumed, result.cautions);
    this.noteOwnValues(handbook, [part], name, { settings, overrides, strict });
    return result;
  }

  gathered(): Gathered {
    if (this.cautions.size > 0) {
      this.note("weak-evidence", `Some data is less than corroborated: ${listSome([...this.cautions], 5)}.`);
    }
    for (const [list, predictions] of this.predictions) this.reportUncounted(list, [...predictions.values()]);
    const files = new Map([...this.predictions.keys()].map(({ file = "", hash = "" }) => [file, hash]));
    return {
      handbooks: [...new Map([...this.handbooks.values()].map((each) => [each.digest, each])).values()],
      inputs: [...files].map(([file, sha256]) => ({ file, sha256 })),
      assumptions: [...this.assumptions.values()],
      notes: [...this.notes.values()],
      problems: [...this.problems.values()],
    };
  }

  private predict(
    handbook: Handbook,
    list: PartsList,
    request: Request & { mode?: string; assembly?: string },
  ): Prediction {
    const { settings, overrides, strict, mode, assembly } = request;
    const chosen = assembly === undefined ? list.parts : onlyAssembly(list.parts, assembly);
    const parts = chosen.map((part) => restate(handbook, part, overrides));
    const prediction = predict(handbook, { ...list, parts }, { settings, strict, mode });
    const { file = "" } = list;
    for (const setting of Object.keys(settings)) this.reached.add(setting);
    for (const problem of prediction.problems) this.report({ file, ...problem });
    for (const note of prediction.notes) this.note("parts-list", `${file}: ${note}`);
    this.record(handbook, file, prediction.assumptions, prediction.cautions);
    this.noteOwnValues(handbook, chosen, file, request);
    const isConditioned = ENVIRONMENT in settings || AMBIENT in settings;
    if (isConditioned && chosen.some(({ rate, skip }) => rate !== undefined && skip === undefined)) {
      this.note("fixed-rate", `The vendors' figures in ${file} are the same in every environment and temperature.`);
    }
    return prediction;
  }

  private record(handbook: Handbook, source: string, assumed: AssumptionSummary[], cautions: Result["cautions"]): void {
    this.handbooks.set(handbook, identityOf(handbook));
    for (const { subject, evidence } of cautions) this.cautions.add(`${subject} (${evidence})`);
    for (const assumption of assumed) {
      const key = JSON.stringify([source, assumption.model, assumption.input, assumption.reason]);
      const earlier = this.assumptions.get(key);
      const values = [...new Set([...(earlier?.values ?? []), ...assumption.values])];
      const lines = [...new Set([...(earlier?.lines ?? []), ...assumption.lines])];
      this.assumptions.set(key, { source, ...assumption, values, lines });
    }
  }

  private noteOwnValues(handbook: Handbook, parts: readonly Part[], source: string, request: Request): void {
    for (const setting of Object.keys(request.settings).filter((name) => !(name in request.overrides))) {
      const keeping = parts.filter((part) => reachOf(handbook, part, setting)?.own.length);
      const lines = keeping.flatMap(({ line }) => (line === undefined ? [] : String(line)));
      const where = lines.length === 0 ? "" : ` on line${lines.length > 1 ? "s" : ""} ${listSome(lines, 10)}`;
      if (keeping.length > 0) this.note("own-value", `${source} states its own ${setting}${where}, and keeps it.`);
    }
  }

  /** A list that is shared out by assembly must not lose lines on the way. */
  private reportUncounted({ file, parts }: PartsList, predictions: readonly Prediction[]): void {
    const lost = parts.filter(
      ({ skip, quantity, parent }, index) =>
        skip === undefined &&
        quantity !== 0 &&
        parent === undefined &&
        predictions.every((prediction) => prediction.parts[index]?.status === "skipped"),
    );
    for (const { line } of lost) {
      const message = "No block of the system takes this line's assembly, so the line is not counted.";
      this.report({ severity: "warning", code: "not-counted", message, file, line });
    }
  }
}
