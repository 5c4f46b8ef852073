/**
 * The evaluator. A model is compiled to steps, each of which points to the next. That needs no `eval`, and allocates nothing.
 * A variable's steps run when its value is first needed, so no input is asked for in vain.
 */
import { PifactorError } from "../errors.js";
import type { Evaluation } from "./evaluation.js";
import { Register } from "./registers.js";
import { type Stated, Variable } from "./variable.js";

const LONGEST_CHAIN = 150;

export enum Operation {
  End,
  /** Goes on once `variable` is known. If it is not stated, its steps run, up to their `Return`. */
  Need,
  Return,
  /** These leave their result in `target`. `Store` copies a result, which must be finite. */
  Multiply,
  Divide,
  Add,
  Subtract,
  Power,
  Exp,
  Copy,
  Store,
  /** Takes the one of `values` that `a` numbers. */
  Pick,
  /** These go on to `next` if they hold, or else to `otherwise`. */
  Less,
  LessOrEqual,
  Equal,
  Given,
  /** From here on, a value that cannot be had leads to `otherwise`, and does not end the run. */
  Try,
  /** Whatever else is to be done. */
  Act,
}

/** False ends the run without a value, where that could only be assumed and nothing may be. */
export type Action = () => unknown;

export interface Step {
  operation: Operation;
  target: Register;
  a: Register;
  b: Register;
  next: Step;
  otherwise: Step;
  variable: CompiledVariable;
  values: Float64Array;
  /** For a store, a pick or a comparison, this deals with a number that it cannot take. */
  action: Action;
}

const UNUSED = new Register();

/** Every step has all the fields, which lets V8 read them quickly. */
export function step(operation: Operation, next: Step | undefined, fields: Partial<Step> = {}): Step {
  const { target = UNUSED, a = UNUSED, b = UNUSED, otherwise, variable, values, action } = fields;
  return { operation, target, a, b, next, otherwise, variable, values, action } as Step;
}

export const END = step(Operation.End, undefined);

export function act(action: Action, next: Step = END): Step {
  return step(Operation.Act, next, { action });
}

export class CompiledVariable extends Variable {
  /** They leave its value in its register, and end with `lastStep`. */
  steps = END;
  readonly lastStep = step(Operation.Return, END, { variable: this });
  returnTo = END;
  /** Running these makes it known. */
  readonly need = step(Operation.Need, END, { variable: this });
}

/** A small whole power is by squaring, which is several times faster than `**`. */
function power(base: number, exponent: number): number {
  if (!(exponent >= 2 && exponent <= 20 && Number.isInteger(exponent))) return base ** exponent;
  let result = 1;
  let square = base;
  for (let bits = exponent | 0; bits > 0; bits >>= 1) {
    if (bits & 1) result *= square;
    square *= square;
  }
  return result;
}

function chainTooLong({ name }: Variable): PifactorError {
  const message = `${name} is derived from itself, or through more than ${LONGEST_CHAIN} steps. State it, or one of the inputs that it is derived from.`;
  return new PifactorError("cycle", message, { column: name });
}

function acceptStated(variable: Variable, stated: Stated, evaluation: Evaluation): boolean {
  const value = typeof stated === "function" ? stated(evaluation.mayAssume) : stated;
  if (value !== undefined) variable.accept(value);
  return value !== undefined;
}

/** False if a value could only be assumed, and nothing may be. */
export function run(first: Step, evaluation: Evaluation): boolean {
  const { startedAt } = evaluation;
  const reportsCells = evaluation.request.onCell !== undefined;
  let waiting = 0;
  let ifUnknown: Step | undefined;
  for (let step = first; ; ) {
    let next: Step | undefined = step.next;
    switch (step.operation) {
      case Operation.End:
        return true;
      case Operation.Need: {
        const { variable } = step;
        if (variable.knownAt > startedAt) break;
        if (variable.statedAt !== startedAt) {
          if (++waiting > LONGEST_CHAIN) throw chainTooLong(variable);
          variable.returnTo = next;
          next = variable.steps;
        } else if (variable.stated === undefined || acceptStated(variable, variable.stated, evaluation)) {
          variable.knownAt = ++evaluation.clock;
          if (variable.kind === "input") evaluation.unread--;
        } else next = ifUnknown;
        break;
      }
      case Operation.Return:
        waiting--;
        step.variable.knownAt = ++evaluation.clock;
        next = step.variable.returnTo;
        break;
      case Operation.Multiply:
        step.target.value = step.a.value * step.b.value;
        break;
      case Operation.Divide:
        step.target.value = step.a.value / step.b.value;
        break;
      case Operation.Add:
        step.target.value = step.a.value + step.b.value;
        break;
      case Operation.Subtract:
        step.target.value = step.a.value - step.b.value;
        break;
      case Operation.Power:
        step.target.value = power(step.a.value, step.b.value);
        break;
      case Operation.Exp:
        step.target.value = Math.exp(step.a.value);
        break;
      case Operation.Copy:
        step.target.value = step.a.value;
        break;
      case Operation.Store:
        if (!Number.isFinite(step.a.value)) step.action();
        step.target.value = step.a.value;
        break;
      case Operation.Pick:
        step.target.value = step.values[step.a.value | 0] ?? Number.NaN;
        if (Number.isNaN(step.target.value) || reportsCells) step.action();
        break;
      // A comparison with NaN would be false and pick a branch silently, so it is refused.
      case Operation.Less:
        if (step.a.value >= step.b.value) next = step.otherwise;
        else if (!(step.a.value < step.b.value)) step.action();
        break;
      case Operation.LessOrEqual:
        if (step.a.value > step.b.value) next = step.otherwise;
        else if (!(step.a.value <= step.b.value)) step.action();
        break;
      case Operation.Equal:
        if (step.a.value === step.b.value) break;
        if (Number.isNaN(step.a.value) || Number.isNaN(step.b.value)) step.action();
        next = step.otherwise;
        break;
      case Operation.Given:
        if (step.variable.statedAt !== startedAt) next = step.otherwise;
        break;
      case Operation.Try:
        ifUnknown = step.otherwise;
        waiting = 0;
        break;
      case Operation.Act:
        if (step.action() === false) next = ifUnknown;
        break;
    }
    if (next === undefined) return false;
    step = next;
  }
}
