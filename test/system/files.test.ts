import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { expectClose, pifactor } from "../support/index.js";
import { codesOf, LAB, named, refusalOf, resultOf, systemFile } from "./cli-support.js";
import { fails, units } from "./support.js";

const solved = (fields, files, ...args) => resultOf("system", systemFile(fields, files), ...args);
const NO_HANDBOOK = { handbook: undefined, packs: undefined };
const UNIT = { parts: "unit.csv" };

it("solves one of every kind of block", async () => {
  const block = {
    series: [
      UNIT,
      { parallel: units(20, 20, 30), need: 2 },
      { standby: units(20, 20) },
      { strength: { mean: 285, sd: 57 }, stress: { mean: 9.2, sd: 0 } },
      { fit: 500, quantity: 4 },
      { mtbf: 1e6 },
      { model: "lump", inputs: { size: 3 } },
      { unreliability: 0.25 },
    ],
  };
  const r = (rate) => Math.exp(-rate / 1000);
  const result = await solved({ ...LAB, block });
  expectClose(result.reliability, r(16) * (r(40) + 2 * r(50) - 2 * r(70)) * r(20) * 1.02 * (1 - 6.538e-7) * 0.75);
  expect(result.blocks.map(({ id }) => id).slice(0, 5)).toEqual(["0", "1", "2", "2.1", "2.2"]);
  expect(result.inputs.map(({ sha256 }) => sha256.length)).toEqual([64, 64]);
});

describe("conditions", () => {
  it("pass down to a block's children, whose own beat them", async () => {
    const inner = [
      { ...UNIT, name: "a" },
      { ...UNIT, name: "b", temperature: 40, duty: 1 },
    ];
    const result = await solved({
      ...LAB,
      block: { series: [UNIT, { environment: "car", duty: 0.5, series: inner }] },
    });
    expectClose(named(result, "a").equivalentRate, 25);
    expectClose(named(result, "b").equivalentRate, 200);
    expectClose(result.equivalentRate, 235);
  });

  it("come from a line, a block, a phase, the command and the file, in that order, with a note", async () => {
    const files = { "own.csv": "model,environment\nlump,lab\n" };
    const phases = [
      { name: "one", hours: 1 },
      { name: "two", hours: 1, environment: "jet" },
    ];
    const block = { series: [{ parts: "own.csv" }, { model: "lump", environment: "lab" }, { ...UNIT, name: "free" }] };
    const result = await solved({ ...LAB, phases, block }, files, "--env", "car");
    const rates = result.blocks.slice(1).map(({ phaseRates }) => phaseRates.map(Math.round));
    expect(rates).toEqual([
      [1, 1],
      [1, 1],
      [50, 200],
    ]);
    expect(result.notes.map(({ message }) => message).join()).toMatch(/own\.csv states its own environment on line 2/);
    expect(result.notes.map(({ message }) => message).join()).toMatch(
      /a block states its own environment, that of a phase/,
    );
  });

  it("give a mission's rate by phase, its mean and its reliability", async () => {
    const phases = [
      { name: "taxi", hours: 2, environment: "car", duty: 0.5 },
      { name: "fly", hours: 8, environment: "jet", temperature: 30 },
    ];
    const block = { series: [UNIT, { rate: 1000, phases: ["taxi"], duty: 0.2 }] };
    const result = await solved({ ...LAB, hours: undefined, phases, block });
    expect(result.hours).toBe(10);
    expectClose(result.phases[0].rate, 25 + 100);
    expectClose(result.phases[1].rate, 400);
    expectClose(result.meanRate, 345);
    expectClose(result.unreliability, fails(345, 10));
  });
});

