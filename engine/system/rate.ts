/** Gives every block its conditions in each phase, and from them its rate or its risk. */
import { basename } from "node:path";
import {
  AMBIENT,
  ENVIRONMENT,
  formatNumber,
  type Inputs,
  PifactorError,
  quote,
  type Result,
  sum,
} from "../core/index.js";
import { folded } from "../prediction/index.js";
import { type Block, type Facts, RATE_HOURS } from "./blocks.js";
import {
  type BlockFields,
  type Conditions,
  type DesignBlock,
  type NormalSpec,
  type PhaseSpec,
  type Target,
  warningAt,
  within,
} from "./file/design.js";
import type { LoadedSystem, Source } from "./file/load.js";
import type { RatedSystem } from "./result.js";
import { type Chance, fromSides, SURE } from "./solver/chance.js";
import { interfere, type Normal } from "./solver/interference.js";
import { type Request, Sources } from "./sources.js";

export interface SystemOptions {
  /** Inputs such as `environment`. They beat the file's own, and yield to a phase's, a block's and a line's. */
  settings?: Inputs;
  /** Inputs that beat all others. */
  overrides?: Inputs;
  strict?: boolean;
  hours?: number;
  mode?: string;
  target?: Target;
}

export const LONGEST_MISSION = 1e15;
const INTERFERENCE_OUTPUTS = ["strength_mean", "strength_sd", "stress_mean", "stress_sd"];

/** What a block takes from those around it, and then its own. */
interface Inherited {
  settings: Inputs;
  duty?: number;
  mode?: string;
  mttr?: number;
  /** Those in which it is at risk; undefined for all. */
  phases?: string[];
}

/** A block in one phase. */
type Figure = { rate: number; complete?: boolean } | { chance: Chance; interference?: Facts["interference"] };

function settingsOf({ set, environment, temperature }: Conditions): Inputs {
  return folded(set, { [ENVIRONMENT]: environment, [AMBIENT]: temperature });
}

function inherit(outer: Inherited, fields: BlockFields): Inherited {
  return {
    settings: { ...outer.settings, ...settingsOf(fields) },
    duty: fields.duty ?? outer.duty,
    mode: fields.mode ?? outer.mode,
    mttr: fields.mttr === null ? undefined : (fields.mttr ?? outer.mttr),
    phases: fields.phases?.filter((name) => outer.phases?.includes(name) ?? true) ?? outer.phases,
  };
}

function normalOf({ mean, sd, variance = 0 }: NormalSpec): Normal {
  return { mean, sd: sd ?? Math.sqrt(variance) };
}

function risk(strength: Normal, stress: Normal): Figure {
  const { z = null, chance } = interfere(strength, stress);
  return { chance, interference: { strength, stress, z } };
}

function figureOfModel({ model, rate, outputs }: Result): Figure {
  if (rate !== undefined) return { rate };
  const values = INTERFERENCE_OUTPUTS.map((name) => outputs[name]);
  const [strength, strengthSd, stress, stressSd] = values as [number, number, number, number];
  if (values.every((value) => typeof value === "number") && strengthSd >= 0 && stressSd >= 0) {
    return risk({ mean: strength, sd: strengthSd }, { mean: stress, sd: stressSd });
  }
  const message = `The model ${model} must give a rate, or the outputs ${INTERFERENCE_OUTPUTS.join(", ")} with no sd below 0.`;
  throw new PifactorError("no-rate", message);
}

function nameOf({ kind, fields }: DesignBlock): string {
  const { name, parts, sheet, assembly, model } = fields;
  const given = name ?? assembly ?? (sheet && `${parts}, sheet ${sheet}`) ?? parts ?? model;
  if (given !== undefined) return given;
  const value = fields[kind as keyof BlockFields];
  return typeof value === "number" ? `${kind} ${formatNumber(value)}` : kind;
}

class Rater {
  readonly sources = new Sources();
  /** Every setting that some block was offered. */
  readonly offered = new Set<string>();
  private readonly system: LoadedSystem;
  private readonly options: SystemOptions;
  private readonly phases: readonly Partial<PhaseSpec>[];

