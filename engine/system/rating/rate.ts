/** Gives every block its conditions in each phase, and from them its rate or its one-off risk. */
import { basename } from "node:path";
import { AMBIENT, ENVIRONMENT, formatNumber, type Inputs, PifactorError, quote, sum } from "../../core/index.js";
import { columnsOfProfile, dutyOf, folded, noteOfHours, type Profile, withoutColumns } from "../../prediction/index.js";
import { CANNOT_FAIL } from "../chance.js";
import {
  type BlockFields,
  type ConditionsSpec,
  type DiagramBlock,
  type Target,
  warningAt,
  within,
} from "../file/diagram.js";
import type { LoadedSystem } from "../file/load.js";
import type { Facts } from "../result.js";
import type { RatedBlock, RatedSystem } from "./blocks.js";
import { Findings } from "./findings.js";
import { UnitRater } from "./units.js";
import type { Use } from "./use.js";

export interface SystemOptions {
  /** Inputs such as `environment`. They beat the file's own, and yield to a phase's, a block's and a line's. */
  settings?: Inputs;
  /** These replace those of the files, and yield to a block's. */
  profile?: Profile;
  duty?: number;
  /** Inputs that beat all others. */
  overrides?: Inputs;
  strict?: boolean;
  hours?: number;
  mode?: string;
  target?: Target;
}

export const LONGEST_MISSION = 1e15;

/** What a block takes from those around it, and then its own. */
interface Inherited {
  settings: Inputs;
  duty?: number;
  profile?: Profile;
  mode?: string;
  mttr?: number;
  /** Those in which it is at risk; undefined for all. */
  phases?: string[];
}

function settingsOf({ set, environment, temperature }: ConditionsSpec): Inputs {
  return folded(set, { [ENVIRONMENT]: environment, [AMBIENT]: temperature });
}

function inherit(outer: Inherited, fields: BlockFields, profile: Profile | undefined): Inherited {
  const columns = columnsOfProfile(profile);
  const kept = Object.entries(outer.settings).filter(([name]) => !columns.includes(name));
  return {
    settings: { ...Object.fromEntries(kept), ...settingsOf(fields) },
    profile: profile ?? outer.profile,
    duty: fields.duty ?? outer.duty,
    mode: fields.mode ?? outer.mode,
    mttr: fields.mttr === null ? undefined : (fields.mttr ?? outer.mttr),
    phases: fields.phases?.filter((name) => outer.phases?.includes(name) ?? true) ?? outer.phases,
  };
}

function nameOf({ kind, fields }: DiagramBlock): string {
  const { name, parts, sheet, assembly, model } = fields;
  const given = name ?? assembly ?? (sheet && `${parts}, sheet ${sheet}`) ?? parts ?? model;
  if (given !== undefined) return given;
  const value = fields[kind as keyof BlockFields];
  return typeof value === "number" ? `${kind} ${formatNumber(value)}` : kind;
}

/** Undefined if the phases differ in it. */
function sameInAll(settings: readonly Inputs[], name: string): unknown {
  const values = new Set(settings.map((each) => each[name]));
  return values.size === 1 ? settings[0]?.[name] : undefined;
}