describe("parts lists", () => {
  it("are shared out by assembly, with a warning for a line that no block takes", async () => {
    const result = await solved({ ...LAB, block: { ...UNIT, assembly: "Radio" } });
    expectClose(result.equivalentRate, 5);
    expect(result.problems).toMatchObject([{ code: "not-counted", line: 4 }]);
  });

  it("count only the mode of interest", async () => {
    const files = { "modes.csv": "rate,mode:open,mode:short\n10,0.3,0.7\n" };
    const block = { series: [{ parts: "modes.csv" }, { parts: "modes.csv", mode: "short", quantity: 2 }] };
    expectClose((await solved({ block }, files, "--mode", "open")).equivalentRate, 17);
  });

  it("make the system incomplete if a line is unrated, and no target is then met", async () => {
    const files = { "bad.csv": "model\nlump\nlmup\n" };
    const file = systemFile(
      { ...LAB, target: { rate: 1e6 }, block: { parallel: [{ parts: "bad.csv" }, UNIT] } },
      files,
    );
    const result = await resultOf("system", file);
    expect(result).toMatchObject({ status: 1, complete: false, targets: [{ met: false }] });
    expect(result.blocks.map(({ complete }) => complete)).toEqual([false, false, true]);
    expect(result.problems).toMatchObject([{ severity: "error", file: expect.stringMatching(/bad\.csv$/), line: 3 }]);
    expect((await pifactor("system", file)).stdout).toMatch(/Reliability +at most[\s\S]*INCOMPLETE/);
  });

  it("pass their assumptions on, which --strict refuses", async () => {
    const file = systemFile({ ...LAB, block: { parts: "bare.csv" } }, { "bare.csv": "model\nlump\n" });
    expect((await resultOf("system", file)).assumptions).toMatchObject([{ input: "size", values: [1], lines: [2] }]);
    expect(await resultOf("system", file, "--strict")).toMatchObject({ status: 1, complete: false });
  });
});

describe("named blocks and files", () => {
  it("are separate units at each mention, with paths relative to their own file", async () => {
    const files = {
      "sub/pair.json": { format: 1, name: "pair", environment: "jet", block: { parts: "../unit.csv", quantity: 2 } },
    };
    const define = { side: { system: "sub/pair.json" } };
    const result = await solved(
      { ...LAB, define, block: { parallel: [{ use: "side" }, { use: "side", environment: "car" }] } },
      files,
    );
    expectClose(result.unreliability, fails(20, 1000) * fails(100, 1000));
    expect(codesOf(result.notes)).toContain("own-value");
  });

  it("nest 240 deep", async () => {
    let block = { rate: 1 };
    for (let depth = 0; depth < 240; depth++)
      block = { [depth % 2 ? "series" : "parallel"]: [block, { rate: depth % 2 ? 0 : 1e9 }] };
    expectClose((await solved({ block })).unreliability, fails(1, 1000));
  });

  it("read the same with a byte order mark or in UTF-16", async () => {
    const text = '\ufeff{ "format": 1, "hours": 1, "block": { "rate": 4 } }';
    for (const content of [text, Buffer.from(text, "utf16le")]) {
      expect((await solved({}, { "system.json": content })).mttf).toBe(250000);
    }
  });
});

describe("targets", () => {
  const block = { parallel: units(20, 20) };
  it.each([
    [["--target-mtbf", 75000], 0],
    [["--target-mtbf", 75001], 1],
    [["--target-rate", 0.4], 0],
    [["--target-rate", 0.39], 1],
  ])("%j gives status %s", async (flags, status) => {
    expect((await solved({ block }, {}, ...flags)).status).toBe(status);
  });

  it.each([
    [{ reliability: 0.9996 }, true],
    [{ reliability: 0.9997 }, false],
    [{ unreliability: 3.9e-4 }, false],
    [{ availability: 0.5 }, false],
  ])("%j in the file is met: %s", async (target, met) => {
    expect(await solved({ target, block })).toMatchObject({ status: met ? 0 : 1, targets: [{ met }] });
  });

  it("takes an infinite MTTF as meeting any target", async () => {
    expect(await solved({ block: { rate: 0 } }, {}, "--target-mtbf", 1e9)).toMatchObject({ status: 0, mttf: null });
  });
});

it.each([
  [{ ...NO_HANDBOOK, define: { spare: { rate: 1 } }, block: { rate: 1 } }, "unused-block"],
  [{ ...NO_HANDBOOK, block: { rate: 1, environment: "jet" } }, "no-effect"],
  [{ ...NO_HANDBOOK, block: { rate: 1, testInterval: 10 } }, "no-effect"],
  [{ block: { rate: 1 } }, "no-effect"],
  [{ ...LAB, set: { sise: 2 }, block: { model: "lump" } }, "unused-setting"],
])("warns of what changes nothing: %j", async (fields, code) => {
  expect(await solved(fields)).toMatchObject({ status: 0, problems: [{ severity: "warning", code }] });
});

