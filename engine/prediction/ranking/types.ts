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

/** A line that may be another kind of part than it is rated as. */
export interface DoubtfulLine {
  line: number;
  refs: readonly string[];
  description?: string;
  doubt: string;
  /** Of the total. */
  share: number;
  /** What else it may be, and the total if it is. */
  alternative?: { kind: string; total: number };
  /** How far the alternative moves the total; without one, the line's whole rate. */
  swing: number;
}

/** The assumed input that can move the total by the largest factor. */
export interface MainAssumption {
  input: string;
  /** On how many lines it moves the rate. */
  lineCount: number;
  /** With each of those lines at its extreme. */
  total: number;
  /** The line on which it moves most, and the value that does so. */
  largest: RankedLine;
  at: Value;
  /** The factor of that line which it sets, as it is now. */
  factor?: { name: string; value: number };
}

export interface Ranking {
  main?: MainAssumption;
  /** The ten that matter most, if any line is doubtful. */
  doubtful?: DoubtfulLine[];
  byLine: RankedLine[];
  byInput: RankedInput[];
  unranked: UnrankedAssumption[];
  /** In a very varied list: the lines with assumptions that were not tried, and their share of the total. */
  untried?: { lineCount: number; share: number };
}
