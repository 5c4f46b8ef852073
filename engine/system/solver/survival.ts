/** R(t) of any structure: the chance that it has not yet failed. */
import { sum } from "../../core/index.js";
import { atLeast, type Chance, countOf, fromHazard, SURE } from "./chance.js";
import { Effort } from "./effort.js";
import type { Chain } from "./markov/chain.js";
import { follow } from "./markov/follow.js";
import { chainOf } from "./markov/rules.js";
import { type Constant, isSeries, needsChain, type Structure, type Tested } from "./structure.js";
import { commonPeriod, MOST_EVENTS, type Span, type Timeline, tooManyEvents } from "./timeline.js";

const MOST_REMEMBERED = 2000;
/** What asking one unit costs, in multiplications. */
const STEP_COST = 200;

/** For a structure that was new at the time `born`. */
type Curve = (age: number, born: number) => Chance;

/** Blocks inside one another are asked about the same ages. */
function remembering(curve: Curve): Curve {
  const known = new Map<number, Chance>();
  return (age, born) => {
    if (born !== 0) return curve(age, born);
    if (known.size > MOST_REMEMBERED) known.clear();
    const chance = known.get(age) ?? curve(age, 0);
    known.set(age, chance);
    return chance;
  };
}

export class Survival {
  readonly timeline: Timeline;
  readonly effort = new Effort();
  private readonly curves = new Map<Structure, Curve>();
  private readonly chains = new Map<Structure, Chain>();

  constructor(timeline: Timeline) {
    this.timeline = timeline;
  }

  at(structure: Structure, hours: number): Chance {
    return this.curve(structure)(hours, 0);
  }

  /** The chain that ends at the first failure. */
  chain(structure: Structure): Chain {
    const chain = this.chains.get(structure) ?? chainOf(structure, true);
    this.chains.set(structure, chain);
    return chain;
  }

  /** Undefined if the phases make no difference to the structure. */
  timelineOf(structure: Structure): Timeline | undefined {
    return structure.varying ? this.timeline : undefined;
  }

  /** After this long, the tests fall on the same points of the phases again. */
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

  private curve(structure: Structure): Curve {
    const curve = this.curves.get(structure) ?? this.build(structure);
    this.curves.set(structure, curve);
    return curve;
  }

  private build(structure: Structure): Curve {
    if (structure.kind === "constant") return this.constant(structure);
    if (structure.kind === "tested") {
      return structure.redundant ? remembering(this.tested(structure)) : this.curve(structure.inner);
    }
    if (structure.kind === "one-off") {
      // A phase's risk is run just after it starts, so that it is not charged to the phase before.
      const begun = (age: number): number => this.timeline.starts.findLastIndex((start) => start === 0 || start < age);
      return (age) => structure.chances[begun(age)] ?? SURE;
    }
    if (needsChain(structure)) {
      return remembering(follow(this.chain(structure), this.timelineOf(structure), this.effort));
    }
    const units = structure.units.map(({ unit, count }) => ({ curve: this.curve(unit), count }));
    const size = countOf(units);
    const cost = STEP_COST * units.length + size * Math.min(structure.need, size - structure.need);
    return remembering((age, born) => {
      this.effort.spend(cost);
      const chances = [];
      for (const { curve, count } of units) chances.push({ chance: curve(age, born), count });
      return atLeast(structure.need, chances);
    });
  }

  private constant({ rates, varying }: Constant & Structure): Curve {
    if (!varying) return (age) => fromHazard((rates[0] as number) * age);
    const over = (spans: readonly Span[]): number =>
      sum(spans.map(({ phase, hours }) => (rates[phase] as number) * hours));
    const perCycle = over(this.timeline.whole);
    return (age, born) => {
      const { lead, cycles, tail } = this.timeline.schedule(born, age);
      return fromHazard(over(lead) + cycles * perCycle + over(tail));
    };
  }

  /** A test makes the block as new, so it must come through each interval afresh. */
  private tested(structure: Tested): Curve {
    const { interval, inner } = structure;
    const curve = this.curve(inner);
    const pattern = Math.round(this.periodOf(structure) / interval);
    let sums = { born: 0, hazards: [0] };
    const hazardOfFirst = (count: number, born: number): number => {
      if (count > MOST_EVENTS) throw tooManyEvents();
      if (sums.born !== born) sums = { born, hazards: [0] };
      const { hazards } = sums;
      for (let done = hazards.length - 1; done < count; done++) {
        hazards.push((hazards[done] as number) + curve(interval, born + done * interval).hazard);
      }
      return hazards[count] as number;
    };
    return (age, time) => {
      const born = inner.varying ? time : 0;
      const sinceTest = age % interval;
      const tests = Math.round((age - sinceTest) / interval);
      const odd = tests % pattern;
      const repeats = Math.round((tests - odd) / pattern);
      const earlier = (repeats === 0 ? 0 : repeats * hazardOfFirst(pattern, born)) + hazardOfFirst(odd, born);
      return fromHazard(earlier + curve(sinceTest, born + odd * interval).hazard);
    };
  }
}
