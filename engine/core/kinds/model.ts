/** `{ "model": "connector", "inputs": { "type": "'rf-coaxial'" } }`, once or with `sum` for each item of a list. */
import { at, PifactorError } from "../errors.js";
import type { Inputs, TracePart } from "../evaluator/result.js";
import { run } from "../evaluator/steps.js";
import { applySettings, stateInputs } from "../model/bind.js";
import { solve, solveRate } from "../model/evaluate.js";
import type { Calculation, Kind, Model, Node } from "../model/types.js";
import { CONDITIONS } from "../spec.js";
import { advise, quote } from "../suggest.js";
import { foldKey } from "../table/keys.js";
import { bind, compileBindings, handIn, rateInside, sumOfParts } from "./inner-model.js";

export interface ModelUse extends Calculation {
  kind: "model";
  model: Model;
}

const MOST_ITEMS = 1000;

/** The items of a list input, each as the inputs that its fields stand for. */
function readList({ name, spec, value: text }: Node): Inputs[] {
  const fields = spec.list ?? [];
  // A + that follows @ or an exponent's e is a sign.
  const separator = fields.length === 1 ? /[;,]|(?<!\de)\+/i : /;|(?<!\de|@ ?)\+/i;
  const items = String(text)
    .split(separator, MOST_ITEMS + 1)
    .filter((item) => item.trim() !== "");
  const refuse = (cause: string): never => {
    const form = fields.join(" @ ");
    throw new PifactorError("bad-list", `${name} ${cause}. Write it as: ${form}; ${form}.`, { column: name });
  };
  if (items.length === 0 || items.length > MOST_ITEMS) refuse(`must have 1 to ${MOST_ITEMS} items`);
  if (spec.unique && new Set(items.map(foldKey)).size < items.length) refuse("names an item twice");
  return items.map((item) => {
    const values = item.split("@").map((value) => value.trim());
    if (values.length > fields.length) refuse(`has too many fields in ${quote(item.trim())}`);
    return Object.fromEntries(values.map((value, index) => [fields[index], value]));
  });
}

function nodeNamed({ id, byName, nodes }: Model, name: string): Node {
  const node = byName.get(name.toLowerCase());
  if (node !== undefined) return node;
  const names = nodes.map((other) => other.name);
  throw new PifactorError("unknown-name", `The model ${id} has no ${quote(name)}. ${advise(name, names)}`);
}

export const modelUse: Kind<ModelUse> = {
  compile(spec, site, owner, scope) {
    const model = at(site.at("model").place, () => scope.sources.model(spec.model as string));
    const bindings = compileBindings(spec.inputs, site.at("inputs"), scope);
    const list = spec.sum === undefined ? undefined : scope.expression(spec.sum, site.at("sum"), owner.name).node;
    if (spec.sum !== undefined && list?.spec.list === undefined) {
      throw new PifactorError("bad-definition", `${quote(spec.sum)} must be an input with "list" to be summed over.`);
    }
    const names = [...bindings.map(({ name }) => name), ...(list?.spec.list ?? [])];
    const bound = names.map((name) => nodeNamed(model, name).name);
    for (const name of CONDITIONS) {
      if (model.byName.has(name) && !bound.includes(name)) bindings.push(bind(name, scope.handedOn(name, site)));
    }
    const output = spec.output === undefined ? model.rate : nodeNamed(model, spec.output);
    if (output === undefined || output.type === "text") {
      throw new PifactorError("bad-definition", `Name a number of the model ${model.id} in "output".`);
    }
    owner.usesModel = true;

    const outer = scope.evaluation;
    const rateItem = (item: Inputs): TracePart =>
      rateInside(outer, model, owner.name, (inner) => {
        stateInputs(inner, { ...outer.nested?.get(owner.name.toLowerCase()), ...item });
        handIn(outer, inner, bindings, false);
        applySettings(inner, scope);
        if (output === model.rate) return solveRate(inner);
        const result = nodeNamed(inner, output.name);
        solve(inner, [result]);
        return result.register.value;
      });
    const rateItems = (): TracePart[] | undefined => {
      if (!outer.mayAssume && !list?.isStated) return undefined;
      const items = list !== undefined && run(list.need, outer) ? readList(list) : [{}];
      return items.map(rateItem);
    };
    return {
      kind: "model",
      model,
      ...sumOfParts(owner, rateItems),
      reads: [...bindings.flatMap(({ expression }) => expression.reads), ...(list === undefined ? [] : [list])],
      describe() {
        const inputs = Object.entries(spec.inputs ?? {}).map(([name, value]) => `${name} = ${value}`);
        const each = list === undefined ? "" : `sum over ${list.name} of `;
        return [`${each}${output.name} of model ${model.id}${inputs.length > 0 ? ` with ${inputs.join(", ")}` : ""}`];
      },
    };
  },

  usesOf(input, { model, inputs = {} }, sources) {
    const names = Object.keys(inputs).filter((name) => inputs[name] === input);
    if (CONDITIONS.includes(input)) names.push(input);
    return names
      .flatMap((name) => sources.model(model as string).byName.get(name.toLowerCase()) ?? [])
      .map((target) => ({ keys: [...(target.choices ?? [])], isComplete: target.choices !== undefined, target }));
  },
};
