/** Repaired units that depend on each other: they queue for a crew, or wait their turn as cold spares. */
import type { Active, Constant, Standby } from "../structure.js";
import { type Move, type Rules, scaled } from "./chain.js";

/** Units are known by their kind: their place in the group's list. */
interface Pool {
  /** How many of each kind. */
  running: readonly number[];
  spare: readonly number[];
  /** Failed units, first come, first served. */
  queue: readonly number[];
}

const plus = (counts: readonly number[], kind: number, change: number): number[] =>
  counts.with(kind, (counts[kind] as number) + change);

export function poolRules(group: Active | Standby): Rules<Pool> {
  const kinds = group.units.map(({ unit }) => unit as Constant);
  const crews = group.crews ?? Number.POSITIVE_INFINITY;
  const switchFailure = group.kind === "standby" ? group.switchFailure : 0;
  const isUp = ({ running }: Pool): boolean => running.reduce((a, b) => a + b) >= group.need;
  // The order of those that already have a crew makes no difference.
  const inOrder = (queue: readonly number[]): number[] => [
    ...queue.slice(0, crews).sort((a, b) => a - b),
    ...queue.slice(crews),
  ];

  const failures = (pool: Pool, kind: number): Move<Pool>[] => {
    const { rates, mttr } = kinds[kind] as Constant;
    const count = pool.running[kind] as number;
    const queue = mttr === undefined ? pool.queue : inOrder([...pool.queue, kind]);
    const short = { ...pool, running: plus(pool.running, kind, -1), queue };
    const next = pool.spare.findIndex(Boolean);
    if (next < 0) return [{ to: short, rates: scaled(rates, count) }];
    const switched = { running: plus(short.running, next, 1), spare: plus(pool.spare, next, -1), queue };
    return [
      { to: switched, rates: scaled(rates, count * (1 - switchFailure)) },
      { to: short, rates: scaled(rates, count * switchFailure) },
    ];
  };

  const repair = (pool: Pool, kind: number): Move<Pool> => {
    const { rates, mttr = Number.POSITIVE_INFINITY } = kinds[kind] as Constant;
    const count = pool.queue.slice(0, crews).filter((each) => each === kind).length;
    const queue = inOrder(pool.queue.toSpliced(pool.queue.indexOf(kind), 1));
    const joins = group.kind === "standby" && isUp(pool) ? "spare" : "running";
    return { to: { ...pool, queue, [joins]: plus(pool[joins], kind, 1) }, rates: rates.map(() => count / mttr) };
  };

  let places = group.kind === "standby" ? group.need : Number.POSITIVE_INFINITY;
  const running = group.units.map(({ count }) => {
    const started = Math.min(count, places);
    places -= started;
    return started;
  });
  const spare = group.units.map(({ count }, kind) => count - (running[kind] as number));
  return {
    start: [{ to: { running, spare, queue: [] }, probability: 1 }],
    isUp,
    movesFrom: (pool) => kinds.flatMap((_, kind) => [...failures(pool, kind), repair(pool, kind)]),
  };
}
