import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { contains, overlap, readInterval } from "../../engine/core/table/keys.js";
import { PifactorError } from "../../engine/index.js";
import { handbookWith } from "../support/fan.js";
import { expectClose, refusal } from "../support/index.js";

function reader(table, definition) {
  const names = [...definition.by, ...(definition.columnBy ? [definition.columnBy] : [])];
  const inputs = Object.fromEntries(names.map((name) => [name, {}]));
  const handbook = handbookWith(
    { m: { inputs, factors: { f: { table: "t", ...definition } }, rate: "f" } },
    { t: table },
  );
  return (values) => handbook.evaluate("m", values, { trace: true });
}

describe("exact keys", () => {
  const read = reader("Kind,SIZE,F\nball,1,2\nball,2,N/A\nsleeve | plain,1,5\n", { by: ["kind", "size"] });

  test("match whatever their letter case, and by any alternative", () => {
    expect([read({ KIND: "Ball", size: "1.0" }).rate, read({ kind: "plain", size: 1 }).rate]).toEqual([2, 5]);
  });

  test("N/A refuses the part", () =>
    expect(refusal(() => read({ kind: "ball", size: 2 })).code).toBe("not-applicable"));

  test("an unknown key names the nearest", () => {
    expect(refusal(() => read({ kind: "sleve", size: 1 }))).toMatchObject({
      code: "unknown-key",
      details: { nearest: "sleeve" },
    });
  });

  test("the trace cites the row", () => {
    const { table } = read({ kind: "sleeve", size: 1 }).trace.steps.find(({ name }) => name === "f");
    expect(table).toMatchObject({ file: "tables/test/t.csv", cells: [{ line: 4, value: 5 }] });
  });
});

describe("intervals", () => {
  const read = reader('x,f\n"[0, 0.1)",1\n"[0.1, 0.9]",2\n"(0.9, 1]",3\n"(2, inf)",4\n', { by: ["x"] });

  test.each([
    [0, 1],
    [0.09999999999999999, 1],
    [0.1, 2],
    [0.9, 2],
    [0.9000000000000001, 3],
    [1, 3],
    [1e300, 4],
  ])("%s reads %s", (x, rate) => {
    expect(read({ x }).rate).toBe(rate);
  });

  test.each([-1e-300, 1.5, 2])("%s is in no band", (x) => expect(refusal(() => read({ x })).code).toBe("out-of-range"));

  test("two bands overlap exactly when they share a value", () => {
    const edge = fc.integer({ min: 0, max: 5 });
    const intervals = fc
      .tuple(fc.constantFrom("[", "("), edge, fc.integer({ min: 1, max: 3 }), fc.constantFrom("]", ")"))
      .map(([open, low, width, close]) => readInterval(`${open}${low}, ${low + width}${close}`));
    const halves = Array.from({ length: 17 }, (_, index) => index / 2);
    const property = fc.property(
      intervals,
      intervals,
      (a, b) => overlap(a, b) === halves.some((x) => contains(a, x) && contains(b, x)),
    );
    fc.assert(property, { seed: 5, numRuns: 1000 });
  });

  test("any cell is a word, an interval that holds something, or a coded error", () => {
    const cells = fc.array(fc.constantFrom(..."[ ( ] ) , ; 1 2 . - inf e x".split(" ")), { maxLength: 8 });
    const property = fc.property(cells, (pieces) => {
      try {
        const interval = readInterval(pieces.join(""));
        return interval === undefined || interval.low <= interval.high;
      } catch (error) {
        return error instanceof PifactorError;
      }
    });
    fc.assert(property, { seed: 6, numRuns: 5000 });
  });
});

describe("interpolation", () => {
  const line = "x,f\n100,16\n1,1\n10,4\n";

  test("linear, in rows of any order", () =>
    expectClose(reader(line, { by: ["x"], interpolate: "linear" })({ x: 4 }).rate, 2));
  test("log", () => expectClose(reader(line, { by: ["x"], interpolate: "log" })({ x: 55 }).rate, 8));

  test("log-log follows a power law", () => {
    expectClose(reader(line, { by: ["x"], interpolate: "log", logAxes: ["x"] })({ x: 30 }).rate, 30 ** Math.log10(4));
  });

  test("outside the table it refuses, unless told to clamp or extrapolate", () => {
    const at = (outside) => reader(line, { by: ["x"], interpolate: "linear", outside })({ x: 190 });
    expect(refusal(() => at(undefined)).code).toBe("out-of-range");
    expect(at("clamp")).toMatchObject({ rate: 16, warnings: [expect.stringContaining("edge")] });
    expect(at("extrapolate")).toMatchObject({ rate: 28, warnings: [expect.stringContaining("extrapolation")] });
  });

  test("two axes reproduce a bilinear function, as rows or as a grid", () => {
    const f = (x, y) => 1 + 2 * x + 3 * y + x * y;
    const rows = [0, 2, 5].flatMap((x) => [1, 4].map((y) => `${x},${y},${f(x, y)}`));
    const grid = [0, 2, 5].map((x) => `${x},${f(x, 1)},${f(x, 4)}`);
    const asRows = reader(["x,y,f", ...rows].join("\n"), { by: ["x", "y"], interpolate: "linear" });
    const asGrid = reader(["x,1,4", ...grid].join("\n"), { by: ["x"], columnBy: "y", interpolate: "linear" });
    for (const read of [asRows, asGrid]) expectClose(read({ x: 3.1, y: 1.7 }).rate, f(3.1, 1.7));
  });

  test("each exact key has its own curve, and N/A stops only the spans that touch it", () => {
    const read = reader("kind,x,f\na,0,1\na,10,3\nb,0,10\nb,5,20\nb,9,N/A\n", {
      by: ["kind", "x"],
      interpolate: "linear",
    });
    expect([read({ kind: "a", x: 5 }).rate, read({ kind: "b", x: 5 }).rate]).toEqual([2, 20]);
    expect(refusal(() => read({ kind: "b", x: 6 })).code).toBe("not-applicable");
  });

  test("a grid with a hole is refused", () => {
    const read = reader("x,y,f\n0,0,1\n0,1,1\n1,0,1\n", { by: ["x", "y"], interpolate: "linear" });
    expect(refusal(() => read({ x: 0, y: 0 })).code).toBe("bad-interpolation");
  });
});

test("a model that reads too many cells is refused", () => {
  const reads = Array.from({ length: 400 }, (_, index) => [`f${index}`, { table: "t", by: ["k"], column: "v" }]);
  const rows = Array.from({ length: 20_000 }, (_, index) => `k${index},1`);
  const model = { inputs: { k: {} }, factors: Object.fromEntries(reads), rate: "f0" };
  const handbook = handbookWith({ m: model }, { t: ["k,v", ...rows].join("\n") });
  expect(refusal(() => handbook.evaluate("m", { k: "k1" })).code).toBe("too-large");
});
