/** A Markov chain in continuous time, found by following the rules of a group from its first state. */
import { unsolvable } from "../limits.js";

const MOST_STATES = 300;

export interface Transition<State = number> {
  to: State;
  /** Per hour, one for each phase. */
  rates: readonly number[];
}

/** A state that something leads to at once, such as a start or a changeover. */
export interface Destination<State = number> {
  to: State;
  probability: number;
}

export interface Chain {
  start: Destination[];
  up: boolean[];
  transitions: Transition[][];
  /** For each interval of proof tests, the state that a test turns each state into. */
  tests: Map<number, number[]>;
}

/** States are plain data: two that look alike as JSON are one. */
export interface ChainRules<State> {
  start: Destination<State>[];
  isUp(state: State): boolean;
  transitionsFrom(state: State): Transition<State>[];
  tests?: Map<number, (state: State) => State>;
}

function checkSize(states: number): void {
  if (states <= MOST_STATES) return;
  throw unsolvable(
    `Solving this group exactly takes more than ${MOST_STATES} states, since every mix of failed units that differ is a state. Give like units the same figures, or split the group.`,
  );
}

export function scaled(rates: readonly number[], factor: number): number[] {
  return rates.map((rate) => rate * factor);
}

/** Adds up the outcomes that are the same state, and drops those that cannot happen. */
export function merged<State>(outcomes: readonly Destination<State>[]): Destination<State>[] {
  const byState = new Map<string, Destination<State>>();
  for (const { to, probability } of outcomes) {
    if (probability === 0) continue;
    const key = JSON.stringify(to);
    byState.set(key, { to, probability: probability + (byState.get(key)?.probability ?? 0) });
  }
  checkSize(byState.size);
  return [...byState.values()];
}

/** With `absorbing`, failure is the end: all the down states are one, and nothing leaves it. */
export function explore<State>(rules: ChainRules<State>, absorbing: boolean): Chain {
  const numbers = new Map<string, number>();
  const states: State[] = [];
  const up: boolean[] = [];
  const numberOf = (state: State): number => {
    const isUp = rules.isUp(state);
    const key = absorbing && !isUp ? "" : JSON.stringify(state);
    if (!numbers.has(key)) {
      numbers.set(key, states.length);
      states.push(state);
      up.push(isUp);
      checkSize(states.length);
    }
    return numbers.get(key) as number;
  };
  const start = rules.start.map(({ to, probability }) => ({ to: numberOf(to), probability }));
  const transitions: Transition[][] = [];
  const tests = new Map([...(rules.tests?.keys() ?? [])].map((interval) => [interval, [] as number[]]));
  for (const [from, state] of states.entries()) {
    const isEnd = absorbing && !up[from];
    for (const [interval, test] of rules.tests ?? []) tests.get(interval)?.push(isEnd ? from : numberOf(test(state)));
    const possible = isEnd ? [] : rules.transitionsFrom(state).filter(({ rates }) => rates.some(Boolean));
    transitions.push(possible.map(({ to, rates }) => ({ to: numberOf(to), rates })).filter(({ to }) => to !== from));
  }
  return { start, up, transitions, tests };
}

/** Whether every state leads, sooner or later, to one for which `isGoal` holds. */
export function alwaysReaches(chain: Chain, isGoal: (state: number) => boolean): boolean {
  const reaches = chain.up.map((_, state) => isGoal(state));
  for (let grew = true; grew; ) {
    grew = false;
    chain.transitions.forEach((transitions, state) => {
      const next = [
        ...transitions.map(({ to }) => to),
        ...[...chain.tests.values()].map((test) => test[state] as number),
      ];
      if (reaches[state] || !next.some((to) => reaches[to])) return;
      reaches[state] = true;
      grew = true;
    });
  }
  return reaches.every(Boolean);
}
