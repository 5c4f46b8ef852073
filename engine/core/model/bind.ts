/** Hands a part's values to an evaluation: its own first, then the settings that fill the gaps. */
import { PifactorError } from "../errors.js";
import { AMBIENT, ENVIRONMENT, type Value } from "../spec.js";
import { advise, quote } from "../suggest.js";
import type { Evaluation, Stated } from "./evaluation.js";
import type { Inputs } from "./result.js";
import type { Definition, Model, Node } from "./types.js";

export function findNode({ byName }: Model, name: string): Node | undefined {
  return byName.get(name) ?? byName.get(name.toLowerCase());
}

const usesModel = ({ use, cases = [] }: Definition): boolean =>
  use !== undefined || cases.some(({ definition }) => usesModel(definition));

/** Whether a name such as `connector.quality` is meant for another model that this one uses, or for a child part. */
export function isNestedName(model: Model, name: string, children?: Evaluation["children"]): boolean {
  const prefix = name.slice(0, Math.max(0, name.indexOf("."))).toLowerCase();
  if (children?.some((child) => (child.ref ?? child.model).toLowerCase() === prefix)) return true;
  const node = prefix === "rate" ? model.rate : model.byName.get(prefix);
  return [node, ...(node?.rules ?? [])].some((owner) => owner?.definition !== undefined && usesModel(owner.definition));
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
  return node.rules.some(({ given, when, definition: { formula, spec } }) => {
    if (formula === undefined || spec.assumption !== undefined || when !== undefined) return false;
    const triggers = given.length > 0 ? given : formula.reads;
    const isOwn = triggers.some((other) => evaluation.isOwn(other));
    return isOwn && [...given, ...formula.reads].every((other) => evaluation.isStated(other));
  });
}

/** Sets a value that does not come from the part itself. A name that the model lacks is passed over. */
export function impose(
  evaluation: Evaluation,
  name: string,
  value: Stated | undefined,
  overrules: boolean,
): Node | undefined {
  const node = findNode(evaluation.model, name);
  if (node === undefined || value === undefined || value === "") return undefined;
  if (!overrules && (evaluation.isStated(node) || isDetermined(evaluation, node))) return undefined;
  evaluation.state(node, value);
  evaluation.setAt[node.register] = evaluation.epoch;
  return node;
}

/** A model inside an `outer` one takes only the inputs that the outer one lacks, so that nothing counts twice. */
export function applySettings(evaluation: Evaluation, settings: Inputs | undefined, outer?: Model): void {
  if (settings === undefined) return;
  const { model } = evaluation;
  const imposed: Node[] = [];
  const apply = (name: string, value: Value | undefined): void => {
    const target = findNode(model, name);
    if (target === undefined || (outer !== undefined && target.kind !== "input")) return;
    const isCelsius = target.name === AMBIENT && typeof value === "number" && (target.spec.unit ?? "degC") !== "degC";
    if (impose(evaluation, name, isCelsius ? `${value} degC` : value, false) !== undefined) imposed.push(target);
  };
  for (const name in settings) {
    const dot = name.lastIndexOf(".");
    if (dot === model.id.length && name.slice(0, dot).toLowerCase() === model.id.toLowerCase())
      apply(name.slice(dot + 1), settings[name]);
  }
  for (const name in settings)
    if (outer === undefined || findNode(outer, name) === undefined) apply(name, settings[name]);
  // A later setting may be the rating with which the part's own value gives an earlier one.
  for (const node of imposed) if (isDetermined(evaluation, node)) evaluation.statedAt[node.register] = 0;
}
