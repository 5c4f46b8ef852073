/** Mean time to the first failure: the area under R(t), in closed form where there is one. */
import { sum } from "../../core/index.js";
import { cached } from "../cached.js";
import { countOf } from "../chance.js";
import { checkEvents, MOST_EVENTS, unsolvable } from "./limits.js";
import { alwaysReaches } from "./markov/chain.js";
import { meanTimeToFailure } from "./markov/long-run.js";
import { periodOfChain } from "./markov/mission.js";
import type { Reliability } from "./reliability.js";
import { areaUnder } from "./romberg.js";
import { childrenOf, isSeries, needsChain, type Structure, type Tested } from "./structure.js";
import { commonPeriod } from "./timeline.js";

/** Of each of the few hundred pieces of the area, relative to the whole. */
const TOLERANCE = 2e-10;
/** In multiplications, beside what the structure itself spends. */
const EVALUATION_COST = 500;
const TRUSTED_DIGITS = 10;
const LONGEST_LIFE = 1e250;

const tooLong = (): Error => unsolvable(`It is longer than ${LONGEST_LIFE} h, or has no end.`);

/** Whether a structure that has come through a period is as new, so that the periods make a geometric series. */
function isRenewed(structure: Structure): boolean {
  if (structure.kind === "tested") return structure.redundant || isRenewed(structure.inner);
  return structure.kind === "constant" || (isSeries(structure) && childrenOf(structure).every(isRenewed));
}

export class MeanLife {
  private readonly known = new Map<Structure, number>();
  private readonly neverFailing = new Map<Structure, boolean>();

  constructor(private readonly reliability: Reliability) {}

  /** Hours; Infinity if the structure may never fail. */
  of(structure: Structure): number {
    return cached(this.known, structure, () => {
      if (this.mayNeverFail(structure)) return Infinity;
      const hours = this.closedForm(structure) ?? Number(this.integrate(structure).toPrecision(TRUSTED_DIGITS));
      if (hours <= LONGEST_LIFE) return Number(hours.toPrecision(15));
      throw tooLong();
    });
  }

  private closedForm(structure: Structure): number | undefined {
    if (structure.varying || structure.tested) return undefined;
    if (structure.kind === "constant") return 1 / (structure.rates[0] as number);
    return needsChain(structure) ? meanTimeToFailure(this.reliability.chain(structure)) : undefined;
  }

  private mayNeverFail(structure: Structure): boolean {
    return cached(this.neverFailing, structure, () => {
      if (structure.kind === "constant") return structure.rates.every((rate) => rate === 0);
      if (structure.kind === "one-off") return structure.chances.every(({ up }) => up > 0);
      if (structure.kind === "tested") {
        const period = Math.min(this.reliability.periodOf(structure), MOST_EVENTS * structure.interval);
        return this.mayNeverFail(structure.inner) && this.reliability.at(structure, period).down === 0;
      }
      if (!needsChain(structure)) {
        return countOf(structure.units.filter(({ unit }) => this.mayNeverFail(unit))) >= structure.need;
      }
      const chain = this.reliability.chain(structure);
      return !alwaysReaches(chain, (state) => !chain.up[state]);
    });
  }

  /** Tests put a ripple on R(t), no higher than the chance of failing in one interval. */
  private ripples(tested: Tested & Structure): boolean {
    return tested.redundant && (tested.varying || this.reliability.at(tested, tested.interval).down > TOLERANCE / 100);
  }

  /** The time after which the corners of R(t) come round again; undefined if it has none. */
  private periodOf(structure: Structure): number | undefined {
    if (structure.kind === "tested" && !structure.redundant) return this.periodOf(structure.inner);
    if (structure.kind === "tested") return this.ripples(structure) ? this.reliability.periodOf(structure) : undefined;
    if (needsChain(structure))
      return periodOfChain(this.reliability.chain(structure), this.reliability.timelineOf(structure));
    let period = structure.varying ? this.reliability.timeline.cycle : undefined;
    for (const part of structure.tested ? childrenOf(structure) : []) {
      const own = this.periodOf(part);
      if (own !== undefined) period = period === undefined ? own : commonPeriod(period, own);
    }
    return period;
  }

