import { expect, test } from "vitest";
import { codeOf, manifest, modelChain, packWith } from "./support.js";

const calling = (name) => ({ parameters: ["x"], formula: `${name}(x)` });
const derivedFrom = (formula, when) => ({ derive: [{ formula, when }] });

test.each([
  ["a factor and itself", { m: { factors: { a: "a + 1" }, rate: "a" } }],
  ["two factors", { m: { factors: { a: "b", b: "a * 2" }, rate: "a" } }],
  ["a case's condition", { m: { factors: { a: { cases: [{ when: "a > 1", formula: 1 }] } }, rate: "a" } }],
  ["derive rules", { m: { inputs: { a: derivedFrom("b"), b: derivedFrom("a") }, rate: "a" } }],
  ["rules with conditions", { m: { inputs: { a: derivedFrom("b", "true"), b: derivedFrom("a", "true") }, rate: "a" } }],
  ["a rule's condition", { m: { inputs: { a: derivedFrom("1", "a > 0") }, rate: "a" } }],
  ["a function and itself", { m: { functions: { f: calling("f") }, rate: "f(1)" } }],
  ["two functions", { m: { functions: { f: calling("g"), g: calling("f") }, rate: "f(1)" } }],
  ["a model and itself", { m: { rate: { model: "m" } } }],
  ["two models", { m: { rate: { model: "n" } }, n: { rate: { model: "m" } } }],
  ["a model's alias", { m: { aliases: ["other"], rate: { model: "other" } } }],
  ["models that each use the next many times", modelChain(7, 12, { rate: { model: "m" } })],
])("a circle through %s is refused", async (_, models) => {
  expect(await codeOf(packWith(models))).toBe("cycle");
});

test("a circle of includes is refused", async () => {
  const files = {
    "formulas/a/shared/one.json": { include: ["two"] },
    "formulas/a/shared/two.json": { include: ["one"] },
  };
  expect(await codeOf(packWith({ m: { include: ["one"], rate: 1 } }, files))).toBe("cycle");
});

test.each(["a", "b"])("a circle of revisions through %s is refused", async (base) => {
  const files = {
    "formulas/a/handbook.json": manifest("a", { extends: base }),
    "formulas/b/handbook.json": manifest("b", { extends: "A" }),
  };
  expect(await codeOf(packWith({ m: { rate: 1 } }, files))).toBe("cycle");
});

test.each(["X1,m,X1", "X1,m,X2\nX2,m,X1"])("parts inside each other are refused: %j", async (lines) => {
  const files = { "list.csv": `ref,model,parent\n${lines}\n` };
  expect(await codeOf(packWith({ m: { rate: { children: [{}] } } }, files))).toBe("unknown-parent");
});
