/** Applies a model's limits and warnings to what is known of a part. */
import { PifactorError } from "../errors.js";
import type { Evaluation } from "./evaluation.js";
import { knownValues } from "./refusals.js";
import type { Check } from "./types.js";
import { sentence } from "./values.js";

function limitBroken(evaluation: Evaluation, { when, require, message }: Check): PifactorError {
  const nodes = [...(require?.reads ?? []), ...(when?.reads ?? [])];
  const values = knownValues(evaluation, nodes);
  const column = nodes.find((node) => evaluation.isStated(node))?.name;
  const text = values === "" ? sentence(message) : `${sentence(message)} Here ${values}.`;
  return new PifactorError("limit", text, { column, require: require?.text });
}

export function runChecks(evaluation: Evaluation): void {
  const { limits, warnings } = evaluation.model;
  evaluation.isProbing = true;
  for (let index = 0; index < limits.length; index++) {
    const limit = limits[index] as Check;
    if (evaluation.holds(limit.when, "A limit") && evaluation.holds(limit.require, "A limit") === false) {
      throw limitBroken(evaluation, limit);
    }
  }
  for (let index = 0; index < warnings.length; index++) {
    const { when, message } = warnings[index] as Check;
    if (evaluation.holds(when, "A warning")) evaluation.warn(sentence(message));
  }
  evaluation.isProbing = false;
}
