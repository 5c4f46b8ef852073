/** The phases of a mission, end to end and then over again. A mission without phases has one that never ends. */
import { MOST_EVENTS } from "./limits.js";

export interface Span {
  phase: number;
  hours: number;
}

/** A stretch of time: the rest of the cycle that it starts in, whole cycles, and the start of another. */
interface Schedule {
  lead: Span[];
  cycles: number;
  tail: Span[];
}

/** The least time that both periods divide, or Infinity if there is none within reach. */
export function commonPeriod(first: number, second: number): number {
  const shorter = Math.min(first, second);
  const longer = Math.max(first, second);
  for (let multiple = 1; multiple <= MOST_EVENTS && longer < Infinity; multiple++) {
    const ratio = (multiple * longer) / shorter;
    if (Math.abs(ratio - Math.round(ratio)) <= ratio * 1e-14) return multiple * longer;
  }
  return Infinity;
}

export class Timeline {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly cycle: number;
  readonly whole: Span[];

  constructor(lengths: readonly number[]) {
    let time = 0;
    for (const hours of lengths) {
      this.starts.push(time);
      time += hours;
      this.ends.push(time);
    }
    this.cycle = time;
    this.whole = lengths.map((hours, phase) => ({ phase, hours }));
  }

  schedule(from: number, hours: number): Schedule {
    const offset = from % this.cycle;
    const lead = offset === 0 ? 0 : Math.min(hours, this.cycle - offset);
    const tail = (hours - lead) % this.cycle;
    return {
      lead: this.spans(offset, offset + lead),
      cycles: Math.round((hours - lead - tail) / this.cycle),
      tail: this.spans(0, tail),
    };
  }

  /** A phase begins just after its start, so that its one-off risk is not charged to the phase before. */
  lastPhaseBegun(time: number): number {
    return this.starts.findLastIndex((start) => start === 0 || start < time);
  }

  /** The times strictly between `from` and `to` at which a phase starts. */
  *changes(from: number, to: number): Generator<number> {
    for (let pass = Math.floor(from / this.cycle); pass * this.cycle < to; pass++) {
      for (const start of this.starts) {
        const time = pass * this.cycle + start;
        if (time > from && time < to) yield time;
      }
    }
  }

  private spans(from: number, to: number): Span[] {
    return this.starts
      .map((start, phase) => ({ phase, hours: Math.min(to, this.ends[phase] as number) - Math.max(from, start) }))
      .filter(({ hours }) => hours > 0);
  }
}
