/** A tree to a program: checks names and types, and expands the pack's own functions in place. */
import { PifactorError } from "../errors.js";
import { advise, quote } from "../suggest.js";
import type { Tree } from "./parse.js";
import { FUNCTIONS, OP, type Program } from "./program.js";

export interface Operand {
  register: number;
  isText: boolean;
}

export interface PackFunction {
  parameters: readonly string[];
  tree: Tree;
}

/** What an expression can see, and where its registers come from. */
export interface Scope {
  /** A new register that starts with this value. */
  allocate(value?: number): number;
  symbol(text: string): number;
  /** Throws for an unknown name. */
  name(name: string): Operand;
  defines(name: string): boolean;
  input(name: string): number;
  functions: ReadonlyMap<string, PackFunction>;
}

export interface Expression extends Program {
  isText: boolean;
  /** Its value is 0 or 1. */
  isTruth: boolean;
}

const MOST_STEPS = 5000;
const DEEPEST_CALLS = 8;
const BINARY = new Map<string, number>([
  ...Object.entries({ "+": OP.add, "-": OP.subtract, "*": OP.multiply, "/": OP.divide, "^": OP.power }),
  ...Object.entries({ "<": OP.less, "<=": OP.lessOrEqual }),
]);
const BUILT_IN = [...Object.keys(FUNCTIONS), "exp", "pow", "min", "max", "given", "equalText"];

const operator = (name: string, ...args: Tree[]): Tree => ({ kind: "operator", name, args });
const literal = (value: number): Tree => ({ kind: "number", value });
const isTruth = (tree: Tree): boolean => tree.kind === "operator" && /^(?:[<>=!]|and|or|not)/.test(tree.name);
const truthOf = (tree: Tree): Tree => (isTruth(tree) ? tree : operator("!=", tree, literal(0)));

class Assembler {
  readonly code: number[] = [];
  private readonly scope: Scope;
  private readonly text: string;
  /** The arguments of each pack function that is being expanded, innermost last. */
  private readonly frames: Map<string, number>[] = [];
  private steps = 0;

  constructor(scope: Scope, text: string) {
    this.scope = scope;
    this.text = text;
  }

  private refuse(cause: string, code = "bad-expression"): never {
    throw new PifactorError(code, `In ${quote(this.text)}, ${cause}`, { expression: this.text });
  }

  private emit(operation: number, a: number, b = 0): Operand {
    const register = this.scope.allocate();
    this.code.push(operation, register, a, b);
    return { register, isText: false };
  }

  private number(tree: Tree): number {
    const { register, isText } = this.value(tree);
    if (isText) this.refuse("text stands where a number is needed. Text can only be compared with == or !=.");
    return register;
  }

  value(tree: Tree): Operand {
    if (++this.steps > MOST_STEPS) this.refuse(`there are over ${MOST_STEPS} steps. Split it into factors.`);
    switch (tree.kind) {
      case "number":
        return { register: this.scope.allocate(tree.value), isText: false };
      case "text":
        return { register: this.scope.allocate(this.scope.symbol(tree.value)), isText: true };
      case "name":
        return this.name(tree.name);
      case "call":
        return this.call(tree.name, tree.args);
      default:
        return this.operator(tree.name, tree.args as [Tree, Tree, Tree]);
    }
  }

  private name(name: string): Operand {
    const frame = this.frames.at(-1);
    const argument = frame?.get(name);
    if (argument !== undefined) return { register: argument, isText: false };
    if (name === "pi" && (frame !== undefined || !this.scope.defines(name))) return this.value(literal(Math.PI));
    if (frame !== undefined) this.refuse(`a function reads ${quote(name)}, which is no parameter.`, "unknown-name");
    const operand = this.scope.name(name);
    this.code.push(OP.need, operand.register, 0, 0);
    return operand;
  }

