/** The structure that each rated block stands for. */
import { RATE_HOURS } from "../../core/index.js";
import { cached } from "../cached.js";
import type { Chance } from "../chance.js";
import { within } from "../file/diagram.js";
import { type RatedBlock, votingOf } from "../rating/blocks.js";
import { type Structure, Structures, type Units } from "./structure.js";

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
  private readonly built = new Map<RatedBlock, Structure>();

  /** `phases` are the numbers of those to be taken. */
  constructor(private readonly phases: readonly number[]) {}

  /** One unit of the block, whatever its quantity. */
  of(block: RatedBlock): Structure {
    return cached(this.built, block, () => {
      const units = block.blocks.map((each) => ({ unit: this.of(each), count: each.quantity }));
      return within(block.place, () => this.build(block, units));
    });
  }

  /** The group, with one unit of its block `changed` replaced. */
  replacing(group: RatedBlock, changed: RatedBlock, replacement: Structure): Structure {
    const units: Units[] = [];
    for (const block of group.blocks) {
      if (block === changed) units.push({ unit: replacement, count: 1 });
      units.push({ unit: this.of(block), count: block === changed ? block.quantity - 1 : block.quantity });
    }
    return this.build(group, units);
  }

  /** A unit that cannot fail. */
  perfect(): Structure {
    return this.structures.intern({ kind: "constant", rates: this.phases.map(() => 0), mttr: undefined });
  }

  private perHour(rates: readonly number[]): number[] {
    return this.phases.map((phase) => (rates[phase] as number) / RATE_HOURS);
  }

  private build(block: RatedBlock, units: readonly Units[]): Structure {
    const untested = this.untested(block, units);
    return block.testInterval === undefined ? untested : this.structures.tested(untested, block.testInterval);
  }

  private untested(block: RatedBlock, units: readonly Units[]): Structure {
    const { structures } = this;
    if ("rates" in block)
      return structures.intern({ kind: "constant", rates: this.perHour(block.rates), mttr: block.mttr });
    if ("chances" in block) {
      const chances = worstSoFar(this.phases.map((phase) => block.chances[phase] as Chance));
      return structures.intern({ kind: "one-off", chances });
    }
    const { mttr, crews, switchFailure = 0, switchRates } = block;
    const group = { units, need: votingOf(block).need, repaired: mttr !== undefined, crews };
    if (block.kind !== "standby") return structures.group({ kind: "active", ...group });
    return structures.group({ kind: "standby", ...group, switchFailure, switchRates: this.perHour(switchRates) });
  }
}
