/** Tries parts on one model. It starts from the model's examples, and makes up a value for any input that is missing. */
import {
  type Catalog,
  type Definition,
  findNode,
  type Inputs,
  type Model,
  type Node,
  type Value,
} from "../../core/index.js";
import { examplesOf } from "../check/examples.js";
import { type Goal, type Observation, observe, type Specimen } from "./observe.js";

/** One of a few base parts, with some inputs changed. An input that is changed to "" is absent. */
export interface Trial {
  base: Specimen;
  changes: Inputs;
}

export const specimenOf = ({ base, changes }: Trial): Specimen => ({ ...base, inputs: { ...base.inputs, ...changes } });

export const changed = ({ base, changes }: Trial, more: Inputs): Trial => ({ base, changes: { ...changes, ...more } });

function inventValue(model: Model, node: Node): Value {
  const { type, choices, spec, quietLow, quietHigh } = node;
  if (spec.list !== undefined) {
    const inner = model.definitions.find(({ use }) => use?.list === node)?.use?.model;
    return spec.list.map((name) => (inner ? inventValue(inner, findNode(inner, name) as Node) : 1)).join(" @ ");
  }
  if (type === "boolean") return false;
  if (type === "text" || choices !== undefined) return [...(choices?.keys() ?? [])].sort()[0] ?? "any";
  if (typeof spec.default === "number") return spec.default;
  // Not 0 or 1, at which an exponent has no effect.
  const value = [2, 25, 0.5].find((guess) => guess > quietLow && guess < quietHigh);
  const span = Math.min(quietHigh - quietLow, Math.abs(quietLow) + 2, Math.abs(quietHigh) + 2);
  const inside = Math.abs(quietLow) < Math.abs(quietHigh) ? quietLow + span / 2 : quietHigh - span / 2;
  return spec.integer ? Math.ceil(value ?? inside) : Number((value ?? inside).toPrecision(6));
}

export class Bench {
  readonly model: Model;
  /** Parts that between them take every path that the examples take. */
  readonly bases: Trial[] = [];
  private readonly catalog: Catalog;
  private readonly samples = new Map<Node, Value>();

  constructor(catalog: Catalog, model: Model) {
    this.catalog = catalog;
    this.model = model;
    const examples = examplesOf(catalog, model, []).filter(({ spec }) => spec.refused === undefined);
    const specimens = examples.map(({ spec }) => ({ inputs: this.learn(spec.inputs), children: spec.children }));
    const known = new Set<Definition | Node>();
    for (const base of specimens) {
      const { trial, seen } = this.run({ base, changes: {} }, "whole");
      const isNew = [...seen.visited].some((step) => !("kind" in step) && !known.has(step));
      if (seen.refusal !== undefined || !(isNew || base.children !== undefined)) continue;
      for (const step of seen.visited) known.add(step);
      this.bases.push({ base: specimenOf(trial), changes: {} });
    }
    if (this.bases.length > 0) return;
    const { trial } = this.run({ base: { inputs: {} }, changes: {} }, "whole");
    this.bases.push({ base: specimenOf(trial), changes: {} });
  }

  /** An example's inputs under their own names, without the factors that it overrides. */
  private learn(stated: Inputs = {}): Inputs {
    const inputs: Record<string, Value> = {};
    for (const [name, value = ""] of Object.entries(stated)) {
      const node = findNode(this.model, name);
      if (node?.kind !== "input" || value === "") continue;
      inputs[node.name] = value;
      if (!this.samples.has(node) && !String(value).includes("|")) this.samples.set(node, value);
    }
    return inputs;
  }

  sampleOf(node: Node): Value {
    return this.samples.get(node) ?? inventValue(this.model, node);
  }

  /** The trial that is returned has what was missing. */
  run(start: Trial, goal: Goal): { trial: Trial; seen: Observation } {
    for (let trial = start; ; ) {
      const seen = observe(this.catalog, this.model, specimenOf(trial), goal);
      const missing = seen.refusal?.code === "missing-input" && findNode(this.model, seen.refusal.details.column ?? "");
      if (!missing || missing === goal || Object.hasOwn(trial.changes, missing.name)) return { trial, seen };
      trial = changed(trial, { [missing.name]: this.sampleOf(missing) });
    }
  }
}
