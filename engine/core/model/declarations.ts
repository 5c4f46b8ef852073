/** A model's declarations with those of the shared files that it includes, each with the place where it is written. */
import { at, PifactorError } from "../errors.js";
import { type JsonDocument, Site } from "../pack.js";
import {
  type DefinitionFields,
  type DefinitionSpec,
  type FunctionSpec,
  fieldsOf,
  type InputSpec,
  type LimitSpec,
  type ModelSpec,
  type SharedSpec,
  type WarningSpec,
} from "../spec.js";
import type { ModelSources } from "./types.js";

const DEEPEST_INCLUDES = 16;
const MOST_DECLARATIONS = 1000;

export interface Declared<T> {
  spec: T;
  site: Site;
}

export interface DeclaredInput extends Declared<InputSpec> {
  /** The rules may come from another file than the input's last declaration. */
  rulesSite: Site;
}

export interface Declarations {
  includes: string[];
  inputs: Map<string, DeclaredInput>;
  factors: Map<string, Declared<DefinitionSpec>>;
  functions: Map<string, Declared<FunctionSpec>>;
  limits: Declared<LimitSpec>[];
  warnings: Declared<WarningSpec>[];
}

function merge(into: Declarations, document: JsonDocument<SharedSpec>, sources: ModelSources, open: string[]): void {
  const root = new Site(document);
  const { include = [], inputs = {}, factors = {}, functions = {}, limits = [], warnings = [] } = document.value;
  for (const [index, name] of include.entries()) {
    const shared = at(root.at("include", index).place, () => {
      if (!open.includes(name) && open.length < DEEPEST_INCLUDES) return sources.shared(name);
      const chain = [...open, name].join(" -> ");
      throw new PifactorError("cycle", `Shared files include each other in a circle, or too deep: ${chain}.`);
    });
    if (into.includes.includes(name)) continue;
    into.includes.push(name);
    merge(into, shared, sources, [...open, name]);
  }
  // A later file may turn an included factor into an input, or the other way round.
  for (const name of Object.keys(inputs)) into.factors.delete(name);
  for (const name of Object.keys(factors)) into.inputs.delete(name);
  for (const [name, spec] of Object.entries(inputs)) {
    const earlier = into.inputs.get(name);
    const site = root.at("inputs", name);
    const rulesSite = spec.derive === undefined && earlier !== undefined ? earlier.rulesSite : site.at("derive");
    into.inputs.delete(name);
    into.inputs.set(name, { spec: { ...earlier?.spec, ...spec }, site, rulesSite });
  }
  for (const [name, spec] of Object.entries(factors)) into.factors.set(name, { spec, site: root.at("factors", name) });
  for (const [name, spec] of Object.entries(functions)) {
    into.functions.set(name, { spec, site: root.at("functions", name) });
  }
  into.limits.push(...limits.map((spec, index) => ({ spec, site: root.at("limits", index) })));
  into.warnings.push(...warnings.map((spec, index) => ({ spec, site: root.at("warnings", index) })));
}

export function declarationsOf(document: JsonDocument<ModelSpec>, sources: ModelSources): Declarations {
  const declarations: Declarations = {
    includes: [],
    inputs: new Map(),
    factors: new Map(),
    functions: new Map(),
    limits: [],
    warnings: [],
  };
  merge(declarations, document, sources, []);
  const { inputs, factors, limits, warnings } = declarations;
  if (inputs.size + factors.size + limits.length + warnings.length > MOST_DECLARATIONS) {
    const message = `The model has more than ${MOST_DECLARATIONS} inputs, factors, limits and warnings. Split it.`;
    throw new PifactorError("too-large", message, { ...document.placeOf([]) });
  }
  return declarations;
}

/** A definition and all those nested in it. */
export function definitionsIn(definition: DefinitionSpec | undefined): DefinitionFields[] {
  if (definition === undefined) return [];
  const fields = fieldsOf(definition);
  return [fields, ...[...Object.values(fields.cases ?? []), fields.otherwise].flatMap(definitionsIn)];
}
