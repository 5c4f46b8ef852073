/** What a system file says; schemas/system.schema.json describes each field. */
import type { Place } from "../core/errors.js";

export type Inputs = Record<string, string | number | boolean>;

export interface Conditions {
  environment?: string;
  temperature?: number;
  duty?: number;
  mode?: string;
  set?: Inputs;
}

export interface Target {
  rate?: number;
  mtbf?: number;
  reliability?: number;
  unreliability?: number;
  availability?: number;
}

export interface PhaseSpec extends Conditions {
  name: string;
  hours: number;
}

export interface NormalSpec {
  mean: number;
  sd?: number;
  variance?: number;
}

export interface BlockFields extends Conditions {
  name?: string;
  quantity?: number;
  rate?: number;
  fit?: number;
  mtbf?: number;
  parts?: string;
  assembly?: string;
  model?: string;
  inputs?: Inputs;
  strength?: NormalSpec;
  stress?: NormalSpec;
  unreliability?: number;
  need?: number;
  switchFailure?: number;
  switchRate?: number;
  crews?: number;
  mttr?: number | null;
  testInterval?: number;
  phases?: string[];
  target?: Target;
}

export interface BlockSpec extends BlockFields {
  series?: BlockSpec[];
  parallel?: BlockSpec[];
  standby?: BlockSpec[];
  system?: string;
  use?: string;
}

export interface SystemSpec extends Conditions {
  name?: string;
  description?: string;
  hours?: number;
  handbook?: string;
  packs?: string[];
  phases?: PhaseSpec[];
  target?: Target;
  define?: Record<string, BlockSpec>;
  block: BlockSpec;
}

export interface BlockPlace extends Place {
  /** Such as block.series[2]. */
  path: string;
}

export interface SystemFile {
  file: string;
  sha256: string;
  /** `packs` are resolved. */
  spec: SystemSpec;
  placeOf(path: readonly (string | number)[]): BlockPlace;
}

export const GROUPS = ["series", "parallel", "standby"] as const;
export const LEAVES = ["rate", "fit", "mtbf", "parts", "model", "strength", "unreliability"] as const;

/** A block with every `use` and `system` replaced by what it names. */
export interface DesignBlock {
  kind: (typeof GROUPS)[number] | (typeof LEAVES)[number];
  /** `parts` is resolved. */
  fields: BlockFields;
  place: BlockPlace;
  /** The file that it comes from, after those that include that file. */
  files: readonly SystemFile[];
  blocks: DesignBlock[];
}

export interface Design {
  main: SystemFile;
  /** Every system file that was read. */
  files: SystemFile[];
  root: DesignBlock;
}
