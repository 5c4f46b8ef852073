/** What can happen next in each kind of structure, as a Markov chain. Equal units are counted, not told apart. */
import { type Chance, countOf } from "../chance.js";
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
  unsolvable,
} from "../structure.js";
import { commonPeriod } from "../timeline.js";
import { type Chain, explore, type Move, merged, type Outcome, type Rules, scaled } from "./chain.js";
import { poolRules } from "./pool.js";

/** The chains of a group's kinds of unit, side by side: a state's number says which kind is in it. */
interface Joined extends Omit<Chain, "start"> {
  /** One for each unit, in the group's order. */
  starts: Outcome[][];
  /** With gaps at the states of the units that a test leaves alone. */
  tests: Map<number, number[]>;
}

/** The states that the running units are in, sorted. */
type Running = readonly number[];

function join(group: Active | Standby, isFinal: (unit: Structure) => boolean): Joined {
  const joined: Joined = { starts: [], up: [], moves: [], tests: new Map() };
  for (const { unit, count } of group.units) {
    const { start, up, moves, tests } = chainOf(unit, isFinal(unit));
    const offset = joined.up.length;
    for (const [interval, test] of tests) {
      const known = joined.tests.get(interval) ?? [];
      for (const [state, to] of test.entries()) known[state + offset] = to + offset;
      joined.tests.set(interval, known);
    }
    const shift = <Step extends { to: number }>(step: Step): Step => ({ ...step, to: step.to + offset });
    joined.up.push(...up);
    joined.moves.push(...moves.map((each) => each.map(shift)));
    for (let copy = 0; copy < count; copy++) joined.starts.push(start.map(shift));
  }
  return joined;
}

const sorted = (states: number[]): Running => states.sort((a, b) => a - b);
const including = (running: Running, state: number): Running => sorted([...running, state]);

/** Every move of one running unit, with the units that stay as they are. */
function unitMoves(joined: Joined, running: Running): (Move & { others: Running })[] {
  return [...new Set(running)].flatMap((state) => {
    const first = running.indexOf(state);
    const count = running.lastIndexOf(state) - first + 1;
    const others = running.toSpliced(first, 1);
    return (joined.moves[state] ?? []).map(({ to, rates }) => ({ to, rates: scaled(rates, count), others }));
  });
}

function activeRules(group: Active, final: boolean): Rules<Running> {
  if (countOf(group.units) > 10_000) throw unsolvable("This series is too long to be a spare or a repaired unit.");
  const joined = join(group, (unit) => (isSeries(group) ? final : !recovers(group, unit)));
  let start: Outcome<Running>[] = [{ to: [], probability: 1 }];
  for (const outcomes of joined.starts) {
    start = merged(
      start.flatMap((sofar) =>
        outcomes.map(({ to, probability }) => ({
          to: including(sofar.to, to),
          probability: sofar.probability * probability,
        })),
      ),
    );
  }
  return {
    start,
    isUp: (running) => running.filter((state) => joined.up[state]).length >= group.need,
    movesFrom: (running) =>
      unitMoves(joined, running).map(({ to, rates, others }) => ({ to: including(others, to), rates })),
    tests: new Map(
      [...joined.tests].map(([interval, test]) => [
        interval,
        (running: Running) => sorted(running.map((state) => test[state] ?? state)),
      ]),
    ),
  };
}

interface Relay {
  running: Running;
  /** How many units have been started. */
  used: number;
  switchWorks: boolean;
}

function standbyRules(group: Standby): Rules<Relay> {
  const joined = join(group, () => true);
  const failed: Relay = { running: [], used: joined.starts.length, switchWorks: false };
  const isFull = (relay: Relay): boolean => relay.running.length === group.need;
  const startNext = ({ to: relay, probability }: Outcome<Relay>): Outcome<Relay>[] => {
    const next = joined.starts[relay.used];
    if (isFull(relay)) return [{ to: relay, probability }];
    if (next === undefined || !relay.switchWorks) return [{ to: failed, probability }];
    const refusal = relay.used < group.need ? 0 : group.switchFailure;
    const started = next.map((outcome) => ({
      to: {
        ...relay,
        running: joined.up[outcome.to] ? including(relay.running, outcome.to) : relay.running,
        used: relay.used + 1,
      },
      probability: probability * (1 - refusal) * outcome.probability,
    }));
    return [...started, { to: failed, probability: probability * refusal }];
  };
  /** Starts spares until enough run; one may turn out dead as it starts. */
  const fill = (relay: Relay): Outcome<Relay>[] => {
    let outcomes = [{ to: relay, probability: 1 }];
    while (outcomes.some(({ to }) => to !== failed && !isFull(to))) outcomes = merged(outcomes.flatMap(startNext));
    return outcomes;
  };
  return {
    start: fill({ running: [], used: 0, switchWorks: true }),
    isUp: isFull,
    movesFrom: (relay) => [
      { to: { ...relay, switchWorks: false }, rates: group.switchRates },
      ...unitMoves(joined, relay.running).flatMap(({ to, rates, others }) =>
        fill({ ...relay, running: joined.up[to] ? including(others, to) : others }).map((outcome) => ({
          to: outcome.to,
          rates: scaled(rates, outcome.probability),
        })),
      ),
    ],
  };
}

function constantRules({ rates, mttr }: Constant): Rules<boolean> {
  const repair = rates.map(() => (mttr === undefined ? 0 : 1 / mttr));
  return {
    start: [{ to: true, probability: 1 }],
    isUp: (up) => up,
    movesFrom: (up) => [{ to: !up, rates: up ? rates : repair }],
  };
}

function oneOffRules(risk: OneOff & Structure): Rules<boolean> {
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
  return { start: merged(outcomes), isUp: (state) => state, movesFrom: () => [] };
}

/** A test restores the unit even if it has failed. */
function testedChain({ inner, interval }: Tested): Chain {
  const chain = chainOf(inner, !inner.repairs && !inner.tested);
  if ([...chain.tests.keys()].some((own) => commonPeriod(own, interval) !== interval)) {
    throw unsolvable("Inside a redundant group, an interval of tests must divide the interval of the block around it.");
  }
  const asNew = chain.up.map(() => (chain.start[0] as Outcome).to);
  return { ...chain, tests: new Map([...chain.tests, [interval, asNew]]) };
}

/** With `final`, the chain ends at the structure's first failure; otherwise repair goes on while it is down. */
export function chainOf(structure: Structure, final: boolean): Chain {
  if (structure.kind === "tested") return testedChain(structure);
  if (structure.kind === "constant") return explore(constantRules(structure), final);
  if (structure.kind === "one-off") return explore(oneOffRules(structure), final);
  if (usesPool(structure)) return explore(poolRules(structure), final);
  if (structure.kind === "standby") return explore(standbyRules(structure), true);
  return explore(activeRules(structure, final), final);
}

/** Whether the units depend on each other for repair or for their turn to run. */
export function usesPool(group: Active | Standby): boolean {
  return hasRepair(group) && (group.kind === "standby" || group.crews !== undefined);
}
