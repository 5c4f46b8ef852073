/** A trade study: the figures of a parts list or a system, for every combination of the values of some inputs. */
import {
  groupBy,
  type Handbook,
  type HandbookIdentity,
  identityOf,
  listSome,
  PifactorError,
  type Problem,
} from "../core/index.js";
import type { PartsList } from "../parts/index.js";
import { folded, predict, reachOf, restate } from "../prediction/index.js";
import {
  hoursOf,
  type LoadedSystem,
  operatingFigures,
  rateSystem,
  type SystemOptions,
  solveSystem,
  varyDiagram,
} from "../system/index.js";
import { MOST_POINTS, type SweepVariable } from "./sweep-values.js";

type SweepValues = Record<string, string | number>;

export interface SweepPoint {
  values: SweepValues;
  /** False if a line is unrated here: the rate is then only a lower bound. */
  complete: boolean;
  /** Per 10^6 h; for a system, its equivalent rate. */
  rate: number | null;
  /** For a system, its MTTF. */
  mtbf: number | null;
  /** With a duty or a profile, under which the other figures are by the calendar. */
  operatingMtbf?: number | null;
  reliability?: number;
  unreliability?: number;
  availability?: number | null;
  unavailability?: number | null;
}

export interface Sweep {
  subject: "list" | "system";
  file: string;
  variables: SweepVariable[];
  complete: boolean;
  points: SweepPoint[];
  handbooks: HandbookIdentity[];
  notes: string[];
  problems: Problem[];
}

interface SweepOptions extends Pick<SystemOptions, "settings" | "profile" | "duty" | "strict" | "hours" | "mode"> {
  /** The values also replace those that lines, blocks and phases state. */
  override?: boolean;
  /** Called before each point, with the number that are done. */
  onPoint?: (done: number, total: number) => void;
}

type PointResult = Omit<SweepPoint, "values"> & { notes: string[]; problems: Problem[]; hasAssumptions: boolean };

function withEnvironments(variable: SweepVariable, handbooks: readonly Handbook[]): SweepVariable {
  if (variable.values.length > 0) return variable;
  const lists = handbooks
    .map((handbook) => handbook.environments().map(({ code }) => code))
    .filter(({ length }) => length);
  const values = (lists[0] ?? []).filter((code) => lists.every((codes) => codes.includes(code)));
  if (values.length > 0) return { ...variable, values };
  throw new PifactorError("bad-range", "No handbook in use lists its environments. Name them: environment=A,B.");
}

function gridOf(variables: readonly SweepVariable[]): SweepValues[] {
  if (new Set(variables.map(({ name }) => name.toLowerCase())).size < variables.length) {
    throw new PifactorError("bad-range", "One input is varied twice. Give all its values at once, as in NAME=a,b,c.");
  }
  if (variables.reduce((size, { values }) => size * values.length, 1) > MOST_POINTS) {
    throw new PifactorError("too-large", `A sweep may have ${MOST_POINTS} points. Take larger steps.`);
  }
  return variables.reduceRight<SweepValues[]>(
    (grid, { name, values }) => grid.flatMap((others) => values.map((value) => ({ [name]: value, ...others }))),
    [{}],
  );
}

/** Whether the points that differ only in this variable all have the same figures. */
function hasNoEffect({ name, values }: SweepVariable, points: readonly SweepPoint[]): boolean {
  const alike = groupBy(points, (point) => JSON.stringify({ ...point.values, [name]: undefined }));
  const figuresOf = (point: SweepPoint): string => JSON.stringify({ ...point, values: undefined });
  return values.length > 1 && [...alike.values()].every((group) => new Set(group.map(figuresOf)).size === 1);
}

