/** A rated system's whole result: the headline, every block, the phases, the targets and the curve. */

import { type Block, Builder, blocksIn, everyBlock, needOf, RATE_HOURS, sizeOf } from "./blocks.js";
import { finiteOrNull, type Solution, Solver } from "./figures.js";
import type { Target } from "./file/design.js";
import { importances } from "./importance.js";
import { methodNotes, namesOf } from "./notes.js";
import { placeTests } from "./proof-tests.js";
import type { BlockResult, Figures, Note, PhaseResult, RatedSystem, SystemResult, TargetResult } from "./result.js";
import { orUnsolved, untilFailure } from "./solver/structure.js";
import { Survival } from "./solver/survival.js";
import { Timeline } from "./solver/timeline.js";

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

function meets(figure: keyof Target, limit: number, { figures, endless }: Solution): boolean {
  const within = (value: number | null, most: number): boolean => value !== null && value <= most * (1 + ROUNDING);
  if (figure === "mtbf") return endless || (figures.mttf !== null && within(limit, figures.mttf));
  if (figure === "reliability") return within(figures.unreliability, 1 - limit);
  if (figure === "availability") return within(figures.unavailability, 1 - limit);
  return within(figures[TARGETED[figure]], limit);
}

function targetsOf(block: Block, row: BlockResult, solution: Solution): TargetResult[] {
  return (Object.entries(block.target ?? {}) as [keyof Target, number][]).map(([figure, limit]) => ({
    block: row.id,
    name: row.name,
    figure,
    limit,
    value: row[TARGETED[figure]],
    met: row.complete && meets(figure, limit, solution),
  }));
}

function layoutOf(block: Block): Partial<BlockResult> {
  const { mttr, testInterval } = block;
  if (!("blocks" in block)) return { mttr: "rates" in block ? mttr : undefined, testInterval };
  const { crews, switchFailure } = block;
  return { need: needOf(block), units: sizeOf(block), mttr, crews, testInterval, switchFailure };
}

function solveBlocks(system: RatedSystem, solver: Solver): Pick<SystemResult, "blocks" | "targets" | "notes"> {
  const importance = importances(system.root, solver.builder, solver.survival, system.hours);
  const blocks: BlockResult[] = [];
  const targets: TargetResult[] = [];
  const notes: Note[] = [];
  const endless: Block[] = [];
  const visit = (block: Block, id: string, depth: number, tests: readonly number[]): void => {
    const solution = solver.solve(block, tests);
    const structure = untilFailure(solver.builder.of(block));
    const hasPhaseRates = system.phases.length > 0 && structure.kind === "constant";
    const row: BlockResult = {
      id,
      depth,
      name: block.name,
      kind: block.kind,
      quantity: block.quantity,
      complete: everyBlock(block).every(({ complete }) => complete),
      ...solution.figures,
      importance: importance.get(block)?.share ?? null,
      birnbaum: importance.get(block)?.birnbaum ?? null,
      ...layoutOf(block),
      ...(hasPhaseRates && { phaseRates: structure.rates.map((rate) => rate * RATE_HOURS) }),
      ...block.facts,
      file: block.place.file,
      path: block.place.path,
    };
    blocks.push(row);
    targets.push(...targetsOf(block, row, solution));
    notes.push(...solution.notes);
    if (solution.endless) endless.push(block);
    const inner = block.testInterval === undefined ? tests : [block.testInterval, ...tests];
    for (const [index, each] of blocksIn(block).entries()) {
      visit(each, depth === 0 ? `${index + 1}` : `${id}.${index + 1}`, depth + 1, inner);
    }
  };
  visit(system.root, "0", 0, []);
  if (endless.length > 0) {
    const message = `No MTTF is given for ${namesOf(endless)}: what can live on at a rate of 0, or past a one-off risk, may never fail, so its MTTF is infinite.`;
    notes.push({ code: "infinite-mttf", message });
  }
  return { blocks, targets, notes };
}

