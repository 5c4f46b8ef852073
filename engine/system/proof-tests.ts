/** Where proof tests stand. One matters only where there are spares, since only a spare can be lost unnoticed. */
import { type Problem, quote } from "../core/index.js";
import { type Block, blocksIn, hasSpares } from "./blocks.js";
import { refusalAt, warningAt } from "./file/design.js";

/** Testing every unit of a group at the same times is testing the group, which takes no Markov chain. */
function raised(block: Block, withinSpares: boolean): Block {
  if (!("blocks" in block)) return block;
  const matters = withinSpares || hasSpares(block);
  const blocks: Block[] = [];
  for (const each of block.blocks) blocks.push(raised(each, matters));
  const interval = block.testInterval ?? blocks[0]?.testInterval;
  const isShared = matters && blocks.every((each) => each.testInterval === interval);
  const testInterval = isShared ? interval : block.testInterval;
  const own = (each: Block): Block =>
    each.testInterval === testInterval ? { ...each, testInterval: undefined } : each;
  return { ...block, testInterval, blocks: blocks.map(own) };
}

/** Returns whether there are spares anywhere in the block. */
function check(block: Block, withinSpares: boolean, problems: Problem[]): boolean {
  if (block.testInterval !== undefined && block.mttr !== undefined) {
    throw refusalAt(
      block.place,
      "unsolvable",
      'mttr says that a failure is noticed at once, and testInterval that it stays hidden until a test. Give this block only one of them; "mttr": null stops one that it inherits.',
    );
  }
  let redundant = hasSpares(block);
  for (const each of blocksIn(block)) redundant = check(each, withinSpares || hasSpares(block), problems) || redundant;
  if (block.testInterval !== undefined && !redundant && !withinSpares) {
    const message = `${quote(block.name)} has no spare unit, so its proof test finds nothing before it fails and changes no figure.`;
    problems.push(warningAt(block.place, "no-effect", message));
  }
  return redundant;
}

export function placeTests(root: Block, problems: Problem[]): Block {
  check(root, false, problems);
  return raised(root, false);
}
