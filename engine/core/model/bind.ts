/** Hands a part's values to an evaluation: its own first, then the settings that fill the gaps. */
import { PifactorError } from "../errors.js";
import type { Inputs } from "../evaluator/result.js";
import type { Stated } from "../evaluator/variable.js";
import { AMBIENT, CONDITIONS, type Value } from "../spec.js";
import { advise, quote } from "../suggest.js";
import type { Model, Node } from "./types.js";

export function findNode({ byName }: Pick<Model, "byName">, name: string): Node | undefined {
  return byName.get(name) ?? byName.get(name.toLowerCase());
}

const prefixOf = (name: string): string => name.slice(0, Math.max(0, name.indexOf("."))).toLowerCase();

/** Whether a name such as `connector.quality` is meant for another model that this one uses. */
export function isNestedName(model: Model, name: string): boolean {
  const prefix = prefixOf(name);
  return (prefix === "rate" ? model.rate : model.byName.get(prefix))?.usesModel === true;
}

function stateNested(model: Model, name: string, value: Value): void {
  const { evaluation } = model;
  if (CONDITIONS.includes(name.toLowerCase())) {
    evaluation.idleConditions = [...(evaluation.idleConditions ?? []), name.toLowerCase()];
    return;
  }
  const prefix = prefixOf(name);
  const isForChild = evaluation.children?.some((child) => (child.ref ?? child.model).toLowerCase() === prefix);
  if (!isForChild && !isNestedName(model, name)) {
    const names = model.nodes.filter(({ kind }) => kind === "input").map((node) => node.name);
    const message = `The model ${model.id} has no input or factor ${quote(name)}. ${advise(name, names)}`;
    throw new PifactorError("unknown-input", message, { column: name, allowed: names });
  }
  evaluation.nested ??= new Map();
  evaluation.nested.set(prefix, { ...evaluation.nested.get(prefix), [name.slice(prefix.length + 1)]: value });
}

export function stateInputs(model: Model, inputs: Inputs): void {
  let position = 0;
  for (const name in inputs) {
    const value = inputs[name];
    if (value === undefined || value === null || (typeof value === "string" && value === "")) continue;
    // Parts mostly state the same names in the same order as the last, which spares the search.
    let node = model.lastStated[position];
    if (node === undefined || node.name !== name) node = model.lastStated[position] = findNode(model, name);
    position++;
    if (node === undefined) stateNested(model, name, value);
    else if (!node.isStated) node.state(value, true);
    else {
      const message = `${node.name} is stated twice, once as ${quote(name)}. Keep one.`;
      throw new PifactorError("duplicate-input", message, { column: name });
    }
  }
}

/** Whether the part's own values give the input by one equation, as a voltage and its rating give a stress. */
function isDetermined(node: Node): boolean {
  return node.rules.some(({ given, when, definition: { kind, reads, spec } }) => {
    if (kind !== "formula" || spec.assumption !== undefined || when !== undefined) return false;
    const triggers = given.length > 0 ? given : reads;
    return triggers.some(({ isOwn }) => isOwn) && [...given, ...reads].every(({ isStated }) => isStated);
  });
}

/** States a value that does not come from the part itself, unless the part's own values decide it. */
export function impose(node: Node, value: Stated | undefined): boolean {
  if (value === undefined || value === "" || node.isStated || isDetermined(node)) return false;
  node.state(value, false);
  return true;
}

/** A model inside an `outer` one takes only the inputs that the outer one lacks, so that nothing counts twice. */
export function applySettings(model: Model, outer?: Pick<Model, "byName">): void {
  const { evaluation } = model;
  const { settings, usedSettings } = evaluation.request;
  if (settings === undefined) return;
  const imposed: Node[] = [];
  const apply = (name: string, setting: string): void => {
    const node = findNode(model, name);
    const value = settings[setting];
    if (node === undefined || (outer !== undefined && node.kind !== "input")) return;
    const isCelsius = node.name === AMBIENT && typeof value === "number" && (node.spec.unit ?? "degC") !== "degC";
    if (!impose(node, isCelsius ? `${value} degC` : value)) return;
    imposed.push(node);
    if (usedSettings?.has(setting) === false) evaluation.offered = [...(evaluation.offered ?? []), [setting, node]];
  };
  for (const name in settings) {
    const dot = name.lastIndexOf(".");
    const isForThisModel = dot === model.id.length && name.slice(0, dot).toLowerCase() === model.id.toLowerCase();
    if (isForThisModel) apply(name.slice(dot + 1), name);
  }
  for (const name in settings) {
    if (outer === undefined || findNode(outer, name) === undefined) apply(name, name);
  }
  // A later setting may be the rating with which the part's own value gives an earlier one.
  for (const node of imposed) if (isDetermined(node)) node.statedAt = -1;
}