describe("bad input", () => {
  const second = (block) => ({ block: { series: [{ rate: 1 }, block] } });
  const normal = { mean: 1, sd: 1 };
  it.each([
    [{ parts: "gone.csv" }, /gone\.csv: There is no such file/],
    [{ system: "gone.json" }, /gone\.json: There is no such file/],
    [{ parallel: units(1, 1), need: 3 }, /need is 3, but the group has only 2/],
    [{ series: units(1, 1), need: 1 }, /need goes with parallel or standby/],
    [{ rate: 1, fit: 1 }, /both rate and fit/],
    [{ name: "empty" }, /does not say what it is/],
    [{ strength: normal }, /no stress/],
    [{ strength: normal, stress: { mean: 1 } }, /either sd or variance/],
    [{ rate: 1, phases: ["orbit"] }, /no phase "orbit"/],
    [{ use: "constructor" }, /no block "constructor"/],
    [{ ...UNIT, ...LAB, assembly: "radoi" }, /no assembly "radoi"/],
    [{ ...UNIT, environment: "sea" }, /"sea".*lab, car, jet/],
    [{ ...LAB, model: "lump", inputs: { size: -1 } }, /size/],
    [{ parallel: units(1, 1), mttr: 2, testInterval: 9 }, /noticed at once.*\[unsolvable\]/],
    [{ parallel: [{ unreliability: 0.1 }, { rate: 1 }], testInterval: 9 }, /one-off risk.*\[unsolvable\]/],
    [{ standby: [{ parallel: units(1, 1) }, { rate: 1 }], mttr: 2 }, /constant rate.*\[unsolvable\]/],
    [{ standby: [{ rate: 1, testInterval: 5 }, { rate: 1 }] }, /different intervals.*\[unsolvable\]/],
    [{ parallel: [{ rate: 1, quantity: 1001 }] }, /at most 1000 units/],
  ])("names the file, line and path of %j", async (block, cause) => {
    const complaint = await refusalOf("system", systemFile(second(block)));
    expect(complaint).toMatch(/system\.json:13: error: block\.series\.1: /);
    expect(complaint).toMatch(cause);
  });

  it.each([
    [{ hours: -1, block: { rate: 1 } }, /:3: error: hours must be >= 0/],
    [{ hours: undefined, block: { rate: 1 } }, /no length/],
    [second({ rate: -1 }), /:14: error: block\.series\.1\.rate must be >= 0/],
    [second({ paralel: [] }), /:14: error: block\.series\.1 has an unknown field "paralel"/],
    [second({ series: [] }), /block\.series\.1\.series/],
    [{ handbook: "nope", block: UNIT }, /system\.json:\d+: error: block: .*nope/],
    [
      {
        phases: [
          { name: "a", hours: 1 },
          { name: "a", hours: 1 },
        ],
        block: { rate: 1 },
      },
      /phases\.1: Two phases/,
    ],
    [{ define: { a: { series: [{ use: "a" }] } }, block: { use: "a" } }, /define\.a\.series\.0: .*a -> a/],
  ])("refuses %j", async (fields, cause) => {
    expect(await refusalOf("system", systemFile(fields))).toMatch(cause);
  });

  it("names the files that include each other", async () => {
    const file = systemFile(second({ system: "b.json" }), {
      "b.json": { format: 1, block: { system: "./system.json" } },
    });
    expect(await refusalOf("system", file)).toMatch(
      /b\.json:3: .*system\.json -> .*b\.json -> .*system\.json.*\[cycle\]/,
    );
  });

  it("refuses files that double at every step, and a chain of files that is too deep", async () => {
    const chain = (length, copies) =>
      Object.fromEntries(
        Array.from({ length }, (_, step) => {
          const next = step + 1 === length ? { rate: 1 } : { system: `${step + 1}.json` };
          return [`${step}.json`, { format: 1, block: { series: Array(copies).fill(next) } }];
        }),
      );
    const top = { block: { system: "0.json" } };
    expect(await refusalOf("system", systemFile(top, chain(60, 2)))).toMatch(/more than 20000 blocks/);
    expect(await refusalOf("system", systemFile(top, chain(130, 1)))).toMatch(/more than 240 deep/);
  });

  it("never writes over a list that the system reads", async () => {
    const file = systemFile({ ...LAB, block: UNIT });
    const list = join(dirname(file), "unit.csv");
    const before = readFileSync(list, "utf8");
    expect(await refusalOf("system", file, "--format", "csv", "--out", list)).toMatch(/overwrites-input/);
    expect(readFileSync(list, "utf8")).toBe(before);
  });
});
