/** Rates one part once in each phase of a profile, and takes the mean by hours. */
import {
  evaluateModel,
  findNode,
  type Inputs,
  type Model,
  type ModelOptions,
  PifactorError,
  quote,
  type Result,
  rateNodeOf,
  sum,
  type Value,
} from "../../core/index.js";
import { cellsOfPhase, hoursOf, OPERATING, type Profile, type UsePhase } from "./profile.js";

/** A part's rate in each phase, per 10^6 h of that phase. */
export interface PhaseRates {
  phaseRates: number[];
  /** The position of the phase that adds most to its rate. Its factors and its trace are those of that phase. */
  mainPhase: number;
}

export const ratesIdlePhases = (model: Model): boolean => findNode(model, OPERATING)?.kind === "input";

/** How a column of the profile is recorded among the settings that were used. */
export const asColumn = (name: string): string => `profile:${name}`;

const distinct = <T>(items: readonly T[]): T[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

function evaluateIn(
  model: Model,
  inputs: Inputs,
  phase: UsePhase,
  file: string | undefined,
  options: ModelOptions,
): Result {
  const own = cellsOfPhase(phase);
  const isBeaten = (name: string): boolean => Object.hasOwn(own, name.slice(name.lastIndexOf(".") + 1).toLowerCase());
  // Of two settings for one input, the first holds.
  const others = Object.entries(options.settings ?? {}).filter(
    ([name]) => !isBeaten(name) && !Object.hasOwn(own, name),
  );
  const used = options.usedSettings && new Set<string>();
  try {
    const settings = { ...own, ...Object.fromEntries(others) };
    const result = evaluateModel(model, inputs, { ...options, settings, usedSettings: used });
    for (const name of used ?? []) options.usedSettings?.add(Object.hasOwn(own, name) ? asColumn(name) : name);
    return result;
  } catch (error) {
    if (!(error instanceof PifactorError) || Object.keys(phase.settings).length === 0) throw error;
    const place = file === undefined ? "" : ` (${file}:${phase.line})`;
    throw new PifactorError(error.code, `In the phase ${quote(phase.name)}${place}: ${error.message}`, error.details);
  }
}

/** `values` has one for each phase. */
export function meanOver({ phases }: Profile, values: readonly number[]): number {
  return sum(phases.map(({ hours }, index) => hours * (values[index] ?? 0))) / hoursOf(phases);
}

export function evaluateOver(
  model: Model,
  inputs: Inputs,
  profile: Profile,
  options: ModelOptions,
): Result & PhaseRates {
  const { phases, file } = profile;
  if (options.only === undefined) rateNodeOf(model);
  const ratesIdle = ratesIdlePhases(model);
  const untraced = { ...options, trace: false };
  const results = phases.map((phase) =>
    phase.operating || ratesIdle ? evaluateIn(model, inputs, phase, file, untraced) : undefined,
  );
  const phaseRates = results.map((result) => result?.rate ?? 0);
  const weights = phases.map(({ hours }, index) => (results[index] ? hours * (phaseRates[index] ?? 0) : -1));
  const mainPhase = weights.indexOf(Math.max(...weights));
  // A part that never operates is still checked.
  const main =
    (options.trace ? undefined : results[mainPhase]) ??
    evaluateIn(model, inputs, phases[mainPhase] as UsePhase, file, options);
  const all = [main, ...results.filter((result) => result !== undefined)];
  const outputs = Object.entries(main.outputs).map(([name, value]): [string, Value] => [
    name,
    typeof value === "number"
      ? meanOver(
          profile,
          results.map((result) => Number(result?.outputs[name] ?? 0)),
        )
      : value,
  ]);
  const unused = main.unused?.filter((name) => all.every((result) => result.unused?.includes(name)));
  if (main.trace !== undefined) main.trace.unused = unused ?? [];
  const children = main.children?.map((child, position) => ({
    ...child,
    value: meanOver(
      profile,
      results.map((result) => result?.children?.[position]?.value ?? 0),
    ),
  }));
  return {
    ...main,
    rate: meanOver(profile, phaseRates),
    outputs: Object.fromEntries(outputs),
    assumptions: distinct(all.flatMap(({ assumptions }) => assumptions)),
    warnings: distinct(all.flatMap(({ warnings }) => warnings)),
    cautions: distinct(all.flatMap(({ cautions }) => cautions)),
    unused: unused?.length ? unused : undefined,
    children,
    phaseRates,
    mainPhase,
  };
}
