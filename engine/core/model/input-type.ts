/** Decides an input's type and choices, from its own fields or else from the way that the model uses it. */
import { errorAt, type Problem, toProblem } from "../errors.js";
import type { Symbols } from "../evaluator/registers.js";
import { checkValue } from "../evaluator/variable.js";
import { nodesOf, type Tree } from "../expression/parse.js";
import { readNumber } from "../numbers.js";
import type { Site } from "../pack.js";
import { ENVIRONMENT, type InputSpec, type Value, type ValueType } from "../spec.js";
import { advise, quote } from "../suggest.js";
import { foldKey, looksLikeInterval } from "../table/keys.js";
import type { InputUse, Node } from "./types.js";

/** The texts with which an expression compares `name`. */
export function textsComparedWith(name: string, tree: Tree): string[] {
  return nodesOf(tree).flatMap((node) => {
    if (!("args" in node) || !["==", "!=", "equalText"].includes(node.name)) return [];
    if (!node.args.some((arg) => arg.kind === "name" && arg.name === name)) return [];
    return node.args.flatMap((arg) => (arg.kind === "text" ? arg.value : []));
  });
}

/** Undefined if neither its fields nor its uses tell. */
export function typeOf(name: string, spec: InputSpec, uses: readonly InputUse[]): ValueType | undefined {
  if (spec.type !== undefined) return spec.type;
  if (spec.list !== undefined || spec.aliases !== undefined || name === ENVIRONMENT) return "text";
  if (typeof spec.default === "boolean") return "boolean";
  const { unit, min, max, above, below, integer, warnOutside, usual, choices } = spec;
  if ([unit, min, max, above, below, integer, warnOutside, usual].some((field) => field !== undefined)) return "number";
  if (choices !== undefined) {
    return Array.isArray(choices) && choices.every((choice) => typeof choice === "number") ? "number" : "text";
  }
  const handedTo = uses.find(({ target }) => target !== undefined)?.target;
  if (handedTo !== undefined) return handedTo.type;
  const keys = uses.flatMap((use) => use.keys.map(([key]) => key));
  if (keys.length === 0) return typeof spec.default === "string" && !/^[-+.\d]/.test(spec.default) ? "text" : undefined;
  if (keys.every((key) => ["true", "false"].includes(foldKey(key)))) return "boolean";
  const isNumber = (key: string): boolean => readNumber(key.replace(",", ".")) !== undefined;
  return keys.some(looksLikeInterval) || keys.every(isNumber) ? "number" : "text";
}

/** Undefined if nothing limits the input to a list. */
export function choicesOf({ choices }: InputSpec, uses: readonly InputUse[]): Map<string, string> | undefined {
  if (choices === undefined && !uses.some(({ isComplete }) => isComplete)) return undefined;
  const found = new Map<string, [key: string, description: string]>();
  for (const [key, description] of uses.flatMap(({ keys }) => keys)) {
    const earlier = found.get(foldKey(key));
    found.set(foldKey(key), [earlier?.[0] ?? key, earlier?.[1] || description]);
  }
  if (choices === undefined) return new Map(found.values());
  if (!Array.isArray(choices)) return new Map(Object.entries(choices));
  return new Map(choices.map(String).map((choice) => [choice, found.get(foldKey(choice))?.[1] ?? ""]));
}

/** A text that an expression compares an input with. */
export interface Comparison {
  node: Node;
  text: string;
  site: Site;
}

/** Fills in the texts that the input accepts, and gives the faults in its aliases, its default and its comparisons. */
export function acceptChoices(node: Node, comparisons: readonly Comparison[], symbols: Symbols): Problem[] {
  const { spec, accepted, choices } = node;
  const problems: Problem[] = [];
  const accept = (text: string, meaning: string): void => {
    accepted.set(text, symbols.add(meaning)).set(foldKey(text), symbols.add(meaning));
  };
  const check = (subject: string, value: Value): void => {
    try {
      checkValue(node, value);
    } catch (error) {
      const problem = toProblem(error, node.place());
      problems.push({ ...problem, message: `${subject} is not valid: ${problem.message}` });
    }
  };
  if (node.type === "text" && choices !== undefined) {
    for (const choice of choices.keys()) accept(choice, choice);
    for (const { text, site } of comparisons.filter(
      (each) => each.node === node && !accepted.has(foldKey(each.text)),
    )) {
      const message = `${quote(text)} is no choice of ${node.name}. ${advise(text, [...choices.keys()])} Or list the input's "choices".`;
      problems.push(errorAt("unknown-key", message, site.place()));
    }
  }
  for (const [alias, choice] of Object.entries(spec.aliases ?? {})) {
    if (choices !== undefined) check(`The alias ${alias}`, choice);
    accept(alias, choice);
  }
  if (spec.default !== undefined) check("The default", spec.default);
  return problems;
}
