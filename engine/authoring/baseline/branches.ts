/** The branches of a model, and changes to a part that may lead it down one. */
import {
  type Definition,
  type Inputs,
  type Model,
  type Node,
  reachedFrom,
  type Term,
  type Value,
} from "../../core/index.js";
import type { Bench } from "./bench.js";

const MOST_CHANGED_AT_ONCE = 4;

/** One way in which an input or a factor gets its value. */
export interface Branch {
  owner: Node;
  /** Undefined for an input's default. */
  definition: Definition | undefined;
  /** Its own conditions, and those that must fail before it is tried. */
  conditions: Term[];
  /** The inputs whose presence decides. */
  given: Node[];
}

function leavesOf(branch: Branch & { definition: Definition }): Branch[] {
  const { cases } = branch.definition;
  if (cases === undefined) return [branch];
  return cases.flatMap(({ definition }, index) => {
    const tried = cases.slice(0, index + 1).flatMap(({ when }) => when ?? []);
    return leavesOf({ ...branch, definition, conditions: [...tried.reverse(), ...branch.conditions] });
  });
}

function branchesOfNode(owner: Node): Branch[] {
  const { definition, rules, spec } = owner;
  if (definition !== undefined) return leavesOf({ owner, definition, conditions: [], given: [] });
  const upTo = (count: number): Omit<Branch, "definition"> => {
    const tried = rules.slice(0, count).reverse();
    return { owner, conditions: tried.flatMap(({ when }) => when ?? []), given: tried.flatMap(({ given }) => given) };
  };
  return [
    ...rules.flatMap((rule, index) => leavesOf({ ...upTo(index + 1), definition: rule.definition })),
    ...(spec.default === undefined ? [] : [{ ...upTo(rules.length), definition: undefined }]),
  ];
}

export function branchesOf({ nodes, rate }: Model): Branch[] {
  return [...nodes, ...(rate === undefined ? [] : [rate])].flatMap(branchesOfNode);
}

/** The numbers that conditions compare it with, and one on each side of each. */
function thresholdsOf(node: Node, conditions: readonly Term[]): number[] {
  const texts = conditions.filter(({ reads }) => reads.includes(node)).map(({ text }) => text);
  const numbers = texts.flatMap((text) => text.match(/(?<![\w.])-?\d*\.?\d+(?:e[+-]?\d+)?/gi) ?? []).map(Number);
  const step = (edge: number): number => (node.spec.integer ? 1 : Math.abs(edge) / 100 || 0.01);
  return numbers.flatMap((edge) => [edge, edge + step(edge), edge - step(edge)]).map((x) => Number(x.toPrecision(10)));
}

function valuesOf(bench: Bench, node: Node, conditions: readonly Term[]): Value[] {
  if (node.kind !== "input") {
    const texts = conditions.flatMap(({ text }) => text.match(/(?<=')[^'\s]+(?=')/g) ?? []);
    return node.type === "text" ? texts : thresholdsOf(node, conditions);
  }
  if (node.type === "boolean") return [true, false, ""];
  if (node.choices !== undefined) return [...[...node.choices.keys()].sort(), ""];
  const sample = bench.sampleOf(node);
  const scaled = Number.isFinite(Number(sample)) ? [4, 1 / 4, 100, 1 / 100].map((by) => Number(sample) * by) : [];
  return [...thresholdsOf(node, conditions), sample, "", ...scaled.map((x) => Number(x.toPrecision(6)))];
}

function* combinations(options: readonly [string, Value[]][], size: number): Generator<Inputs> {
  if (size === 0) {
    yield {};
    return;
  }
  for (const [index, [name, values]] of options.entries()) {
    for (const rest of combinations(options.slice(0, index), size - 1)) {
      for (const value of values) yield { ...rest, [name]: value };
    }
  }
}

/** At most `most` changes to these names, the smallest first. */
export function* variationsOf(
  bench: Bench,
  nodes: readonly Node[],
  conditions: readonly Term[],
  most: number,
): Generator<Inputs> {
  const options = nodes.map((node): [string, Value[]] => [node.name, [...new Set(valuesOf(bench, node, conditions))]]);
  let count = 0;
  for (let size = 1; size <= MOST_CHANGED_AT_ONCE; size++) {
    for (const changes of combinations(options, size)) {
      if (++count > most) return;
      yield changes;
    }
  }
}

export function inputsBehind(nodes: readonly Node[]): Node[] {
  return [...reachedFrom(nodes)].filter(({ kind }) => kind === "input");
}

/** The names that a branch's conditions read. */
export function controlsOf({ owner, conditions, given }: Branch): Node[] {
  return [...new Set([...given, ...conditions.flatMap(({ reads }) => reads)])].filter((node) => node !== owner);
}
