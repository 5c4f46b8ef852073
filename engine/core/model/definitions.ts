/** Compiles one definition: an equation, a table read, cases, a use of another model, or a sum of child parts. */
import { at, PifactorError, type Problem, toProblems } from "../errors.js";
import { readNumber } from "../numbers.js";
import { AMBIENT, type DefinitionFields, type DefinitionSpec, ENVIRONMENT, fieldsOf, type Value } from "../spec.js";
import { advise, quote } from "../suggest.js";
import { planInterpolation } from "../table/interpolate.js";
import { alternativesOf, readTruth } from "../table/keys.js";
import { type Axis, buildLookup } from "../table/lookup.js";
import type { Site } from "./declarations.js";
import type { Symbols } from "./symbols.js";
import type { Bindings, Case, ChildRule, Definition, Library, ModelUse, Node, TableRead, Term } from "./types.js";

/** What a definition needs from the model that is being compiled. */
export interface Context {
  library: Library;
  symbols: Symbols;
  problems: Problem[];
  definitions: Definition[];
  term(expression: Value, site: Site): Term;
  condition(expression: Value, site: Site): Term;
  /** Declares the input if the model does not. */
  passThrough(name: string, site: Site): Term;
}

const DEEPEST_CASES = 6;
const MOST_MODEL_CELLS = 100_000;
const KINDS = ["formula", "table", "cases", "refuse", "model", "children"] as const;

function compileRead(spec: DefinitionFields, site: Site, owner: Node, context: Context): TableRead {
  const table = at(site.at("table").place, () => context.library.table(spec.table as string));
  if (context.definitions.reduce((sum, { read }) => sum + (read?.lookup.cells.length ?? 0), 0) > MOST_MODEL_CELLS) {
    throw new PifactorError("too-large", `The model reads more than ${MOST_MODEL_CELLS} table cells. Split it.`);
  }
  const keys = (spec.by ?? []).map((key) => (typeof key === "string" ? { column: key, value: key } : key));
  if (spec.columnBy !== undefined) keys.push({ column: spec.columnBy, value: spec.columnBy });
  const terms = keys.map(({ value }, index) => context.term(value, site.at("by", index)));
  const axes = terms.map(
    (term, index): Axis => ({
      name: keys[index]?.column as string,
      isAcross: index === spec.by?.length,
      type: term.node?.type ?? (term.isText ? "text" : "number"),
      isComputed: term.node?.kind !== "input",
      register: term.result,
    }),
  );
  const { problems, symbols } = context;
  const isText = spec.type === "text" || owner.type === "text";
  const symbol = (text: string): number => symbols.add(text);
  const lookup = buildLookup({ table, spec, axes, valueColumn: spec.column ?? owner.name, isText, symbol, problems });
  if (isText && spec.interpolate !== undefined) {
    throw new PifactorError("bad-interpolation", "Text cannot be interpolated.");
  }
  return { lookup, keys: terms, interpolation: spec.interpolate && planInterpolation(lookup, problems) };
}

function switchCondition(subject: Term, keys: string): string {
  const written = (key: string): string => {
    if (subject.isText) return key.includes("'") ? JSON.stringify(key) : `'${key}'`;
    const isBoolean = subject.node?.type === "boolean";
    const value = isBoolean ? readTruth(key) : readNumber(key);
    if (value !== undefined) return String(isBoolean ? value === 1 : value);
    const advice = isBoolean
      ? "Write true or false."
      : 'Write a number, or use a list of cases with "when" for a range.';
    throw new PifactorError("bad-key", `${quote(key)} cannot be a case of ${subject.text}. ${advice}`);
  };
  return alternativesOf(keys)
    .map((key) => `${subject.text} == ${written(key)}`)
    .join(" or ");
}

function compileCases(spec: DefinitionFields, site: Site, owner: Node, context: Context): Case[] {
  const compileCase = (when: Value | undefined, definition: DefinitionSpec, where: Site): Case => ({
    when: when === undefined ? undefined : context.condition(when, where),
    definition: compileDefinition(definition, where, owner, context, when !== undefined),
  });
  const { cases = [] } = spec;
  if (site.path.filter((step) => step === "cases" || step === "otherwise").length >= DEEPEST_CASES) {
    throw new PifactorError(
      "too-large",
      `Cases nest more than ${DEEPEST_CASES} deep. Move some to a factor of their own.`,
    );
  }
  if (Array.isArray(cases) === (spec.switch !== undefined)) {
    throw new PifactorError("bad-definition", 'Write cases as an object with "switch", and as a list without it.');
  }
  if (Array.isArray(cases)) {
    if (cases.slice(0, -1).some((item) => fieldsOf(item).when === undefined)) {
      throw new PifactorError("bad-definition", 'Only the last case may go without "when": it hides those after it.');
    }
    return cases.map((item, index) => compileCase(fieldsOf(item).when, item, site.at("cases", index)));
  }
  const subject = context.term(spec.switch as string, site.at("switch"));
  const seen = new Set<string>();
  const branches = Object.entries(cases).map(([keys, item]) => {
    for (const key of alternativesOf(keys.toLowerCase())) {
      if (seen.has(key)) throw new PifactorError("duplicate-key", `${quote(key)} has two cases. Keep one.`);
      seen.add(key);
    }
    if (fieldsOf(item).when !== undefined) {
      throw new PifactorError(
        "bad-definition",
        `The case ${quote(keys)} cannot have "when". Nest a list of cases in it.`,
      );
    }
    return compileCase(switchCondition(subject, keys), item, site.at("cases", keys));
  });
  if (spec.otherwise !== undefined) branches.push(compileCase(undefined, spec.otherwise, site.at("otherwise")));
  return branches;
}

