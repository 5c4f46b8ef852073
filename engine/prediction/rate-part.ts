/** Rates one unit of one line, by its model or by its vendor's figure. */
import {
  type ChildPart,
  evaluateModel,
  findNode,
  type Handbook,
  type Inputs,
  type Model,
  type ModelOptions,
  type Node,
  PifactorError,
  type Result,
  rateNodeOf,
} from "../core/index.js";
import type { Part } from "../parts/index.js";
import { dutyOf, OPERATING, type Profile } from "./profile/profile.js";
import { evaluateOver, type PhaseRates, ratesIdlePhases } from "./profile/rate.js";
import type { NumericOptions } from "./types.js";

export type Rating = Omit<Result, "model"> & Partial<PhaseRates> & { model?: string; rate: number };

export function quantityOf({ quantity, refs }: Part): number {
  return quantity ?? (refs?.length || 1);
}

function rateFigure(rate: number, part: Part, { profile }: NumericOptions): Rating {
  if (!(rate >= 0 && Number.isFinite(rate))) {
    throw new PifactorError("bad-number", "A vendor's rate must be a number, 0 or more.", { column: "rate" });
  }
  const unused = Object.entries(part.inputs ?? {}).flatMap(([name, value]) => ((value ?? "") === "" ? [] : name));
  const rating: Rating = { rate, outputs: {}, factors: {}, assumptions: [], warnings: [], cautions: [] };
  if (unused.length > 0) rating.unused = unused;
  if (profile === undefined) return rating;
  const phaseRates = profile.phases.map(({ operating }) => (operating ? rate : 0));
  return { ...rating, rate: rate * dutyOf(profile), phaseRates };
}

/** A model that is written for one phase misses many inputs without a profile, and naming the first would mislead. */
function adviseProfile(error: unknown, model: Model, inputs: Inputs, settings: Inputs | undefined): unknown {
  const isMissing = error instanceof PifactorError && error.code === "missing-input";
  if (!isMissing || !ratesIdlePhases(model) || (inputs[OPERATING] ?? settings?.[OPERATING]) !== undefined) return error;
  const { spec, rules } = findNode(model, OPERATING) as Node;
  if (spec.default !== undefined || rules.length > 0) return error;
  const message = "This model needs the phases of use, and has no default for them. Give them with --profile FILE.";
  return new PifactorError("missing-input", message);
}

export function evaluateInUse(
  model: Model,
  inputs: Inputs,
  profile: Profile | undefined,
  options: ModelOptions,
): Result & Partial<PhaseRates> {
  if (profile !== undefined) return evaluateOver(model, inputs, profile, options);
  try {
    return evaluateModel(model, inputs, options);
  } catch (error) {
    throw adviseProfile(error, model, inputs, options.settings);
  }
}

export function ratePart(
  handbook: Handbook,
  part: Part,
  children: ChildPart[] | undefined,
  options: NumericOptions,
  usedSettings?: Set<string>,
): Rating {
  const { problem, rate } = part;
  if (problem !== undefined) throw new PifactorError(problem.code, problem.message, { ...problem });
  if (rate !== undefined) return rateFigure(rate, part, options);
  if (part.model === undefined) {
    throw new PifactorError("missing-model", "The line has no model and no vendor's rate. Give it one.", {
      column: "model",
    });
  }
  const model = handbook.catalog.model(part.model);
  rateNodeOf(model);
  const { settings, strict, trace, omitsFactors, profile } = options;
  const request = { settings, strict, trace, children, omitsFactors, usedSettings, assumed: part.assumptions };
  return evaluateInUse(model, part.inputs ?? {}, profile, request) as Rating;
}
