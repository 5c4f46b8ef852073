/** Follows a chain through phases and proof tests. Their pattern repeats, so any number of rounds costs little. */
import { cached } from "../../cached.js";
import { type Chance, fromUpDown } from "../../chance.js";
import { checkEvents, type WorkLimit } from "../limits.js";
import { commonPeriod, type Timeline } from "../timeline.js";
import type { Chain } from "./chain.js";
import { type Advance, inPhase, repeated, type Vector } from "./transient.js";

const MOST_REMEMBERED = 200;

/** A change of phase or a test, at an age of the chain. */
interface ChainEvent {
  age: number;
  /** The phase that leads up to it. */
  phase: number;
  test?: readonly number[];
}

/** Undefined if nothing ever interrupts the chain. There is no timeline where its rates are steady. */
export function periodOfChain(chain: Chain, timeline: Timeline | undefined): number | undefined {
  const periods = [...chain.tests.keys(), ...(timeline === undefined ? [] : [timeline.cycle])];
  return periods.length === 0 ? undefined : periods.reduce(commonPeriod);
}

/** Tests count from the chain's start, which is `offset` hours into the cycle of phases. */
function* eventsOf(chain: Chain, timeline: Timeline | undefined, offset: number): Generator<ChainEvent, never> {
  const changes = timeline?.changes(offset, Infinity);
  const nextChange = (): number => (changes?.next().value ?? Infinity) - offset;
  const starts = timeline?.starts ?? [0];
  const tests = [...chain.tests].map(([interval, test]) => ({ interval, test, count: 1 }));
  let phase = starts.findLastIndex((start) => start <= offset);
  for (let change = nextChange(); ; ) {
    const [due] = tests.sort((a, b) => a.interval * a.count - b.interval * b.count);
    if (due !== undefined && due.interval * due.count < change) {
      yield { age: due.interval * due.count, phase, test: due.test };
      due.count++;
    } else {
      yield { age: change, phase };
      phase = (phase + 1) % starts.length;
      change = nextChange();
    }
  }
}

function afterTest(vector: Vector, test: readonly number[] | undefined): Vector {
  if (test === undefined) return vector;
  const tested = new Float64Array(vector.length);
  for (const [state, to] of test.entries()) tested[to] = (tested[to] as number) + (vector[state] as number);
  return tested;
}

/** Goes through one round of the pattern, up to an age. `passed` keeps the vector after each event. */
function walker(
  source: Generator<ChainEvent, never>,
  phases: readonly Advance[],
): (passed: Vector[], age: number) => Vector {
  const events = [source.next().value];
  const upTo = (passed: readonly Vector[], index: number, age: number): Vector => {
    const advance = phases[(events[index] as ChainEvent).phase] as Advance;
    return advance(passed[index] as Vector, age - (events[index - 1]?.age ?? 0));
  };
  return (passed, age) => {
    while ((events.at(-1) as ChainEvent).age < age) {
      checkEvents(events.length);
      events.push(source.next().value);
    }
    let low = 0;
    let high = events.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((events[middle] as ChainEvent).age < age) low = middle + 1;
      else high = middle;
    }
    for (let index = passed.length - 1; index < low; index++) {
      const event = events[index] as ChainEvent;
      passed.push(afterTest(upTo(passed, index, event.age), event.test));
    }
    return upTo(passed, low, age);
  };
}

/** The chance that the chain is up `age` hours after it started at the time `startTime`. */
export function overMission(
  chain: Chain,
  timeline: Timeline | undefined,
  work: WorkLimit,
): (age: number, startTime: number) => Chance {
  const start = new Float64Array(chain.up.length);
  for (const { to, probability } of chain.start) start[to] = (start[to] as number) + probability;
  const phases = (timeline?.starts ?? [0]).map((_, phase) => inPhase(chain, phase, work));
  const period = periodOfChain(chain, timeline) ?? Infinity;

  const startingAt = (offset: number): ((age: number) => Vector) => {
    const walk = walker(eventsOf(chain, timeline, offset), phases);
    const oneRound = (vector: Vector): Vector => [...chain.tests.values()].reduce(afterTest, walk([vector], period));
    const rounds = repeated(start.length, oneRound, work);
    let latest = { count: 0, passed: [start as Vector] };
    return (age) => {
      const count = Math.round((age - (age % period)) / period);
      if (count !== latest.count) latest = { count, passed: [rounds(start, count)] };
      return walk(latest.passed, age % period);
    };
  };

  const byOffset = new Map<number, (age: number) => Vector>();
  return (age, startTime) => {
    const offset = timeline === undefined ? 0 : startTime % timeline.cycle;
    if (byOffset.size > MOST_REMEMBERED) byOffset.clear();
    const vector = cached(byOffset, offset, () => startingAt(offset))(age);
    const shares = { up: 0, down: 0 };
    for (const [state, chance] of vector.entries()) shares[chain.up[state] ? "up" : "down"] += chance;
    return fromUpDown(shares.up, shares.down);
  };
}
