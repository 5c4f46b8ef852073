/** Warns of values that a part states in vain, or that look like slips. They do not stop the part: the rate does not read them. */
import { PifactorError } from "../errors.js";
import { ENVIRONMENT, type Value } from "../spec.js";
import { foldKey } from "../table/keys.js";
import type { Evaluation } from "./evaluation.js";
import { reachedFrom } from "./graph.js";
import type { Node } from "./types.js";
import { checkRange, readNumeric, unknownChoice } from "./values.js";

const feeders = new WeakMap<Node, Set<Node>>();

/** What would have decided a node if it had not been set. For an input, that is what makes one of its rules apply. */
function feedersOf(node: Node): Set<Node> {
  const triggers = (): Node[] =>
    node.rules.flatMap(({ given, when, definition }) =>
      given.length > 0 ? given : ((when ?? definition.formula)?.reads ?? []),
    );
  const found = feeders.get(node) ?? (node.kind === "input" ? new Set(triggers()) : reachedFrom([node]));
  feeders.set(node, found);
  return found;
}

function faultOf(node: Node, value: Value): string | undefined {
  try {
    if (node.type !== "text") checkRange(node, readNumeric(node, value));
    // A list with a reason for ending, such as one of packages, is known to leave real values out.
    else if (
      node.choices !== undefined &&
      node.spec.reason === undefined &&
      !node.accepted.has(foldKey(String(value)))
    ) {
      throw unknownChoice(node, value);
    }
    return undefined;
  } catch (error) {
    if (error instanceof PifactorError) return error.message;
    throw error;
  }
}

function warnOfUnread(evaluation: Evaluation, node: Node): void {
  const fault = faultOf(node, evaluation.stated[node.register] as Value);
  if (fault !== undefined) evaluation.warn(`${node.name} has no effect here, but looks wrong: ${fault}`);
  const isSetting = (other: Node): boolean =>
    evaluation.isStated(other) && !evaluation.isOwn(other) && typeof evaluation.stated[other.register] !== "function";
  const setting = evaluation.model.nodes.find(
    (other) => isSetting(other) && evaluation.isKnown(other) && feedersOf(other).has(node),
  );
  if (setting !== undefined) {
    evaluation.warn(`The part's ${node.name} does not decide its rate, since ${setting.name} is set for all parts.`);
  }
}

export function warnOfOversights(evaluation: Evaluation): void {
  for (const node of evaluation.model.nodes) {
    if (!evaluation.isOwn(node) || node.name === ENVIRONMENT) continue;
    if (!evaluation.isKnown(node)) warnOfUnread(evaluation, node);
    else if (node.kind === "factor" && node.type === "number" && (evaluation.registers[node.register] as number) <= 0) {
      evaluation.warn(
        `${node.name} is overridden with a value of 0 or less. Leave the cell empty to use the model's own.`,
      );
    }
  }
}
