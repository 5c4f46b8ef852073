/** How much of the system's unreliability would go if one unit of a block could not fail. */

import { sum } from "../core/index.js";
import { type Block, type Builder, blocksIn, hasSpares, needOf } from "./blocks.js";
import { type Alike, countOf, exactlyUp } from "./solver/chance.js";
import { needsChain, orUnsolved, type Structure } from "./solver/structure.js";
import type { Survival } from "./solver/survival.js";

export interface Importance {
  /** From 0 to 1. Undefined if the system cannot fail, or the changed system cannot be solved. */
  share: number | undefined;
  /** The chance that the system stands or falls with this unit. Undefined where the order of failures matters. */
  birnbaum: number | undefined;
}

/** For each of the units, the chance that the others leave the group depending on it. */
function decisive(need: number, units: readonly Alike[]): number[] {
  const hazard = sum(units.map(({ chance, count }) => chance.hazard * count));
  const isPlainSeries = need === countOf(units) && hazard < 1e3;
  const known = new Map<Alike["chance"], number>();
  return units.map((unit, index) => {
    if (isPlainSeries) return Math.min(1, Math.exp(unit.chance.hazard - hazard));
    const others = (): Alike[] =>
      units.with(index, { ...unit, count: unit.count - 1 }).filter(({ count }) => count > 0);
    const chance =
      known.get(unit.chance) ??
      (need === countOf(units)
        ? Math.exp(-sum(others().map((other) => other.chance.hazard * other.count)))
        : exactlyUp(need - 1, others()));
    known.set(unit.chance, chance);
    return chance;
  });
}

export function importances(root: Block, builder: Builder, survival: Survival, hours: number): Map<Block, Importance> {
  const found = new Map<Block, Importance>();
  const down = (structure: Structure): number => survival.at(structure, hours).down;
  const total = down(builder.of(root));
  const shareOf = (gain: number | undefined): number | undefined =>
    gain === undefined || total === 0 ? undefined : Math.min(1, Math.max(0, gain / total));

  /** Inside tests, repair or standby, the group is solved again with the unit made flawless. */
  const visitTimed = (group: Block, gainWith: (changed: Structure) => number): void => {
    for (const block of blocksIn(group)) {
      const gain = (replacement: Structure): number => gainWith(builder.with(group, block, replacement));
      found.set(block, { share: shareOf(orUnsolved(() => gain(builder.flawless()))), birnbaum: undefined });
      visitTimed(block, gain);
    }
  };

  const visit = (block: Block, birnbaum: number): void => {
    const structure = builder.of(block);
    found.set(block, { share: shareOf(birnbaum * down(structure)), birnbaum });
    if (!("blocks" in block)) return;
    const units = block.blocks.map((each) => ({ chance: survival.at(builder.of(each), hours), count: each.quantity }));
    const isTested = block.testInterval !== undefined && structure.redundant;
    if (isTested || (hasSpares(block) && needsChain(structure))) {
      const before = down(structure);
      visitTimed(block, (changed) => birnbaum * (before - down(changed)));
      survival.effort.renew();
      return;
    }
    const chances = decisive(needOf(block), units);
    for (const [index, each] of block.blocks.entries()) visit(each, birnbaum * (chances[index] as number));
  };

  survival.effort.renew();
  visit(root, 1);
  return found;
}
