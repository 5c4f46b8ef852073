/** The phases of a mission, end to end and then over again. A mission without phases has one that never ends. */
import { PifactorError } from "../../core/index.js";

/** How many tests and phase changes are walked through one by one. */
export const MOST_EVENTS = 200_000;

export interface Span {
  phase: number;
  hours: number;
}

/** A stretch of time: the rest of the cycle that it starts in, whole cycles, and the start of another. */
export interface Schedule {
  lead: Span[];
  cycles: number;
  tail: Span[];
}

export function tooManyEvents(): PifactorError {
  return new PifactorError(
    "unsolvable",
    `The proof tests and phases make a pattern of more than ${MOST_EVENTS} events before it repeats. Choose intervals that divide one another.`,
  );
}

/** The least time that both periods divide, or Infinity if there is none within reach. */
export function commonPeriod(first: number, second: number): number {
  const [shorter, longer] = first < second ? [first, second] : [second, first];
  for (let multiple = 1; multiple <= MOST_EVENTS && longer < Number.POSITIVE_INFINITY; multiple++) {
    const ratio = (multiple * longer) / shorter;
    if (Math.abs(ratio - Math.round(ratio)) <= ratio * 1e-14) return multiple * longer;
  }
  return Number.POSITIVE_INFINITY;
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
    const spans: Span[] = [];
    this.starts.forEach((start, phase) => {
      const hours = Math.min(to, this.ends[phase] as number) - Math.max(from, start);
      if (hours > 0) spans.push({ phase, hours });
    });
    return spans;
  }
}
