/** Blocks whose rates are known, and the structure that each stands for. */

import { sum } from "../core/index.js";
import { type BlockPlace, type Target, within } from "./file/design.js";
import type { Chance } from "./solver/chance.js";
import { type Structure, Structures, type Units } from "./solver/structure.js";

/** Rates are given and reported per this many hours. */
export const RATE_HOURS = 1e6;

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

interface Common {
  name: string;
  place: BlockPlace;
  quantity: number;
  facts: Facts;
  /** False if a line of its own parts list is unrated. */
  complete: boolean;
  /** Its own or inherited. */
  mttr?: number;
  statesMttr?: boolean;
  testInterval?: number;
  target?: Target;
}

export interface Group extends Common {
  kind: "series" | "parallel" | "standby";
  blocks: Block[];
  need?: number;
  crews?: number;
  switchFailure?: number;
  switchRates?: number[];
}

export type Leaf =
  | { kind: "rate" | "parts" | "model"; rates: number[] }
  | { kind: "probability" | "stress-strength"; chances: Chance[] };

/** `rates` and `chances` have one entry for each phase; a chance is for that phase alone. */
export type Block = Group | (Common & Leaf);

export function blocksIn(block: Block): Block[] {
  return "blocks" in block ? block.blocks : [];
}

export function sizeOf(group: Group): number {
  return sum(group.blocks.map(({ quantity }) => quantity));
}

export function needOf(group: Group): number {
  return group.kind === "series" ? sizeOf(group) : (group.need ?? 1);
}

export function hasSpares(block: Block): boolean {
  return "blocks" in block && needOf(block) < sizeOf(block);
}

/** The block and all that are inside it, each before its own. */
export function everyBlock(block: Block, found: Block[] = []): Block[] {
  found.push(block);
  for (const each of blocksIn(block)) everyBlock(each, found);
  return found;
}

/** A unit keeps its strength, so having stood a worse phase it stands a milder one. */
function worstSoFar(chances: readonly Chance[]): Chance[] {
  let worst = chances[0] as Chance;
  return chances.map((chance) => {
    if (chance.hazard > worst.hazard) worst = chance;
    return worst;
  });
}

export class Builder {
  readonly structures = new Structures();
  private readonly built = new Map<Block, Structure>();
  private readonly phases: readonly number[];

  /** `phases` are the numbers of those to be taken. */
  constructor(phases: readonly number[]) {
    this.phases = phases;
  }

  /** One unit of the block, whatever its quantity. */
  of(block: Block): Structure {
    let structure = this.built.get(block);
    if (structure === undefined) {
      const units = this.unitsOf(block);
      structure = within(block.place, () => this.build(block, units));
      this.built.set(block, structure);
    }
    return structure;
  }

  /** The group, with one unit of its block `changed` replaced. */
  with(group: Block, changed: Block, replacement: Structure): Structure {
    const units = blocksIn(group).flatMap((block): Units[] => {
      const same = { unit: this.of(block), count: block.quantity };
      if (block !== changed) return [same];
      return [
        { unit: replacement, count: 1 },
        { ...same, count: same.count - 1 },
      ];
    });
    return this.build(group, units);
  }

  flawless(): Structure {
    return this.structures.leaf({ kind: "constant", rates: this.perHour([]), mttr: undefined });
  }

  private unitsOf(block: Block): Units[] {
    const units: Units[] = [];
    for (const each of blocksIn(block)) units.push({ unit: this.of(each), count: each.quantity });
    return units;
  }

  private perHour(rates: readonly number[]): number[] {
    return this.phases.map((phase) => (rates[phase] ?? 0) / RATE_HOURS);
  }

  private build(block: Block, units: readonly Units[]): Structure {
    const untested = this.untested(block, units);
    return block.testInterval === undefined ? untested : this.structures.tested(untested, block.testInterval);
  }

  private untested(block: Block, units: readonly Units[]): Structure {
    if ("rates" in block) {
      return this.structures.leaf({ kind: "constant", rates: this.perHour(block.rates), mttr: block.mttr });
    }
    if ("chances" in block) {
      const chances = worstSoFar(this.phases.map((phase) => block.chances[phase] as Chance));
      return this.structures.leaf({ kind: "one-off", chances });
    }
    const group = { units, need: needOf(block), repaired: block.mttr !== undefined, crews: block.crews };
    if (block.kind !== "standby") return this.structures.group({ kind: "active", ...group });
    const switchRates = this.perHour(block.switchRates ?? []);
    return this.structures.group({ kind: "standby", ...group, switchFailure: block.switchFailure ?? 0, switchRates });
  }
}
