import { describe, expect, test } from "vitest";
import { codeOf, packWith, predictWith, ratesOf } from "./support.js";

const INHERITED = ["constructor", "toString", "valueOf", "hasOwnProperty", "length"];
const byKind = { inputs: { kind: {} }, factors: { k: { table: "t", by: ["kind"] } }, rate: "k" };

describe("a pack cannot run code", () => {
  test.each([
    ["x.constructor", "bad-expression"],
    ["x['constructor']", "bad-expression"],
    ["sqrt.constructor('return 1')()", "bad-expression"],
    ["x = 2", "bad-expression"],
    ["f(y) = y", "bad-expression"],
    ["1; 2", "bad-expression"],
    ["[1, 2]", "bad-expression"],
    ["{a: 1}", "bad-expression"],
    ["1:1000000000", "bad-expression"],
    ["1000000!", "bad-expression"],
    ["`1`", "bad-expression"],
    ["evaluate('1')", "unknown-name"],
    ["import('a')", "unknown-name"],
    ["constructor('return 1')", "unknown-name"],
    ["toString(1)", "unknown-name"],
    ["process", "unknown-name"],
    ["globalThis", "unknown-name"],
    ["__proto__", "unknown-name"],
    ["constructor", "unknown-name"],
  ])("%s is refused", async (rate, code) => {
    expect(await codeOf(packWith({ m: { inputs: { x: { default: 1 } }, rate } }))).toBe(code);
  });

  test("quotes in a case's key stay text", async () => {
    const cases = { "a' or 'b' == 'b": 7, plain: 2 };
    const m = { inputs: { kind: { default: "plain" } }, factors: { k: { switch: "kind", cases } }, rate: "k" };
    expect(await ratesOf(packWith({ m }))).toEqual([2]);
  });

  test("a pack's text cannot steer the terminal", async () => {
    const { stderr } = await predictWith(packWith({ m: { rate: { refuse: "\u001b[2JNo model" } } }));
    expect(stderr).toContain("No model");
    expect(stderr).not.toContain("\u001b[2J");
  });
});

describe("names that every object has", () => {
  test.each(INHERITED)("%s serves as an input and as a factor", async (name) => {
    const models = {
      m: { inputs: { [name]: { default: 2 } }, rate: `${name} * 3` },
      n: { factors: { [name]: 4 }, rate: `${name} * 5` },
    };
    const folder = packWith(models, { "list.csv": `ref,model,${name}\nA1,m,5\nA2,m,\nA3,n,7\nA4,n,\n` });
    expect(await ratesOf(folder)).toEqual([15, 6, 35, 20]);
    expect(await ratesOf(folder, "--set", `${name}=10`)).toEqual([15, 30, 35, 50]);
  });

  test.each([...INHERITED, "__proto__"])("%s is no model, key, column or setting unless declared", async (name) => {
    const folder = packWith(
      { m: byKind },
      { "tables/a/t.csv": "kind,k\nplain,2\n", "list.csv": `ref,model,kind,${name}\nA1,${name},,\nA2,m,${name},1\n` },
    );
    const { problems } = (await predictWith(folder)).json();
    expect(problems.map(({ code }) => code).sort()).toEqual(["unknown-column", "unknown-key", "unknown-model"]);
    expect(await codeOf(folder, "--set", `${name}=1`)).toBe("unknown-input");
  });

  test("they serve as a table's keys", async () => {
    const files = {
      "tables/a/t.csv": "kind,k\n__proto__,2\nconstructor,3\n",
      "list.csv": "ref,model,kind\nA1,m,__proto__\nA2,m,constructor\n",
    };
    expect(await ratesOf(packWith({ m: byKind }, files))).toEqual([2, 3]);
  });

  test.each(["inputs", "factors", "functions"])("__proto__ in %s is refused", async (field) => {
    const m = { [field]: JSON.parse('{ "__proto__": { "polluted": 1 } }'), rate: 1 };
    expect(await codeOf(packWith({ m }))).toBe("schema");
    expect({}).not.toHaveProperty("polluted");
  });

  test("a header changes no prototype", async () => {
    const list = "ref,model,__proto__.polluted,constructor.prototype.polluted,mode:__proto__\nA1,m,1,1,0.5\n";
    const folder = packWith({ m: { rate: 4 } }, { "list.csv": list });
    expect(await ratesOf(folder, "--mode", "__proto__")).toEqual([2]);
    expect({}).not.toHaveProperty("polluted");
  });
});
