/**
 * Flattens a model into one program for parts that state a given set of inputs, so that which rule, default or check applies
 * is decided once. The program covers only the plain road: where a part needs a refusal, a warning, an assumption or another
 * model, it gives up, and an Evaluation takes over.
 */
import { FLAT_OP } from "../expression/linked.js";
import { type Machine, OP, run } from "../expression/program.js";
import { tighten } from "../expression/tighten.js";
import type { Lookup } from "../table/lookup.js";
import type { Case, Check, Definition, Model, Node, TableRead, Term } from "./types.js";

const LONGEST_CODE = 8000;
const DEEPEST_INLINING = 30;
const MOST_STEPS = 20_000;

export interface FlatProgram {
  code: number[];
  registers: number[];
  /** These must be finite after a run, or its result is void. */
  unchecked: number[];
  /** By the last operand of a `pick` or a `need`. The first is none: reading it gives up. */
  reads: (Lookup | undefined)[];
}

class Flattener {
  readonly code: number[] = [];
  readonly registers: number[];
  readonly reads: FlatProgram["reads"] = [undefined];
  private readonly model: Model;
  private readonly stated: ReadonlySet<Node>;
  /** The nodes that every way to this point has worked out. */
  private known: Set<Node>;
  /** The registers whose values depend on the part. */
  private readonly varying = new Set<number>();
  /** Inside a check: the jumps that pass over it because an input is unknown. */
  private skips: number[] | undefined;
  private depth = 0;
  private steps = 0;

  constructor(model: Model, stated: ReadonlySet<Node>) {
    this.model = model;
    this.stated = stated;
    this.known = new Set(stated);
    this.registers = [...model.registers];
    for (const node of model.byRegister) if (node !== undefined) this.varying.add(node.register);
  }

  private emit(operation: number, target = 0, a = 0, b = 0): number {
    return this.code.push(operation, target, a, b) - 3;
  }

  private constant(value: number): number {
    return this.registers.push(value) - 1;
  }

  /** Like every step below, it returns whether the program can run on past it. */
  private giveUp(): false {
    this.emit(OP.need);
    return false;
  }

  private unknown(): false {
    if (this.skips === undefined) return this.giveUp();
    this.skips.push(this.emit(OP.jump));
    return false;
  }

  private branch(condition: number, whenTrue: () => boolean, whenFalse: () => boolean): boolean {
    if (!this.varying.has(condition)) {
      if (Number.isNaN(this.registers[condition])) return this.giveUp();
      return this.registers[condition] === 0 ? whenFalse() : whenTrue();
    }
    const before = new Set(this.known);
    const toFalse = this.emit(OP.jumpIfFalse, 0, condition);
    const toEnd = whenTrue() ? this.emit(OP.jump) : undefined;
    const afterTrue = this.known;
    this.known = before;
    this.code[toFalse] = this.code.length;
    const goesOn = whenFalse();
    if (toEnd === undefined) return goesOn;
    this.code[toEnd] = this.code.length;
    this.known = goesOn ? new Set([...afterTrue].filter((node) => this.known.has(node))) : afterTrue;
    return true;
  }

  /** Copies one instruction, or works it out now if its operands are the same for every part. */
  private instruction(operation: number, target: number, a: number, b: number): boolean {
    if (operation === OP.need) return this.node(this.model.byRegister[target] as Node);
    if (operation === OP.given) this.registers[target] = Number(this.stated.has(this.model.byRegister[a] as Node));
    else if ([target, a, b].some((register) => this.varying.has(register))) {
      this.varying.add(target);
      this.emit(operation, target, a, b);
    } else {
      const registers = Float64Array.of(0, this.registers[a] as number, this.registers[b] as number);
      run({ text: "", code: Int32Array.of(operation, 0, 1, 2, OP.end, 0, 0, 0), result: 0 }, { registers } as Machine);
      if (Number.isNaN(registers[0])) return this.giveUp();
      this.registers[target] = registers[0] as number;
    }
    return true;
  }

  private span(code: Int32Array, start: number, end: number): boolean {
    for (let next = start; next < end; next += 4) {
      if (++this.steps > MOST_STEPS) return this.giveUp();
      const [operation = 0, target = 0, a = 0, b = 0] = code.subarray(next, next + 4);
      if (operation !== OP.jumpIfFalse) {
        if (!this.instruction(operation, target, a, b)) return false;
        continue;
      }
      // The true side ends with a copy to the result and a jump over the false side.
      const [from, after] = [next + 4, code[target - 3] as number];
      if (this.varying.has(a)) this.varying.add(code[target - 7] as number);
      const whenTrue = (): boolean => this.span(code, from, target - 4);
      if (!this.branch(a, whenTrue, () => this.span(code, target, after))) return false;
      next = after - 4;
    }
    return true;
  }

