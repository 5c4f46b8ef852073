/** A compiled model. Like a spreadsheet, it holds the values of the part that it is rating. */
import type { Place, Problem } from "../errors.js";
import type { Evaluation } from "../evaluator/evaluation.js";
import type { Register } from "../evaluator/registers.js";
import type { TraceStep } from "../evaluator/result.js";
import { CompiledVariable, type Step } from "../evaluator/steps.js";
import type { Conventions, JsonDocument, Site } from "../pack.js";
import type { DefinitionFields, DefinitionSpec, ModelSpec, SharedSpec, Value, ValueType } from "../spec.js";
import type { Table } from "../table/table.js";

export interface Expression {
  text: string;
  register: Register;
  type: ValueType;
  /** The input or factor that it is, if it is just a name. */
  node: Node | undefined;
  /** The inputs and factors that it may read. */
  reads: Node[];
  /** The steps that work it out, and also leave it in `target`. */
  link(next: Step, target?: Register): Step;
  branch(ifTrue: Step, ifFalse: Step): Step;
}

/** What every kind of factor provides; see kinds/. */
export interface Calculation {
  kind: string;
  isText: boolean;
  /** All that it may read. */
  reads: Node[];
  /** In words, with one entry for each case. */
  describe(): string[];
  /** The steps that leave the value in the owner's register. */
  link(next: Step): Step;
  /** Adds how the value came about to its step of the trace. A kind that chooses a definition returns its choice. */
  trace(step: TraceStep): Case | undefined;
}

/** A calculation as a file defines it. */
export interface Definition extends Calculation {
  spec: DefinitionFields;
  place: () => Place;
}

export interface Case {
  when: Expression | undefined;
  definition: Definition;
}

export interface DeriveRule extends Case {
  given: Node[];
}

/** An input, a factor or the rate, with the way that it is worked out. */
export class Node extends CompiledVariable {
  place: () => Place = () => ({});
  /** Undefined for an input. */
  definition: Definition | undefined;
  readonly rules: DeriveRule[] = [];
  /** The rule that gave the input its value; undefined if the default did. */
  ruleTaken: DeriveRule | undefined;
  /** It is worked out by another model, whose inputs a part can state as `<name>.<input>`. */
  usesModel = false;
}

/** A limit, or a warning if it requires nothing. */
export interface Check {
  when: Expression | undefined;
  require: Expression | undefined;
  message: string;
  reads: Node[];
  link(next: Step): Step;
}

export interface Model {
  id: string;
  document: JsonDocument<ModelSpec>;
  /** The shared files that it includes. */
  includes: string[];
  /** In the order of declaration. */
  nodes: Node[];
  /** By name and synonym, as written and in lower case. */
  byName: Map<string, Node>;
  rate: Node | undefined;
  outputs: Node[];
  limits: Check[];
  warnings: Check[];
  /** The steps of the limits, then of the warnings. */
  checks: Step;
  /** Every definition, nested ones too. */
  definitions: Definition[];
  evaluation: Evaluation;
  lastStated: (Node | undefined)[];
  /** Another of the same, for a part inside the one that it is rating. */
  copy(): Model;
}

/** What a model needs from its handbook. */
export interface ModelSources {
  model(id: string): Model;
  table(name: string): Table;
  shared(name: string): JsonDocument<SharedSpec>;
  environments(): Map<string, string> | undefined;
  conventions: Conventions;
}

/** The model that is being compiled, as its definitions see it. */
export interface ModelScope extends Pick<Model, "id" | "byName" | "evaluation"> {
  sources: ModelSources;
  problems: Problem[];
  /** `subject` names it if it has no finite value. */
  expression(written: Value, site: Site, subject: string): Expression;
  condition(written: Value | undefined, site: Site, subject: string): Expression | undefined;
  /** An input that is only handed on is declared if the model does not declare it. */
  handedOn(name: string, site: Site): Expression;
  definition(written: DefinitionSpec, site: Site, owner: Node, isConditional: boolean): Definition;
  /** Counts table cells against the limit for one model. */
  cellCount: number;
}

/** The keys against which a definition holds an input. They give the input's type and choices. */
export interface InputUse {
  keys: [key: string, description: string][];
  /** No other key can get past it. */
  isComplete: boolean;
  /** The input of another model that it is handed to. */
  target?: Node;
}

export interface Kind<Compiled extends Calculation> {
  compile(spec: DefinitionFields, site: Site, owner: Node, scope: ModelScope): Compiled;
  /** Asked before anything is compiled, by a kind that has keys. */
  usesOf?(input: string, spec: DefinitionFields, sources: ModelSources): InputUse[];
}
