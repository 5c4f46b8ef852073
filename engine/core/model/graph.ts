/** What reads what in a model: cycles, unreachable names, and names that clash. */
import type { Problem } from "../errors.js";
import { LABEL_COLUMNS, LIST_COLUMNS } from "../spec.js";
import type { Bindings, Check, Definition, Node, Term } from "./types.js";

const readsOfTerms = (terms: readonly (Term | undefined)[]): Node[] => terms.flatMap((term) => term?.reads ?? []);
const readsOfBindings = (bindings: Bindings): Node[] => readsOfTerms(bindings.map(([, term]) => term));

function readsOf({ formula, read, cases = [], use, children = [] }: Definition): Node[] {
  return [
    ...readsOfTerms([formula, ...(read?.keys ?? [])]),
    ...cases.flatMap(({ when, definition }) => [...readsOfTerms([when]), ...readsOf(definition)]),
    ...readsOfBindings(use?.bindings ?? []),
    ...(use?.list === undefined ? [] : [use.list]),
    ...children.flatMap(({ when, set, defaults }) => [
      ...readsOfTerms([when]),
      ...readsOfBindings([...set, ...defaults]),
    ]),
  ];
}

/** All that may be read to work out a node. */
export function dependenciesOf({ definition, rules }: Node): Node[] {
  if (definition !== undefined) return readsOf(definition);
  return rules.flatMap((rule) => [...rule.given, ...readsOfTerms([rule.when]), ...readsOf(rule.definition)]);
}

export function reachedFrom(results: readonly Node[], checks: readonly Check[] = []): Set<Node> {
  const reached = new Set([...results, ...checks.flatMap(({ when, require }) => readsOfTerms([when, require]))]);
  for (const node of reached) for (const next of dependenciesOf(node)) reached.add(next);
  return reached;
}

/** A rule that applies only to some parts may close a circle that no part takes; evaluation guards those. */
function certainDependenciesOf(node: Node): Node[] {
  if (node.definition !== undefined) return readsOf(node.definition);
  const always = node.rules.filter(({ given, when }) => given.length === 0 && when === undefined);
  return always.flatMap(({ definition }) => readsOf(definition));
}

export function findCycles(nodes: readonly Node[]): Problem[] {
  const problems: Problem[] = [];
  const done = new Set<Node>();
  const visit = (node: Node, path: readonly Node[]): void => {
    if (done.has(node)) return;
    if (path.includes(node)) {
      const circle = [...path.slice(path.indexOf(node)), node].map(({ name }) => name).join(" -> ");
      const message = `These depend on each other in a circle: ${circle}. Define one without the others.`;
      problems.push({ severity: "error", code: "cycle", message, ...node.place() });
      return;
    }
    for (const next of new Set(certainDependenciesOf(node))) visit(next, [...path, node]);
    done.add(node);
  };
  for (const node of nodes) visit(node, []);
  return problems;
}

/** A parts list keeps these columns for itself, and an expression reads the last ones as constants. */
const RESERVED = [
  ...Object.entries(LIST_COLUMNS).flatMap(([name, synonyms]) =>
    LABEL_COLUMNS.includes(name) ? [] : [name, ...synonyms],
  ),
  ..."true false null nan infinity undefined".split(" "),
];

export function indexNames(nodes: readonly Node[], problems: Problem[]): Map<string, Node> {
  const byName = new Map<string, Node>();
  for (const node of nodes) {
    for (const name of [node.name, ...(node.spec.synonyms ?? [])]) {
      const folded = name.toLowerCase();
      const other = byName.get(folded);
      if (RESERVED.includes(folded) || (other !== undefined && other !== node)) {
        const rival = other === undefined ? "the word that it reserves" : other.name;
        const message = `A parts list could not tell ${name} from ${rival}. Rename it.`;
        problems.push({ severity: "error", code: "duplicate-name", message, ...node.place() });
      }
      byName.set(name, node).set(folded, node);
    }
  }
  return byName;
}
