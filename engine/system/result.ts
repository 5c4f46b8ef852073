/** What `pifactor system` reports; schemas/system-result.schema.json describes each field. */
import type { HandbookIdentity, Problem } from "../core/index.js";
import type { AssumptionSummary } from "../prediction/index.js";
import type { Target } from "./file/diagram.js";

/** Null where a figure does not exist or cannot be found; a note says which. */
export interface Figures {
  reliability: number;
  unreliability: number;
  mttf: number | null;
  equivalentRate: number | null;
  availability: number | null;
  unavailability: number | null;
}

export interface Interference {
  strength: { mean: number; sd: number };
  stress: { mean: number; sd: number };
  z: number | null;
}

/** What a result repeats about a block, so that a reader can follow it. */
export interface Facts {
  /** The parts list or the model. */
  source?: string;
  environment?: string;
  temperature?: number;
  duty?: number;
  mode?: string;
  /** Those in which it is at risk, if not all. */
  phases?: string[];
  interference?: Interference;
}

export interface BlockResult extends Figures, Facts {
  /** Its number in the outline: "2.1" is the first block of the second. The whole system is "0". */
  id: string;
  depth: number;
  name: string;
  kind: "series" | "parallel" | "standby" | "rate" | "parts" | "model" | "probability" | "stress-strength";
  file?: string;
  /** In that file, such as block.series.2, counting from 0. */
  path: string;
  quantity: number;
  complete: boolean;
  need?: number;
  units?: number;
  mttr?: number;
  crews?: number;
  testInterval?: number;
  switchFailure?: number;
  /** One for each phase, where the mission has phases and the block a constant rate in each. */
  phaseRates?: number[];
  importance: number | null;
  birnbaum: number | null;
}

export interface Phase {
  name: string;
  hours: number;
  environment?: string;
  temperature?: number;
  duty?: number;
}

export interface PhaseResult extends Phase {
  rate: number | null;
  reliability: number;
  unreliability: number;
  unreliabilityAlone: number | null;
}

export interface TargetResult {
  block: string;
  name: string;
  figure: keyof Target;
  limit: number;
  value: number | null;
  met: boolean;
}

export interface Note {
  code: string;
  message: string;
}

/** What is known of a system before it is solved. */
export interface SystemBasis {
  name: string;
  description?: string;
  hours: number;
  handbooks: HandbookIdentity[];
  inputs: { file: string; sha256: string }[];
  /** Inputs of parts that were assumed. `source` is the parts list or the block. */
  assumptions: (AssumptionSummary & { source: string })[];
  notes: Note[];
  problems: Problem[];
}

export interface SystemResult extends Figures, SystemBasis {
  complete: boolean;
  meanRate: number | null;
  /** Where a duty makes `mttf` calendar hours. */
  operatingMttf?: number;
  targets: TargetResult[];
  phases: PhaseResult[];
  blocks: BlockResult[];
  curve: { hours: number; reliability: number; unreliability: number }[];
}
