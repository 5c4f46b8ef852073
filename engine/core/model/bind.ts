/** Hands a part's values to an evaluation: its own first, then the settings that fill the gaps. */
import { PifactorError } from "../errors.js";
import { AMBIENT, ENVIRONMENT, type Value } from "../spec.js";
import { advise, quote } from "../suggest.js";
import type { Evaluation, Stated } from "./evaluation.js";
import type { Inputs } from "./result.js";
import type { Model, Node } from "./types.js";

export function findNode({ byName }: Model, name: string): Node | undefined {
  return byName.get(name) ?? byName.get(name.toLowerCase());
}

/** Whether a name such as `connector.quality` is meant for another model that this one uses, or for a child part. */
export function isNestedName(model: Model, name: string, children: Evaluation["children"]): boolean {
  const prefix = name.slice(0, Math.max(0, name.indexOf("."))).toLowerCase();
  if (children?.some((child) => (child.ref ?? child.model).toLowerCase() === prefix)) return true;
  return model.byName.get(prefix)?.definition !== undefined && model.definitions.some(({ use }) => use !== undefined);
}

function stateOther(evaluation: Evaluation, name: string, value: Value): void {
  const { model, children } = evaluation;
  const folded = name.toLowerCase();
  if (folded === ENVIRONMENT || folded === AMBIENT) return;
  if (!isNestedName(model, name, children)) {
    const names = model.nodes.filter(({ kind }) => kind === "input").map((node) => node.name);
    const message = `The model ${model.id} has no input or factor ${quote(name)}. ${advise(name, names)}`;
    throw new PifactorError("unknown-input", message, { column: name, allowed: names });
  }
  const prefix = folded.slice(0, folded.indexOf("."));
  evaluation.nested ??= new Map();
  evaluation.nested.set(prefix, { ...evaluation.nested.get(prefix), [name.slice(prefix.length + 1)]: value });
}

export function stateInputs(evaluation: Evaluation, inputs: Inputs): void {
  for (const name in inputs) {
    const value = inputs[name];
    if (value === undefined || value === null || value === "") continue;
    const node = findNode(evaluation.model, name);
    if (node === undefined) stateOther(evaluation, name, value);
    else if (!evaluation.isStated(node)) evaluation.state(node, value);
    else {
      const message = `${node.name} is stated twice, once as ${quote(name)}. Keep one.`;
      throw new PifactorError("duplicate-input", message, { column: name });
    }
  }
}

/** Whether the part's own values give the input by one equation, as a voltage and its rating give a stress. */
function isDetermined(evaluation: Evaluation, node: Node): boolean {
  const isOwn = (other: Node): boolean =>
    evaluation.isStated(other) && evaluation.setAt[other.register] !== evaluation.epoch;
  return node.rules.some(({ given, when, definition: { formula, spec } }) => {
    if (formula === undefined || spec.assumption !== undefined) return false;
    const needed = [...given, ...formula.reads, ...(when?.reads ?? [])];
    const isNeutral = (other: Node): boolean => other.spec.default === 0 && !given.includes(other);
    return needed.some(isOwn) && needed.every((other) => isOwn(other) || isNeutral(other));
  });
}

/** Sets a value that does not come from the part itself. A name that the model lacks is passed over. */
export function impose(evaluation: Evaluation, name: string, value: Stated | undefined, overrules: boolean): void {
  const node = findNode(evaluation.model, name);
  if (node === undefined || value === undefined || value === "") return;
  if (!overrules && (evaluation.isStated(node) || isDetermined(evaluation, node))) return;
  evaluation.state(node, value);
  evaluation.setAt[node.register] = evaluation.epoch;
}

export function applySettings(evaluation: Evaluation, settings: Inputs | undefined): void {
  const { id } = evaluation.model;
  for (const name in settings) {
    const dot = name.lastIndexOf(".");
    if (dot === id.length && name.slice(0, dot).toLowerCase() === id.toLowerCase()) {
      impose(evaluation, name.slice(dot + 1), settings[name], false);
    }
  }
  for (const name in settings) impose(evaluation, name, settings[name], false);
}