function rateBlocks(system: LoadedSystem, options: SystemOptions, findings: Findings): RatedBlock {
  const phases: readonly (ConditionsSpec & { name?: string; hours?: number })[] = system.main.spec.phases ?? [{}];
  const overrides = folded(options.overrides);
  const rater = new UnitRater(findings, overrides, options.strict);

  function settingsIn(phase: ConditionsSpec, { files }: DiagramBlock, own: Inherited): Inputs {
    const weakestFirst = [
      ...files.toReversed().map(({ file, spec }) => ({ owner: file, values: settingsOf(spec) })),
      { owner: "the command", values: folded(options.settings) },
      { owner: "a phase", values: settingsOf(phase) },
      { owner: "a block", values: own.settings },
    ];
    const settings = folded(...weakestFirst.map(({ values }) => values), overrides);
    for (const name of Object.keys(settings)) {
      findings.offeredSettings.add(name);
      if (name in overrides) continue;
      const [winner, ...beaten] = weakestFirst.filter(({ values }) => name in values).reverse();
      for (const { owner, values } of beaten) {
        // That a file's own conditions yield is plain enough.
        if (values[name] === settings[name] || owner === files[0]?.file) continue;
        findings.note("own-value", `Where ${winner?.owner} states its own ${name}, that of ${owner} is not used.`);
      }
    }
    return settings;
  }

  /** The conditions that hold in all of the block's phases, where they bear on its figure. */
  function conditionsOf({ kind, fields }: DiagramBlock, settings: readonly Inputs[], mode: string | undefined): Facts {
    if (mode !== undefined && kind !== "parts") {
      findings.note("whole-rate", `Outside parts lists, all of a block's failures count as ${quote(mode)}.`);
    }
    if (kind !== "parts" && kind !== "model") {
      const message = "A figure that a block gives outright is the same in every environment and temperature.";
      if (settings.some((each) => ENVIRONMENT in each || AMBIENT in each)) findings.note("fixed-rate", message);
      return {};
    }
    const environment = sameInAll(settings, ENVIRONMENT);
    const temperature = sameInAll(settings, AMBIENT);
    return {
      source: fields.parts ?? fields.model,
      environment: typeof environment === "string" ? environment : undefined,
      temperature: typeof temperature === "number" ? temperature : undefined,
      mode: kind === "parts" ? mode : undefined,
    };
  }

  /** The nearest block's, else the command's, else the outermost file's. */
  function nearest<T>(name: string, own: T | undefined, given: T | undefined, ofFile: T | undefined): T | undefined {
    if (given !== undefined && own !== undefined)
      findings.note("own-value", `Where a block states its own ${name}, that of the command is not used.`);
    else if (given !== undefined && ofFile !== undefined)
      findings.note("own-value", `The ${name} of the command replaces that of the file.`);
    return own ?? given ?? ofFile;
  }

  function useOf({ files }: DiagramBlock, own: Inherited): { duty?: number; profile?: Profile } {
    const [path] = files.flatMap(({ spec, resolve }) => (spec.profile === undefined ? [] : resolve(spec.profile)));
    return {
      duty: nearest("duty", own.duty, options.duty, files.find(({ spec }) => spec.duty !== undefined)?.spec.duty),
      profile: nearest("profile", own.profile, options.profile, system.profiles.get(path ?? "")),
    };
  }

  /** Without the columns that a block, or a phase of the mission, states itself. */
  function profileIn(phase: ConditionsSpec, profile: Profile, own: Inherited): Profile {
    const stated = { ...(own.profile === undefined && settingsOf(phase)), ...own.settings, ...overrides };
    const beaten = columnsOfProfile(profile).filter((name) => Object.hasOwn(stated, name));
    for (const name of beaten.filter((each) => !Object.hasOwn(overrides, each)))
      findings.note("own-value", `Where a block or a phase states its own ${name}, that of the profile is not used.`);
    return withoutColumns(profile, beaten);
  }

  function noteProfile(profile: Profile, duties: readonly number[]): void {
    findings.note("profile", noteOfHours(profile));
    for (const problem of profile.problems ?? []) findings.report(problem);
    if (!duties.some((share) => share > 0 && share < 1)) return;
    const message =
      "A block has both a profile and a duty, and they are multiplied. If both mean the same hours, keep one.";
    findings.report({ severity: "warning", code: "two-duties", message, file: system.main.file });
  }

  function rate(block: DiagramBlock, outer: Inherited): RatedBlock {
    const { kind, fields, place, files } = block;
    const own = inherit(outer, fields, system.profiles.get(fields.profile ?? ""));
    const { duty, profile } = useOf(block, own);
    const operatingShare = profile === undefined ? 1 : dutyOf(profile);
    const atRisk = phases.map(({ name = "" }) => own.phases?.includes(name) ?? true);
    const duties = phases.map((phase, index) => (atRisk[index] ? (duty ?? 1) * (phase.duty ?? 1) : 0));
    if (fields.phases !== undefined && !atRisk.includes(true)) {
      const message = "None of this block's phases is among those of the block around it, so it is never at risk.";
      findings.report(warningAt(place, "no-effect", message));
    }
    const { quantity = 1, testInterval, target, need, crews, switchFailure, switchRate = 0 } = fields;
    const name = nameOf(block);
    const blocks = block.blocks.map((each) => rate(each, own));
    const statesMttr = typeof fields.mttr === "number";
    const basis = { name, place, quantity, blocks, mttr: own.mttr, statesMttr, testInterval, target };
    if (kind === "series" || kind === "parallel" || kind === "standby") {
      const complete = blocks.every((each) => each.complete);
      const switchRates = duties.map((share) => share * operatingShare * switchRate);
      return { ...basis, kind, complete, facts: { phases: own.phases }, need, crews, switchFailure, switchRates };
    }

    const mode = own.mode ?? options.mode ?? files.find(({ spec }) => spec.mode !== undefined)?.spec.mode;
    // A block that is never at risk is still checked, and its kind found, in the first phase.
    const isRated = atRisk.includes(true) ? atRisk : [true];
    const settings = phases.map((phase, index) => (isRated[index] ? settingsIn(phase, block, own) : undefined));
    const source = system.sources.get(place);
    const useIn = (phase: (typeof phases)[number], index: number): Use => ({
      profile: profile && profileIn(phase, profile, own),
      duty: duties[index] ?? 0,
      hours: phase.hours,
    });
    const uses = phases.map(useIn);
    const ratings = within(place, () =>
      settings.map((each, index) => each && rater.rate(block, name, source, each, uses[index] as Use, mode)),
    );
    if (profile !== undefined) noteProfile(profile, duties);
    // What a profile states is not the same throughout.
    const phased = Object.fromEntries(columnsOfProfile(uses[0]?.profile).map((column) => [column, undefined]));
    const stated = settings.filter((each) => each !== undefined).map((each): Inputs => ({ ...each, ...phased }));
    const facts = { phases: own.phases, ...conditionsOf(block, stated, mode) };
    const complete = ratings.every((rating) => rating?.complete !== false);

    const risks = ratings.flatMap((rating) => rating?.risk ?? []);
    const [worst] = risks.sort((a, b) => b.chance.down - a.chance.down);
    if (worst === undefined) {
      const rates = atRisk.map((isAtRisk, index) => (isAtRisk ? (ratings[index]?.rate ?? 0) : 0));
      const ratedAs = kind === "parts" || kind === "model" ? kind : "rate";
      return {
        ...basis,
        kind: ratedAs,
        complete,
        facts: { ...facts, duty: operatingShare < 1 ? (duty ?? 1) * operatingShare : duty },
        rates,
      };
    }
    const chances = ratings.map((rating, index) => (atRisk[index] && rating?.risk ? rating.risk.chance : CANNOT_FAIL));
    const ratedAs = kind === "unreliability" ? "probability" : "stress-strength";
    return { ...basis, kind: ratedAs, complete, facts: { ...facts, interference: worst.interference }, chances };
  }

  return rate(system.root, { settings: {} });
}

export function rateSystem(system: LoadedSystem, options: SystemOptions = {}): RatedSystem {
  const { file, spec } = system.main;
  const { name = basename(file, ".json"), description, phases } = spec;
  const hours = options.hours ?? spec.hours ?? (phases && sum(phases.map((phase) => phase.hours)));
  if (hours === undefined) {
    throw new PifactorError("missing-input", 'The mission has no length. Add "hours" or "phases".', { file, line: 1 });
  }
  if (!(typeof hours === "number" && hours >= 0 && hours <= LONGEST_MISSION)) {
    throw new PifactorError("bad-number", `hours must be a number from 0 to ${LONGEST_MISSION.toExponential()}.`);
  }
  const findings = new Findings();
  const root = rateBlocks(system, options, findings);
  const target = { ...spec.target, ...root.target, ...options.target };
  return {
    name,
    description,
    hours,
    phases: phases ?? [],
    root: { ...root, name: system.root.fields.name ?? name, target },
    ...findings.conclude(system),
  };
}
