/** Rates one unit of one line, by its model or by its vendor's figure. */
import { PifactorError } from "../../core/errors.js";
import type { Handbook } from "../../core/handbook.js";
import { findNode } from "../../core/model/bind.js";
import { evaluateModel, rateNodeOf } from "../../core/model/evaluate.js";
import { assumptionRefused } from "../../core/model/refusals.js";
import type { Assumption, ChildPart, Inputs, Result } from "../../core/model/result.js";
import type { Model } from "../../core/model/types.js";
import { readNumeric } from "../../core/model/values.js";
import type { Part } from "../../input/part.js";
import type { PredictOptions } from "./types.js";

export type Rating = Omit<Result, "model"> & { model?: string; rate: number };

export function quantityOf({ quantity, refs }: Part): number {
  return quantity ?? (refs?.length || 1);
}

/** Those of the reader's assumptions that neither the part nor a setting has replaced. */
function standingAssumptions(model: Model, { assumptions = [], inputs }: Part, settings: Inputs = {}): Assumption[] {
  const prefix = `${model.id.toLowerCase()}.`;
  const stated = Object.entries({ ...settings, ...inputs })
    .filter(([, value]) => value !== undefined && value !== "")
    .map(([name]) => findNode(model, name.toLowerCase().startsWith(prefix) ? name.slice(prefix.length) : name));
  return assumptions.flatMap((assumption) => {
    const node = findNode(model, assumption.input);
    if (node === undefined) return [assumption];
    if (stated.includes(node)) return [];
    const { unit, plausible } = node.spec;
    const value = node.type === "number" ? readNumeric(node, assumption.value) : assumption.value;
    return [{ ...(unit && { unit }), ...(plausible && { plausible }), ...assumption, input: node.name, value }];
  });
}

/** The reader's assumptions enter as the weakest settings, and count only where the result reads them. */
function rateWithAssumptions(
  handbook: Handbook,
  model: Model,
  part: Part,
  children: ChildPart[] | undefined,
  options: PredictOptions,
): Result {
  const standing = standingAssumptions(model, part, options.settings);
  const settings = { ...options.settings, ...Object.fromEntries(standing.map(({ input, value }) => [input, value])) };
  const { trace, ...result } = evaluateModel(handbook.catalog, model, part.inputs ?? {}, {
    ...options,
    settings,
    children,
    trace: true,
  });
  const used = standing.filter(({ input, reason }) => {
    const step = trace?.steps.find(
      ({ name, origin }) => name === input && (origin === "set" || origin === "overridden"),
    );
    if (step !== undefined) Object.assign(step, { origin: "assumed", reason });
    return step !== undefined || findNode(model, input) === undefined;
  });
  if (options.strict && used[0] !== undefined) throw assumptionRefused(used[0]);
  return { ...result, assumptions: [...used, ...result.assumptions], ...(options.trace && { trace }) };
}

export function ratePart(
  handbook: Handbook,
  part: Part,
  children: ChildPart[] | undefined,
  options: PredictOptions,
): Rating {
  const { problem, rate } = part;
  if (problem !== undefined) throw new PifactorError(problem.code, problem.message, { ...problem });
  if (rate !== undefined) {
    if (!(rate >= 0 && Number.isFinite(rate))) {
      throw new PifactorError("bad-number", "A vendor's rate must be a number, 0 or more.", { column: "rate" });
    }
    return { rate, outputs: {}, factors: {}, assumptions: [], warnings: [], cautions: [] };
  }
  if (part.model === undefined) {
    throw new PifactorError("missing-model", "The line has no model and no vendor's rate. Give it one.", {
      column: "model",
    });
  }
  const model = handbook.catalog.model(part.model);
  rateNodeOf(model);
  if (part.assumptions?.length) return rateWithAssumptions(handbook, model, part, children, options) as Rating;
  const { settings, strict, trace } = options;
  return evaluateModel(handbook.catalog, model, part.inputs ?? {}, { settings, strict, trace, children }) as Rating;
}
