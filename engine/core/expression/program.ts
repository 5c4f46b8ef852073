/**
 * Runs a compiled expression: four integers an instruction (operation, target, two operands) over one array of numbers.
 * This needs no `eval`, and unlike a tree of closures it allocates nothing. Text is held as a symbol's number.
 */

export const OP = {
  end: 0,
  need: 1,
  multiply: 2,
  divide: 3,
  add: 4,
  subtract: 5,
  power: 6,
  exp: 7,
  call: 8,
  less: 9,
  lessOrEqual: 10,
  equal: 11,
  unequal: 12,
  copy: 13,
  jump: 14,
  jumpIfFalse: 15,
  given: 16,
  min: 17,
  max: 18,
} as const;

export const FUNCTIONS: Readonly<Record<string, (x: number) => number>> = {
  log: Math.log,
  log10: Math.log10,
  log2: Math.log2,
  sqrt: Math.sqrt,
  cbrt: Math.cbrt,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  ceil: Math.ceil,
  round: (x) => Math.sign(x) * Math.round(Math.abs(x)),
  expm1: Math.expm1,
  log1p: Math.log1p,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  atan: Math.atan,
  tanh: Math.tanh,
};
export const CALLS = Object.values(FUNCTIONS);

export interface Program {
  text: string;
  code: Int32Array;
  /** The register that holds the value after a run. */
  result: number;
}

export interface Machine {
  readonly registers: Float64Array;
  /** A name's register is current when its entry here equals `epoch`. */
  readonly knownAt: Int32Array;
  readonly statedAt: Int32Array;
  readonly epoch: number;
  /** Works out a name that is not yet known. False stops the run without a value. */
  need(register: number): boolean;
}

/** A comparison with NaN would be false and pick a branch silently, so NaN becomes the whole result. */
function undefinedResult(program: Program, registers: Float64Array): true {
  registers[program.result] = Number.NaN;
  return true;
}

/** A small whole power is by squaring, which is several times faster than `**`. */
export function power(base: number, exponent: number): number {
  if (!(exponent >= 2 && exponent <= 20 && exponent === (exponent | 0))) return base ** exponent;
  let result = 1;
  for (let left = exponent | 0, square = base; left > 0; left >>= 1, square *= square) if (left & 1) result *= square;
  return result;
}

export function run(program: Program, machine: Machine): boolean {
  const { code } = program;
  const { registers: r, knownAt, epoch } = machine;
  for (let next = 0; ; next += 4) {
    const target = code[next + 1] as number;
    const a = r[code[next + 2] as number] as number;
    const b = r[code[next + 3] as number] as number;
    // Literal cases let V8 build a jump table.
    switch (code[next]) {
      case 1 satisfies typeof OP.need:
        if (knownAt[target] !== epoch && !machine.need(target)) return false;
        break;
      case 2 satisfies typeof OP.multiply:
        r[target] = a * b;
        break;
      case 3 satisfies typeof OP.divide:
        r[target] = a / b;
        break;
      case 4 satisfies typeof OP.add:
        r[target] = a + b;
        break;
      case 5 satisfies typeof OP.subtract:
        r[target] = a - b;
        break;
      case 6 satisfies typeof OP.power:
        r[target] = power(a, b);
        break;
      case 7 satisfies typeof OP.exp:
        r[target] = Math.exp(a);
        break;
      case 8 satisfies typeof OP.call:
        r[target] = (CALLS[b] as (x: number) => number)(a);
        break;
      case 9 satisfies typeof OP.less:
        if (Number.isNaN(a) || Number.isNaN(b)) return undefinedResult(program, r);
        r[target] = a < b ? 1 : 0;
        break;
      case 10 satisfies typeof OP.lessOrEqual:
        if (Number.isNaN(a) || Number.isNaN(b)) return undefinedResult(program, r);
        r[target] = a <= b ? 1 : 0;
        break;
      case 11 satisfies typeof OP.equal:
        if (Number.isNaN(a) || Number.isNaN(b)) return undefinedResult(program, r);
        r[target] = a === b ? 1 : 0;
        break;
      case 12 satisfies typeof OP.unequal:
        if (Number.isNaN(a) || Number.isNaN(b)) return undefinedResult(program, r);
        r[target] = a === b ? 0 : 1;
        break;
      case 13 satisfies typeof OP.copy:
        r[target] = a;
        break;
      case 14 satisfies typeof OP.jump:
        next = target - 4;
        break;
      case 15 satisfies typeof OP.jumpIfFalse:
        if (Number.isNaN(a)) return undefinedResult(program, r);
        if (a === 0) next = target - 4;
        break;
      case 16 satisfies typeof OP.given:
        r[target] = machine.statedAt[code[next + 2] as number] === epoch ? 1 : 0;
        break;
      case 17 satisfies typeof OP.min:
        r[target] = Math.min(a, b);
        break;
      case 18 satisfies typeof OP.max:
        r[target] = Math.max(a, b);
        break;
      default:
        return true;
    }
  }
}
