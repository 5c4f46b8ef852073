/** Rates one unit of one line, by its model or by its vendor's figure. */
import { type ChildPart, evaluateModel, type Handbook, PifactorError, type Result, rateNodeOf } from "../core/index.js";
import type { Part } from "../parts/index.js";
import type { PredictOptions } from "./types.js";

export type Rating = Omit<Result, "model"> & { model?: string; rate: number };

export function quantityOf({ quantity, refs }: Part): number {
  return quantity ?? (refs?.length || 1);
}

export function ratePart(
  handbook: Handbook,
  part: Part,
  children: ChildPart[] | undefined,
  options: PredictOptions,
  usedSettings?: Set<string>,
): Rating {
  const { problem, rate } = part;
  if (problem !== undefined) throw new PifactorError(problem.code, problem.message, { ...problem });
  if (rate !== undefined) {
    if (!(rate >= 0 && Number.isFinite(rate))) {
      throw new PifactorError("bad-number", "A vendor's rate must be a number, 0 or more.", { column: "rate" });
    }
    const unused = Object.entries(part.inputs ?? {}).flatMap(([name, value]) => ((value ?? "") === "" ? [] : name));
    const rating = { rate, outputs: {}, factors: {}, assumptions: [], warnings: [], cautions: [] };
    return unused.length > 0 ? { ...rating, unused } : rating;
  }
  if (part.model === undefined) {
    throw new PifactorError("missing-model", "The line has no model and no vendor's rate. Give it one.", {
      column: "model",
    });
  }
  const model = handbook.catalog.model(part.model);
  rateNodeOf(model);
  const { settings, strict, trace, omitsFactors } = options;
  return evaluateModel(model, part.inputs ?? {}, {
    settings,
    strict,
    trace,
    children,
    omitsFactors,
    usedSettings,
    assumed: part.assumptions,
  }) as Rating;
}
