/** `{ "children": [{ "models": ["capacitor"], "set": { "pi_Q": 1 } }] }`: the sum over the parts inside this one. */
import { PifactorError } from "../errors.js";
import type { ChildPart, TracePart } from "../evaluator/result.js";
import { act, END, run, type Step } from "../evaluator/steps.js";
import { applySettings, stateInputs } from "../model/bind.js";
import { solveRate } from "../model/evaluate.js";
import type { Calculation, Kind, ModelScope, Node } from "../model/types.js";
import type { Site } from "../pack.js";
import { type ChildRuleSpec, ENVIRONMENT } from "../spec.js";
import { type Binding, bind, compileBindings, handIn, rateInside, sumOfParts } from "./inner-model.js";

export interface ChildSum extends Calculation {
  kind: "children";
  rules: ChildRule[];
}

interface ChildRule {
  /** In lower case. */
  models: string[] | undefined;
  /** They run to their end only if the rule's condition holds. */
  when: Step;
  set: Binding[];
  defaults: Binding[];
  skip: string | undefined;
  reads: Node[];
}

function compileRule(rule: ChildRuleSpec, site: Site, owner: Node, scope: ModelScope): ChildRule {
  const when = scope.condition(rule.when, site, owner.name);
  const set = [
    bind(ENVIRONMENT, scope.handedOn(ENVIRONMENT, site)),
    ...compileBindings(rule.set, site.at("set"), scope),
  ];
  const defaults = compileBindings(rule.defaults, site.at("defaults"), scope);
  const stop = act(() => false);
  return {
    models: rule.models?.map((id) => id.toLowerCase()),
    when: when?.branch(END, stop) ?? END,
    set,
    defaults,
    skip: rule.skip,
    reads: [...(when?.reads ?? []), ...[...set, ...defaults].flatMap(({ expression }) => expression.reads)],
  };
}

function rateChild(child: ChildPart, rules: readonly ChildRule[], scope: ModelScope): TracePart {
  const outer = scope.evaluation;
  const model = scope.sources.model(child.model);
  const { ref = child.model, quantity = 1 } = child;
  if (!(quantity >= 0 && Number.isFinite(quantity))) {
    throw new PifactorError("bad-quantity", `The quantity of ${ref} must be a number, 0 or more.`);
  }
  const rule = rules.find(({ models, when }) => (models?.includes(model.id.toLowerCase()) ?? true) && run(when, outer));
  if (rule === undefined) {
    const message = `The model ${scope.id} has no rule for a child of model ${model.id}. Rate ${ref} on its own.`;
    throw new PifactorError("not-applicable", message, { part: ref });
  }
  if (rule.skip !== undefined) return { ref, model: model.id, quantity, value: 0, skipped: rule.skip };
  const part = rateInside(outer, model, ref, (inner) => {
    inner.evaluation.children = child.children;
    stateInputs(inner, { ...child.inputs, ...outer.nested?.get(ref.toLowerCase()) });
    handIn(outer, inner, rule.defaults, false);
    handIn(outer, inner, rule.set, true);
    applySettings(inner);
    return solveRate(inner);
  });
  return { ...part, quantity };
}

export const children: Kind<ChildSum> = {
  compile({ children: written = [] }, site, owner, scope) {
    const rules = written.map((rule, index) => compileRule(rule, site.at("children", index), owner, scope));
    const { evaluation } = scope;
    const rateChildren = (): TracePart[] | undefined => {
      if (!evaluation.mayAssume) return undefined;
      if (evaluation.children === undefined || evaluation.children.length === 0) {
        const message = `The model ${scope.id} is a sum of child parts, and has none. Name this part in their "parent" column.`;
        throw new PifactorError("missing-input", message, { column: "parent" });
      }
      evaluation.childRates = evaluation.children.map((child) => rateChild(child, rules, scope));
      return evaluation.childRates;
    };
    return {
      kind: "children",
      rules,
      ...sumOfParts(owner, rateChildren),
      reads: rules.flatMap(({ reads }) => reads),
      describe: () => ["sum over the child parts of quantity * rate"],
    };
  },
};
