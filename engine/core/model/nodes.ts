/** Makes the nodes of a model, and settles which values each input accepts. */
import { type Problem, toProblem } from "../errors.js";
import { ENVIRONMENT, type InputSpec, type ValueType } from "../spec.js";
import { advise, quote } from "../suggest.js";
import { foldKey } from "../table/keys.js";
import type { Site } from "./declarations.js";
import { choicesOf, declaredType, typeFromUses, type Use } from "./input-types.js";
import type { Symbols } from "./symbols.js";
import type { Library, Node } from "./types.js";
import { checkRange, readNumeric, unknownChoice } from "./values.js";

export function createNode(
  name: string,
  kind: Node["kind"],
  type: ValueType,
  spec: InputSpec,
  register: number,
  site: Site,
): Node {
  const { min = -Number.MAX_VALUE, max = Number.MAX_VALUE, above, below, warnOutside = [min, max] } = spec;
  const step = (edge: number): number => Math.max(Math.abs(edge) * Number.EPSILON, Number.MIN_VALUE);
  return {
    name,
    kind,
    register,
    type,
    spec,
    place: site.place,
    definition: undefined,
    rules: [],
    choices: undefined,
    accepted: new Map(),
    quietLow: Math.max(min, warnOutside[0], above === undefined ? min : above + step(above)),
    quietHigh: Math.min(max, warnOutside[1], below === undefined ? max : below - step(below)),
  };
}

interface InputRequest {
  name: string;
  spec: InputSpec;
  uses: Use[];
  /** Asked only if nothing else decides the type. */
  isText(): boolean;
  register: number;
  site: Site;
  library: Library;
}

export function createInput({ name, spec: own, uses, isText, register, site, library }: InputRequest): Node {
  // An input that is handed to another model is described there.
  const { unit, description, aliases } = uses.find(({ target }) => target !== undefined)?.target?.spec ?? {};
  const spec = { unit, description, aliases, ...own };
  const isWord = typeof spec.default === "string" && !/^[-+.\d]/.test(spec.default);
  const type = declaredType(name, own) ?? typeFromUses(uses) ?? (isWord || isText() ? "text" : "number");
  const node = createNode(name, "input", type, spec, register, site);
  if (name === ENVIRONMENT && spec.choices === undefined) node.choices = library.environments();
  if (spec.list === undefined && (type === "text" || spec.choices !== undefined))
    node.choices ??= choicesOf(spec, uses);
  return node;
}

/** `compared` holds the texts that the model's expressions compare the input with. */
export function settleChoices(
  node: Node,
  compared: readonly { text: string; site: Site }[],
  symbols: Symbols,
  problems: Problem[],
): void {
  const { spec, accepted } = node;
  const accept = (text: string, meaning = text): void => {
    accepted.set(text, symbols.add(meaning)).set(foldKey(text), symbols.add(meaning));
  };
  if (node.type === "text" && node.choices !== undefined) {
    const { choices } = node;
    for (const choice of choices.keys()) accept(choice);
    for (const { text, site } of compared) {
      if (accepted.has(foldKey(text))) continue;
      const message = `${quote(text)} is no choice of ${node.name}. ${advise(text, [...choices.keys()])} Or list the input's "choices".`;
      problems.push({ severity: "error", code: "unknown-key", message, ...site.place() });
    }
  }
  const attempt = (subject: string, work: () => void): void => {
    try {
      work();
    } catch (error) {
      const problem = toProblem(error, node.place());
      problems.push({ ...problem, message: `${subject} is not valid: ${problem.message}` });
    }
  };
  const checkChoice = (text: string): void => {
    if (node.choices !== undefined && !accepted.has(foldKey(text))) throw unknownChoice(node, text);
  };
  for (const [alias, choice] of Object.entries(spec.aliases ?? {})) {
    attempt(`The alias ${alias}`, () => checkChoice(choice));
    accept(alias, choice);
  }
  const value = spec.default;
  if (value === undefined) return;
  attempt("The default", () =>
    node.type === "text" ? checkChoice(String(value)) : checkRange(node, readNumeric(node, value)),
  );
}
