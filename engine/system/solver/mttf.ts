/** Mean time to the first failure: the area under R(t), in closed form where there is one. */
import { sum } from "../../core/index.js";
import { countOf } from "./chance.js";
import { alwaysReaches } from "./markov/chain.js";
import { periodOfChain } from "./markov/follow.js";
import { meanTimeToFailure } from "./markov/long-run.js";
import { areaUnder } from "./romberg.js";
import { isSeries, needsChain, partsOf, type Structure, type Tested, unsolvable } from "./structure.js";
import type { Survival } from "./survival.js";
import { commonPeriod, MOST_EVENTS, tooManyEvents } from "./timeline.js";

/** Of each of the few hundred pieces of the area, relative to the whole. */
const TOLERANCE = 2e-10;
/** In multiplications, beside what the structure itself spends. */
const EVALUATION_COST = 500;
const TRUSTED_DIGITS = 10;
const LONGEST_LIFE = 1e250;

const tooLong = (): Error => unsolvable(`It is longer than ${LONGEST_LIFE} h, or has no end.`);

/** Whether a structure that has come through a period is as new, so that the periods make a geometric series. */
function startsAfresh(structure: Structure): boolean {
  if (structure.kind === "tested") return structure.redundant || startsAfresh(structure.inner);
  return structure.kind === "constant" || (isSeries(structure) && partsOf(structure).every(startsAfresh));
}

export class MeanLife {
  private readonly survival: Survival;
  private readonly known = new Map<Structure, number>();
  private readonly endless = new Map<Structure, boolean>();

  constructor(survival: Survival) {
    this.survival = survival;
  }

  /** Hours; Infinity if the structure may never fail. */
  of(structure: Structure): number {
    const hours = this.known.get(structure) ?? this.solve(structure);
    this.known.set(structure, hours);
    return hours;
  }

  private solve(structure: Structure): number {
    if (this.mayNeverFail(structure)) return Number.POSITIVE_INFINITY;
    let hours: number;
    if (structure.kind === "constant" && !structure.varying) hours = 1 / (structure.rates[0] as number);
    else if (needsChain(structure) && !structure.varying && !structure.tested)
      hours = meanTimeToFailure(this.survival.chain(structure));
    else hours = Number(this.integrate(structure).toPrecision(TRUSTED_DIGITS));
    if (hours <= LONGEST_LIFE) return Number(hours.toPrecision(15));
    throw tooLong();
  }

  private mayNeverFail(structure: Structure): boolean {
    const endless = this.endless.get(structure) ?? this.findIfEndless(structure);
    this.endless.set(structure, endless);
    return endless;
  }

  private findIfEndless(structure: Structure): boolean {
    if (structure.kind === "constant") return !structure.rates.some(Boolean);
    if (structure.kind === "one-off") return structure.chances.every(({ up }) => up > 0);
    if (structure.kind === "tested") {
      const span = this.survival.periodOf(structure);
      return (
        this.mayNeverFail(structure.inner) &&
        this.survival.at(structure, Math.min(span, MOST_EVENTS * structure.interval)).down === 0
      );
    }
    if (!needsChain(structure)) {
      return countOf(structure.units.filter(({ unit }) => this.mayNeverFail(unit))) >= structure.need;
    }
    const chain = this.survival.chain(structure);
    return !alwaysReaches(chain, (state) => !chain.up[state]);
  }

  /** Tests put a ripple on R(t), no higher than the chance of failing in one interval. */
  private ripples(tested: Tested & Structure): boolean {
    return tested.redundant && (tested.varying || this.survival.at(tested, tested.interval).down > TOLERANCE / 100);
  }

  /** The time after which the corners of R(t) come round again; undefined if it has none. */
  private periodOf(structure: Structure): number | undefined {
    if (structure.kind === "tested" && !structure.redundant) return this.periodOf(structure.inner);
    if (structure.kind === "tested") return this.ripples(structure) ? this.survival.periodOf(structure) : undefined;
    if (needsChain(structure))
      return periodOfChain(this.survival.chain(structure), this.survival.timelineOf(structure));
    let period = structure.varying ? this.survival.timeline.cycle : undefined;
    for (const part of structure.tested ? partsOf(structure) : []) {
      const own = this.periodOf(part);
      period = period === undefined || own === undefined ? (period ?? own) : commonPeriod(period, own);
    }
    return period;
  }

  private addTests(structure: Structure, from: number, to: number, add: (time: number) => void): void {
    if (needsChain(structure)) {
      for (const interval of this.survival.chain(structure).tests.keys()) {
        for (let count = 1; from + count * interval < to; count++) add(from + count * interval);
      }
    } else if (structure.kind !== "tested") {
      for (const part of partsOf(structure)) if (part.tested) this.addTests(part, from, to, add);
    } else if (this.ripples(structure)) {
      for (let count = 0, time = from; time < to; time = from + ++count * structure.interval) {
        add(time);
        this.addTests(structure.inner, time, Math.min(to, time + structure.interval), add);
      }
    }
  }

  /** The times from 0 to `end` between which R(t) is smooth. */
  private corners(structure: Structure, end: number): number[] {
    const times = new Set([0, end]);
    const add = (time: number): void => {
      if (times.add(time).size > MOST_EVENTS) throw tooManyEvents();
    };
    if (structure.varying) for (const time of this.survival.timeline.changes(0, end)) add(time);
    this.addTests(structure, 0, end, add);
    return [...times].sort((a, b) => a - b);
  }

  private integrate(structure: Structure): number {
    const reliability = (hours: number): number => {
      this.survival.effort.spend(EVALUATION_COST);
      return this.survival.at(structure, hours).up;
    };
    const { first, last, atLeast } = extentOf(reliability);
    if (atLeast === 0) return 0;
    const tolerance = atLeast * TOLERANCE;
    const period = this.periodOf(structure);
    if (period === undefined) return areaByDoubling(reliability, { first, last, tolerance: tolerance / 50, step: 0 });

    // A life may hold millions of periods. The area of one period changes smoothly from each to the next.
    const corners = this.corners(structure, Math.min(period, last));
    const areas = new Map<number, number>();
    const areaOfPeriod = (count: number): number => {
      const start = count === 0 ? 0 : count * period;
      const reach = count === 0 && startsAfresh(structure) ? atLeast : 0;
      const piece = (to: number, index: number): number => {
        const from = corners[index] as number;
        const share = (to - from) / Math.max(start + to, reach) / 2;
        return areaUnder((hours) => reliability(start + hours), { from, to, tolerance: tolerance * share, step: 0 });
      };
      const area = areas.get(count) ?? sum(corners.slice(1).map(piece));
      areas.set(count, area);
      return area;
    };
    if (period >= last) return areaOfPeriod(0);
    if (startsAfresh(structure)) return areaOfPeriod(0) / this.survival.at(structure, period).down;
    return areaOfPeriod(0) / 2 + areaByDoubling(areaOfPeriod, { first: 1, last: last / period, tolerance, step: 1 });
  }
}

/** Powers of 2 between which R(t) does its falling, and a lower bound of the area under it. */
function extentOf(reliability: (hours: number) => number): { first: number; last: number; atLeast: number } {
  let first = 1;
  while (first > 1e-30 && reliability(first) < reliability(0) / 2) first /= 2;
  let [last, atLeast] = [first, 0];
  // Far past where it seems to matter, since a slim chance of a very long life can hold most of the area.
  for (let box = last * reliability(last); box > atLeast * 1e-40; box = last * reliability(last)) {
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
