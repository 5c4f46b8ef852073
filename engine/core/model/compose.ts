/** Evaluates the other models that a model is made of: a named one, one for each list item, or its child parts. */
import { PifactorError } from "../errors.js";
import type { Value } from "../spec.js";
import { foldKey } from "../table/keys.js";
import { applySettings, findNode, impose, stateInputs } from "./bind.js";
import { begin, finish, solveRate } from "./evaluate.js";
import type { Evaluation } from "./evaluation.js";
import type { ChildPart, TracePart } from "./result.js";
import type { Bindings, ChildRule, Model, ModelUse, Node } from "./types.js";
import { readList } from "./values.js";

const DEEPEST_NESTING = 8;
const MOST_USES = 5000;

/** Hands `bindings` to an inner model. An absent input that has no default or rule is left out, and stays absent. */
function hand(outer: Evaluation, inner: Evaluation, bindings: Bindings, overrules: boolean): void {
  for (const [name, term] of bindings) {
    const source = term.node;
    const isBare = source?.kind === "input" && source.rules.length === 0 && source.spec.default === undefined;
    if (isBare && !outer.isStated(source)) continue;
    const target = findNode(inner.model, name);
    const [from, to] = [source?.spec.unit, target?.spec.unit];
    const fetch = (isProbing: boolean): Value | undefined => {
      const wasProbing = outer.isProbing;
      outer.isProbing ||= isProbing;
      const isFound = outer.evaluate(term, name);
      outer.isProbing = wasProbing;
      if (!isFound) return undefined;
      const value = outer.valueOfTerm(term);
      return from !== undefined && to !== undefined && from !== to ? `${value} ${from}` : value;
    };
    if (overrules && target !== undefined && inner.isOwn(target)) {
      const [own, forced] = [inner.stated[target.register], fetch(true)];
      if (foldKey(String(own)) !== foldKey(String(forced)))
        inner.warn(`Its own ${target.name} has no effect: the parent sets it.`);
    }
    impose(inner, name, fetch, overrules);
  }
}

/** Runs `work` on an inner evaluation, and passes what it found, or its refusal, up under `ref`. */
function within(outer: Evaluation, model: Model, ref: string, work: (inner: Evaluation) => number): TracePart {
  if (outer.depth >= DEEPEST_NESTING || ++outer.job.uses > MOST_USES) {
    const message = `Models are nested more than ${DEEPEST_NESTING} deep, or used more than ${MOST_USES} times for one part.`;
    throw new PifactorError("too-large", message);
  }
  const inner = begin(model, outer.job, outer.recorder !== undefined, outer.depth + 1);
  try {
    const value = work(inner);
    for (const assumption of inner.assumptions ?? []) {
      const input = `${ref}.${assumption.input}`;
      outer.assumptions ??= [];
      if (!outer.assumptions.some((known) => known.input === input)) outer.assumptions.push({ ...assumption, input });
    }
    for (const warning of inner.warnings ?? []) outer.warn(`In ${ref}: ${warning}`);
    for (const { evidence, subject } of inner.cautions ?? []) outer.caution(evidence, subject);
    outer.caution(model.document.value.evidence, `the equations of ${model.id}`);
    return { ref, model: model.id, quantity: 1, value, ...(inner.recorder && { trace: inner.recorder.trace() }) };
  } catch (error) {
    if (!(error instanceof PifactorError) || error.details.file !== undefined) throw error;
    throw new PifactorError(error.code, `In ${ref}: ${error.message}`, { ...error.details, part: ref });
  } finally {
    finish(inner);
  }
}

function settle(outer: Evaluation, node: Node, parts: TracePart[]): true {
  const sum = parts.reduce((total, { quantity, value }) => total + quantity * value, 0);
  if (!Number.isFinite(sum)) throw new PifactorError("not-finite", `${node.name} is too large.`, { factor: node.name });
  outer.registers[node.register] = sum;
  outer.recorder?.include(node, parts);
  return true;
}

export function useModel(outer: Evaluation, { model, bindings, output, list }: ModelUse, node: Node): true {
  const items = list !== undefined && outer.know(list) ? readList(list, String(outer.valueOf(list))) : [{}];
  const parts = items.map((item) =>
    within(outer, model, node.name, (inner) => {
      stateInputs(inner, { ...outer.nested?.get(node.name.toLowerCase()), ...item });
      hand(outer, inner, bindings, false);
      applySettings(inner, outer.job.settings, outer.model);
      if (output === model.rate) return solveRate(inner);
      inner.solve([output]);
      return inner.registers[output.register] as number;
    }),
  );
  return settle(outer, node, parts);
}

function rateChild(outer: Evaluation, rules: readonly ChildRule[], child: ChildPart, node: Node): TracePart {
  const model = outer.job.library.model(child.model);
  const { ref = child.model, quantity = 1 } = child;
  if (!(quantity >= 0 && Number.isFinite(quantity))) {
    throw new PifactorError("bad-quantity", `The quantity of ${ref} must be a number, 0 or more.`);
  }
  const rule = rules.find(
    ({ models, when }) => (models?.includes(model.id.toLowerCase()) ?? true) && outer.holds(when, node.name),
  );
  if (rule === undefined) {
    const message = `The model ${outer.model.id} has no rule for a child of model ${model.id}. Rate ${ref} on its own.`;
    throw new PifactorError("not-applicable", message, { part: ref });
  }
  if (rule.skip !== undefined) return { ref, model: model.id, quantity, value: 0, skipped: rule.skip };
  const part = within(outer, model, ref, (inner) => {
    inner.children = child.children;
    stateInputs(inner, { ...child.inputs, ...outer.nested?.get(ref.toLowerCase()) });
    hand(outer, inner, rule.defaults, false);
    hand(outer, inner, rule.set, true);
    applySettings(inner, outer.job.settings);
    return solveRate(inner);
  });
  return { ...part, quantity };
}

export function sumChildren(outer: Evaluation, rules: readonly ChildRule[], node: Node): true {
  if (outer.children === undefined || outer.children.length === 0) {
    const message = `The model ${outer.model.id} is a sum of child parts, and has none. Name this part in their "parent" column.`;
    throw new PifactorError("missing-input", message, { column: "parent" });
  }
  outer.childRates = outer.children.map((child) => rateChild(outer, rules, child, node));
  return settle(outer, node, outer.childRates);
}
