/** The assumptions behind a system's figures, and why some figures are missing, as far as they apply to it. */
import { listSome, quote, sum } from "../../core/index.js";
import { everyBlock, type Target } from "../file/diagram.js";
import { hasDuty, hasSpares, isGroup, type RatedSystem } from "../rating/blocks.js";
import type { BlockResult, Note } from "../result.js";
import type { Builder } from "../solver/builder.js";
import type { Solution } from "../solver/solver.js";

export interface SolvedBlock {
  row: BlockResult;
  target: Target | undefined;
  solution: Solution;
}

function namesOf(blocks: readonly { name: string }[]): string {
  return listSome([...new Set(blocks.map(({ name }) => quote(name)))], 5);
}

/** `messages` are by their codes, and false where they do not apply. */
function notesOf(messages: Record<string, string | false>): Note[] {
  return Object.entries(messages).flatMap(([code, message]) => (message === false ? [] : { code, message }));
}

export function methodNotes({ root, phases, hours }: RatedSystem, builder: Builder): Note[] {
  const blocks = everyBlock(root);
  const whole = builder.of(root);
  const neverRestored = blocks
    .filter((group) => hasSpares(group) && group.mttr === undefined)
    .flatMap((group) => group.blocks)
    .filter((block) => {
      const { redundant, repairs, tested } = builder.of(block);
      return redundant && repairs && !tested;
    });
  return notesOf({
    independent: blocks.some(hasSpares) && "Units fail independently: no common cause defeats the redundancy.",
    "cold-spares":
      blocks.some(({ kind }) => kind === "standby") &&
      "A cold spare does not fail while it waits. Its own figures are for a unit that runs from the start.",
    repair:
      whole.repairs &&
      "A failure under repair is noticed at once, repair times are exponential, and every failed unit has a crew unless crews says otherwise.",
    "series-repair":
      blocks.some((block) => isGroup(block) && !hasSpares(block) && builder.of(block).repairs) &&
      "Constant rates in series that inherit one mttr, or share one inside a redundant group, are one unit: it does not fail again while it is down.",
    "proof-tests": whole.tested && "A proof test takes no time, finds every failed unit and leaves the block as new.",
    "not-restored":
      neverRestored.length > 0 &&
      `Repair inside ${namesOf(neverRestored)} goes on only while that block works. It is not repaired once it has failed as a whole, since the group around it has no mttr.`,
    "one-off":
      whole.oneOff &&
      "A one-off risk, such as stress against strength, is run once, when the block is first at risk. Where it differs between phases, the worst phase so far counts.",
    duty:
      hasDuty({ root, phases }) &&
      "With a duty, all hours and rates here are by the calendar, not by operating time. A unit does not fail while it is switched off, or from being switched, unless its model rates idle phases.",
    "phases-cut":
      hours < sum(phases.map((phase) => phase.hours)) * (1 - 1e-9) &&
      "The mission's hours end before its phases do. The system's and the blocks' figures stop there; the phases' own do not.",
    "phases-repeat": whole.varying && "For the MTTF, and for hours past the last phase, the phases repeat.",
  });
}

/** The first of the blocks is the whole system. */
export function missingFigureNotes(solved: readonly SolvedBlock[], hours: number, hasRepair: boolean): Note[] {
  const rows = solved.map(({ row }) => row);
  const whole = rows[0] as BlockResult;
  const neverFailing = solved.filter(({ solution }) => solution.mayNeverFail).map(({ row }) => row);
  const tiny = rows.filter((row) => row.unreliability === 0 && (row.interference?.z != null || row.mttf !== null));
  const withoutRate = rows.filter((row) => row.equivalentRate === null);
  const whyNoRate = hours === 0 ? "the mission has no length" : "the reliability is 0 or below 1e-308";
  const withoutImportance = whole.unreliability === 0 ? [] : rows.filter((row) => row.importance === null);
  return notesOf({
    "infinite-mttf":
      neverFailing.length > 0 &&
      `No MTTF is given for ${namesOf(neverFailing)}: what can live on at a rate of 0, or past a one-off risk, may never fail, so its MTTF is infinite.`,
    underflow:
      tiny.length > 0 &&
      hours > 0 &&
      `The unreliability of ${namesOf(tiny)} is given as 0: it is not at risk in these hours, or the figure is below 1e-308.`,
    "no-rate": withoutRate.length > 0 && `No equivalent rate is given for ${namesOf(withoutRate)}: ${whyNoRate}.`,
    "not-solved":
      withoutImportance.length > 0 &&
      `No importance is given for ${namesOf(withoutImportance)}: the system without its failures is too large to solve.`,
    "no-availability":
      hasRepair &&
      whole.availability === null &&
      "The system has no steady-state availability: a part of it is never repaired, is proof tested, or changes with the phase.",
  });
}
