/** A model as a person or a form needs to know it. */

import { withoutUndefined } from "../collections.js";
import { definitionsOf } from "../kinds/kinds.js";
import type { Evidence, ModelSpec, Value, ValueType } from "../spec.js";
import type { DeriveRule, Model, Node } from "./types.js";

export interface ModelSummary {
  id: string;
  title: string;
  source?: string;
  description?: string;
  /** False for a model that only gives outputs to other models and systems. */
  hasRate: boolean;
}

export interface InputDescription {
  name: string;
  type: ValueType;
  description?: string;
  unit?: string;
  min?: number;
  max?: number;
  above?: number;
  below?: number;
  integer?: boolean;
  choices?: { value: string; description: string }[];
  aliases?: Record<string, string>;
  synonyms?: string[];
  /** The fields of each item of a list. */
  list?: string[];
  default?: Value;
  assumption?: string;
  plausible?: Value[];
  /** The rules for an absent input, in words, in the order that they are tried. */
  derive: string[];
}

interface FactorDescription {
  name: string;
  description?: string;
  /** Its equation or table, with one entry for each case. */
  definition: string[];
}

export interface ModelDescription extends ModelSummary {
  evidence?: Evidence;
  inputs: InputDescription[];
  factors: FactorDescription[];
  /** Empty if the model has no rate. */
  rate: string[];
  outputs: string[];
  takesChildren: boolean;
  limits: { condition: string; reason: string }[];
  warnings: { condition: string; message: string }[];
  tables: string[];
  notes: string[];
  errata: string[];
}

export function summarize({ id, title = id, source, description, rate }: ModelSpec): ModelSummary {
  return withoutUndefined({ id, title, source, description, hasRate: rate !== undefined });
}

function describeRule({ given, when, definition }: DeriveRule): string {
  const stated = given.length > 0 ? `${given.map(({ name }) => name).join(" and ")} stated` : undefined;
  const conditions = [stated, when?.text].filter(Boolean).join(" and ");
  const { assumption } = definition.spec;
  const value = definition.describe().join("; ");
  return `${conditions && `if ${conditions}: `}${value}${assumption === undefined ? "" : ` (assumed: ${assumption})`}`;
}

function describeInput({ name, type, spec, choices, rules }: Node): InputDescription {
  const { description, unit, min, max, above, below, integer, aliases, synonyms, list, assumption, plausible } = spec;
  return withoutUndefined({
    ...{ name, type, description, unit, min, max, above, below, integer },
    choices: choices && [...choices].map(([value, text]) => ({ value, description: text })),
    ...{ aliases, synonyms, list, default: spec.default, assumption, plausible },
    derive: rules.map(describeRule),
  });
}

export function describeModel(model: Model): ModelDescription {
  const spec = model.document.value;
  const declared = Object.keys(spec.inputs ?? {});
  const inputs = model.nodes.filter(({ kind }) => kind === "input");
  const description = withoutUndefined({
    ...summarize(spec),
    evidence: spec.evidence,
    inputs: inputs
      .toSorted((a, b) => Number(declared.includes(b.name)) - Number(declared.includes(a.name)))
      .map(describeInput),
    factors: model.nodes.flatMap(({ name, spec: { description: text }, definition }) =>
      definition === undefined
        ? []
        : [withoutUndefined({ name, description: text, definition: definition.describe() })],
    ),
    rate: model.rate?.definition?.describe() ?? [],
    outputs: model.outputs.map(({ name }) => name),
    takesChildren: definitionsOf(model, "children").length > 0,
    limits: model.limits.map(({ when, require, message }) => ({
      condition: `${when === undefined ? "" : `if ${when.text}: `}${require?.text}`,
      reason: message,
    })),
    warnings: model.warnings.map(({ when, message }) => ({ condition: when?.text as string, message })),
    tables: [...new Set(definitionsOf(model, "table").map(({ lookup }) => lookup.table.name))],
    notes: spec.notes ?? [],
    errata: spec.errata ?? [],
  });
  // The caller gets its own copy of the arrays that the model still uses.
  return structuredClone(description);
}
