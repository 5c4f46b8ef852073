/** Where proof tests stand. One matters only where there are spares, since only a spare can be lost unnoticed. */
import { type Problem, quote } from "../../core/index.js";
import { refusalAt, warningAt } from "../file/diagram.js";
import { hasSpares, isGroup, type RatedBlock, type RatedSystem } from "../rating/blocks.js";

/** Testing every unit of a group at the same times is testing the group, which takes no Markov chain. */
function withTestsOnGroups(block: RatedBlock, withinSpares: boolean): RatedBlock {
  if (!isGroup(block)) return block;
  const matters = withinSpares || hasSpares(block);
  const blocks = block.blocks.map((each) => withTestsOnGroups(each, matters));
  const interval = block.testInterval ?? blocks[0]?.testInterval;
  const isShared = matters && blocks.every((each) => each.testInterval === interval);
  const testInterval = isShared ? interval : block.testInterval;
  const withoutThatTest = (each: RatedBlock): RatedBlock =>
    each.testInterval === testInterval ? { ...each, testInterval: undefined } : each;
  return { ...block, testInterval, blocks: blocks.map(withoutThatTest) };
}

/** Returns whether there are spares anywhere in the block. */
function checkTests(block: RatedBlock, withinSpares: boolean, problems: Problem[]): boolean {
  if (block.testInterval !== undefined && block.mttr !== undefined) {
    const message =
      'mttr says that a failure is noticed at once, and testInterval that it stays hidden until a test. Give this block only one of them; "mttr": null stops one that it inherits.';
    throw refusalAt(block.place, "unsolvable", message);
  }
  const spares = hasSpares(block);
  const innerSpares = block.blocks.map((each) => checkTests(each, withinSpares || spares, problems));
  const redundant = spares || innerSpares.includes(true);
  if (block.testInterval !== undefined && !redundant && !withinSpares) {
    const message = `${quote(block.name)} has no spare unit, so its proof test finds nothing before it fails and changes no figure.`;
    problems.push(warningAt(block.place, "no-effect", message));
  }
  return redundant;
}

export function placeProofTests(system: RatedSystem): RatedSystem {
  const problems = [...system.problems];
  checkTests(system.root, false, problems);
  return { ...system, root: withTestsOnGroups(system.root, false), problems };
}
