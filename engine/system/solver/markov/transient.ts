/**
 * Where a chain is after a time. The exponential of its matrix is a short series of positive terms, squared again
 * and again with every row scaled back to 1. Nothing is subtracted, so a probability of 1e-25 keeps its digits,
 * equal rates are no special case, and repair may be any number of times faster than failure.
 */
import { sum } from "../../../core/index.js";
import type { WorkLimit } from "../limits.js";
import type { Chain } from "./chain.js";

/** What making a vector costs, in multiplications. */
const OVERHEAD = 200;
const NEGLIGIBLE = 1e-18;

export type Vector = Float64Array;
export type Advance = (vector: Vector, amount: number) => Vector;

function times(vector: Vector, matrix: readonly Vector[], work: WorkLimit): Vector {
  const size = vector.length;
  work.spend(size * size + OVERHEAD);
  const product = new Float64Array(size);
  for (let from = 0; from < size; from++) {
    const weight = vector[from] as number;
    if (weight === 0) continue;
    const row = matrix[from] as Vector;
    for (let to = 0; to < size; to++) product[to] = (product[to] as number) + weight * (row[to] as number);
  }
  return product;
}

/** Scales a new vector, in place. */
function normalised(vector: Vector): Vector {
  const total = sum(vector);
  for (let state = 0; state < vector.length; state++) vector[state] = (vector[state] as number) / total;
  return vector;
}

/** Applies `once` a whole number of times. */
export function repeated(size: number, once: (vector: Vector) => Vector, work: WorkLimit): Advance {
  const powers: Vector[][] = [];
  const certain = (state: number): Vector => new Float64Array(size).fill(1, state, state + 1);
  const nextPower = (): Vector[] => {
    const last = powers.at(-1);
    return (
      last?.map((row) => times(row, last, work)) ?? Array.from({ length: size }, (_, state) => once(certain(state)))
    );
  };
  // Squaring costs as much as `size` products with a vector, so it waits until that many have stood in for it.
  let standIns = 0;
  return (start, count) => {
    let vector = start;
    for (let level = 0, left = count; left >= 1; level++, left = Math.floor(left / 2)) {
      if (level > 0 && level === powers.length && standIns + 2 * left < size) {
        standIns += 2 * left;
        for (let done = 0; done < 2 * left; done++) vector = times(vector, powers[level - 1] as Vector[], work);
        break;
      }
      if (level === powers.length) {
        powers.push(nextPower().map(normalised));
        standIns = 0;
      }
      if (left % 2 === 1) vector = times(vector, powers[level] as Vector[], work);
    }
    return vector;
  };
}

/** Advances by hours, at the rates of one phase. */
export function inPhase(chain: Chain, phase: number, work: WorkLimit): Advance {
  const transitions = chain.transitions.flatMap((each, from) =>
    each.map(({ to, rates }) => ({ from, to, rate: rates[phase] as number })),
  );
  const leaving = chain.transitions.map((each) => sum(each.map(({ rates }) => rates[phase] as number)));
  const pace = 2 * Math.max(...leaving);
  if (pace < 1e-300) return (vector) => vector;
  const staying = leaving.map((rate) => pace - rate);

  /** Uniformization, for hours up to 1 / pace. The factor exp(-pace x hours) is left to the scaling. */
  const briefly: Advance = (start, hours) => {
    if (hours === 0) return start;
    const total = start.slice();
    let term = start.slice();
    let next = new Float64Array(start.length);
    for (let order = 1, matters = true; matters; order++) {
      work.spend(4 * (transitions.length + start.length) + OVERHEAD / 2);
      const share = hours / order;
      for (let state = 0; state < next.length; state++) {
        next[state] = (term[state] as number) * ((staying[state] as number) * share);
      }
      for (const { from, to, rate } of transitions)
        next[to] = (next[to] as number) + (term[from] as number) * (rate * share);
      matters = false;
      for (let state = 0; state < next.length; state++) {
        total[state] = (total[state] as number) + (next[state] as number);
        matters ||= (next[state] as number) > (total[state] as number) * NEGLIGIBLE;
      }
      [term, next] = [next, term];
    }
    return normalised(total);
  };

  const step = 2 ** Math.floor(-Math.log2(pace));
  const steps = repeated(leaving.length, (vector) => briefly(vector, step), work);
  return (vector, hours) => steps(briefly(vector, hours % step), Math.floor(hours / step));
}