  private operator(name: string, args: [Tree, Tree, Tree]): Operand {
    const [a, b, c] = args;
    if (name === "?") return this.choose(a, b, c);
    if (name === "and") return this.choose(a, truthOf(b), literal(0));
    if (name === "or") return this.choose(a, literal(1), truthOf(b));
    if (name === "not") return this.value(operator("==", a, literal(0)));
    if (b === undefined) {
      const sign = name === "-" ? -1 : 1;
      return this.value(a.kind === "number" ? literal(sign * a.value) : operator("*", literal(sign), a));
    }
    if (name === "==" || name === "!=") {
      const [left, right] = [this.value(a), this.value(b)];
      if (left.isText !== right.isText) this.refuse("text is compared with a number.");
      return this.emit(name === "==" ? OP.equal : OP.unequal, left.register, right.register);
    }
    const [left, right] = [this.number(a), this.number(b)];
    if (name.startsWith(">")) return this.emit(BINARY.get(name.replace(">", "<")) as number, right, left);
    return this.emit(BINARY.get(name) as number, left, right);
  }

  private choose(condition: Tree, whenTrue: Tree, whenFalse: Tree): Operand {
    const { code } = this;
    const register = this.scope.allocate();
    const skipTrue = code.push(OP.jumpIfFalse, 0, this.number(condition), 0) - 3;
    const first = this.value(whenTrue);
    const skipFalse = code.push(OP.copy, register, first.register, 0, OP.jump, 0, 0, 0) - 3;
    code[skipTrue] = code.length;
    const second = this.value(whenFalse);
    code[skipFalse] = code.push(OP.copy, register, second.register, 0);
    if (first.isText !== second.isText) this.refuse("one side of ?: is text and the other a number.");
    return { register, isText: first.isText };
  }

  private call(name: string, args: Tree[]): Operand {
    const own = this.scope.functions.get(name);
    if (own === undefined && !BUILT_IN.includes(name)) {
      const known = [...this.scope.functions.keys(), ...BUILT_IN];
      this.refuse(`there is no function ${quote(name)}. ${advise(name, known)}`, "unknown-name");
    }
    const [a, b] = args as [Tree, Tree];
    if (own === undefined && (name === "min" || name === "max") && args.length > 0) {
      const registers = args.map((arg) => this.number(arg));
      return { register: registers.reduce((x, y) => this.emit(OP[name], x, y).register), isText: false };
    }
    const count = own?.parameters.length ?? (name === "pow" || name === "equalText" ? 2 : 1);
    if (args.length !== count) this.refuse(`${name} takes ${count} argument${count === 1 ? "" : "s"}.`);
    if (own !== undefined) return this.expand(own, args);
    if (name === "pow" || name === "equalText") return this.value(operator(name === "pow" ? "^" : "==", a, b));
    if (name === "exp") return this.emit(OP.exp, this.number(a));
    if (name !== "given") {
      return this.emit(OP.call, this.number(a), this.scope.allocate(Object.keys(FUNCTIONS).indexOf(name)));
    }
    if (a.kind !== "name" && a.kind !== "text") this.refuse("given takes the name of an input.");
    return this.emit(OP.given, this.scope.input(a.kind === "name" ? a.name : a.value));
  }

  private expand({ parameters, tree }: PackFunction, args: Tree[]): Operand {
    if (this.frames.length >= DEEPEST_CALLS) {
      this.refuse(`functions call each other more than ${DEEPEST_CALLS} deep, or in a circle.`, "cycle");
    }
    // An argument may be read many times, so it gets a register of its own: every other temporary is read once.
    const registers = args.map((arg) => this.emit(OP.copy, this.number(arg)).register);
    this.frames.push(new Map(parameters.map((parameter, index) => [parameter, registers[index] as number])));
    const operand = this.value(tree);
    this.frames.pop();
    return operand;
  }
}

export function compileExpression(text: string, tree: Tree, scope: Scope): Expression {
  const assembler = new Assembler(scope, text);
  const { register, isText } = assembler.value(tree);
  return {
    text,
    code: Int32Array.from([...assembler.code, OP.end, 0, 0, 0]),
    result: register,
    isText,
    isTruth: isTruth(tree),
  };
}
