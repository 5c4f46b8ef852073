/** A compiled model. It never changes: all that belongs to one part is in an Evaluation. */
import type { Place } from "../errors.js";
import type { Expression } from "../expression/compile.js";
import type { JsonDocument } from "../pack.js";
import type { DefinitionFields, Evidence, InputSpec, ModelSpec, ValueType } from "../spec.js";
import type { Interpolation } from "../table/interpolate.js";
import type { Lookup } from "../table/lookup.js";
import type { Table } from "../table/table.js";
import type { Symbols } from "./symbols.js";

/** An expression, and the input or factor that it is, if it is just a name. */
export interface Term extends Expression {
  node: Node | undefined;
  /** The inputs and factors that it may read. */
  reads: Node[];
}

export interface Case {
  when: Term | undefined;
  definition: Definition;
}

/** Values handed to another model, by the name that they have there. */
export type Bindings = [name: string, term: Term][];

export interface ChildRule {
  models: string[] | undefined;
  when: Term | undefined;
  set: Bindings;
  defaults: Bindings;
  skip: string | undefined;
}

export interface TableRead {
  lookup: Lookup;
  /** One for each axis. */
  keys: Term[];
  interpolation: Interpolation | undefined;
}

export interface ModelUse {
  model: Model;
  bindings: Bindings;
  output: Node;
  /** The list input whose items are summed. */
  list: Node | undefined;
}

/** Exactly one of the fields after `isText` is set. All are always present, so that V8 sees one shape. */
export interface Definition {
  spec: DefinitionFields;
  place: () => Place;
  /** Its own evidence, if that is less than corroborated. */
  weakness: Evidence | undefined;
  isText: boolean;
  formula: Term | undefined;
  read: TableRead | undefined;
  cases: Case[] | undefined;
  use: ModelUse | undefined;
  children: ChildRule[] | undefined;
  refusal: string | undefined;
}

export interface DeriveRule extends Case {
  given: Node[];
}

/** An input, a factor or the rate. */
export interface Node {
  name: string;
  kind: "input" | "factor" | "rate";
  register: number;
  type: ValueType;
  /** A factor has only a description and a unit here. */
  spec: InputSpec;
  place: () => Place;
  /** Undefined for an input. */
  definition: Definition | undefined;
  rules: DeriveRule[];
  /** Each choice with its description. Undefined if any value is taken. */
  choices: Map<string, string> | undefined;
  /** A text input's choices and aliases, as written and folded, with their symbol numbers. */
  accepted: Map<string, number>;
  /** The smallest and largest values that need no closer look. */
  quietLow: number;
  quietHigh: number;
}

export interface Check {
  when: Term | undefined;
  /** Undefined for a warning. */
  require: Term | undefined;
  message: string;
}

export interface Model {
  id: string;
  document: JsonDocument<ModelSpec>;
  /** The shared files that it includes. */
  includes: string[];
  /** In the order of declaration. */
  nodes: Node[];
  factors: Node[];
  byRegister: (Node | undefined)[];
  /** By name and synonym, as written and in lower case. */
  byName: Map<string, Node>;
  rate: Node | undefined;
  outputs: Node[];
  limits: Check[];
  warnings: Check[];
  /** Every definition, nested ones too. */
  definitions: Definition[];
  /** The inputs and factors that the rate, an output or a check can reach. */
  reached: Set<Node>;
  /** The constants, in their registers. */
  registers: Float64Array;
  symbols: Symbols;
}

/** What a model needs from its handbook. */
export interface Library {
  model(id: string): Model;
  table(name: string): Table;
  shared(name: string): JsonDocument<Partial<ModelSpec>>;
  environments(): Map<string, string> | undefined;
}
