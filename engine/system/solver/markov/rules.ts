/** What can happen next in each kind of structure, as a Markov chain. Equal units are counted, not told apart. */
import { type Chance, countOf } from "../../chance.js";
import { unsolvable } from "../limits.js";
import {
  type Active,
  type Constant,
  hasRepair,
  isSeries,
  type OneOff,
  recovers,
  type Standby,
  type Structure,
  type Tested,
} from "../structure.js";
import { commonPeriod } from "../timeline.js";
import { type Chain, type ChainRules, type Destination, explore, merged, scaled, type Transition } from "./chain.js";
import { repairQueueRules } from "./repair-queue.js";

/** The chains of a group's kinds of unit, side by side: a state's number says which kind is in it. */
interface UnitChains extends Omit<Chain, "start"> {
  /** One for each unit, in the group's order. */
  starts: Destination[][];
  /** With gaps at the states of the units that a test leaves alone. */
  tests: Map<number, number[]>;
}

/** The states that the running units are in, sorted. */
type Running = readonly number[];

function join(group: Active | Standby, isAbsorbing: (unit: Structure) => boolean): UnitChains {
  const joined: UnitChains = { starts: [], up: [], transitions: [], tests: new Map() };
  for (const { unit, count } of group.units) {
    const { start, up, transitions, tests } = chainOf(unit, isAbsorbing(unit));
    const offset = joined.up.length;
    for (const [interval, test] of tests) {
      const known = joined.tests.get(interval) ?? [];
      for (const [state, to] of test.entries()) known[state + offset] = to + offset;
      joined.tests.set(interval, known);
    }
    const shift = <Step extends { to: number }>(step: Step): Step => ({ ...step, to: step.to + offset });
    joined.up.push(...up);
    joined.transitions.push(...transitions.map((each) => each.map(shift)));
    for (let copy = 0; copy < count; copy++) joined.starts.push(start.map(shift));
  }
  return joined;
}

const sorted = (states: number[]): Running => states.sort((a, b) => a - b);
const including = (running: Running, state: number): Running => sorted([...running, state]);

/** Every transition of one running unit, with the units that stay as they are. */
function unitTransitions(joined: UnitChains, running: Running): (Transition & { others: Running })[] {
  return [...new Set(running)].flatMap((state) => {
    const first = running.indexOf(state);
    const count = running.lastIndexOf(state) - first + 1;
    const others = running.toSpliced(first, 1);
    return (joined.transitions[state] ?? []).map(({ to, rates }) => ({ to, rates: scaled(rates, count), others }));
  });
}

function activeRules(group: Active, absorbing: boolean): ChainRules<Running> {
  if (countOf(group.units) > 10_000) throw unsolvable("This series is too long to be a spare or a repaired unit.");
  const joined = join(group, (unit) => (isSeries(group) ? absorbing : !recovers(group, unit)));
  let start: Destination<Running>[] = [{ to: [], probability: 1 }];
  for (const outcomes of joined.starts) {
    const withUnit = (others: Destination<Running>): Destination<Running>[] =>
      outcomes.map(({ to, probability }) => ({
        to: including(others.to, to),
        probability: others.probability * probability,
      }));
    start = merged(start.flatMap(withUnit));
  }
  const tests = new Map<number, (running: Running) => Running>();
  for (const [interval, test] of joined.tests) {
    tests.set(interval, (running) => sorted(running.map((state) => test[state] ?? state)));
  }
  return {
    start,
    isUp: (running) => running.filter((state) => joined.up[state]).length >= group.need,
    transitionsFrom: (running) =>
      unitTransitions(joined, running).map(({ to, rates, others }) => ({ to: including(others, to), rates })),
    tests,
  };
}

interface StandbyState {
  running: Running;
  /** How many units have been started. */
  used: number;
  switchWorks: boolean;
}

