/** What evaluating a part takes and gives. */
import type { Evidence, Value } from "../spec.js";

/** Values by input or factor name. A string may carry a unit. Undefined and "" are absent. */
export type Inputs = Readonly<Record<string, Value | undefined>>;

export interface ChildPart {
  /** Names the child in traces and assumptions. */
  ref?: string;
  model: string;
  quantity?: number;
  inputs?: Inputs;
  children?: readonly ChildPart[];
}

export interface EvaluateOptions {
  /** Values for whichever of these inputs the model has and the part does not state. `model.name` is for one model. */
  settings?: Inputs;
  children?: readonly ChildPart[];
  /** Refuse any assumption. */
  strict?: boolean;
  trace?: boolean;
}

export interface Assumption {
  /** Inside another model or a child part, such as `connector.quality`. It can be stated under this name. */
  input: string;
  value: Value;
  unit?: string;
  reason: string;
  /** What the value might really be: `[low, high]`, or a list of choices. */
  plausible?: Value[];
}

/** Data that was used and is less than corroborated. */
export interface Caution {
  evidence: Evidence;
  subject: string;
}

export interface TraceCell {
  line: number;
  column: string;
  /** The row's keys as written, and for a grid its column. */
  keys: string[];
  value: Value;
  /** In an interpolation. */
  weight?: number;
  description?: string;
  evidence?: Evidence;
  notes: string[];
}

export interface TraceTable {
  name: string;
  file: string;
  title?: string;
  source?: string;
  note?: string;
  /** The values that chose the cells. */
  by: Record<string, Value>;
  interpolate?: "linear" | "log";
  cells: TraceCell[];
}

export interface TracePart {
  ref: string;
  model: string;
  quantity: number;
  /** Of one unit. */
  value: number;
  /** Why a child was not counted. */
  skipped?: string;
  trace?: Trace;
}

export interface TraceStep {
  name: string;
  kind: "input" | "factor" | "rate";
  value: Value;
  unit?: string;
  description?: string;
  /** `set` is by a setting, or by the model that uses this one. */
  origin: "given" | "set" | "derived" | "assumed" | "overridden" | "computed";
  reason?: string;
  /** The conditions that chose this definition. */
  conditions?: string[];
  formula?: string;
  /** The formula with the values in place of the names. */
  substituted?: string;
  table?: TraceTable;
  /** Other models, list items or child parts. */
  parts?: TracePart[];
  source?: string;
  note?: string;
  evidence?: Evidence;
}

export interface Trace {
  model: string;
  title: string;
  source?: string;
  evidence?: Evidence;
  /** Each after those that it reads. */
  steps: TraceStep[];
  /** Stated, but of no effect on this part. */
  unused: string[];
}

export interface Result {
  model: string;
  /** Failures per 10^6 h. Absent if the model has only outputs. */
  rate?: number;
  outputs: Record<string, Value>;
  /** The factors that the result needed. */
  factors: Record<string, Value>;
  assumptions: Assumption[];
  warnings: string[];
  cautions: Caution[];
  /** What the part states, and its result does not read. Absent if there is nothing. */
  unused?: string[];
  /** The rate of one unit of each child, as this part counts it. */
  children?: TracePart[];
  trace?: Trace;
}
