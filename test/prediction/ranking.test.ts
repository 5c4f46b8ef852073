import { describe, expect, test } from "vitest";
import { predict } from "../../engine/prediction/predict.js";
import { rankAssumptions } from "../../engine/prediction/ranking/rank.js";
import { formatRanking } from "../../engine/prediction/ranking/text.js";
import { handbookWith } from "../support/fan.js";
import { expectClose } from "../support/index.js";

const load = { default: 2, plausible: [1, 5] };
const handbook = handbookWith(
  {
    linear: {
      title: "load x grade",
      inputs: { load, grade: { default: "low", plausible: ["low", "high"] }, limit: {} },
      factors: { pi_Q: { table: "grade", by: ["grade"] } },
      rate: "load * pi_Q",
      limits: [{ require: "load <= limit", reason: "Overloaded" }],
    },
    peaked: { title: "A peak of 10 at 3.3", inputs: { load }, rate: "10 - (load - 3.3) ^ 2" },
    whole: {
      title: "Whole",
      inputs: { pins: { integer: true, default: 2, plausible: [1, 6] } },
      rate: "20 - (pins - 4.4) ^ 2",
    },
    bare: { title: "No range", inputs: { size: { default: 3 } }, rate: "size" },
    warm: { title: "Ambient", inputs: { ambient_temp: { default: 30, plausible: [20, 80] } }, rate: "ambient_temp" },
    hot: {
      title: "Assumes a core temperature for want of an ambient",
      inputs: {
        ambient_temp: {},
        core: { derive: [{ given: ["ambient_temp"], formula: "ambient_temp + 10" }], default: 40 },
      },
      rate: "core",
    },
    box: { title: "Twice its children", inputs: {}, factors: { sum: { children: [{}] } }, rate: "2 * sum" },
  },
  { grade: "grade,pi_Q\nlow,10\nhigh,1\n" },
);

function rank(parts, options = {}) {
  return rankAssumptions(handbook, { parts }, predict(handbook, parts, options));
}

describe("by line", () => {
  test("gives the totals at each end, with quantities, largest swing first", () => {
    const { byLine } = rank([{ model: "linear" }, { model: "linear", quantity: 3 }, { rate: 20 }]);
    expect(byLine.map(({ line, input, low, high, lowAt, highAt }) => [line, input, low, high, lowAt, highAt])).toEqual([
      [2, "load", 70, 190, 1, 5],
      [2, "grade", 46, 100, "high", "low"],
      [1, "load", 90, 130, 1, 5],
      [1, "grade", 82, 100, "high", "low"],
    ]);
  });

  test("finds a peak inside the range", () => {
    const [{ high, highAt, low, lowAt }] = rank([{ model: "peaked" }]).byLine;
    expectClose(high, 10, 1e-6);
    expectClose(highAt, 3.3, 1e-3);
    expectClose(low, 10 - 2.3 ** 2);
    expect(lowAt).toBe(1);
  });

  test("tries whole numbers where the model takes no others", () => {
    expect(rank([{ model: "whole" }]).byLine).toMatchObject([{ lowAt: 1, highAt: 4 }]);
  });

  test("stops where the model refuses, and says so", () => {
    const lookups = rank([{ model: "linear", inputs: { limit: 3.7, grade: "high" } }]);
    expectClose(lookups.byLine[0].high, 3.7, 1e-3);
    expect(lookups.byLine[0].refused).toEqual([5]);
    expect(formatRanking(lookups)).toContain("1 to 5 (the model refuses 5)");
  });

  test("passes over what a cell or a setting states", () => {
    const lookups = rank([{ model: "linear", inputs: { load: 1 } }], { settings: { grade: "high" } });
    expect(lookups).toEqual({ byLine: [], byInput: [], unranked: [] });
    expect(formatRanking(lookups)).toBe("");
  });

  test("uses the range of an assumption made in reading the line", () => {
    const assumptions = [{ input: "size", value: 4, reason: "From the footprint", plausible: [2, 8] }];
    expect(rank([{ model: "bare", assumptions }]).byLine).toMatchObject([{ value: 4, low: 2, high: 8 }]);
  });

  test("reaches into child parts", () => {
    const child = { refs: ["U1"], parent: "H1", model: "linear", quantity: 3, inputs: { grade: "high" } };
    const { byLine } = rank([{ refs: ["H1"], model: "box" }, child]);
    expect(byLine).toMatchObject([{ line: 1, input: "U1.load", low: 6, high: 30 }]);
  });

  test("counts only the chosen mode, and lets a share that nobody stated be 0", () => {
    const parts = [{ model: "linear", inputs: { grade: "high" }, modes: { open: 0.25 } }, { rate: 4 }];
    expect(rank(parts, { mode: "open" }).byLine).toMatchObject([
      { line: 2, input: "mode:open", low: 0.5, high: 4.5 },
      { line: 1, input: "load", low: 4.25, high: 5.25 },
    ]);
  });

  test("keeps apart two parts of one line", () => {
    const { byLine } = rank([
      { line: 7, refs: ["A"], model: "linear", inputs: { grade: "high" } },
      { line: 7, refs: ["B"], model: "linear", inputs: { grade: "low" } },
    ]);
    expect(byLine.map(({ refs, swing }) => [refs[0], swing])).toEqual([
      ["B", 40],
      ["A", 4],
    ]);
  });
});

describe("by input", () => {
  test("adds up the lines that assume it", () => {
    const { byInput } = rank([{ model: "linear" }, { model: "linear", quantity: 3 }]);
    expect(byInput).toEqual([
      { input: "load", lines: [1, 2], low: 40, high: 200, swing: 160 },
      { input: "grade", lines: [1, 2], low: 8, high: 80, swing: 72 },
    ]);
  });

  test("the ambient is one item, and moves every line that setting it would", () => {
    const { byLine, byInput } = rank([
      { model: "warm" },
      { model: "hot" },
      { model: "warm", inputs: { ambient_temp: 5 } },
    ]);
    expect(byLine).toEqual([]);
    expect(byInput).toEqual([{ input: "ambient_temp", lines: [1, 2], low: 55, high: 175, swing: 120 }]);
  });
});

test("an assumption with no range is listed with the share that rests on it", () => {
  const assumptions = [{ input: "model", value: "bare", reason: "A stand-in" }];
  const { unranked } = rank([{ model: "bare", inputs: { size: 6 }, assumptions }, { model: "bare" }, { rate: 3 }]);
  expect(unranked).toMatchObject([
    { input: "model", lines: [1], share: 0.5 },
    { input: "size", lines: [2], share: 0.25 },
  ]);
});

test("identical lines are all covered, however many", () => {
  const lookups = rank(Array.from({ length: 20_000 }, () => ({ model: "linear", inputs: { grade: "high" } })));
  expect(lookups.untried).toBeUndefined();
  expect(lookups.byLine).toHaveLength(200);
  expect(lookups.byInput).toMatchObject([{ low: 20_000, high: 100_000 }]);
});

test("past 500 different parts the smallest are left out, and that is declared", () => {
  const lookups = rank(Array.from({ length: 600 }, (_, index) => ({ model: "linear", inputs: { load: index + 1 } })));
  expect(lookups.byLine[0].line).toBe(600);
  expect(lookups.untried.lineCount).toBe(100);
  expectClose(lookups.untried.share, (100 * 101) / (600 * 601));
  expect(formatRanking(lookups)).toContain("leave out the assumptions of 100 lines (2.8% of the total)");
});
