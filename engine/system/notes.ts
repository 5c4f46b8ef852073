/** The assumptions behind a system's figures, as far as they apply to it. */

import { listSome, quote, sum } from "../core/index.js";
import { type Block, type Builder, blocksIn, everyBlock, hasSpares } from "./blocks.js";
import type { Note, RatedSystem } from "./result.js";

export function namesOf(blocks: readonly { name: string }[]): string {
  return listSome([...new Set(blocks.map(({ name }) => quote(name)))], 5);
}

export function methodNotes({ root, phases, hours }: RatedSystem, builder: Builder): Note[] {
  const blocks = everyBlock(root);
  const any = (holds: (block: Block) => boolean): boolean => blocks.some(holds);
  const neverRestored = blocks
    .filter((group) => hasSpares(group) && group.mttr === undefined)
    .flatMap(blocksIn)
    .filter((block) => {
      const { redundant, repairs, tested } = builder.of(block);
      return redundant && repairs && !tested;
    });
  const notes: [applies: boolean, code: string, message: string][] = [
    [any(hasSpares), "independent", "Units fail independently: no common cause defeats the redundancy."],
    [
      any((block) => block.kind === "standby"),
      "cold-spares",
      "A cold spare does not fail while it waits. Its own figures are for a unit that runs from the start.",
    ],
    [
      builder.of(root).repairs,
      "repair",
      "A failure under repair is noticed at once, repair times are exponential, and every failed unit has a crew unless crews says otherwise.",
    ],
    [
      any((block) => !hasSpares(block) && blocksIn(block).length > 0 && builder.of(block).repairs),
      "series-repair",
      "Constant rates in series that inherit one mttr, or share one inside a redundant group, are one unit: it does not fail again while it is down.",
    ],
    [
      builder.of(root).tested,
      "proof-tests",
      "A proof test takes no time, finds every failed unit and leaves the block as new.",
    ],
    [
      neverRestored.length > 0,
      "not-restored",
      `Repair inside ${namesOf(neverRestored)} goes on only while that block works. It is not repaired once it has failed as a whole, since the group around it has no mttr.`,
    ],
    [
      builder.of(root).oneOff,
      "one-off",
      "A one-off risk, such as stress against strength, is run once, when the block is first at risk. Where it differs between phases, the worst phase so far counts.",
    ],
    [
      any(({ facts }) => (facts.duty ?? 1) < 1) || phases.some(({ duty = 1 }) => duty < 1),
      "duty",
      "A unit does not fail while it is switched off, or from being switched.",
    ],
    [
      hours < sum(phases.map((phase) => phase.hours)) * (1 - 1e-9),
      "phases-cut",
      "The mission's hours end before its phases do. The system's and the blocks' figures stop there; the phases' own do not.",
    ],
    [builder.of(root).varying, "phases-repeat", "For the MTTF, and for hours past the last phase, the phases repeat."],
  ];
  return notes.filter(([applies]) => applies).map(([, code, message]) => ({ code, message }));
}