  private term({ code }: Term): boolean {
    return this.span(code, 0, code.length - 4);
  }

  /** A term whose value must be finite. A comparison's always is. */
  private finiteTerm(term: Term): boolean {
    if (!this.term(term)) return false;
    if (!this.varying.has(term.result)) return Number.isFinite(this.registers[term.result]) || this.giveUp();
    if (term.node === undefined && !term.isTruth) this.emit(FLAT_OP.copyIfFinite, term.result, term.result);
    return true;
  }

  private when(condition: Term | undefined, whenTrue: () => boolean, whenFalse: () => boolean): boolean {
    if (condition === undefined) return whenTrue();
    return this.finiteTerm(condition) && this.branch(condition.result, whenTrue, whenFalse);
  }

  private firstOf(
    cases: readonly Case[],
    take: (definition: Definition) => boolean,
    otherwise: () => boolean,
    index = 0,
  ): boolean {
    const first = cases[index];
    if (first === undefined) return otherwise();
    if (index > DEEPEST_INLINING) return this.giveUp();
    return this.when(
      first.when,
      () => take(first.definition),
      () => this.firstOf(cases, take, otherwise, index + 1),
    );
  }

  private read({ lookup, keys, interpolation }: TableRead, target: number): boolean {
    if (interpolation !== undefined) return this.giveUp();
    if (!keys.every((key) => this.finiteTerm(key))) return false;
    const [axis, other] = lookup.axes;
    const isPicked = axis?.type === "text" && other === undefined;
    this.emit(isPicked ? FLAT_OP.pick : OP.need, target, axis?.register, this.reads.push(lookup) - 1);
    return true;
  }

  private definition({ formula, read, cases }: Definition, target: number): boolean {
    if (read !== undefined) return this.read(read, target);
    if (cases !== undefined)
      return this.firstOf(
        cases,
        (definition) => this.definition(definition, target),
        () => this.giveUp(),
      );
    if (formula === undefined) return this.giveUp();
    if (!this.term(formula)) return false;
    this.emit(FLAT_OP.copyIfFinite, target, formula.result);
    return true;
  }

  private derived(node: Node): boolean {
    const take = (definition: Definition): boolean => {
      if (definition.spec.assumption !== undefined) return this.unknown();
      if (node.type !== "number" || node.choices !== undefined || node.spec.integer) return this.giveUp();
      if (!this.definition(definition, node.register)) return false;
      this.emit(FLAT_OP.within, node.register, this.constant(node.quietLow), this.constant(node.quietHigh));
      return true;
    };
    const rules = node.rules.filter(({ given }) => given.every((other) => this.stated.has(other)));
    return this.firstOf(rules, take, () => this.unknown());
  }

  node(node: Node): boolean {
    if (this.known.has(node)) return true;
    if (this.depth >= DEEPEST_INLINING || this.code.length > LONGEST_CODE) return this.giveUp();
    this.depth++;
    const goesOn = node.definition === undefined ? this.derived(node) : this.definition(node.definition, node.register);
    this.depth--;
    this.known.add(node);
    return goesOn;
  }

  check({ when, require }: Check): void {
    const [before, start, skips] = [new Set(this.known), this.code.length, [] as number[]];
    const [pass, fail] = [(): boolean => true, (): boolean => this.giveUp()];
    this.skips = skips;
    this.when(when, require === undefined ? fail : () => this.when(require, pass, fail), pass);
    // A check that is passed over at its first step need not be there.
    if (this.code[start] === OP.jump) this.code.length = start;
    else for (const skip of skips) this.code[skip] = this.code.length;
    this.known = before;
  }
}

export function flatten(model: Model, rate: Node, stated: ReadonlySet<Node>): FlatProgram {
  const flattener = new Flattener(model, stated);
  if (flattener.node(rate)) for (const check of [...model.limits, ...model.warnings]) flattener.check(check);
  const { code, registers, reads } = flattener;
  return { ...tighten([...code, OP.end, 0, 0, 0]), registers, reads };
}
