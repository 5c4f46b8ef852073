/** How a block that is no group fails in one phase: by the figure that it states, by its parts list or by its model. */
import {
  AMBIENT,
  advise,
  ENVIRONMENT,
  FIT_PER_RATE,
  type Handbook,
  type Inputs,
  listSome,
  PifactorError,
  quote,
  RATE_HOURS,
} from "../../core/index.js";
import { describeColumns, type Part, type PartsList } from "../../parts/index.js";
import {
  columnsOfProfile,
  dutyOf,
  evaluateInUse,
  modelsOf,
  noteOfHours,
  type Prediction,
  type Profile,
  predict,
  reachOf,
  restate,
  takes,
} from "../../prediction/index.js";
import { cached } from "../cached.js";
import { type Chance, fromUpDown } from "../chance.js";
import { type DiagramBlock, type NormalSpec, warningAt } from "../file/diagram.js";
import type { BlockSource } from "../file/load.js";
import type { Interference } from "../result.js";
import type { Findings } from "./findings.js";
import { interfere, type Normal } from "./interference.js";
import { splitUse, type Use } from "./use.js";

const INTERFERENCE_OUTPUTS = ["strength_mean", "strength_sd", "stress_mean", "stress_sd"];

/** It has either a rate, by the calendar, or a one-off risk. */
interface UnitRating {
  rate?: number;
  risk?: { chance: Chance; interference?: Interference };
  complete?: boolean;
}

const normalOf = ({ mean, sd, variance = 0 }: NormalSpec): Normal => ({ mean, sd: sd ?? Math.sqrt(variance) });

function stressAgainstStrength(strength: Normal, stress: Normal): UnitRating {
  const { z = null, chance } = interfere(strength, stress);
  return { risk: { chance, interference: { strength, stress, z } } };
}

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

export class UnitRater {
  /** `overrides` also replace what a line or a block states. */
  constructor(
    private readonly findings: Findings,
    private readonly overrides: Inputs,
    private readonly strict: boolean | undefined,
  ) {}

  rate(
    block: DiagramBlock,
    name: string,
    source: BlockSource | undefined,
    settings: Inputs,
    use: Use,
    mode?: string,
  ): UnitRating {
    const { rate, fit, mtbf, unreliability, strength, stress, assembly } = block.fields;
    if (unreliability !== undefined) return { risk: { chance: fromUpDown(1 - unreliability, unreliability) } };
    if (strength && stress) return stressAgainstStrength(normalOf(strength), normalOf(stress));
    if (source === undefined) {
      const stated = rate ?? (fit === undefined ? RATE_HOURS / (mtbf as number) : fit / FIT_PER_RATE);
      return { rate: stated * use.duty * (use.profile === undefined ? 1 : dutyOf(use.profile)) };
    }
    const { handbook, list } = source;
    if (list === undefined) return this.rateModel(handbook, block, quote(name), settings, use);
    const [profile, share] = splitUse(use, modelsOf(handbook, list.parts));
    const predictions = cached(this.findings.predictions, list, () => new Map<string, Prediction>());
    const key = JSON.stringify([settings, profile, mode, assembly]);
    const prediction = cached(predictions, key, () =>
      this.rateList(handbook, list, { settings, profile, mode }, assembly),
    );
    return { rate: prediction.total.rate * share, complete: prediction.complete };
  }

