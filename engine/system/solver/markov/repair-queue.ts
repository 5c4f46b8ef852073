/** Repaired units that depend on each other: they queue for a crew, or wait their turn as cold spares. */
import { sum } from "../../../core/index.js";
import type { Active, Constant, Standby } from "../structure.js";
import { type ChainRules, scaled, type Transition } from "./chain.js";

/** Units are known by their kind: their place in the group's list. */
interface QueueState {
  /** How many of each kind. */
  running: readonly number[];
  spare: readonly number[];
  /** Failed units, first come, first served. */
  queue: readonly number[];
}

const plus = (counts: readonly number[], kind: number, change: number): number[] =>
  counts.with(kind, (counts[kind] as number) + change);

export function repairQueueRules(group: Active | Standby): ChainRules<QueueState> {
  const kinds = group.units.map(({ unit }) => unit as Constant);
  const crews = group.crews ?? Infinity;
  const switchFailure = group.kind === "standby" ? group.switchFailure : 0;
  const isUp = ({ running }: QueueState): boolean => sum(running) >= group.need;
  // The order of those that already have a crew makes no difference.
  const inOrder = (queue: readonly number[]): number[] => [
    ...queue.slice(0, crews).sort((a, b) => a - b),
    ...queue.slice(crews),
  ];

  const failures = (state: QueueState, kind: number): Transition<QueueState>[] => {
    const { rates, mttr } = kinds[kind] as Constant;
    const count = state.running[kind] as number;
    const queue = mttr === undefined ? state.queue : inOrder([...state.queue, kind]);
    const short = { ...state, running: plus(state.running, kind, -1), queue };
    const next = state.spare.findIndex(Boolean);
    if (next < 0) return [{ to: short, rates: scaled(rates, count) }];
    const switched = { running: plus(short.running, next, 1), spare: plus(state.spare, next, -1), queue };
    return [
      { to: switched, rates: scaled(rates, count * (1 - switchFailure)) },
      { to: short, rates: scaled(rates, count * switchFailure) },
    ];
  };

  const repair = (state: QueueState, kind: number): Transition<QueueState> => {
    const { rates, mttr = Infinity } = kinds[kind] as Constant;
    const count = state.queue.slice(0, crews).filter((each) => each === kind).length;
    const queue = inOrder(state.queue.toSpliced(state.queue.indexOf(kind), 1));
    const joins = group.kind === "standby" && isUp(state) ? "spare" : "running";
    return { to: { ...state, queue, [joins]: plus(state[joins], kind, 1) }, rates: rates.map(() => count / mttr) };
  };

  let places = group.kind === "standby" ? group.need : Infinity;
  const running = group.units.map(({ count }) => {
    const started = Math.min(count, places);
    places -= started;
    return started;
  });
  const spare = group.units.map(({ count }, kind) => count - (running[kind] as number));
  return {
    start: [{ to: { running, spare, queue: [] }, probability: 1 }],
    isUp,
    transitionsFrom: (state) => kinds.flatMap((_, kind) => [...failures(state, kind), repair(state, kind)]),
  };
}