  private addTestTimes(structure: Structure, from: number, to: number, add: (time: number) => void): void {
    if (needsChain(structure)) {
      for (const interval of this.reliability.chain(structure).tests.keys()) {
        for (let count = 1; from + count * interval < to; count++) add(from + count * interval);
      }
    } else if (structure.kind !== "tested") {
      for (const part of childrenOf(structure)) if (part.tested) this.addTestTimes(part, from, to, add);
    } else if (this.ripples(structure)) {
      for (let count = 0; from + count * structure.interval < to; count++) {
        const time = from + count * structure.interval;
        add(time);
        this.addTestTimes(structure.inner, time, Math.min(to, time + structure.interval), add);
      }
    }
  }

  /** The times from 0 to `end` between which R(t) is smooth. */
  private corners(structure: Structure, end: number): number[] {
    const times = new Set([0, end]);
    const add = (time: number): void => {
      times.add(time);
      checkEvents(times.size);
    };
    if (structure.varying) for (const time of this.reliability.timeline.changes(0, end)) add(time);
    this.addTestTimes(structure, 0, end, add);
    return [...times].sort((a, b) => a - b);
  }

  private integrate(structure: Structure): number {
    const curve = (hours: number): number => {
      this.reliability.work.spend(EVALUATION_COST);
      return this.reliability.at(structure, hours).up;
    };
    const { first, last, atLeast } = extentOf(curve);
    if (atLeast === 0) return 0;
    const tolerance = atLeast * TOLERANCE;
    const period = this.periodOf(structure);
    if (period === undefined) return areaByDoubling(curve, { first, last, tolerance: tolerance / 50, step: 0 });

    // A life may hold millions of periods. The area of one period changes smoothly from each to the next.
    const corners = this.corners(structure, Math.min(period, last));
    const areas = new Map<number, number>();
    const areaOfPeriod = (count: number): number => {
      const start = count === 0 ? 0 : count * period;
      const reach = count === 0 && isRenewed(structure) ? atLeast : 0;
      const piece = (to: number, index: number): number => {
        const from = corners[index] as number;
        const share = (to - from) / Math.max(start + to, reach) / 2;
        return areaUnder((hours) => curve(start + hours), { from, to, tolerance: tolerance * share, step: 0 });
      };
      return cached(areas, count, () => sum(corners.slice(1).map(piece)));
    };
    if (period >= last) return areaOfPeriod(0);
    if (isRenewed(structure)) return areaOfPeriod(0) / this.reliability.at(structure, period).down;
    return areaOfPeriod(0) / 2 + areaByDoubling(areaOfPeriod, { first: 1, last: last / period, tolerance, step: 1 });
  }
}

/** Powers of 2 between which R(t) does its falling, and a lower bound of the area under it. */
function extentOf(curve: (hours: number) => number): { first: number; last: number; atLeast: number } {
  let first = 1;
  while (first > 1e-30 && curve(first) < curve(0) / 2) first /= 2;
  let last = first;
  let atLeast = 0;
  // Far past where it seems to matter, since a slim chance of a very long life can hold most of the area.
  for (let box = last * curve(last); box > atLeast * 1e-40; box = last * curve(last)) {
    atLeast = Math.max(atLeast, box);
    last *= 2;
    if (atLeast > LONGEST_LIFE || last > LONGEST_LIFE * 1e10) throw tooLong();
  }
  return { first, last, atLeast };
}

function areaByDoubling(
  falling: (x: number) => number,
  { first, last, ...rule }: { first: number; last: number; tolerance: number; step: 0 | 1 },
): number {
  let area = areaUnder(falling, { from: 0, to: first, ...rule });
  for (let from = first; from < last; from *= 2) area += areaUnder(falling, { from, to: 2 * from, ...rule });
  return area;
}