  constructor(system: LoadedSystem, options: SystemOptions) {
    this.system = system;
    this.options = options;
    this.phases = system.main.spec.phases ?? [{}];
  }

  rate(block: DesignBlock, outer: Inherited): Block {
    const { kind, fields, place, files } = block;
    const own = inherit(outer, fields);
    const duty = own.duty ?? files.find(({ spec }) => spec.duty !== undefined)?.spec.duty;
    const atRisk = this.phases.map(({ name = "" }) => own.phases?.includes(name) ?? true);
    const shares = this.phases.map((phase, index) => (atRisk[index] ? (duty ?? 1) * (phase.duty ?? 1) : 0));
    if (fields.phases !== undefined && !atRisk.includes(true)) {
      const message = "None of this block's phases is among those of the block around it, so it is never at risk.";
      this.sources.report(warningAt(place, "no-effect", message));
    }
    const { quantity = 1, testInterval, target, need, crews, switchFailure, switchRate = 0 } = fields;
    const facts: Facts = { phases: own.phases };
    const common = {
      name: nameOf(block),
      place,
      quantity,
      facts,
      complete: true,
      mttr: own.mttr,
      statesMttr: typeof fields.mttr === "number",
      testInterval,
      target,
    };
    if (kind === "series" || kind === "parallel" || kind === "standby") {
      const blocks = block.blocks.map((each) => this.rate(each, own));
      return {
        ...common,
        kind,
        blocks,
        need,
        crews,
        switchFailure,
        switchRates: shares.map((share) => share * switchRate),
      };
    }

    const mode = own.mode ?? this.options.mode ?? files.find(({ spec }) => spec.mode !== undefined)?.spec.mode;
    // A block that is never at risk is still checked, and its kind found, in the first phase.
    const requests = this.phases.map((phase, index) =>
      atRisk[index] || (index === 0 && !atRisk.includes(true)) ? this.request(block, phase, own) : undefined,
    );
    const figures = requests.map((request) => request && within(place, () => this.figure(block, request, mode)));
    Object.assign(
      facts,
      this.describe(
        block,
        requests.filter((request) => request !== undefined),
        mode,
      ),
    );
    const found = figures.filter((figure) => figure !== undefined);
    if (found.every((figure) => "rate" in figure)) {
      facts.duty = duty;
      const rates = figures.map((figure, index) =>
        figure && "rate" in figure ? figure.rate * (shares[index] ?? 0) : 0,
      );
      const complete = found.every((figure) => figure.complete !== false);
      return { ...common, kind: kind === "parts" || kind === "model" ? kind : "rate", rates, complete };
    }
    const risks = found.filter((figure) => "chance" in figure);
    facts.interference = risks.toSorted((a, b) => b.chance.down - a.chance.down)[0]?.interference;
    const chances = figures.map((figure, index) =>
      figure && "chance" in figure && atRisk[index] ? figure.chance : SURE,
    );
    return { ...common, kind: kind === "unreliability" ? "probability" : "stress-strength", chances };
  }

  private request({ files }: DesignBlock, phase: Conditions, own: Inherited): Request {
    const overrides = folded(this.options.overrides);
    const layers: [whose: string, settings: Inputs][] = [
      ...files.toReversed().map(({ file, spec }): [string, Inputs] => [file, settingsOf(spec)]),
      ["the command", folded(this.options.settings)],
      ["a phase", settingsOf(phase)],
      ["a block", own.settings],
    ];
    const settings = folded(...layers.map(([, layer]) => layer), overrides);
    for (const name of Object.keys(settings)) {
      this.offered.add(name);
      const [[winner] = [], ...beaten] = layers.filter(([, layer]) => name in layer).reverse();
      for (const [loser, layer] of name in overrides ? [] : beaten) {
        // That a file's own conditions yield is plain enough.
        if (layer[name] === settings[name] || loser === files[0]?.file) continue;
        this.sources.note("own-value", `Where ${winner} states its own ${name}, that of ${loser} is not used.`);
      }
    }
    return { settings, overrides, strict: this.options.strict };
  }

