/** A tree to steps: checks names and types, and expands the pack's own functions in place. */
import { PifactorError } from "../errors.js";
import { Register, type Symbols } from "../evaluator/registers.js";
import { type Action, act, type CompiledVariable, Operation, type Step, step } from "../evaluator/steps.js";
import { advise, quote } from "../suggest.js";
import type { Tree } from "./parse.js";

export interface PackFunction {
  parameters: readonly string[];
  tree: Tree;
}

/** What an expression can see. */
export interface Scope {
  symbols: Symbols;
  /** Throws for an unknown name. */
  node(name: string): CompiledVariable;
  defines(name: string): boolean;
  functions: ReadonlyMap<string, PackFunction>;
}

/** A compiled tree. Steps are linked from the last to the first, so each method is told what follows. */
export interface Code {
  register: Register;
  isText: boolean;
  /** The steps that leave the value in `register`. */
  link(next: Step): Step;
  /** Only for a condition: the steps that choose a way by it. */
  branch?(ifTrue: Step, ifFalse: Step): Step;
}

const MOST_STEPS = 5000;
const DEEPEST_CALLS = 8;

const ARITHMETIC: Record<string, Operation> = {
  "+": Operation.Add,
  "-": Operation.Subtract,
  "*": Operation.Multiply,
  "/": Operation.Divide,
  "^": Operation.Power,
};

const { log, log10, log2, sqrt, cbrt, abs, sign, floor, ceil, expm1, log1p, sin, cos, tan, atan, tanh } = Math;
const round = (x: number): number => sign(x) * Math.round(abs(x));
const FUNCTIONS = new Map(
  Object.entries({
    log,
    log10,
    log2,
    sqrt,
    cbrt,
    abs,
    sign,
    floor,
    ceil,
    round,
    expm1,
    log1p,
    sin,
    cos,
    tan,
    atan,
    tanh,
  }),
);
const BUILT_IN = [...FUNCTIONS.keys(), "exp", "pow", "min", "max", "given", "equalText"];

const operator = (name: string, ...args: Tree[]): Tree => ({ kind: "operator", name, args });
const literal = (value: number): Tree => ({ kind: "number", value });
const inRegister = (register: Register, isText = false): Code => ({ register, isText, link: (next) => next });
const linkAll = (codes: readonly Code[], last: Step): Step => codes.reduceRight((next, code) => code.link(next), last);

export class ExpressionCompiler {
  /** The arguments of each pack function that is being expanded, innermost last. */
  private readonly frames: Map<string, Register>[] = [];
  steps = 0;

  constructor(
    private readonly scope: Scope,
    private readonly text: string,
    private readonly refuseNotFinite: Action,
  ) {}

  compile(tree: Tree): Code {
    if (++this.steps > MOST_STEPS) this.refuse(`there are over ${MOST_STEPS} steps. Split it into factors.`);
    if (tree.kind === "number") return inRegister(new Register(tree.value));
    if (tree.kind === "text") return inRegister(new Register(this.scope.symbols.add(tree.value)), true);
    if (tree.kind === "name") return this.name(tree.name);
    if (tree.kind === "call") return this.call(tree.name, tree.args);
    return this.operator(tree.name, tree.args as [Tree, Tree, Tree]);
  }

  /** Any number but 0 counts as true. */
  branch(code: Code, ifTrue: Step, ifFalse: Step): Step {
    if (code.branch !== undefined) return code.branch(ifTrue, ifFalse);
    const fields = { a: code.register, b: new Register(0), otherwise: ifTrue, action: this.refuseNotFinite };
    return code.link(step(Operation.Equal, ifFalse, fields));
  }

  private refuse(cause: string, code = "bad-expression"): never {
    throw new PifactorError(code, `In ${quote(this.text)}, ${cause}`, { expression: this.text });
  }

  private number(tree: Tree): Code {
    const code = this.compile(tree);
    if (code.isText) this.refuse("text stands where a number is needed. Text can only be compared with == or !=.");
    return code;
  }

  private name(name: string): Code {
    const frame = this.frames.at(-1);
    const argument = frame?.get(name);
    if (argument !== undefined) return inRegister(argument);
    if (name === "pi" && (frame !== undefined || !this.scope.defines(name))) return this.compile(literal(Math.PI));
    if (frame !== undefined) this.refuse(`a function reads ${quote(name)}, which is no parameter.`, "unknown-name");
    const variable = this.scope.node(name);
    const { register, type } = variable;
    const link = (next: Step): Step => step(Operation.Need, next, { variable });
    return { register, isText: type === "text", link };
  }

  private arithmetic(operation: Operation, a: Code, b: Code = inRegister(new Register())): Code {
    const target = new Register();
    const fields = { target, a: a.register, b: b.register };
    return { register: target, isText: false, link: (next) => linkAll([a, b], step(operation, next, fields)) };
  }

