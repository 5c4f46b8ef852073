/** One line of a parts list, whether it was read from a file, classified from a bill of materials or made by a program. */
import type { Assumption, Inputs, Problem } from "../core/index.js";
import type { ColumnUse } from "./account.js";

/** A rate that someone else has published, to be compared with ours. */
export interface Claim {
  rate: number;
  /** Half a unit in its last printed digit. */
  rounding: number;
  /** It is the rate of one part, not of the whole line. */
  perUnit?: boolean;
}

export interface Part {
  /** In the file. Without it, the position in the list from 1. */
  line?: number;
  refs?: readonly string[];
  /** Without it, the number of `refs`, or 1. */
  quantity?: number;
  model?: string;
  inputs?: Inputs;
  /** A vendor's figure for one part in failures per 10^6 h, in place of a model. */
  rate?: number;
  /** Where that figure comes from, such as the maker's report. */
  source?: string;
  description?: string;
  /** A path such as `radio/psu`. */
  assembly?: string;
  /** The ref of the part that this one is inside. */
  parent?: string;
  /** The share of its failures in each named mode. */
  modes?: Readonly<Record<string, number>>;
  claims?: readonly Claim[];
  /** Why it is not counted. */
  skip?: string;
  /** Why it cannot be rated. */
  problem?: Problem;
  /** Values that were assumed in reading it. They yield to `inputs` and to settings, and are reported. */
  assumptions?: readonly Assumption[];
  /** @internal The assumptions that a list marks without saying what was guessed. */
  perhapsCorrected?: readonly string[];
  /** For a line classified from a bill of materials: the kind of part, and the rule that decided. */
  family?: string;
  rule?: string;
  /** Why the line may be another kind of part than it is rated as. */
  doubt?: string;
  /** @internal That other kind, where there is one, and the part as it would then be. */
  alternative?: { kind: string; part: Part } | undefined;
}

/** Lays what one source knows of a part over what another knows, for the same model. */
export function overlay<Base extends Part>(base: Base, top: Part): Base {
  const merged = { ...base, ...Object.fromEntries(Object.entries(top).filter(([, value]) => value !== undefined)) };
  if (merged.rate !== undefined) return { ...merged, model: undefined, inputs: {}, assumptions: [], doubt: undefined };
  // What `top` states beats all of `base`; what it assumes beats only assumptions.
  const inputs = { ...base.inputs, ...top.inputs };
  const all = [...(top.assumptions ?? []), ...(base.assumptions ?? [])];
  const assumptions = all.filter(
    ({ input }, at) => !Object.hasOwn(inputs, input) && all.findIndex((other) => other.input === input) === at,
  );
  return { ...merged, inputs, assumptions };
}

/** The fields that go from a part to its result as they are. */
export const LABELS = ["description", "assembly", "parent", "family", "rule", "source", "doubt"] as const;

export interface PartsList {
  file?: string;
  /** SHA-256 of the file. */
  hash?: string;
  /** The library of known parts that was used. */
  library?: { file: string; hash: string };
  /** What became of each column of the file that has values. */
  columns?: readonly ColumnUse[];
  parts: readonly Part[];
  problems?: readonly Problem[];
  /** What a reader of the result should know about the list as a whole. */
  notes?: readonly string[];
}
