/** R(t) of any structure: the chance that it has not yet failed. */
import { sum } from "../../core/index.js";
import { cached } from "../cached.js";
import { CANNOT_FAIL, type Chance, countOf, fromHazard, kOutOfN } from "../chance.js";
import { checkEvents, WorkLimit } from "./limits.js";
import type { Chain } from "./markov/chain.js";
import { overMission } from "./markov/mission.js";
import { chainOf } from "./markov/rules.js";
import { type Active, type Constant, isSeries, needsChain, type Structure, type Tested } from "./structure.js";
import { commonPeriod, type Span, type Timeline } from "./timeline.js";

const MOST_REMEMBERED_AGES = 2000;
/** What asking one unit costs, in multiplications. */
const STEP_COST = 200;

/** Of a structure that was new at `startTime` in the mission. */
type ReliabilityFunction = (age: number, startTime: number) => Chance;

/** Blocks inside one another are asked about the same ages. */
function remembering(curve: ReliabilityFunction): ReliabilityFunction {
  const known = new Map<number, Chance>();
  return (age, startTime) => {
    if (startTime !== 0) return curve(age, startTime);
    if (known.size > MOST_REMEMBERED_AGES) known.clear();
    return cached(known, age, () => curve(age, 0));
  };
}

export class Reliability {
  readonly work = new WorkLimit();
  private readonly curves = new Map<Structure, ReliabilityFunction>();
  private readonly chains = new Map<Structure, Chain>();

  constructor(readonly timeline: Timeline) {}

  at(structure: Structure, hours: number): Chance {
    return this.curve(structure)(hours, 0);
  }

  /** The Markov chain that ends at the first failure. */
  chain(structure: Structure): Chain {
    return cached(this.chains, structure, () => chainOf(structure, true));
  }

  /** Undefined if the phases make no difference to the structure. */
  timelineOf(structure: Structure): Timeline | undefined {
    return structure.varying ? this.timeline : undefined;
  }

  /** After this long, the proof tests fall on the same points of the phases again. */
  periodOf(tested: Tested): number {
    return tested.inner.varying ? commonPeriod(tested.interval, this.timeline.cycle) : tested.interval;
  }

  /** The hazard that a phase adds. A series is taken apart, so that a small term survives beside a large one. */
  hazardIn(structure: Structure, phase: number): number {
    const { starts, ends, whole } = this.timeline;
    if (structure.kind === "constant") return (structure.rates[phase] as number) * (whole[phase] as Span).hours;
    if (structure.kind === "active" && isSeries(structure)) {
      return sum(structure.units.map(({ unit, count }) => count * this.hazardIn(unit, phase)));
    }
    const before = phase === 0 ? 0 : this.at(structure, starts[phase] as number).hazard;
    return Math.max(0, this.at(structure, ends[phase] as number).hazard - before);
  }

  private curve(structure: Structure): ReliabilityFunction {
    return cached(this.curves, structure, () => this.build(structure));
  }

  private build(structure: Structure): ReliabilityFunction {
    switch (structure.kind) {
      case "constant":
        return this.exponential(structure);
      case "one-off":
        return (age) => structure.chances[this.timeline.lastPhaseBegun(age)] ?? CANNOT_FAIL;
      case "tested":
        return structure.redundant ? remembering(this.proofTested(structure)) : this.curve(structure.inner);
      case "active":
      case "standby":
        if (structure.kind === "active" && !needsChain(structure)) return remembering(this.independent(structure));
        return remembering(overMission(this.chain(structure), this.timelineOf(structure), this.work));
    }
  }

  private exponential({ rates, varying }: Constant & Structure): ReliabilityFunction {
    if (!varying) return (age) => fromHazard((rates[0] as number) * age);
    const hazardOver = (spans: readonly Span[]): number =>
      sum(spans.map(({ phase, hours }) => (rates[phase] as number) * hours));
    const perCycle = hazardOver(this.timeline.whole);
    return (age, startTime) => {
      const { lead, cycles, tail } = this.timeline.schedule(startTime, age);
      return fromHazard(hazardOver(lead) + cycles * perCycle + hazardOver(tail));
    };
  }

  /** A series, or k out of n, of units that fail each by itself and stay failed. */
  private independent({ units, need }: Active): ReliabilityFunction {
    const curves = units.map(({ unit, count }) => ({ curve: this.curve(unit), count }));
    const size = countOf(units);
    const cost = STEP_COST * units.length + size * Math.min(need, size - need);
    return (age, startTime) => {
      this.work.spend(cost);
      const chances = curves.map(({ curve, count }) => ({ chance: curve(age, startTime), count }));
      return kOutOfN(need, chances);
    };
  }

  /** A proof test makes the block as new, so it must come through each interval afresh. */
  private proofTested(structure: Tested): ReliabilityFunction {
    const { interval, inner } = structure;
    const curve = this.curve(inner);
    const testsPerPeriod = Math.round(this.periodOf(structure) / interval);
    let sums = { startTime: 0, hazards: [0] };
    const hazardOfFirst = (intervals: number, startTime: number): number => {
      checkEvents(intervals);
      if (sums.startTime !== startTime) sums = { startTime, hazards: [0] };
      const { hazards } = sums;
      for (let done = hazards.length - 1; done < intervals; done++) {
        hazards.push((hazards[done] as number) + curve(interval, startTime + done * interval).hazard);
      }
      return hazards[intervals] as number;
    };
    return (age, time) => {
      const startTime = inner.varying ? time : 0;
      const sinceTest = age % interval;
      const tests = Math.round((age - sinceTest) / interval);
      const leftOver = tests % testsPerPeriod;
      const periods = Math.round((tests - leftOver) / testsPerPeriod);
      const inPeriods = periods === 0 ? 0 : periods * hazardOfFirst(testsPerPeriod, startTime);
      const untilLastTest = inPeriods + hazardOfFirst(leftOver, startTime);
      return fromHazard(untilLastTest + curve(sinceTest, startTime + leftOver * interval).hazard);
    };
  }
}