  private condition(branch: (ifTrue: Step, ifFalse: Step) => Step): Code {
    const target = new Register();
    const set = (value: number, next: Step): Step => step(Operation.Copy, next, { target, a: new Register(value) });
    return { register: target, isText: false, branch, link: (next) => branch(set(1, next), set(0, next)) };
  }

  private not(code: Code): Code {
    return this.condition((ifTrue, ifFalse) => this.branch(code, ifFalse, ifTrue));
  }

  private comparison(operation: Operation, a: Code, b: Code): Code {
    return this.condition((ifTrue, otherwise) => {
      const fields = { a: a.register, b: b.register, otherwise, action: this.refuseNotFinite };
      return linkAll([a, b], step(operation, ifTrue, fields));
    });
  }

  private operator(name: string, [first, second, third]: [Tree, Tree, Tree]): Code {
    if (name === "?") return this.choice(this.number(first), this.compile(second), this.compile(third));
    if (name === "==" || name === "!=") {
      const a = this.compile(first);
      const b = this.compile(second);
      if (a.isText !== b.isText) this.refuse("text is compared with a number.");
      const isEqual = this.comparison(Operation.Equal, a, b);
      return name === "==" ? isEqual : this.not(isEqual);
    }
    if (name === "not") return this.not(this.truth(first));
    if (second === undefined) {
      const factor = name === "-" ? -1 : 1;
      return this.compile(
        first.kind === "number" ? literal(factor * first.value) : operator("*", literal(factor), first),
      );
    }
    const a = this.number(first);
    const b = name === "and" || name === "or" ? this.truth(second) : this.number(second);
    if (name === "and") return this.condition((yes, no) => this.branch(a, this.branch(b, yes, no), no));
    if (name === "or") return this.condition((yes, no) => this.branch(a, yes, this.branch(b, yes, no)));
    if (name === "<") return this.comparison(Operation.Less, a, b);
    if (name === "<=") return this.comparison(Operation.LessOrEqual, a, b);
    if (name === ">") return this.not(this.comparison(Operation.LessOrEqual, a, b));
    if (name === ">=") return this.not(this.comparison(Operation.Less, a, b));
    return this.arithmetic(ARITHMETIC[name] as Operation, a, b);
  }

  private truth(tree: Tree): Code {
    const code = this.compile(tree);
    return code.isText ? this.refuse("text is compared with a number.") : code;
  }

  private choice(condition: Code, ifTrue: Code, ifFalse: Code): Code {
    if (ifTrue.isText !== ifFalse.isText) this.refuse("one side of ?: is text and the other a number.");
    const target = new Register();
    const take = (code: Code, next: Step): Step => code.link(step(Operation.Copy, next, { target, a: code.register }));
    const link = (next: Step): Step => this.branch(condition, take(ifTrue, next), take(ifFalse, next));
    return { register: target, isText: ifTrue.isText, link };
  }

  private call(name: string, args: Tree[]): Code {
    const own = this.scope.functions.get(name);
    if (own === undefined && !BUILT_IN.includes(name)) {
      const known = [...this.scope.functions.keys(), ...BUILT_IN];
      this.refuse(`there is no function ${quote(name)}. ${advise(name, known)}`, "unknown-name");
    }
    if (own === undefined && (name === "min" || name === "max") && args.length > 0) return this.apply(Math[name], args);
    const count = own?.parameters.length ?? (name === "pow" || name === "equalText" ? 2 : 1);
    if (args.length !== count) this.refuse(`${name} takes ${count} argument${count === 1 ? "" : "s"}.`);
    if (own !== undefined) return this.expand(own, args);
    if (name === "pow" || name === "equalText") return this.compile(operator(name === "pow" ? "^" : "==", ...args));
    const first = args[0] as Tree;
    if (name === "exp") return this.arithmetic(Operation.Exp, this.number(first));
    if (name !== "given") return this.apply(FUNCTIONS.get(name) as (x: number) => number, args);
    if (first.kind !== "name" && first.kind !== "text") this.refuse("given takes the name of an input.");
    const variable = this.scope.node(first.kind === "name" ? first.name : first.value);
    return this.condition((ifTrue, otherwise) => step(Operation.Given, ifTrue, { variable, otherwise }));
  }

  private apply(calculate: (...values: number[]) => number, args: Tree[]): Code {
    const operands = args.map((arg) => this.number(arg));
    const target = new Register();
    const action: Action = () => {
      target.value = calculate(...operands.map(({ register }) => register.value));
    };
    return { register: target, isText: false, link: (next) => linkAll(operands, act(action, next)) };
  }

  private expand({ parameters, tree }: PackFunction, args: Tree[]): Code {
    if (this.frames.length >= DEEPEST_CALLS) {
      this.refuse(`functions call each other more than ${DEEPEST_CALLS} deep, or in a circle.`, "cycle");
    }
    const operands = args.map((arg) => this.number(arg));
    this.frames.push(new Map(operands.map(({ register }, index) => [parameters[index] as string, register])));
    const body = this.compile(tree);
    this.frames.pop();
    return { register: body.register, isText: body.isText, link: (next) => linkAll([...operands, body], next) };
  }
}
