/** A trade study: the figures of a parts list or a system, for every combination of the values of some inputs. */
import {
  type Handbook,
  type HandbookIdentity,
  identityOf,
  listSome,
  PifactorError,
  type Problem,
} from "../core/index.js";
import type { PartsList } from "../parts/index.js";
import { folded, type PredictOptions, predict, reachOf, restate } from "../prediction/index.js";
import {
  everyBlock,
  hoursOf,
  type LoadedSystem,
  rateSystem,
  type SystemOptions,
  solveSystem,
  varyDesign,
} from "../system/index.js";
import { MOST_POINTS, type Variable } from "./sweep-values.js";

type Values = Record<string, string | number>;

export interface Point {
  values: Values;
  /** False if a line is unrated here: the rate is then only a lower bound. */
  complete: boolean;
  /** Per 10^6 h; for a system, its equivalent rate. */
  rate: number | null;
  /** For a system, its MTTF. */
  mtbf: number | null;
  reliability?: number;
  unreliability?: number;
  availability?: number | null;
  unavailability?: number | null;
}

export interface Sweep {
  subject: "list" | "system";
  file: string;
  variables: Variable[];
  complete: boolean;
  points: Point[];
  handbooks: HandbookIdentity[];
  notes: string[];
  problems: Problem[];
}

export interface SweepOptions {
  /** The values also replace those that lines, blocks and phases state. */
  override?: boolean;
  /** Called before each point, with the number that are done. */
  onPoint?: (done: number, total: number) => void;
}

type Solve = (values: Values) => Omit<Point, "values"> & { notes: string[]; problems: Problem[] };

function withEnvironments(variable: Variable, handbooks: readonly Handbook[]): Variable {
  if (variable.values.length > 0) return variable;
  const lists = handbooks
    .map((handbook) => handbook.environments().map(({ code }) => code))
    .filter(({ length }) => length);
  const values = (lists[0] ?? []).filter((code) => lists.every((codes) => codes.includes(code)));
  if (values.length > 0) return { ...variable, values };
  throw new PifactorError("bad-range", "No handbook in use lists its environments. Name them: environment=A,B.");
}

function gridOf(variables: readonly Variable[]): Values[] {
  if (new Set(variables.map(({ name }) => name.toLowerCase())).size < variables.length) {
    throw new PifactorError("bad-range", "One input is varied twice. Give all its values at once, as in NAME=a,b,c.");
  }
  if (variables.reduce((size, { values }) => size * values.length, 1) > MOST_POINTS) {
    throw new PifactorError("too-large", `A sweep may have ${MOST_POINTS} points. Take larger steps.`);
  }
  return variables.reduceRight<Values[]>(
    (grid, { name, values }) => grid.flatMap((others) => values.map((value) => ({ [name]: value, ...others }))),
    [{}],
  );
}

/** The variables that change no figure anywhere. */
function idleVariables(variables: readonly Variable[], points: readonly Point[]): Variable[] {
  return variables.filter(({ name, values }) => {
    const byOthers = new Map<string, string>();
    const isSame = ({ values: all, ...figures }: Point): boolean => {
      const key = JSON.stringify({ ...all, [name]: undefined });
      if (!byOthers.has(key)) byOthers.set(key, JSON.stringify(figures));
      return byOthers.get(key) === JSON.stringify(figures);
    };
    return values.length > 1 && points.every(isSame);
  });
}

function run(
  given: readonly Variable[],
  handbooks: readonly Handbook[],
  onPoint: SweepOptions["onPoint"],
  solve: Solve,
): Omit<Sweep, "subject" | "file"> {
  const variables = given.map((variable) => withEnvironments(variable, handbooks));
  const notes = new Set<string>();
  const problems = new Map<string, Problem>();
  const points = gridOf(variables).map((values, done, grid): Point => {
    onPoint?.(done, grid.length);
    const { notes: ownNotes, problems: ownProblems, ...figures } = solve(values);
    for (const note of ownNotes) notes.add(note);
    for (const problem of ownProblems) problems.set(JSON.stringify(problem), problem);
    return { values, ...figures };
  });
  // Where lines are unrated, figures may stay the same for that reason alone.
  const complete = points.every((point) => point.complete);
  const idle = (complete ? idleVariables(variables, points) : []).map(({ name }): Problem => {
    const message = `${name} changes no figure. Where lines, blocks or phases state their own, --override replaces it.`;
    return { severity: "warning", code: "no-effect", message };
  });
  return {
    variables,
    complete,
    points,
    handbooks: [...new Map(handbooks.map((handbook) => [handbook.digest, identityOf(handbook)])).values()],
    notes: [...notes],
    problems: [...problems.values(), ...idle],
  };
}

const ASSUMED = "Some inputs are assumed; pifactor predict and pifactor system list them.";

export function sweepList(
  handbook: Handbook,
  list: PartsList,
  variables: readonly Variable[],
  { override, onPoint, ...options }: PredictOptions & SweepOptions,
): Sweep {
  const own = variables.flatMap(({ name }) => {
    const lines = list.parts.filter((part) => !override && reachOf(handbook, part, name)?.own.length);
    const numbers = listSome(
      lines.map(({ line }) => String(line)),
      10,
    );
    return lines.length === 0
      ? []
      : `The lines that state their own ${name} keep it, unless you add --override: ${numbers}.`;
  });
  const vendors = list.parts.some(({ rate }) => rate !== undefined)
    ? ["Vendors' figures are the same at every point."]
    : [];
  const sweep = run(variables, [handbook], onPoint, ({ hours, ...values }) => {
    const parts = override ? list.parts.map((part) => restate(handbook, part, values)) : list.parts;
    const { complete, total, mission, notes, assumptions, problems } = predict(
      handbook,
      { ...list, parts },
      {
        ...options,
        hours: hours === undefined ? options.hours : hoursOf(hours),
        settings: folded(options.settings, values),
      },
    );
    return {
      ...{ complete, rate: total.rate, mtbf: total.mtbf },
      ...(mission && { reliability: mission.reliability, unreliability: mission.unreliability }),
      notes: [...own, ...vendors, ...notes, ...(assumptions.length > 0 ? [ASSUMED] : [])],
      problems,
    };
  });
  return { subject: "list", file: list.file ?? "", ...sweep };
}

export function sweepSystem(
  system: LoadedSystem,
  variables: readonly Variable[],
  { override, onPoint, ...options }: SystemOptions & SweepOptions,
): Sweep {
  const handbooks = [...new Set([...system.sources.values()].map(({ handbook }) => handbook))];
  const sweep = run(variables, handbooks, onPoint, ({ hours, ...values }) => {
    const { root, inputs } = varyDesign(system, values);
    const rated = rateSystem(
      { ...system, root },
      {
        ...options,
        hours: hours === undefined ? options.hours : hoursOf(hours),
        settings: folded(options.settings, inputs),
        overrides: override ? inputs : undefined,
      },
    );
    const { figures, endless, notes } = solveSystem(rated);
    const { equivalentRate: rate, mttf: mtbf, ...chances } = figures;
    return {
      ...{ complete: everyBlock(rated.root).every(({ complete }) => complete), rate, mtbf, ...chances },
      notes: [
        ...[...rated.notes, ...notes].map(({ message }) => message),
        ...(endless ? ["No MTTF is given where the system may never fail."] : []),
        ...(rated.assumptions.length > 0 ? [ASSUMED] : []),
      ],
      problems: rated.problems,
    };
  });
  return { subject: "system", file: system.main.file, ...sweep };
}
