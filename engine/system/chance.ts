/** Probabilities that keep their digits at both ends: neither is ever found by subtracting the other from 1. */
import { sum } from "../core/index.js";

export interface Chance {
  up: number;
  down: number;
  /** The cumulative hazard, -ln(up). It goes on where `up` has underflowed to 0. */
  hazard: number;
}

/** Several independent units that have the same chance. */
export interface IdenticalUnits {
  chance: Chance;
  count: number;
}

export const CANNOT_FAIL: Chance = { up: 1, down: 0, hazard: 0 };

export function fromHazard(hazard: number): Chance {
  return { up: Math.exp(-hazard), down: -Math.expm1(-hazard), hazard };
}

/** Trusts the smaller of the two. */
export function fromUpDown(up: number, down: number): Chance {
  return down < up ? { up: 1 - down, down, hazard: -Math.log1p(-down) } : { up, down: 1 - up, hazard: -Math.log(up) };
}

export function countOf(units: readonly { count: number }[]): number {
  return sum(units.map(({ count }) => count));
}

/** The chance that exactly 0, 1, ... `most` units are on `side`, and that more are. */
function tally(
  units: readonly IdenticalUnits[],
  side: "up" | "down",
  most: number,
): { exactly: Float64Array; more: number } {
  const exactly = new Float64Array(most + 1);
  exactly[0] = 1;
  let more = 0;
  for (const { chance, count } of units) {
    const hit = chance[side];
    const miss = side === "up" ? chance.down : chance.up;
    for (let copy = 0; copy < count; copy++) {
      more += (exactly[most] as number) * hit;
      for (let hits = most; hits > 0; hits--) {
        exactly[hits] = (exactly[hits] as number) * miss + (exactly[hits - 1] as number) * hit;
      }
      exactly[0] *= miss;
    }
  }
  return { exactly, more };
}

/** The chance that `need` or more of the units are up. */
export function kOutOfN(need: number, units: readonly IdenticalUnits[]): Chance {
  const spare = countOf(units) - need;
  if (spare === 0) return fromHazard(sum(units.map(({ chance, count }) => chance.hazard * count)));
  if (spare < need) {
    const { exactly, more } = tally(units, "down", spare);
    return fromUpDown(sum(exactly), more);
  }
  const { exactly, more } = tally(units, "up", need - 1);
  return fromUpDown(more, sum(exactly));
}

/** The chance that exactly `number` of the units are up. */
export function exactlyUp(number: number, units: readonly IdenticalUnits[]): number {
  const down = countOf(units) - number;
  const hits = Math.min(down, number);
  return tally(units, down < number ? "down" : "up", hits).exactly[hits] as number;
}
