/** The differences between two handbooks, in the form that `--format json` prints. */
import type { HandbookIdentity, Problem, Value } from "../../core/index.js";

export type ChangeKind =
  | "cell"
  | "key"
  | "row"
  | "order"
  | "column"
  | "table"
  | "model"
  | "shared"
  | "equation"
  | "default"
  | "input"
  | "limit"
  | "warning"
  | "example"
  | "source"
  | "text";

/** A value, or what it has become. One side is absent if only the other has it. */
export interface Movement {
  before?: Value;
  after?: Value;
  /** Where both are numbers, and `before` is not 0. */
  percent?: number;
}

export interface Change extends Movement {
  kind: ChangeKind;
  action: "changed" | "added" | "removed";
  /** Without the handbook's id, such as `tables/fan-base.csv`. */
  file: string;
  /** A row's keys, or a path in a JSON file. */
  item?: string;
  column?: string;
  /** In the second handbook's file; for what is removed, in the first's. */
  line?: number;
  /** The models whose results it can move. */
  models: string[];
}

export interface Cause extends Movement {
  /** An input, a factor or `rate`; inside another model or a child part, such as `connector.pi_E`. */
  name: string;
  /** What gives it another value: a table, an equation or an assumption. */
  reason: string;
}

export interface LineChange {
  line: number;
  refs: readonly string[];
  model?: string;
  status: "changed" | "same" | "only-before" | "only-after" | "unrated" | "skipped";
  /** Why a handbook gives it no rate. */
  reason?: string;
  /** Of the whole line. */
  before?: number;
  after?: number;
  percent?: number;
  causes: Cause[];
}

export interface FamilyChange {
  family: string;
  quantity: number;
  /** Each side's total, and how many of the parts it leaves unrated. */
  before: { rate: number; unrated: number };
  after: { rate: number; unrated: number };
}

export interface PartsDiff {
  file?: string;
  /** Over the lines that both handbooks rate: the only totals that can be compared. */
  common: { lines: number; before: number; after: number; percent?: number };
  /** Each handbook's own total, which is a lower bound unless it is complete. */
  before: { rate: number; complete: boolean };
  after: { rate: number; complete: boolean };
  /** For a bill of materials, largest first. */
  families?: FamilyChange[];
  /** With a profile: the share of the hours that are operating. Rates are then per calendar hour. */
  duty?: number;
  lines: LineChange[];
  notes: string[];
}

export interface HandbookDiff {
  before: HandbookIdentity;
  after: HandbookIdentity;
  /** They are, or extend, the same handbook. */
  related: boolean;
  /** What can move a result. */
  changes: Change[];
  /** What cannot: descriptions, sources and examples. */
  remarks: Change[];
  /** All that the changes reach. */
  models: string[];
  parts?: PartsDiff;
  problems: Problem[];
}