function standbyRules(group: Standby): ChainRules<StandbyState> {
  const joined = join(group, () => true);
  const failed: StandbyState = { running: [], used: joined.starts.length, switchWorks: false };
  const hasEnough = (state: StandbyState): boolean => state.running.length === group.need;
  const startNext = ({ to: state, probability }: Destination<StandbyState>): Destination<StandbyState>[] => {
    const next = joined.starts[state.used];
    if (hasEnough(state)) return [{ to: state, probability }];
    if (next === undefined || !state.switchWorks) return [{ to: failed, probability }];
    const switchFailure = state.used < group.need ? 0 : group.switchFailure;
    const started = next.map((outcome) => ({
      to: {
        ...state,
        running: joined.up[outcome.to] ? including(state.running, outcome.to) : state.running,
        used: state.used + 1,
      },
      probability: probability * (1 - switchFailure) * outcome.probability,
    }));
    return [...started, { to: failed, probability: probability * switchFailure }];
  };
  /** Starts spares until enough run; one may turn out dead as it starts. */
  const fill = (state: StandbyState): Destination<StandbyState>[] => {
    let outcomes = [{ to: state, probability: 1 }];
    while (outcomes.some(({ to }) => to !== failed && !hasEnough(to))) outcomes = merged(outcomes.flatMap(startNext));
    return outcomes;
  };
  return {
    start: fill({ running: [], used: 0, switchWorks: true }),
    isUp: hasEnough,
    transitionsFrom: (state) => [
      { to: { ...state, switchWorks: false }, rates: group.switchRates },
      ...unitTransitions(joined, state.running).flatMap(({ to, rates, others }) =>
        fill({ ...state, running: joined.up[to] ? including(others, to) : others }).map((outcome) => ({
          to: outcome.to,
          rates: scaled(rates, outcome.probability),
        })),
      ),
    ],
  };
}

function constantRules({ rates, mttr }: Constant): ChainRules<boolean> {
  const repair = rates.map(() => (mttr === undefined ? 0 : 1 / mttr));
  return {
    start: [{ to: true, probability: 1 }],
    isUp: (up) => up,
    transitionsFrom: (up) => [{ to: !up, rates: up ? rates : repair }],
  };
}

function oneOffRules(risk: OneOff & Structure): ChainRules<boolean> {
  if (risk.varying) {
    throw unsolvable(
      "A one-off risk that differs between phases cannot be part of a spare or of a repaired group. Put it in series, outside this group.",
    );
  }
  const { up, down } = risk.chances[0] as Chance;
  const outcomes = [
    { to: true, probability: up },
    { to: false, probability: down },
  ];
  return { start: merged(outcomes), isUp: (state) => state, transitionsFrom: () => [] };
}

/** A test restores the unit even if it has failed. */
function testedChain({ inner, interval }: Tested): Chain {
  const chain = chainOf(inner, !inner.repairs && !inner.tested);
  if ([...chain.tests.keys()].some((own) => commonPeriod(own, interval) !== interval)) {
    throw unsolvable("Inside a redundant group, an interval of tests must divide the interval of the block around it.");
  }
  const asNew = chain.up.map(() => (chain.start[0] as Destination).to);
  return { ...chain, tests: new Map([...chain.tests, [interval, asNew]]) };
}

/** With `absorbing`, the chain ends at the structure's first failure; otherwise repair goes on while it is down. */
export function chainOf(structure: Structure, absorbing: boolean): Chain {
  if (structure.kind === "tested") return testedChain(structure);
  if (structure.kind === "constant") return explore(constantRules(structure), absorbing);
  if (structure.kind === "one-off") return explore(oneOffRules(structure), absorbing);
  if (needsRepairQueue(structure)) return explore(repairQueueRules(structure), absorbing);
  if (structure.kind === "standby") return explore(standbyRules(structure), true);
  return explore(activeRules(structure, absorbing), absorbing);
}

/** Whether the units depend on each other for repair or for their turn to run. */
export function needsRepairQueue(group: Active | Standby): boolean {
  return hasRepair(group) && (group.kind === "standby" || group.crews !== undefined);
}
