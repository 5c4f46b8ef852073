/** A prediction, in the form that `--format json` prints. Rates are failures per 10^6 h. */
import type { Caution, HandbookIdentity, Inputs, Problem, Trace, Value } from "../core/index.js";
import type { ColumnUse } from "../parts/index.js";
import type { Profile, ProfileRow, UsePhase } from "./profile/profile.js";

export interface PredictOptions {
  /** Inputs for the parts that do not state them, such as `environment`. `model.name` is for one model. */
  settings?: Inputs;
  /** The phases of use. Their cells beat `settings`, and rates are then per calendar hour. */
  profile?: Profile | readonly ProfileRow[];
  /** Short for a profile with one operating and one idle phase: a share, or as in "25%". */
  duty?: number | string;
  /** Leave unrated any part that needs an assumption. */
  strict?: boolean;
  /** Give each rated part its trace. */
  trace?: boolean;
  /** The mission time for the reliability, in hours or as in "5 years". */
  hours?: number | string;
  /** Count only each part's share of failures in this mode. */
  mode?: string;
  /** How far, relatively, a claimed rate may differ from ours, if that is more than its rounding. */
  tolerance?: number | string;
  /** The highest total that passes, per 10^6 h or as in "500 FIT". */
  targetRate?: number | string;
  /** @internal Saves memory where only the rates are shown. */
  omitsFactors?: boolean;
  /** Called now and then in a long list, with the number of lines that are done. */
  onProgress?: (done: number, total: number) => void;
}

/** The options with their quantities read. */
export interface NumericOptions extends PredictOptions {
  hours?: number;
  tolerance?: number;
  targetRate?: number;
  profile?: Profile;
  duty?: undefined;
}

export interface PartResult {
  line: number;
  refs: readonly string[];
  quantity: number;
  status: "rated" | "unrated" | "skipped";
  /** Why it is unrated or skipped. */
  reason?: string;
  /** Absent for a vendor's figure. */
  model?: string;
  description?: string;
  assembly?: string;
  /** The part that it is counted in. Such a line is `skipped`, and has a `unitRate` but no `rate`. */
  parent?: string;
  family?: string;
  rule?: string;
  /** Why the line may be another kind of part than it is rated as. */
  doubt?: string;
  /** Where a vendor's figure comes from. */
  source?: string;
  unitRate?: number;
  rate?: number;
  /** Of the total. */
  share?: number;
  /** The share of its failures in the chosen mode, which both rates already include. */
  modeShare?: number;
  /** Under a profile: the rate of one part in each phase, per 10^6 h of that phase. */
  phaseRates?: number[];
  /** The position of the phase that adds most to it. `factors` and `trace` are those of that phase. */
  mainPhase?: number;
  factors?: Record<string, Value>;
  assumed?: string[];
  /** The inputs that the line states, and its rate does not read. */
  unused?: string[];
  claims?: { rate: number; perUnit: boolean; agrees: boolean }[];
  trace?: Trace;
}

export interface Total {
  rate: number;
  fit: number;
  /** Hours. Null if the rate is 0. */
  mtbf: number | null;
}

export interface ProfileSummary {
  file?: string;
  hash?: string;
  /** The share of the hours that are operating. */
  duty: number;
  /** Each with the total rate in it, and its share of the failures. */
  phases: (UsePhase & { rate: number; share: number })[];
}

export interface AssemblyTotal extends Total {
  path: string;
  share: number;
  complete: boolean;
}

/** One assumption, over all the lines that needed it. */
export interface AssumptionSummary {
  model?: string;
  input: string;
  /** The distinct values that were assumed; the first ten, if there are more. */
  values: Value[];
  unit?: string;
  reason: string;
  lines: number[];
}

export interface Prediction {
  handbook: HandbookIdentity;
  input?: { file: string; hash?: string };
  library?: { file: string; hash: string };
  /** What became of each column of the file that has values. */
  columns?: ColumnUse[];
  settings: Inputs;
  /** With one, all rates and hours are by the calendar, but for `total.operatingMtbf`. */
  profile?: ProfileSummary;
  mode?: string;
  /** False if any line is unrated: the total is then only a lower bound. */
  complete: boolean;
  total: Total & { operatingMtbf?: number | null };
  mission?: { hours: number; reliability: number; unreliability: number };
  target?: { rate: number; met: boolean };
  parts: PartResult[];
  /** In the order of a tree: each assembly before those inside it. */
  assemblies: AssemblyTotal[];
  /** The lines with the largest rates, largest first. */
  largest: number[];
  assumptions: AssumptionSummary[];
  /** The share of the total that comes from lines with an assumption. */
  assumedShare: number;
  cautions: Caution[];
  notes: string[];
  problems: Problem[];
}
