/** A system whose blocks have their rates: all that the solver needs to know. */
import { sum } from "../../core/index.js";
import type { Chance } from "../chance.js";
import { type BlockPlace, everyBlock, type Target } from "../file/diagram.js";
import type { Facts, Phase, SystemBasis } from "../result.js";

interface BlockBasis {
  name: string;
  place: BlockPlace;
  quantity: number;
  /** Empty unless it is a group. */
  blocks: RatedBlock[];
  facts: Facts;
  /** False if a line of a parts list is unrated, here or in any block inside. */
  complete: boolean;
  /** Its own or inherited. */
  mttr?: number;
  statesMttr?: boolean;
  testInterval?: number;
  target?: Target;
}

export interface RatedGroup extends BlockBasis {
  kind: "series" | "parallel" | "standby";
  need?: number;
  crews?: number;
  switchFailure?: number;
  switchRates: number[];
}

/** How a block that is no group fails. There is one rate or chance for each phase; a chance is for that phase alone. */
type FailureModel =
  | { kind: "rate" | "parts" | "model"; rates: number[] }
  | { kind: "probability" | "stress-strength"; chances: Chance[] };

export type RatedBlock = RatedGroup | (BlockBasis & FailureModel);

export interface RatedSystem extends SystemBasis {
  /** Empty if the mission has none. */
  phases: Phase[];
  root: RatedBlock;
}

export function isGroup(block: RatedBlock): block is RatedGroup {
  return block.blocks.length > 0;
}

/** The k and the n of "k out of n". */
export function votingOf(group: RatedGroup): { need: number; units: number } {
  const units = sum(group.blocks.map(({ quantity }) => quantity));
  return { need: group.kind === "series" ? units : (group.need ?? 1), units };
}

export function hasSpares(block: RatedBlock): boolean {
  if (!isGroup(block)) return false;
  const { need, units } = votingOf(block);
  return need < units;
}

export function hasDuty({ root, phases }: Pick<RatedSystem, "root" | "phases">): boolean {
  return [...everyBlock(root).map(({ facts }) => facts), ...phases].some(({ duty = 1 }) => duty < 1);
}

/** The share of the time that is operating. Undefined if the blocks differ in it. */
export function commonDuty({ root, phases }: Pick<RatedSystem, "root" | "phases">): number | undefined {
  const [duty = 1, other] = new Set(
    everyBlock(root).flatMap((block) => ("rates" in block ? (block.facts.duty ?? 1) : [])),
  );
  const hours = sum(phases.map((phase) => phase.hours));
  const share = hours === 0 ? 1 : sum(phases.map((phase) => phase.hours * (phase.duty ?? 1))) / hours;
  return other === undefined ? duty * share : undefined;
}
