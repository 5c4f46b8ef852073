/** A reliability block diagram as its files state it, and where; schemas/system.schema.json describes each field. */
import { type Inputs, PifactorError, type Place, type Problem, toProblem } from "../../core/index.js";

export interface ConditionsSpec {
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

export interface NormalSpec {
  mean: number;
  sd?: number;
  variance?: number;
}

export interface BlockFields extends ConditionsSpec {
  profile?: string;
  name?: string;
  quantity?: number;
  rate?: number;
  fit?: number;
  mtbf?: number;
  parts?: string;
  sheet?: string;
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

export interface SystemSpec extends ConditionsSpec {
  profile?: string;
  name?: string;
  description?: string;
  hours?: number;
  handbook?: string;
  packs?: string[];
  phases?: (ConditionsSpec & { name: string; hours: number })[];
  target?: Target;
  define?: Record<string, BlockSpec>;
  block: BlockSpec;
}

export interface BlockPlace extends Place {
  /** Such as block.series.2, counting from 0. */
  path: string;
}

export function refusalAt({ file, line, path }: BlockPlace, code: string, message: string): PifactorError {
  return new PifactorError(code, `${path}: ${message}`, { file, line, path });
}

export function warningAt(place: BlockPlace, code: string, message: string): Problem {
  return { ...toProblem(refusalAt(place, code, message)), severity: "warning" };
}

/** A refusal that has no line of its own gets this place, and names its own file in words. */
export function placed(error: unknown, place: BlockPlace): unknown {
  if (!(error instanceof PifactorError) || error.details.line !== undefined) return error;
  const { file } = error.details;
  return refusalAt(place, error.code, file === undefined ? error.message : `${file}: ${error.message}`);
}

export function within<T>(place: BlockPlace, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, place);
  }
}

export interface SystemFile {
  file: string;
  sha256: string;
  spec: SystemSpec;
  /** The warnings from reading it. */
  problems: Problem[];
  placeOf(path: readonly (string | number)[]): BlockPlace;
  /** A path that the file gives, as seen from the working folder. */
  resolve(path: string): string;
}

export const GROUPS = ["series", "parallel", "standby"] as const;
export const LEAVES = ["rate", "fit", "mtbf", "parts", "model", "strength", "unreliability"] as const;

/** A block with every `use` and `system` replaced by what it names. */
export interface DiagramBlock {
  kind: (typeof GROUPS)[number] | (typeof LEAVES)[number];
  fields: BlockFields;
  place: BlockPlace;
  /** The file that it comes from, after those that include that file. */
  files: readonly SystemFile[];
  /** What its `use` or `system` names. */
  definition?: BlockSpec;
  blocks: DiagramBlock[];
}

export interface Diagram {
  main: SystemFile;
  /** Every system file that was read. */
  files: SystemFile[];
  root: DiagramBlock;
  problems: Problem[];
}

/** The block and all that are inside it, each before its own. */
export function everyBlock<Block extends { blocks: Block[] }>(block: Block, found: Block[] = []): Block[] {
  found.push(block);
  for (const each of block.blocks) everyBlock(each, found);
  return found;
}
