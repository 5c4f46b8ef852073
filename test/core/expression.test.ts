import fc from "fast-check";
import { all, create } from "mathjs/number";
import { describe, expect, test } from "vitest";
import { PifactorError } from "../../engine/index.js";
import { handbookWith } from "../support/fan.js";
import { expectClose, refusal } from "../support/index.js";

// Without its tolerance, mathjs compares and rounds as we do.
const exact = create(all, { relTol: 1e-300, absTol: 0 });
const stock = create(all);

function outputOf(formula, inputs = {}, model = {}) {
  const declared = Object.entries(inputs).map(([name, value]) => [
    name,
    { type: typeof value === "string" ? "text" : "number" },
  ]);
  const handbook = handbookWith({
    m: { inputs: Object.fromEntries(declared), factors: { y: { formula } }, outputs: ["y"], ...model },
  });
  return handbook.evaluate("m", inputs).outputs.y;
}

const { number: expressions } = fc.letrec((tie) => ({
  number: fc.oneof(
    { depthSize: "medium", maxDepth: 5 },
    fc.constantFrom("a", "b", "c", "pi", "2", "0.5", "3", "1e-3", "0", "17.25"),
    fc.tuple(tie("number"), fc.constantFrom("+", "-", "*", "/", "^"), tie("number")).map((parts) => parts.join(" ")),
    tie("number").map((inner) => `(${inner})`),
    tie("number").map((inner) => `-${inner}`),
    fc
      .tuple(
        fc.constantFrom(..."exp log log10 log2 sqrt cbrt abs sign expm1 log1p sin cos tan atan tanh".split(" ")),
        tie("number"),
      )
      .map(([name, inner]) => `${name}(${inner})`),
    fc
      .tuple(fc.constantFrom("min", "max", "pow"), tie("number"), tie("number"))
      .map(([name, x, y]) => `${name}(${x}, ${y})`),
    fc.tuple(tie("truth"), tie("number"), tie("number")).map(([when, x, y]) => `(${when} ? ${x} : ${y})`),
  ),
  truth: fc.oneof(
    { depthSize: "small", maxDepth: 3 },
    fc
      .tuple(tie("number"), fc.constantFrom("<", "<=", ">", ">=", "==", "!="), tie("number"))
      .map((parts) => parts.join(" ")),
    fc.tuple(tie("number"), tie("number"), tie("number")).map(([x, y, z]) => `${x} < ${y} <= ${z}`),
    fc.tuple(tie("truth"), fc.constantFrom("and", "or"), tie("truth")).map((parts) => parts.join(" ")),
    tie("truth").map((inner) => `not (${inner})`),
  ),
}));
const values = fc.integer({ min: -400, max: 1200 }).map((hundredths) => hundredths / 100);

/** Whether any part of the expression is NaN or infinite in mathjs, which is where we may refuse. */
function leavesTheReals(text, scope) {
  return exact
    .parse(text)
    .filter((node, path) => path !== "fn" && node.type !== "ParenthesisNode")
    .some((node) => {
      try {
        return !Number.isFinite(Number(node.evaluate({ ...scope })));
      } catch {
        return true;
      }
    });
}

describe("against mathjs", () => {
  test("compiled expressions agree with evaluate", () => {
    let compared = 0;
    const property = fc.property(expressions, values, values, values, (text, a, b, c) => {
      const scope = { a, b, c };
      if (leavesTheReals(text, scope)) return;
      const [ours, theirs] = [outputOf(text, scope), exact.evaluate(text, scope)];
      expect(Math.abs(ours - theirs), text).toBeLessThanOrEqual(1e-9 * Math.abs(theirs) + 1e-13);
      compared++;
    });
    fc.assert(property, { seed: 217, numRuns: 1000 });
    expect(compared).toBeGreaterThan(500);
  });

  test.each([
    ["floor(-2.5)", -3],
    ["ceil(2.1)", 3],
    ["round(-2.5)", -3],
    ["round(2.5)", 3],
    ["-2 ^ 2", -4],
    ["2 ^ 3 ^ 2", 512],
  ])("%s", (text, value) => {
    expect([outputOf(text), stock.evaluate(text)]).toEqual([value, value]);
  });

  test("comparisons are exact", () => {
    expect([stock.evaluate("1e-16 > 0"), outputOf("1e-16 > 0")]).toEqual([false, 1]);
  });

  test("text compares with ==, in any letter case", () => {
    expect(outputOf("kind == 'CW' ? 1 : 2", { kind: "cw" })).toBe(1);
    expect(outputOf("kind != other", { kind: "new", other: "NEW" })).toBe(0);
  });

  test("E is a name like any other", () => {
    expect(outputOf("E * 2", { E: 4 })).toBe(8);
    expect(refusal(() => outputOf("E * 2")).code).toBe("unknown-name");
  });

  test.each([
    "10%",
    "1/2 a",
    "2(3)",
    "7 % 2",
    "5!",
    "a = 1",
    "[1, 2]",
    "a.b",
    "{a: 1}",
    "1; 2",
    "1:3",
    "1 # 2",
    "Infinity",
    "null",
    "",
  ])("%j is refused", (text) => expect(refusal(() => outputOf(text, { a: 1 })).code).toBe("bad-expression"));

  test.each(["(-8) ^ 0.39", "1 / 0", "log(0)", "sqrt(-1) > 0 ? 1 : 2", "max(sqrt(-1), 1)"])(
    "%s names its factor",
    (text) => {
      expect(refusal(() => outputOf(text))).toMatchObject({ code: "not-finite", details: { factor: "y" } });
    },
  );
});

test("a pack's functions expand in place", () => {
  const functions = {
    square: { parameters: ["x"], formula: "x * x" },
    norm: { parameters: ["x", "y"], formula: "sqrt(square(x) + square(y))" },
  };
  expectClose(outputOf("norm(a, 4) + square(square(2))", { a: 3 }, { functions }), 21);
});

test("any text gives a number or a coded error", () => {
  const pieces = fc.constantFrom(
    ..."a 1 2.5 ( ) + - * / ^ ? : < == , ' \" . [ ] exp min given and not constructor __proto__ e \\".split(" "),
  );
  const texts = fc.oneof(
    fc.array(pieces, { maxLength: 10 }).map((list) => list.join(" ")),
    fc.string({ unit: "binary" }),
  );
  const property = fc.property(texts, (text) => {
    try {
      const value = outputOf(text, { a: 2 });
      return typeof value === "string" || Number.isFinite(value);
    } catch (error) {
      return error instanceof PifactorError;
    }
  });
  fc.assert(property, { seed: 108, numRuns: 1000 });
});