function rangeNotes(system: RatedSystem, solver: Solver, blocks: readonly BlockResult[]): Note[] {
  const notes: Note[] = [];
  const tiny = blocks.filter((row) => row.unreliability === 0 && (row.interference?.z != null || row.mttf !== null));
  if (tiny.length > 0 && system.hours > 0) {
    const message = `The unreliability of ${namesOf(tiny)} is given as 0: it is not at risk in these hours, or the figure is below 1e-308.`;
    notes.push({ code: "underflow", message });
  }
  const rateless = blocks.filter((row) => row.equivalentRate === null);
  if (rateless.length > 0) {
    const cause = system.hours === 0 ? "the mission has no length" : "the reliability is 0 or below 1e-308";
    notes.push({ code: "no-rate", message: `No equivalent rate is given for ${namesOf(rateless)}: ${cause}.` });
  }
  const unranked = blocks.filter(({ importance }) => importance === null);
  if (unranked.length > 0 && blocks[0]?.unreliability !== 0) {
    const message = `No importance is given for ${namesOf(unranked)}: the system without its failures is too large to solve.`;
    notes.push({ code: "not-solved", message });
  }
  if (solver.builder.of(system.root).repairs && blocks[0]?.availability === null) {
    const message =
      "The system has no steady-state availability: a part of it is never repaired, is proof tested, or changes with the phase.";
    notes.push({ code: "no-availability", message });
  }
  return notes;
}

function solvePhases({ root, phases }: RatedSystem, { builder, survival }: Solver): PhaseResult[] {
  const structure = builder.of(root);
  return phases.map((phase, index) => {
    const { up, down } = survival.at(structure, survival.timeline.ends[index] as number);
    const alone = new Survival(new Timeline([phase.hours]));
    return {
      ...phase,
      rate: finiteOrNull((survival.hazardIn(structure, index) / phase.hours) * RATE_HOURS),
      reliability: up,
      unreliability: down,
      unreliabilityAlone: orUnsolved(() => alone.at(new Builder([index]).of(root), phase.hours).down) ?? null,
    };
  });
}

function curveOf({ root, hours }: RatedSystem, { builder, survival }: Solver): SystemResult["curve"] {
  const even = Array.from({ length: CURVE_STEPS }, (_, step) => (hours * step) / CURVE_STEPS);
  const times = new Set([...even, hours, ...survival.timeline.ends.filter((end) => end < hours)]);
  return [...times]
    .sort((a, b) => a - b)
    .map((time) => {
      survival.effort.renew();
      const { up, down } = survival.at(builder.of(root), time);
      return { hours: time, reliability: up, unreliability: down };
    });
}

/** The system's own figures, without those of its blocks. */
export function solveSystem(system: RatedSystem): Solution {
  const root = placeTests(system.root, []);
  return new Solver({ ...system, root }).solve(root);
}

export function analyseSystem(rated: RatedSystem): SystemResult {
  const problems = [...rated.problems];
  const system = { ...rated, root: placeTests(rated.root, problems) };
  const solver = new Solver(system);
  const { blocks, targets, notes } = solveBlocks(system, solver);
  const { cycle } = solver.survival.timeline;
  const perCycle = rated.phases.length > 0 ? solver.survival.at(solver.builder.of(system.root), cycle) : undefined;
  return {
    name: rated.name,
    description: rated.description,
    complete: everyBlock(system.root).every(({ complete }) => complete),
    hours: rated.hours,
    ...solver.solve(system.root).figures,
    meanRate: finiteOrNull(perCycle && (perCycle.hazard / cycle) * RATE_HOURS),
    targets,
    phases: solvePhases(system, solver),
    blocks,
    notes: [...rated.notes, ...methodNotes(system, solver.builder), ...notes, ...rangeNotes(system, solver, blocks)],
    assumptions: rated.assumptions,
    problems,
    handbooks: rated.handbooks,
    inputs: rated.inputs,
    curve: curveOf(system, solver),
  };
}
