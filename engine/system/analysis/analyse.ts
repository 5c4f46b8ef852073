/** A rated system's whole result: the headline, every block, the phases, the targets and the curve. */
import { RATE_HOURS } from "../../core/index.js";
import type { Target } from "../file/diagram.js";
import { commonDuty, isGroup, type RatedBlock, type RatedSystem, votingOf } from "../rating/blocks.js";
import type { BlockResult, Figures, PhaseResult, SystemResult, TargetResult } from "../result.js";
import { Builder } from "../solver/builder.js";
import { importances } from "../solver/importance.js";
import { orUnsolved } from "../solver/limits.js";
import { placeProofTests } from "../solver/proof-tests.js";
import { Reliability } from "../solver/reliability.js";
import { equivalentRate, type Solution, Solver } from "../solver/solver.js";
import { untilFailure } from "../solver/structure.js";
import { Timeline } from "../solver/timeline.js";
import { methodNotes, missingFigureNotes, type SolvedBlock } from "./notes.js";

const CURVE_STEPS = 100;
/** A figure that equals its target must not miss it by rounding. */
const ROUNDING = 1e-9;

const TARGETED: Record<keyof Target, keyof Figures> = {
  rate: "equivalentRate",
  mtbf: "mttf",
  reliability: "reliability",
  unreliability: "unreliability",
  availability: "availability",
};

function meets(figure: keyof Target, limit: number, { figures, mayNeverFail }: Solution): boolean {
  const atMost = (value: number | null, most: number): boolean => value !== null && value <= most * (1 + ROUNDING);
  if (figure === "mtbf") return mayNeverFail || (figures.mttf !== null && atMost(limit, figures.mttf));
  if (figure === "reliability") return atMost(figures.unreliability, 1 - limit);
  if (figure === "availability") return atMost(figures.unavailability, 1 - limit);
  return atMost(figures[TARGETED[figure]], limit);
}

function targetsOf({ row, target = {}, solution }: SolvedBlock, hasEmptyList: boolean): TargetResult[] {
  return (Object.entries(target) as [keyof Target, number][]).map(([figure, limit]) => ({
    block: row.id,
    name: row.name,
    figure,
    limit,
    value: row[TARGETED[figure]],
    met: row.complete && !(hasEmptyList && row.unreliability === 0) && meets(figure, limit, solution),
  }));
}

function arrangementOf(block: RatedBlock): Partial<BlockResult> {
  const { mttr, testInterval } = block;
  if (!isGroup(block)) return { mttr: "rates" in block ? mttr : undefined, testInterval };
  return { ...votingOf(block), mttr, crews: block.crews, testInterval, switchFailure: block.switchFailure };
}

/** In the order of an outline, so the whole system is the first. */
function solveBlocks({ root, phases }: RatedSystem, solver: Solver): SolvedBlock[] {
  const importance = importances(root, solver);
  const solved: SolvedBlock[] = [];
  function visit(block: RatedBlock, id: string, depth: number, outerTests: readonly number[]): void {
    const solution = solver.solve(block, outerTests);
    const structure = untilFailure(solver.builder.of(block));
    const hasPhaseRates = phases.length > 0 && structure.kind === "constant";
    const row: BlockResult = {
      id,
      depth,
      name: block.name,
      kind: block.kind,
      quantity: block.quantity,
      complete: block.complete,
      ...solution.figures,
      importance: importance.get(block)?.importance ?? null,
      birnbaum: importance.get(block)?.birnbaum ?? null,
      ...arrangementOf(block),
      ...(hasPhaseRates && { phaseRates: structure.rates.map((rate) => rate * RATE_HOURS) }),
      ...block.facts,
      file: block.place.file,
      path: block.place.path,
    };
    solved.push({ row, target: block.target, solution });
    const tests = block.testInterval === undefined ? outerTests : [block.testInterval, ...outerTests];
    for (const [index, each] of block.blocks.entries()) {
      visit(each, depth === 0 ? `${index + 1}` : `${id}.${index + 1}`, depth + 1, tests);
    }
  }
  visit(root, "0", 0, []);
  return solved;
}

function solvePhases({ root, phases }: RatedSystem, solver: Solver): PhaseResult[] {
  const { builder, reliability } = solver;
  return phases.map(({ name, hours, environment, temperature, duty }, index) => {
    const { up, down } = solver.at(root, reliability.timeline.ends[index]);
    const alone = new Reliability(new Timeline([hours]));
    const phase = { name, hours, environment, temperature, duty };
    return {
      ...phase,
      rate: equivalentRate(reliability.hazardIn(builder.of(root), index), hours),
      reliability: up,
      unreliability: down,
      unreliabilityAlone: orUnsolved(() => alone.at(new Builder([index]).of(root), hours).down) ?? null,
    };
  });
}

function curveOf({ root, hours }: RatedSystem, solver: Solver): SystemResult["curve"] {
  const { timeline, work } = solver.reliability;
  const even = Array.from({ length: CURVE_STEPS }, (_, step) => (hours * step) / CURVE_STEPS);
  const times = [...new Set([...even, hours, ...timeline.ends.filter((end) => end < hours)])].sort((a, b) => a - b);
  return times.map((time) => {
    work.renew();
    const { up, down } = solver.at(root, time);
    return { hours: time, reliability: up, unreliability: down };
  });
}

/** The system's own figures, without those of its blocks. */
export function solveSystem(rated: RatedSystem): Solution {
  const system = placeProofTests(rated);
  return new Solver(system).solve(system.root);
}

/** Only where all that can fail runs for the same share of the time. */
export function operatingFigures(system: RatedSystem, mttf: number | null): { operatingMttf?: number } {
  const duty = commonDuty(system) ?? 1;
  return mttf === null || duty > 1 - ROUNDING ? {} : { operatingMttf: mttf * duty };
}

export function analyseSystem(rated: RatedSystem): SystemResult {
  const system = placeProofTests(rated);
  const { root, phases } = system;
  const solver = new Solver(system);
  const solved = solveBlocks(system, solver);
  const { cycle } = solver.reliability.timeline;
  const meanRate = phases.length > 0 ? equivalentRate(solver.at(root, cycle).hazard, cycle) : null;
  const { repairs } = solver.builder.of(root);
  const { figures } = solver.solve(root);
  // A list in which nothing was rated never fails, which meets no target.
  const hasEmptyList = system.problems.some(({ code }) => code === "nothing-rated");
  return {
    name: system.name,
    description: system.description,
    complete: root.complete,
    hours: system.hours,
    ...figures,
    ...operatingFigures(system, figures.mttf),
    meanRate,
    targets: solved.flatMap((block) => targetsOf(block, hasEmptyList)),
    phases: solvePhases(system, solver),
    blocks: solved.map(({ row }) => row),
    notes: [
      ...system.notes,
      ...methodNotes(system, solver.builder),
      ...solved.flatMap(({ solution }) => solution.notes),
      ...missingFigureNotes(solved, system.hours, repairs),
    ],
    assumptions: system.assumptions,
    problems: system.problems,
    handbooks: system.handbooks,
    inputs: system.inputs,
    curve: curveOf(system, solver),
  };
}
