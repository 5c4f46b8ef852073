import { describe, expect, test } from "vitest";
import { codeOf, fields, manifest, modelChain, packWith, ratesOf, times } from "./support.js";

const wrapped = (depth, core, wrap) => times(depth, () => 0).reduce(wrap, core);
const reading = (...by) => ({
  inputs: Object.fromEntries(by.map((name) => [name, { default: 1 }])),
  factors: { k: { table: "t", by } },
  rate: "k",
});

describe("an expression", () => {
  test.each([
    ["is too long", "1".repeat(5000)],
    ["nests too deep for the parser", wrapped(1900, "1", (inner) => `(${inner})`)],
    ["nests too deep", wrapped(150, "1", (inner) => `abs(${inner})`)],
    ["doubles with each chained comparison", wrapped(40, "1", (inner) => `(0 < ${inner} < 2)`)],
  ])("is refused if it %s", async (_, rate) => {
    expect(await codeOf(packWith({ m: { rate } }))).toBe("bad-expression");
  });

  test("is refused if its functions multiply", async () => {
    const formula = (level) => (level === 0 ? "x" : times(20, () => `f${level - 1}(x)`).join(" + "));
    const functions = fields(8, (level) => [`f${level}`, { parameters: ["x"], formula: formula(level) }]);
    expect(await codeOf(packWith({ m: { functions, rate: "f7(1)" } }))).toBe("bad-expression");
  });
});

describe("a model", () => {
  test("works out each factor once, however often it is read", async () => {
    const factors = fields(61, (index) => [`k${index}`, index === 0 ? 1 : `k${index - 1} + k${index - 1}`]);
    expect(await ratesOf(packWith({ m: { factors, rate: "k60" } }))).toEqual([2 ** 60]);
  });

  test("is refused if its factors form too long a chain", async () => {
    const factors = fields(300, (index) => [`k${index}`, index === 299 ? 1 : `k${index + 1} + 1`]);
    expect(await codeOf(packWith({ m: { factors, rate: "k0" } }))).toBe("too-large");
  });

  test("is refused if its cases nest too deep", async () => {
    const nested = (formula) => wrapped(200, { formula }, (inner) => ({ cases: [inner] }));
    const factors = fields(90, (index) => [`k${index}`, nested(index === 89 ? "1" : `k${index + 1}`)]);
    expect(await codeOf(packWith({ m: { factors, rate: "k0" } }))).toBe("too-large");
  });

  test("is refused if its uses of other models multiply", async () => {
    expect(await codeOf(packWith(modelChain(8, 20, { rate: 1 })))).toBe("too-large");
  });

  test("is refused if they multiply its assumptions", async () => {
    const last = { inputs: { x: { default: 1 } }, rate: "x" };
    expect(await codeOf(packWith(modelChain(6, 17, last)))).toBe("too-large");
  });

  test("reports a fault in a model that it uses many times over", async () => {
    expect(await codeOf(packWith(modelChain(8, 14, { rate: "misspelt" })))).toBe("unknown-name");
  });

  test("is refused if it has limits without end", async () => {
    const limits = times(200_000, () => ({ require: "1", reason: "r" }));
    expect(await codeOf(packWith({ m: { rate: 1, limits } }))).toMatch(/^(too-large|schema)$/);
  });
});

describe("a pack's file", () => {
  test.each([
    ["nests too deep", "[".repeat(100_000)],
    ["is too large", " ".repeat(17 * 2 ** 20)],
  ])("is refused if it %s", async (_, text) => {
    expect(await codeOf(packWith({}, { "formulas/a/m.json": text }))).toBe("too-large");
  });

  test("is refused if the alternatives in a table's keys multiply", async () => {
    const keys = times(100, (index) => index).join("|");
    const files = { "tables/a/t.csv": `w,x,y,z,k\n${keys},${keys},${keys},${keys},1\n` };
    expect(await codeOf(packWith({ m: reading("w", "x", "y", "z") }, files))).toBe("too-large");
  });

  test("is refused at the end of too many revisions", async () => {
    const files = fields(50, (index) => {
      const id = `a${index || ""}`;
      return [`formulas/${id}/handbook.json`, manifest(id, index < 49 ? { extends: `a${index + 1}` } : {})];
    });
    expect(await codeOf(packWith({ m: { rate: 1 } }, files))).toBe("cycle");
  });
});

describe("a parts list", () => {
  const listing = (text) => packWith({ m: { inputs: { x: { unit: "V" } }, rate: "x" } }, { "list.csv": text });

  test.each(["1 ", "1.", "1e", "1/", "1k"])("a long cell of %j is no number", async (piece) => {
    expect(await codeOf(listing(`ref,model,x\nX1,m,${piece.repeat(50_000)}\n`))).toBe("bad-number");
  });

  test("a range of designators has a limit", async () => {
    expect(await codeOf(listing("ref,model,x\nR1-R999999999,m,1\n"))).toBe("bad-designator-range");
  });

  test("so have all its ranges together", async () => {
    const lines = times(60, (index) => `R${index}_1-R${index}_99999,m,1`);
    expect(await codeOf(listing(`ref,model,x\n${lines.join("\n")}\n`))).toBe("too-large");
  });

  test("an assembly's path has a limit", async () => {
    expect(await codeOf(listing(`ref,model,x,assembly\nX1,m,1,${"a/".repeat(2000)}\n`))).toBe("too-large");
  });

  test("a rate that would overflow the total is refused", async () => {
    expect(await codeOf(listing("ref,model,x,qty\nX1,m,1e300,1e15\n"))).toBe("not-finite");
  });
});
