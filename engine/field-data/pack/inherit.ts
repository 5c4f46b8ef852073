/** What a fitted model keeps of the one that it replaces, so that a parts list means the same under both. */
import {
  type Catalog,
  type Check,
  type Declared,
  declarationsOf,
  dependenciesOf,
  type Model,
  type Node,
  reachedFrom,
  type SharedSpec,
} from "../../core/index.js";

type Inheritance = Required<Omit<SharedSpec, "include">>;

export const NO_INHERITANCE: Inheritance = { inputs: {}, factors: {}, functions: {}, limits: [], warnings: [] };

/** The declarations of the fitted inputs, of the held factors and of all that they read; and the checks on the held ones. */
export function inherit(catalog: Catalog, model: Model, fitted: readonly Node[], held: readonly Node[]): Inheritance {
  const declared = declarationsOf(model.document, catalog);
  const kept = new Set([...reachedFrom([...fitted, ...held])].map(({ name }) => name));
  const pick = <T>(all: Map<string, Declared<T>>, isKept: (name: string) => boolean): Record<string, T> =>
    Object.fromEntries([...all].filter(([name]) => isKept(name)).map(([name, { spec }]) => [name, spec]));
  const ofHeld = reachedFrom(held);
  const checksOnHeld = <T>(specs: readonly Declared<T>[], checks: readonly Check[]): T[] =>
    specs
      .filter((_, index) => [...reachedFrom(checks[index]?.reads ?? [])].every((node) => ofHeld.has(node)))
      .map(({ spec }) => spec);

  const inheritance = {
    inputs: pick(declared.inputs, (name) => kept.has(name)),
    factors: pick(declared.factors, (name) => kept.has(name)),
    limits: checksOnHeld(declared.limits, model.limits),
    warnings: checksOnHeld(declared.warnings, model.warnings),
  };
  const words = new Set(JSON.stringify(inheritance).match(/\w+(?=\s*\()/g));
  // Functions may call each other, so they are kept together.
  const callsAny = [...declared.functions.keys()].some((name) => words.has(name));
  return { ...inheritance, functions: pick(declared.functions, () => callsAny) };
}

/** The model's own pi factor that depends on this input alone, so that a diff sets like against like. */
export function counterpartOf(model: Model, input: Node): Node | undefined {
  const readsOnlyInput = (node: Node): boolean => {
    const reads = dependenciesOf(node);
    return reads.length > 0 && reads.every((other) => other === input);
  };
  const [only, other] = model.nodes.filter(
    (node) => node.kind === "factor" && node.name.startsWith("pi_") && readsOnlyInput(node),
  );
  return other === undefined ? only : undefined;
}

/** The table that a factor reads, if a fitted one can take its place: no other model and nothing that is kept may name it. */
export function replaceableTable(catalog: Catalog, model: Model, factor: Node, kept: Inheritance): string | undefined {
  const table = factor.definition?.spec.table;
  if (table === undefined) return undefined;
  const others = [...catalog.files]
    .filter(([name, { path }]) => /^formulas\/(?:shared\/)?[^/]+$/.test(name) && path !== model.document.file)
    .map(([, file]) => file.text());
  const texts = [...others, JSON.stringify([kept, catalog.manifests.map(({ value }) => value.environments)])];
  return texts.some((text) => text.toLowerCase().includes(`"${table.toLowerCase()}"`)) ? undefined : table;
}
