/** How much of the system's unreliability would go if one unit of a block could not fail. */
import { cached } from "../cached.js";
import { type Chance, countOf, exactlyUp, type IdenticalUnits, kOutOfN } from "../chance.js";
import { hasSpares, isGroup, type RatedBlock, votingOf } from "../rating/blocks.js";
import type { BlockResult } from "../result.js";
import { orUnsolved } from "./limits.js";
import type { Solver } from "./solver.js";
import { needsChain, type Structure } from "./structure.js";

type Importance = Pick<BlockResult, "importance" | "birnbaum">;

/** Birnbaum's importance of each unit in its group: the chance that the others leave the group depending on it. */
function birnbaumsIn(need: number, units: readonly IdenticalUnits[]): number[] {
  const isSeries = need === countOf(units);
  const { hazard } = kOutOfN(countOf(units), units);
  // A long series is done in one pass, unless its hazard is so large that the subtraction would lose digits.
  if (isSeries && hazard < 1e3) return units.map(({ chance }) => Math.min(1, Math.exp(chance.hazard - hazard)));
  const known = new Map<Chance, number>();
  return units.map((unit, index) =>
    cached(known, unit.chance, () => {
      const others = units.with(index, { ...unit, count: unit.count - 1 }).filter(({ count }) => count > 0);
      return isSeries ? kOutOfN(need - 1, others).up : exactlyUp(need - 1, others);
    }),
  );
}

export function importances(root: RatedBlock, solver: Solver): Map<RatedBlock, Importance> {
  const { builder, reliability, hours } = solver;
  const found = new Map<RatedBlock, Importance>();
  const total = solver.at(root).down;
  const shareOf = (gain: number | undefined): number | null =>
    gain === undefined || total === 0 ? null : Math.min(1, Math.max(0, gain / total));

  /** Under proof tests, repair or standby the order of failures matters, so the group is solved again with a perfect unit. */
  function solveAgain(group: RatedBlock, gainOf: (changedGroup: Structure) => number): void {
    for (const block of group.blocks) {
      const gainWith = (replacement: Structure): number => gainOf(builder.replacing(group, block, replacement));
      found.set(block, { importance: shareOf(orUnsolved(() => gainWith(builder.perfect()))), birnbaum: null });
      solveAgain(block, gainWith);
    }
  }

  function visit(block: RatedBlock, birnbaum: number): void {
    const { down } = solver.at(block);
    found.set(block, { importance: shareOf(birnbaum * down), birnbaum });
    if (!isGroup(block)) return;
    const units = block.blocks.map((each) => ({ chance: solver.at(each), count: each.quantity }));
    const structure = builder.of(block);
    const isTested = block.testInterval !== undefined && structure.redundant;
    if (isTested || (hasSpares(block) && needsChain(structure))) {
      solveAgain(block, (changed) => birnbaum * (down - reliability.at(changed, hours).down));
      reliability.work.renew();
      return;
    }
    const inGroup = birnbaumsIn(votingOf(block).need, units);
    for (const [index, each] of block.blocks.entries()) visit(each, birnbaum * (inGroup[index] as number));
  }

  reliability.work.renew();
  visit(root, 1);
  return found;
}