function sweepGrid(
  given: readonly SweepVariable[],
  handbooks: readonly Handbook[],
  onPoint: SweepOptions["onPoint"],
  solve: (values: SweepValues) => PointResult,
): Omit<Sweep, "subject" | "file"> {
  const variables = given.map((variable) => withEnvironments(variable, handbooks));
  const notes = new Set<string>();
  const problems = new Map<string, Problem>();
  const points = gridOf(variables).map((values, done, grid): SweepPoint => {
    onPoint?.(done, grid.length);
    const { notes: ownNotes, problems: ownProblems, hasAssumptions, ...figures } = solve(values);
    for (const note of ownNotes) notes.add(note);
    if (hasAssumptions) notes.add("Some inputs are assumed; pifactor predict and pifactor system list them.");
    for (const problem of ownProblems) problems.set(JSON.stringify(problem), problem);
    return { values, ...figures };
  });
  // Where lines are unrated, figures may stay the same for that reason alone.
  const complete = points.every((point) => point.complete);
  for (const { name } of variables.filter((variable) => complete && hasNoEffect(variable, points))) {
    const message = `${name} changes no figure. Where lines, blocks or phases state their own, --override replaces it.`;
    problems.set(message, { severity: "warning", code: "no-effect", message });
  }
  const identities = [...new Map(handbooks.map((handbook) => [handbook.digest, identityOf(handbook)])).values()];
  return { variables, complete, points, handbooks: identities, notes: [...notes], problems: [...problems.values()] };
}

export function sweepList(
  handbook: Handbook,
  list: PartsList,
  variables: readonly SweepVariable[],
  { override, onPoint, ...options }: SweepOptions,
): Sweep {
  const fixed: string[] = [];
  for (const { name } of override ? [] : variables) {
    const lines = list.parts
      .filter((part) => reachOf(handbook, part, name)?.own.length)
      .map(({ line }) => String(line));
    const message = `The lines that state their own ${name} keep it, unless you add --override: ${listSome(lines, 10)}.`;
    if (lines.length > 0) fixed.push(message);
  }
  if (list.parts.some(({ rate }) => rate !== undefined)) fixed.push("Vendors' figures are the same at every point.");
  const sweep = sweepGrid(variables, [handbook], onPoint, ({ hours: variedHours, ...varied }) => {
    const { duty: variedDuty, ...others } = varied;
    const hasDutyInput = list.parts.some((part) => variedDuty !== undefined && reachOf(handbook, part, "duty"));
    const [values, duty] = hasDutyInput ? [varied, options.duty] : [others, variedDuty ?? options.duty];
    const parts = override ? list.parts.map((part) => restate(handbook, part, values)) : list.parts;
    const hours = variedHours === undefined ? options.hours : hoursOf(variedHours);
    const settings = folded(options.settings, values);
    const prediction = predict(handbook, { ...list, parts }, { ...options, hours, duty, settings });
    const { complete, total, mission, notes, assumptions, problems } = prediction;
    const chances = mission && { reliability: mission.reliability, unreliability: mission.unreliability };
    const figures = {
      complete,
      rate: total.rate,
      mtbf: total.mtbf,
      ...(prediction.profile && { operatingMtbf: total.operatingMtbf }),
      ...chances,
    };
    return { ...figures, notes: [...fixed, ...notes], problems, hasAssumptions: assumptions.length > 0 };
  });
  return { subject: "list", file: list.file ?? "", ...sweep };
}

export function sweepSystem(
  system: LoadedSystem,
  variables: readonly SweepVariable[],
  { override, onPoint, ...options }: SweepOptions,
): Sweep {
  const handbooks = [...new Set([...system.sources.values()].map(({ handbook }) => handbook))];
  const sweep = sweepGrid(variables, handbooks, onPoint, ({ hours: variedHours, ...values }) => {
    const { root, inputs } = varyDiagram(system, values);
    const hours = variedHours === undefined ? options.hours : hoursOf(variedHours);
    const settings = folded(options.settings, inputs);
    const rated = rateSystem({ ...system, root }, { ...options, hours, settings, overrides: override ? inputs : {} });
    const solution = solveSystem(rated);
    const notes = [...rated.notes, ...solution.notes].map(({ message }) => message);
    if (solution.mayNeverFail) notes.push("No MTTF is given where the system may never fail.");
    const { equivalentRate, mttf, ...chances } = solution.figures;
    const { operatingMttf: operatingMtbf } = operatingFigures(rated, mttf);
    const figures = {
      complete: rated.root.complete,
      rate: equivalentRate,
      mtbf: mttf,
      ...(operatingMtbf && { operatingMtbf }),
      ...chances,
    };
    return { ...figures, notes, problems: rated.problems, hasAssumptions: rated.assumptions.length > 0 };
  });
  return { subject: "system", file: system.main.file, ...sweep };
}
