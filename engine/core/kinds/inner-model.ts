/** What the kinds that rate by another model share: handing values in, and passing its findings out. */
import { sum } from "../collections.js";
import { PifactorError } from "../errors.js";
import type { Evaluation } from "../evaluator/evaluation.js";
import type { TracePart } from "../evaluator/result.js";
import { type Action, act, END, run, type Step } from "../evaluator/steps.js";
import { findNode, impose } from "../model/bind.js";
import { startPart } from "../model/evaluate.js";
import { traceOf } from "../model/trace.js";
import type { Calculation, Expression, Model, ModelScope, Node } from "../model/types.js";
import type { Site } from "../pack.js";
import { isWeak, type Value } from "../spec.js";
import { foldKey } from "../table/keys.js";

const DEEPEST_NESTING = 8;
const MOST_USES = 5000;

/** A value that is handed to another model, by the name that it has there. */
export interface Binding {
  name: string;
  expression: Expression;
  steps: Step;
}

export function bind(name: string, expression: Expression): Binding {
  return { name, expression, steps: expression.link(END) };
}

export function compileBindings(values: Record<string, Value> = {}, site: Site, scope: ModelScope): Binding[] {
  return Object.entries(values).map(([name, value]) => bind(name, scope.expression(value, site.at(name), name)));
}

/** Each value is worked out only if the inner model needs it. An absent input with no default or rule stays absent. */
export function handIn(outer: Evaluation, model: Model, bindings: Binding[], overrules: boolean): void {
  for (const { name, expression, steps } of bindings) {
    const source = expression.node;
    const target = findNode(model, name);
    const isBare = source?.kind === "input" && source.rules.length === 0 && source.spec.default === undefined;
    if (target === undefined || (isBare && !source.isStated)) continue;
    const fetch = (mayAssume: boolean): Value | undefined => {
      const before = outer.mayAssume;
      outer.mayAssume &&= mayAssume;
      const isFound = run(steps, outer);
      outer.mayAssume = before;
      if (!isFound) return undefined;
      const unit = source?.spec.unit;
      const isOtherUnit = unit !== undefined && target.spec.unit !== undefined && unit !== target.spec.unit;
      return isOtherUnit ? `${outer.valueOf(expression)} ${unit}` : outer.valueOf(expression);
    };
    if (!overrules) {
      impose(target, fetch);
      continue;
    }
    if (target.isOwn && foldKey(String(target.stated ?? target.value)) !== foldKey(String(fetch(false)))) {
      model.evaluation.warn(`Its own ${target.name} has no effect: the parent sets it.`);
    }
    target.state(fetch, false);
  }
}

/** Has `work` rate a part by `model`, and passes what it found, or its refusal, out under `ref`. */
export function rateInside(outer: Evaluation, model: Model, ref: string, work: (inner: Model) => number): TracePart {
  const { request } = outer;
  if (outer.depth >= DEEPEST_NESTING || ++request.modelUses > MOST_USES) {
    const message = `Models are nested more than ${DEEPEST_NESTING} deep, or used more than ${MOST_USES} times for one part.`;
    throw new PifactorError("too-large", message);
  }
  const inner = startPart(model, request, outer.depth + 1);
  try {
    const value = work(inner);
    const { assumptions, warnings, cautions } = inner.evaluation;
    for (const assumption of assumptions) {
      const input = `${ref}.${assumption.input}`;
      if (!outer.assumptions.some((known) => known.input === input)) outer.assumptions.push({ ...assumption, input });
    }
    for (const warning of warnings) outer.warn(`In ${ref}: ${warning}`);
    for (const { evidence, subject } of cautions) outer.caution(evidence, subject);
    const { evidence } = model.document.value;
    if (isWeak(evidence)) outer.caution(evidence, `the equations of ${model.id}`);
    return { ref, model: model.id, quantity: 1, value, ...(request.trace && { trace: traceOf(inner) }) };
  } catch (error) {
    if (!(error instanceof PifactorError) || error.details.file !== undefined) throw error;
    throw new PifactorError(error.code, `In ${ref}: ${error.message}`, { ...error.details, part: ref });
  } finally {
    inner.evaluation.isBusy = false;
  }
}

/** The steps and the trace of a factor that is the sum of these parts. There are none if they could only be assumed. */
export function sumOfParts(
  owner: Node,
  rateParts: () => TracePart[] | undefined,
): Pick<Calculation, "link" | "trace" | "isText"> {
  let parts: TracePart[] | undefined;
  const addUp: Action = () => {
    parts = rateParts();
    if (parts === undefined) return false;
    owner.register.value = sum(parts.map(({ quantity, value }) => quantity * value));
    if (Number.isFinite(owner.register.value)) return true;
    throw new PifactorError("not-finite", `${owner.name} is too large.`, { factor: owner.name });
  };
  return {
    isText: owner.type === "text",
    link: (next) => act(addUp, next),
    trace(step): undefined {
      step.parts = parts;
    },
  };
}