function compileBindings(values: Record<string, Value> | undefined, site: Site, context: Context): Bindings {
  return Object.entries(values ?? {}).map(([name, value]) => [name, context.term(value, site.at(name))]);
}

function compileUse(spec: DefinitionFields, site: Site, context: Context): ModelUse {
  const model = at(site.at("model").place, () => context.library.model(spec.model as string));
  const nodeOf = (name: string): Node => {
    const node = model.byName.get(name.toLowerCase());
    if (node !== undefined) return node;
    const names = model.nodes.map((other) => other.name);
    throw new PifactorError("unknown-name", `The model ${model.id} has no ${quote(name)}. ${advise(name, names)}`);
  };
  const bindings = compileBindings(spec.inputs, site.at("inputs"), context);
  const list = spec.sum === undefined ? undefined : context.term(spec.sum, site.at("sum")).node;
  if (spec.sum !== undefined && list?.spec.list === undefined) {
    throw new PifactorError("bad-definition", `${quote(spec.sum)} must be an input with "list" to be summed over.`);
  }
  const bound = [...bindings.map(([name]) => name), ...(list?.spec.list ?? [])].map((name) => nodeOf(name).name);
  for (const name of [ENVIRONMENT, AMBIENT]) {
    if (model.byName.has(name) && !bound.includes(name)) bindings.push([name, context.passThrough(name, site)]);
  }
  const output = spec.output === undefined ? model.rate : nodeOf(spec.output);
  if (output === undefined || output.type === "text") {
    throw new PifactorError("bad-definition", `Name a number of the model ${model.id} in "output".`);
  }
  return { model, bindings, output, list };
}

function compileChildRules(spec: DefinitionFields, site: Site, context: Context): ChildRule[] {
  return (spec.children ?? []).map((rule, index) => {
    const where = site.at("children", index);
    return {
      models: rule.models?.map((id) => id.toLowerCase()),
      when: rule.when === undefined ? undefined : context.condition(rule.when, where),
      set: [
        [ENVIRONMENT, context.passThrough(ENVIRONMENT, where)],
        ...compileBindings(rule.set, where.at("set"), context),
      ],
      defaults: compileBindings(rule.defaults, where.at("defaults"), context),
      skip: rule.skip,
    };
  });
}

function fill(definition: Definition, site: Site, owner: Node, context: Context): void {
  const { spec } = definition;
  if (KINDS.filter((kind) => spec[kind] !== undefined).length !== 1) {
    throw new PifactorError("bad-definition", `Define ${owner.name} with exactly one of: ${KINDS.join(", ")}.`);
  }
  if (spec.formula !== undefined) {
    definition.formula = context.term(spec.formula, site.at("formula"));
    definition.isText = definition.formula.isText;
  } else if (spec.table !== undefined) {
    definition.read = compileRead(spec, site, owner, context);
    definition.isText = spec.type === "text" || owner.type === "text";
  } else if (spec.cases !== undefined) {
    definition.cases = compileCases(spec, site, owner, context);
    const valued = definition.cases.filter((branch) => branch.definition.refusal === undefined);
    definition.isText = valued.some((branch) => branch.definition.isText);
    if (valued.some((branch) => branch.definition.isText !== definition.isText)) {
      throw new PifactorError("bad-definition", `Some cases of ${owner.name} give text and others a number.`);
    }
  } else if (spec.model !== undefined) definition.use = compileUse(spec, site, context);
  else if (spec.children !== undefined) definition.children = compileChildRules(spec, site, context);
  else definition.refusal = spec.refuse;
}

/** A faulty definition is reported and becomes a refusal, so that the rest of the model is still checked. */
export function compileDefinition(
  written: DefinitionSpec,
  site: Site,
  owner: Node,
  context: Context,
  isConditional = false,
): Definition {
  const spec = fieldsOf(written);
  const definition: Definition = {
    spec,
    place: site.place,
    weakness: spec.evidence === "corroborated" ? undefined : spec.evidence,
    isText: owner.type === "text",
    formula: undefined,
    read: undefined,
    cases: undefined,
    use: undefined,
    children: undefined,
    refusal: undefined,
  };
  context.definitions.push(definition);
  try {
    if (!isConditional && spec.when !== undefined) {
      throw new PifactorError("bad-definition", '"when" belongs in a list of cases or in a derive rule.');
    }
    if (owner.kind !== "input" && (spec.given ?? spec.assumption ?? spec.plausible) !== undefined) {
      throw new PifactorError("bad-definition", '"given", "assumption" and "plausible" belong in a derive rule.');
    }
    fill(definition, site, owner, context);
  } catch (error) {
    context.problems.push(...toProblems(error, site.place()));
    definition.refusal = "The definition has a fault";
  }
  return definition;
}
