/** The JSON files of a pack, as the schemas in schemas/ define them. */

export type Value = number | string | boolean;
export type Evidence = "printed" | "corroborated" | "single" | "disputed" | "recalled";
export type ValueType = "number" | "text" | "boolean";

export interface ChildRuleSpec {
  models?: string[];
  when?: Value;
  set?: Record<string, Value>;
  defaults?: Record<string, Value>;
  skip?: string;
}

export interface DefinitionFields {
  formula?: Value;
  table?: string;
  by?: (string | { column: string; value: Value })[];
  column?: string;
  columnBy?: string;
  columns?: string[];
  interpolate?: "linear" | "log";
  logAxes?: string[];
  outside?: "refuse" | "clamp" | "extrapolate";
  switch?: string;
  cases?: DefinitionSpec[] | Record<string, DefinitionSpec>;
  otherwise?: DefinitionSpec;
  refuse?: string;
  model?: string;
  inputs?: Record<string, Value>;
  output?: string;
  sum?: string;
  children?: ChildRuleSpec[];
  when?: Value;
  given?: string[];
  assumption?: string;
  plausible?: Value[];
  type?: "number" | "text";
  description?: string;
  unit?: string;
  source?: string;
  note?: string;
  evidence?: Evidence;
}

export type DefinitionSpec = DefinitionFields | string | number;

export interface InputSpec {
  description?: string;
  type?: ValueType;
  unit?: string;
  min?: number;
  max?: number;
  above?: number;
  below?: number;
  integer?: boolean;
  reason?: string;
  warnOutside?: [number, number];
  usual?: [number, number];
  choices?: (string | number)[] | Record<string, string>;
  aliases?: Record<string, string>;
  synonyms?: string[];
  derive?: DefinitionSpec[];
  default?: Value;
  assumption?: string;
  plausible?: Value[];
  list?: string[];
  unique?: boolean;
}

export interface FunctionSpec {
  parameters: string[];
  formula: string;
}

export interface LimitSpec {
  when?: Value;
  require: Value;
  reason: string;
}

export interface WarningSpec {
  when: Value;
  message: string;
}

export interface SharedSpec {
  include?: string[];
  inputs?: Record<string, InputSpec>;
  factors?: Record<string, DefinitionSpec>;
  functions?: Record<string, FunctionSpec>;
  limits?: LimitSpec[];
  warnings?: WarningSpec[];
}

interface ExampleChild {
  model: string;
  quantity?: number;
  inputs?: Record<string, Value>;
  children?: ExampleChild[];
}

export interface ExampleSpec {
  profile?: string;
  name?: string;
  source?: string;
  note?: string;
  inputs?: Record<string, Value>;
  children?: ExampleChild[];
  rate?: number;
  factors?: Record<string, Value>;
  digits?: number;
  tolerance?: number;
  printed?: Value;
  refused?: string;
  file?: string;
}

export interface ModelSpec extends SharedSpec {
  id: string;
  title?: string;
  source?: string;
  description?: string;
  aliases?: string[];
  evidence?: Evidence;
  notes?: string[];
  errata?: string[];
  rate?: DefinitionSpec;
  outputs?: string[];
  examples?: ExampleSpec[];
}

/** Other expected values for an example that a revision inherits, and moves on purpose. */
export interface RestatementSpec extends Pick<ExampleSpec, "rate" | "factors" | "refused"> {
  model: string;
  example: string | number;
  reason: string;
}

export interface ManifestSpec {
  format: 1;
  id: string;
  title: string;
  revision: string;
  extends?: string;
  borrows?: string[];
  notice?: string;
  vendorFigures?: { given: string; model: string; input: string };
  description?: string;
  provenance?: string;
  environments?: string;
  restated?: RestatementSpec[];
}

export interface CellNoteSpec {
  row?: Record<string, string | number>;
  column?: string;
  evidence?: Evidence;
  printed?: Value;
  note: string;
}

export interface TableSourceSpec {
  title?: string;
  source: string;
  evidence?: Evidence;
  note?: string;
  cells?: CellNoteSpec[];
  errata?: CellNoteSpec[];
}

export interface SourcesSpec {
  tables: Record<string, TableSourceSpec>;
}

/** The two inputs that are the conditions of use. Any model may be given them, and hands them on to those inside it. */
export const ENVIRONMENT = "environment";
export const AMBIENT = "ambient_temp";
export const CONDITIONS: readonly string[] = [ENVIRONMENT, AMBIENT];

/** A rate counts the failures in this many hours. */
export const RATE_HOURS = 1e6;
export const FIT_PER_RATE = 1000;
export const HOURS_A_YEAR = 8760;

export function isWeak(evidence: Evidence | undefined): evidence is Evidence {
  return evidence !== undefined && evidence !== "printed" && evidence !== "corroborated";
}

export function fieldsOf(definition: DefinitionSpec): DefinitionFields {
  return typeof definition === "object" ? definition : { formula: definition };
}
