/**
 * Runs a flat program as a chain of objects. Each step holds its registers themselves, which spares the index checks that
 * take most of the time in program.ts. The price is one chain for each user, so only prepared models have one.
 */
import { withoutFloatNoise } from "../numbers.js";
import { CALLS, OP, power } from "./program.js";

/** The operations that only a flat program has. */
export const FLAT_OP = {
  copyIfFinite: 19,
  pick: 20,
  within: 21,
  jumpUnlessLess: 22,
  jumpUnlessLessOrEqual: 23,
  jumpUnlessEqual: 24,
} as const;

export const JUMPS: readonly number[] = [
  OP.jump,
  OP.jumpIfFalse,
  FLAT_OP.jumpUnlessLess,
  FLAT_OP.jumpUnlessLessOrEqual,
  FLAT_OP.jumpUnlessEqual,
];

export class Register {
  declare value: number;

  constructor(value: number) {
    // A first value that is not whole makes V8 keep the field as a float, and update it in place.
    this.value = Number.NaN;
    this.value = value;
  }
}

/** What a `pick` or a `need` instruction reads. Either gives NaN where there is no value. */
export interface Source {
  bySymbol: Float64Array;
  read(): number;
}

export class Step {
  declare readonly operation: number;
  declare readonly target: Register;
  declare readonly a: Register;
  declare readonly b: Register;
  declare readonly source: Source;
  declare next: Step;
  declare jump: Step;

  /** The fields are only declared above: V8 checks less if they never hold undefined. */
  constructor(operation: number, target: Register, a: Register, b: Register, source: Source) {
    this.operation = operation;
    this.target = target;
    this.a = a;
    this.b = b;
    this.source = source;
    this.next = this;
    this.jump = this;
  }
}

/** The last operand of a `pick` or a `need` is a position in `sources`. */
export function link(code: readonly number[], registers: readonly Register[], sources: readonly Source[]): Step {
  const at = (index: number): Register => (registers[code[index] as number] ?? registers[0]) as Register;
  const steps = Array.from({ length: code.length / 4 }, (_, position) => {
    const index = position * 4;
    const source = (sources[code[index + 3] as number] ?? sources[0]) as Source;
    return new Step(code[index] as number, at(index + 1), at(index + 2), at(index + 3), source);
  });
  // A plain jump takes no step: whatever leads to it leads on to where it lands.
  const landing = (position: number): Step =>
    code[position * 4] === OP.jump ? landing((code[position * 4 + 1] as number) / 4) : (steps[position] as Step);
  for (const [position, step] of steps.slice(0, -1).entries()) {
    step.next = landing(position + 1);
    if (JUMPS.includes(step.operation)) step.jump = landing((code[position * 4 + 1] as number) / 4);
  }
  return landing(0);
}

/** False if the part needs a closer look. */
export function runLinked(first: Step): boolean {
  for (let step = first; ; ) {
    const a = step.a.value;
    const b = step.b.value;
    const { target } = step;
    let { next } = step;
    switch (step.operation) {
      case 1 satisfies typeof OP.need:
        target.value = step.source.read();
        if (Number.isNaN(target.value)) return false;
        break;
      case 2 satisfies typeof OP.multiply:
        target.value = a * b;
        break;
      case 3 satisfies typeof OP.divide:
        target.value = a / b;
        break;
      case 4 satisfies typeof OP.add:
        target.value = a + b;
        break;
      case 5 satisfies typeof OP.subtract:
        target.value = a - b;
        break;
      case 6 satisfies typeof OP.power:
        target.value = power(a, b);
        break;
      case 7 satisfies typeof OP.exp:
        target.value = Math.exp(a);
        break;
      case 8 satisfies typeof OP.call:
        target.value = (CALLS[b] as (x: number) => number)(a);
        break;
      case 9 satisfies typeof OP.less:
        if (Number.isNaN(a) || Number.isNaN(b)) return false;
        target.value = a < b ? 1 : 0;
        break;
      case 10 satisfies typeof OP.lessOrEqual:
        if (Number.isNaN(a) || Number.isNaN(b)) return false;
        target.value = a <= b ? 1 : 0;
        break;
      case 11 satisfies typeof OP.equal:
        if (Number.isNaN(a) || Number.isNaN(b)) return false;
        target.value = a === b ? 1 : 0;
        break;
      case 12 satisfies typeof OP.unequal:
        if (Number.isNaN(a) || Number.isNaN(b)) return false;
        target.value = a === b ? 0 : 1;
        break;
      case 13 satisfies typeof OP.copy:
        target.value = a;
        break;
      case 15 satisfies typeof OP.jumpIfFalse:
        if (Number.isNaN(a)) return false;
        if (a === 0) next = step.jump;
        break;
      case 17 satisfies typeof OP.min:
        target.value = Math.min(a, b);
        break;
      case 18 satisfies typeof OP.max:
        target.value = Math.max(a, b);
        break;
      case 19 satisfies typeof FLAT_OP.copyIfFinite:
        if (!Number.isFinite(a)) return false;
        target.value = a;
        break;
      case 20 satisfies typeof FLAT_OP.pick:
        target.value = step.source.bySymbol[a | 0] as number;
        if (Number.isNaN(target.value)) return false;
        break;
      case 21 satisfies typeof FLAT_OP.within:
        target.value = withoutFloatNoise(target.value);
        if (!(target.value >= a && target.value <= b)) return false;
        break;
      case 22 satisfies typeof FLAT_OP.jumpUnlessLess:
        if (a >= b) next = step.jump;
        else if (!(a < b)) return false;
        break;
      case 23 satisfies typeof FLAT_OP.jumpUnlessLessOrEqual:
        if (a > b) next = step.jump;
        else if (!(a <= b)) return false;
        break;
      case 24 satisfies typeof FLAT_OP.jumpUnlessEqual:
        if (a < b || a > b) next = step.jump;
        else if (a !== b) return false;
        break;
      default:
        return true;
    }
    step = next;
  }
}
