/** Warns of values that a part states in vain, or that look like slips. They do not stop the part: the rate does not read them. */
import { toProblem } from "../errors.js";
import { checkValue } from "../evaluator/variable.js";
import { ENVIRONMENT, type Value } from "../spec.js";
import { reachedFrom } from "./graph.js";
import type { Model, Node } from "./types.js";

/** Whether `node` would have had a say in `setting`, if that had not been set. */
function wouldDecide(node: Node, setting: Node): boolean {
  if (setting.kind !== "input") return reachedFrom([setting]).has(node);
  return setting.rules.some(({ given, when, definition }) => {
    if (given.length > 0) return given.includes(node);
    if (when !== undefined) return when.reads.includes(node);
    return definition.kind === "formula" && definition.reads.includes(node);
  });
}

function warnOfUnreadNode({ nodes, evaluation }: Model, node: Node): void {
  try {
    // A list with a reason for ending, such as one of packages, is known to leave real values out.
    const isOpenList = node.type === "text" && node.spec.reason !== undefined;
    if (!isOpenList && node.stated !== undefined) checkValue(node, node.stated as Value);
  } catch (error) {
    evaluation.warn(`${node.name} has no effect here, but looks wrong: ${toProblem(error).message}`);
  }
  const isSetting = (other: Node): boolean => other.isStated && !other.isOwn && typeof other.stated !== "function";
  const setting = nodes.find((other) => isSetting(other) && other.isKnown && wouldDecide(node, other));
  if (setting !== undefined) {
    evaluation.warn(`The part's ${node.name} does not decide its rate, since ${setting.name} is set for all parts.`);
  }
}

export function warnOfUnread(model: Model): void {
  for (const node of model.nodes) {
    if (!node.isOwn || node.name === ENVIRONMENT) continue;
    if (!node.isKnown) warnOfUnreadNode(model, node);
    else if (node.kind === "factor" && node.type === "number" && (node.value as number) <= 0) {
      const advice = "Leave the cell empty to use the model's own.";
      model.evaluation.warn(`${node.name} is overridden with a value of 0 or less. ${advice}`);
    }
  }
}

export function unusedOf({ nodes, evaluation }: Pick<Model, "nodes" | "evaluation">): string[] {
  const unread = nodes.filter((node) => node.isOwn && !node.isKnown).map(({ name }) => name);
  return unread.concat(evaluation.idleConditions ?? []);
}