  private rateModel(
    handbook: Handbook,
    { fields, place }: DiagramBlock,
    name: string,
    settings: Inputs,
    use: Use,
  ): UnitRating {
    const { findings, overrides, strict } = this;
    const part = { model: fields.model as string, inputs: fields.inputs };
    const { inputs = {} } = restate(handbook, part, overrides);
    const compiled = handbook.catalog.model(part.model);
    const [profile, share] = compiled.rate === undefined ? [] : splitUse(use, [compiled]);
    const result = evaluateInUse(compiled, inputs, profile, { settings, strict });
    const idle = columnsOfProfile(use.profile).filter((column) => !profile || !takes(compiled, column));
    if (idle.length > 0) findings.note("no-effect", `Of the profile, ${name} does not use: ${idle.join(", ")}.`);
    const { model, rate, outputs } = result;
    for (const setting of Object.keys(settings)) {
      if (reachOf(handbook, part, setting)) findings.usedSettings.add(setting);
    }
    const assumed = result.assumptions.map(({ input, value, unit, reason }) => {
      return { model, input, values: [value], unit, reason, lines: [] };
    });
    findings.record(handbook, name, assumed, result.cautions);
    this.noteOwnValues(handbook, [part], name, settings);
    if (result.unused !== undefined) {
      findings.note("no-effect", `Stated for ${name}, but of no effect on its rate: ${result.unused.join(", ")}.`);
    }
    for (const message of result.warnings) findings.report(warningAt(place, "model-warning", message));

    if (rate !== undefined) return { rate: rate * (share ?? 1) };
    const values = INTERFERENCE_OUTPUTS.map((output) => outputs[output]);
    const [strength, strengthSd, stress, stressSd] = values as [number, number, number, number];
    if (values.every((value) => typeof value === "number") && strengthSd >= 0 && stressSd >= 0) {
      return stressAgainstStrength({ mean: strength, sd: strengthSd }, { mean: stress, sd: stressSd });
    }
    const message = `The model ${model} must give a rate, or the outputs ${INTERFERENCE_OUTPUTS.join(", ")} with no sd below 0.`;
    throw new PifactorError("no-rate", message);
  }

  private rateList(
    handbook: Handbook,
    list: PartsList,
    options: { settings: Inputs; profile?: Profile; mode?: string },
    assembly?: string,
  ): Prediction {
    const { settings, profile } = options;
    const { findings, overrides, strict } = this;
    const chosen = assembly === undefined ? list.parts : onlyAssembly(list.parts, assembly);
    const parts = chosen.map((part) => restate(handbook, part, overrides));
    const prediction = predict(handbook, { ...list, parts }, { ...options, strict });
    const { file = "" } = list;
    for (const setting of Object.keys(settings)) findings.usedSettings.add(setting);
    for (const problem of prediction.problems) findings.report({ file, ...problem });
    const general = [handbook.notice, profile && noteOfHours(profile)];
    for (const note of prediction.notes) if (!general.includes(note)) findings.note("parts-list", `${file}: ${note}`);
    for (const { source, refs, line } of prediction.parts.filter(({ status }) => status === "rated")) {
      if (source !== undefined)
        findings.note("source", `${file}: the figure of ${refs[0] ?? `line ${line}`} is from ${source}`);
    }
    for (const [heading, names] of describeColumns(prediction.columns?.filter(({ status }) => status === "unused"))) {
      findings.note("parts-list", `${file}: ${heading}: ${names}.`);
    }
    findings.record(handbook, file, prediction.assumptions, prediction.cautions);
    this.noteOwnValues(handbook, chosen, file, settings);
    const hasConditions = ENVIRONMENT in settings || AMBIENT in settings;
    if (hasConditions && chosen.some(({ rate, skip }) => rate !== undefined && skip === undefined)) {
      findings.note("fixed-rate", `The vendors' figures in ${file} are the same in every environment and temperature.`);
    }
    return prediction;
  }

  private noteOwnValues(handbook: Handbook, parts: readonly Part[], source: string, settings: Inputs): void {
    for (const setting of Object.keys(settings)) {
      if (setting in this.overrides) continue;
      const keeping = parts.filter((part) => reachOf(handbook, part, setting)?.own.length);
      if (keeping.length === 0) continue;
      const lines = keeping.flatMap(({ line }) => line?.toString() ?? []);
      const where = lines.length === 0 ? "" : ` on line${lines.length > 1 ? "s" : ""} ${listSome(lines, 10)}`;
      this.findings.note("own-value", `${source} states its own ${setting}${where}, and keeps it.`);
    }
  }
}