  private figure(block: DesignBlock, request: Request, mode: string | undefined): Figure {
    const { rate, fit, mtbf, unreliability, strength, stress, model, inputs, assembly } = block.fields;
    if (unreliability !== undefined) return { chance: fromSides(1 - unreliability, unreliability) };
    if (strength !== undefined && stress !== undefined) return risk(normalOf(strength), normalOf(stress));
    const { handbook, list } = this.system.sources.get(block.place) ?? ({} as Source);
    if (list !== undefined) {
      const { total, complete } = this.sources.list(handbook, list, { ...request, mode, assembly });
      return { rate: total.rate, complete };
    }
    if (model === undefined) return { rate: rate ?? (fit === undefined ? RATE_HOURS / (mtbf as number) : fit / 1e3) };
    const result = this.sources.model(handbook, { model, inputs }, quote(nameOf(block)), request);
    for (const message of result.warnings) this.sources.report(warningAt(block.place, "model-warning", message));
    return figureOfModel(result);
  }

  /** The conditions that hold in all of the block's phases, where they bear on its figure. */
  private describe({ kind, fields }: DesignBlock, requests: readonly Request[], mode: string | undefined): Facts {
    if (mode !== undefined && kind !== "parts") {
      this.sources.note("whole-rate", `Outside parts lists, all of a block's failures count as ${quote(mode)}.`);
    }
    const valuesOf = (name: string): unknown[] => [...new Set(requests.map(({ settings }) => settings[name]))];
    const [environments, temperatures] = [valuesOf(ENVIRONMENT), valuesOf(AMBIENT)];
    if (kind !== "parts" && kind !== "model") {
      if ([...environments, ...temperatures].some((value) => value !== undefined)) {
        this.sources.note(
          "fixed-rate",
          "A figure that a block gives outright is the same in every environment and temperature.",
        );
      }
      return {};
    }
    const [environment, temperature] = [environments, temperatures].map((values) =>
      values.length === 1 ? values[0] : undefined,
    );
    return {
      source: fields.parts ?? fields.model,
      environment: typeof environment === "string" ? environment : undefined,
      temperature: typeof temperature === "number" ? temperature : undefined,
      mode: kind === "parts" ? mode : undefined,
    };
  }
}

export function rateSystem(system: LoadedSystem, options: SystemOptions = {}): RatedSystem {
  const { file, spec } = system.main;
  const { name = basename(file, ".json"), description, phases = [] } = spec;
  const hours =
    options.hours ?? spec.hours ?? (phases.length > 0 ? sum(phases.map((phase) => phase.hours)) : undefined);
  if (hours === undefined) {
    throw new PifactorError("missing-input", 'The mission has no length. Add "hours" or "phases".', { file, line: 1 });
  }
  if (!(typeof hours === "number" && hours >= 0 && hours <= LONGEST_MISSION)) {
    throw new PifactorError("bad-number", `hours must be a number from 0 to ${LONGEST_MISSION.toExponential()}.`);
  }
  const rater = new Rater(system, options);
  const root = rater.rate(system.root, { settings: {} });
  for (const setting of rater.offered) {
    if (rater.sources.reached.has(setting) || setting === ENVIRONMENT || setting === AMBIENT) continue;
    const message = `No block's model has ${quote(setting)}, so setting it has no effect.`;
    rater.sources.report({ severity: "warning", code: "unused-setting", message, file });
  }
  const gathered = rater.sources.gathered();
  return {
    ...{ name, description, hours },
    phases: phases.map(({ name, hours, environment, temperature, duty }) => ({
      name,
      hours,
      environment,
      temperature,
      duty,
    })),
    root: {
      ...root,
      name: system.root.fields.name ?? name,
      target: { ...spec.target, ...root.target, ...options.target },
    },
    ...gathered,
    inputs: [...system.inputs, ...gathered.inputs],
    problems: [...system.problems, ...gathered.problems],
  };
}
