/** The steps that give an absent input its value, and those of a limit or a warning. */
import { PifactorError } from "../errors.js";
import type { Evaluation } from "../evaluator/evaluation.js";
import { type Action, act, Operation, type Step, step } from "../evaluator/steps.js";
import { listKnown, sentence } from "../evaluator/variable.js";
import { withoutFloatNoise } from "../numbers.js";
import type { Conventions, Site } from "../pack.js";
import type { LimitSpec } from "../spec.js";
import { listSome } from "../suggest.js";
import type { Check, DeriveRule, ModelScope, Node } from "./types.js";

function missingInput({ name, spec, rules, choices }: Node, { whereToState }: Conventions): PifactorError {
  const where = whereToState.get(name);
  const about = [where === undefined && spec.description, spec.unit].filter(Boolean).join(", in ");
  const ways = rules
    .filter(({ given, definition }) => given.length > 0 && definition.kind !== "refuse")
    .map(({ given }) => `, or ${given.map((node) => node.name).join(" and ")}`);
  const how = where === undefined ? [...new Set(ways)].join("") : ` ${where}`;
  const options = choices === undefined ? "" : ` Use one of: ${listSome([...choices.keys()])}.`;
  const message = `${name}${about && ` (${about})`} is missing. State it${how}.${options}`;
  return new PifactorError("missing-input", message, { column: name });
}

function linkRule(node: Node, rule: DeriveRule, evaluation: Evaluation, otherwise: Step): Step {
  const { given, when, definition } = rule;
  const { assumption, plausible } = definition.spec;
  const acceptResult: Action = () => {
    node.accept(node.type === "text" ? node.value : withoutFloatNoise(node.register.value));
    node.ruleTaken = rule;
    if (assumption !== undefined) node.assume(assumption, plausible);
  };
  let steps = definition.link(act(acceptResult, node.lastStep));
  if (assumption !== undefined) steps = act(() => evaluation.mayAssume, steps);
  if (when !== undefined) steps = when.branch(steps, otherwise);
  return given.reduceRight((next, variable) => step(Operation.Given, next, { variable, otherwise }), steps);
}

/** The first rule that applies, or else the default. */
export function linkInput(node: Node, { sources, evaluation }: ModelScope): Step {
  const { default: value, assumption = "The model's default" } = node.spec;
  const assumeDefault: Action = () => {
    if (!evaluation.mayAssume) return false;
    if (value === undefined) throw missingInput(node, sources.conventions);
    node.accept(value);
    node.ruleTaken = undefined;
    node.assume(assumption);
  };
  const last = act(assumeDefault, node.lastStep);
  return node.rules.reduceRight((otherwise, rule) => linkRule(node, rule, evaluation, otherwise), last);
}

/** A limit, or a warning if it requires nothing. */
export function compileCheck(spec: Partial<LimitSpec>, message: string, site: Site, scope: ModelScope): Check {
  const subject = spec.require === undefined ? "A warning" : "A limit";
  const when = scope.condition(spec.when, site.at("when"), subject);
  const require = scope.condition(spec.require, site.at("require"), subject);
  const reads = [...(require?.reads ?? []), ...(when?.reads ?? [])];
  const refuse: Action = () => {
    const values = listKnown(reads);
    const column = reads.find(({ isStated }) => isStated)?.name;
    const text = values === "" ? sentence(message) : `${sentence(message)} Here ${values}.`;
    throw new PifactorError("limit", text, { column, require: require?.text });
  };
  const link = (next: Step): Step => {
    const steps = require?.branch(next, act(refuse)) ?? act(() => scope.evaluation.warn(sentence(message)), next);
    return step(Operation.Try, when?.branch(steps, next) ?? steps, { otherwise: next });
  };
  return { when, require, message, reads, link };
}
