/** The assumptions of a prediction, ranked. Every `low` and `high` is a total for the whole list, per 10^6 h. */
import type { Assumption, Value } from "../../core/index.js";

export interface TotalRange {
  low: number;
  high: number;
  /** `high` less `low`, by which assumptions are ranked. */
  swing: number;
}

/** One assumption of one line, with all else as it is. */
export interface RankedLine extends Assumption, TotalRange {
  plausible: Value[];
  line: number;
  refs: readonly string[];
  model?: string;
  description?: string;
  /** The values that give `low` and `high`. */
  lowAt: Value;
  highAt: Value;
  /** The plausible choices, or ends of the range, that the model refuses for this part. */
  refused?: Value[];
}

/** One input on all the lines that it moves, each at its own best and worst value. */
export interface RankedInput extends TotalRange {
  input: string;
  lines: number[];
}

/** An assumption with no range that could be tried. */
export interface UnrankedAssumption {
  input: string;
  reason: string;
  lines: number[];
  /** Of the total, on those lines. */
  share: number;
}

export interface Ranking {
  byLine: RankedLine[];
  byInput: RankedInput[];
  unranked: UnrankedAssumption[];
  /** In a very varied list: the lines with assumptions that were not tried, and their share of the total. */
  untried?: { lineCount: number; share: number };
}
