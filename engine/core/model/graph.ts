/** What reads what in a model. */
import { errorAt, type Problem } from "../errors.js";
import type { Model, Node } from "./types.js";

/** All that may be read to work out a node. */
export function dependenciesOf({ definition, rules }: Node): Node[] {
  return (
    definition?.reads ?? rules.flatMap((rule) => [...rule.given, ...(rule.when?.reads ?? []), ...rule.definition.reads])
  );
}

export function reachedFrom(results: readonly Node[]): Set<Node> {
  const reached = new Set(results);
  for (const node of reached) for (const next of dependenciesOf(node)) reached.add(next);
  return reached;
}

/** The inputs and factors that the rate, an output or a check can reach. */
export function reachedBy({ rate, outputs, limits, warnings, nodes, definitions }: Model): Set<Node> {
  // A definition that did not compile reads nothing, but what it names is not unused.
  const faulty = definitions.filter(({ kind, spec }) => kind === "refuse" && spec.refuse === undefined);
  const words = new Set(faulty.flatMap(({ spec }) => JSON.stringify(spec).match(/\w+/g) ?? []));
  const checked = [...limits, ...warnings].flatMap(({ reads }) => reads);
  return reachedFrom([...(rate ? [rate] : []), ...outputs, ...nodes.filter(({ name }) => words.has(name)), ...checked]);
}

export function findCycles(nodes: readonly Node[]): Problem[] {
  const problems: Problem[] = [];
  const done = new Set<Node>();
  const visit = (node: Node, path: readonly Node[]): void => {
    if (done.has(node)) return;
    if (path.includes(node)) {
      const circle = [...path.slice(path.indexOf(node)), node].map(({ name }) => name).join(" -> ");
      const message = `These depend on each other in a circle: ${circle}. Define one without the others.`;
      problems.push(errorAt("cycle", message, node.place()));
      return;
    }
    // A rule that applies only to some parts may close a circle that no part takes; evaluation guards those.
    const always = node.rules.filter(({ given, when }) => given.length === 0 && when === undefined);
    const reads = node.definition?.reads ?? always.flatMap(({ definition }) => definition.reads);
    for (const next of new Set(reads)) visit(next, [...path, node]);
    done.add(node);
  };
  for (const node of nodes) visit(node, []);
  return problems;
}
