/** Text to a plain tree. mathjs parses; whatever is not on the allow-list is refused here. */
import { create, parseDependencies } from "mathjs/number";
import { PifactorError } from "../errors.js";
import { lazily, remembering } from "../lazily.js";
import { quote } from "../suggest.js";

export type Tree =
  | { kind: "number"; value: number }
  | { kind: "text"; value: string }
  | { kind: "name"; name: string }
  | { kind: "operator" | "call"; name: string; args: Tree[] };

const LONGEST_EXPRESSION = 4000;
const DEEPEST_EXPRESSION = 100;

/** The fields of mathjs's nodes that are read here. */
interface MathNode {
  type: string;
  value?: unknown;
  name: string;
  op: string;
  fn: string | MathNode;
  args: MathNode[];
  implicit?: boolean;
  content: MathNode;
  condition: MathNode;
  trueExpr: MathNode;
  falseExpr: MathNode;
  conditionals: string[];
  params: MathNode[];
}

const COMPARISONS = new Map(
  Object.entries({ equal: "==", unequal: "!=", smaller: "<", smallerEq: "<=", larger: ">", largerEq: ">=" }),
);
const OPERATORS = new Set(["+", "-", "*", "/", "^", "and", "or", "not", ...COMPARISONS.values()]);

function refuse(cause: string): never {
  throw new PifactorError("bad-expression", cause);
}

function constant(value: unknown): Tree {
  if (typeof value === "string") return { kind: "text", value };
  if (typeof value === "boolean" || Number.isFinite(value)) return { kind: "number", value: Number(value) };
  return refuse(`${value} is not a finite number`);
}

/** `budget` counts down the nodes: a chained comparison holds its middle term twice, so nesting it doubles the tree. */
function convert(node: MathNode, depth: number, budget: { nodes: number }): Tree {
  if (depth > DEEPEST_EXPRESSION || --budget.nodes < 0) {
    refuse(`it nests too deep, or has over ${DEEPEST_EXPRESSION} terms in a row. Split it into factors`);
  }
  const all = (nodes: MathNode[]): Tree[] => nodes.map((child) => convert(child, depth + 1, budget));
  switch (node.type) {
    case "ConstantNode":
      return constant(node.value);
    case "SymbolNode":
      return { kind: "name", name: node.name };
    case "ParenthesisNode":
      return convert(node.content, depth + 1, budget);
    case "ConditionalNode":
      return { kind: "operator", name: "?", args: all([node.condition, node.trueExpr, node.falseExpr]) };
    case "OperatorNode":
      if (node.implicit) refuse("two terms stand side by side. Write * between them");
      if (!OPERATORS.has(node.op)) refuse(`the operator ${node.op} is not allowed`);
      return { kind: "operator", name: node.op, args: all(node.args) };
    case "RelationalNode": {
      const [left, right, ...rest] = node.params as [MathNode, MathNode];
      const [first = "", ...conditionals] = node.conditionals;
      const pair: Tree = { kind: "operator", name: COMPARISONS.get(first) as string, args: all([left, right]) };
      if (rest.length === 0) return pair;
      const others = { type: node.type, conditionals, params: [right, ...rest] } as MathNode;
      return { kind: "operator", name: "and", args: [pair, convert(others, depth + 1, budget)] };
    }
    case "FunctionNode":
      if (typeof node.fn === "string" || node.fn.type !== "SymbolNode") refuse("only named functions can be called");
      return { kind: "call", name: node.fn.name, args: all(node.args) };
    default:
      return refuse("only arithmetic, comparisons, logic, ?: and named functions are allowed");
  }
}

const mathParser = lazily(() => create(parseDependencies as Parameters<typeof create>[0]).parse);

function parseWithMathjs(text: string): MathNode {
  try {
    return mathParser()(text) as unknown as MathNode;
  } catch (error) {
    return refuse(error instanceof RangeError ? "it nests too deep. Split it into factors" : (error as Error).message);
  }
}

function readExpression(text: string): Tree {
  try {
    if (text.length > LONGEST_EXPRESSION) refuse(`it is over ${LONGEST_EXPRESSION} characters. Split it into factors`);
    if (text.trim() === "") refuse("it is empty");
    const code = text.replace(/'[^']*'|"[^"]*"/g, "");
    if (code.includes("%")) refuse("% is not allowed. Write 0.1 for 10%");
    if (code.includes("#")) refuse("# is not allowed. Put comments in a note");
    return convert(parseWithMathjs(text), 0, { nodes: LONGEST_EXPRESSION });
  } catch (error) {
    if (!(error instanceof PifactorError)) throw error;
    throw new PifactorError(error.code, `Cannot read ${quote(text)}: ${error.message}.`, { expression: text });
  }
}

/** Models share many expressions, and mathjs is slow to parse them. */
export const parseExpression = remembering(readExpression);

export function nodesOf(tree: Tree, nodes: Tree[] = []): Tree[] {
  nodes.push(tree);
  if ("args" in tree) for (const arg of tree.args) nodesOf(arg, nodes);
  return nodes;
}
