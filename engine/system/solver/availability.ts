/** Steady-state availability: the share of time that a block is up in the long run, when repair goes on while it is down. */
import { cached } from "../cached.js";
import { CANNOT_FAIL, type Chance, countOf, fromUpDown, type IdenticalUnits, kOutOfN } from "../chance.js";
import { hasSpares, isGroup, type RatedBlock } from "../rating/blocks.js";
import type { Builder } from "./builder.js";
import { steadyState } from "./markov/long-run.js";
import { chainOf, needsRepairQueue } from "./markov/rules.js";
import { isSeries, recovers, type Structure } from "./structure.js";

/** Whether the block states an mttr, or holds one that does outside all redundant groups. */
function findOwnRepair(block: RatedBlock, found: Set<RatedBlock>): boolean {
  const inner = hasSpares(block) ? [] : block.blocks.map((each) => findOwnRepair(each, found));
  if (block.statesMttr || inner.includes(true)) found.add(block);
  return found.has(block);
}

export class Availability {
  private readonly known = new Map<Structure, Chance | undefined>();
  /** In a plain series, these are up or down whatever the others do, so their availabilities multiply. */
  private readonly withOwnRepair = new Set<RatedBlock>();

  constructor(
    root: RatedBlock,
    private readonly builder: Builder,
  ) {
    findOwnRepair(root, this.withOwnRepair);
  }

  /** Undefined where there is no steady state: something is never repaired, or changes with the time. */
  of(block: RatedBlock): Chance | undefined {
    const independent = block.blocks.filter((each) => this.withOwnRepair.has(each));
    if (!isGroup(block) || independent.length === 0 || block.testInterval !== undefined) {
      return this.ofStructure(this.builder.of(block));
    }
    const units = independent.map((each) => ({ chance: this.of(each), count: each.quantity }));
    const rest = block.blocks.filter((each) => !this.withOwnRepair.has(each));
    if (rest.length > 0) units.push({ chance: this.of({ ...block, kind: "series", blocks: rest }), count: 1 });
    const areKnown = units.every((unit): unit is IdenticalUnits => unit.chance !== undefined);
    return areKnown ? kOutOfN(countOf(units), units) : undefined;
  }

  private ofStructure(structure: Structure): Chance | undefined {
    return cached(this.known, structure, () => this.solve(structure));
  }

  private solve(structure: Structure): Chance | undefined {
    if (structure.varying || structure.kind === "tested" || structure.kind === "one-off") return undefined;
    if (structure.kind === "constant") {
      if (structure.rates[0] === 0) return CANNOT_FAIL;
      if (structure.mttr === undefined) return undefined;
      const downPerUp = (structure.rates[0] as number) * structure.mttr;
      return fromUpDown(1 / (1 + downPerUp), downPerUp / (1 + downPerUp));
    }
    if (needsRepairQueue(structure)) return steadyState(chainOf(structure, false));
    if (structure.kind === "standby") return undefined;
    const units: IdenticalUnits[] = [];
    for (const { unit, count } of structure.units) {
      const chance = this.ofStructure(unit);
      const staysDown = !isSeries(structure) && !recovers(structure, unit);
      if (chance === undefined || (chance.down > 0 && staysDown)) return undefined;
      units.push({ chance, count });
    }
    return kOutOfN(structure.need, units);
  }
}
