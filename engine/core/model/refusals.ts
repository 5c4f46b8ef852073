/** The words for a part that an evaluation cannot rate. */
import { PifactorError } from "../errors.js";
import { ENVIRONMENT } from "../spec.js";
import { listSome } from "../suggest.js";
import type { Evaluation } from "./evaluation.js";
import type { Assumption } from "./result.js";
import type { Case, Node, Term } from "./types.js";
import { formatValue, sentence } from "./values.js";

/** Such as "power = 2 W, style = RM". */
export function knownValues(evaluation: Evaluation, nodes: readonly Node[]): string {
  return [...new Set(nodes)]
    .filter((node) => evaluation.isKnown(node))
    .map((node) => `${node.name} = ${formatValue(evaluation.valueOf(node), node.spec.unit)}`)
    .join(", ");
}

export function notFinite(evaluation: Evaluation, name: string, term: Term): PifactorError {
  const values = knownValues(evaluation, term.reads);
  const message = `${name} has no finite value: ${term.text}${values && ` with ${values}`}. Check these inputs.`;
  return new PifactorError("not-finite", message, { factor: name, expression: term.text });
}

export function noCase(evaluation: Evaluation, node: Node, cases: readonly Case[]): PifactorError {
  const values = knownValues(
    evaluation,
    cases.flatMap(({ when }) => when?.reads ?? []),
  );
  const covered = cases.map(({ when }) => when?.text).join("; ");
  const message = `${node.name} has no case for ${values || "this part"}. It covers: ${covered}.`;
  return new PifactorError("no-case", message, { factor: node.name });
}

export function missingInput({ name, spec, rules, choices }: Node): PifactorError {
  const about = [name === ENVIRONMENT ? undefined : spec.description, spec.unit].filter(Boolean).join(", in ");
  const ways = rules
    .filter(({ given, definition }) => given.length > 0 && definition.refusal === undefined)
    .map(({ given }) => `, or ${given.map((node) => node.name).join(" and ")}`);
  const where = name === ENVIRONMENT ? " in a column or with --env" : [...new Set(ways)].join("");
  const options = choices === undefined ? "" : ` Use one of: ${listSome([...choices.keys()])}.`;
  const message = `${name}${about && ` (${about})`} is missing. State it${where}.${options}`;
  return new PifactorError("missing-input", message, { column: name });
}

export function assumptionRefused({ input, value, unit, reason }: Assumption): PifactorError {
  const assumed = `${input} would be assumed as ${formatValue(value, unit)}`;
  const message = `${assumed}, and assumptions are refused. ${sentence(reason)} State it.`;
  return new PifactorError("assumption", message, { column: input, value });
}
