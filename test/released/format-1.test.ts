/**
 * Files that version 0.1.0 wrote must open whole. A "snapshot" is what that version gave: it shows that a result has not
 * changed, not that it is right. The other values are worked out by hand from the invented data.
 */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checkHandbook, loadBundle, loadHandbook, loadParts, predict, predictSystem } from "../../engine/index.js";
import { expectClose, folderWith, pifactor, refusal } from "../support/index.js";

const fixture = (name) => join("test/fixtures/released/format-1", name);
const open = (id, ...bases) => loadHandbook(id, { packs: [...bases, id].map(fixture) });

async function predictFile(handbook, name, options = {}) {
  const list = await loadParts(fixture(name), handbook, options);
  return predict(handbook, list, { settings: { environment: "GF" } });
}

async function predictCommand(name, ...flags) {
  const run = await pifactor("predict", fixture(name), "--env", "GF", "--temp", 40, "--format", "json", ...flags);
  return run.json();
}

/** `expected` has every line in order, by its designators or else its description: a rate, or a status. */
function expectLines({ parts }, expected) {
  const names = parts.map((part) => part.refs.join(" ") || part.description);
  expect(names).toEqual(Object.keys(expected));
  for (const [index, value] of Object.values(expected).entries()) {
    if (typeof value === "string") expect(parts[index].status, names[index]).toBe(value);
    else expectClose(parts[index].rate, value);
  }
}

function expectSound(handbook, options = {}) {
  const report = checkHandbook(handbook, options);
  expect(report.problems).toEqual([]);
  expect(report.passed).toBe(true);
  return report;
}

describe("a pack with its baseline", () => {
  test("passes its check, with every example and recorded result (snapshot)", () => {
    const report = expectSound(open("acme"));
    expect(report).toMatchObject({ models: 4, tables: 4, examples: { run: 7, failed: 0 } });
    expect(report.baseline).toMatchObject({ state: "own", results: 35, moved: [], newRows: [], editedModels: [] });
  });

  test("rates its parts, with their assumptions, evidence and limits", () => {
    const acme = open("acme");
    const inputs = { bearing: "plain", speed: 4500, dust: 15, drive: "ac", watts: "5000 mW", environment: "GF" };
    const blower = acme.evaluate("air-mover", inputs);
    expectClose(blower.rate, 15 * 1.5 * 3.5 * 0.75 * 2);
    expect(blower.assumptions).toMatchObject([{ input: "ambient_temp", value: 40, plausible: [20, 60] }]);
    expect(blower.cautions).toMatchObject([{ evidence: "disputed" }]);
    expect(refusal(() => acme.evaluate("blower", { ...inputs, ambient_temp: 115 })).code).toBe("limit");

    const children = [{ model: "blower", quantity: 3, inputs: { bearing: "air" } }];
    const cabinet = acme.evaluate("cabinet", { cycle: "0.25 @ 4; 0.75 @ 2", environment: "GB" }, { children });
    expectClose(cabinet.rate, 2 * 2 * (1 + 1.5) + 3 * 1);
  });

  test.each([
    ["a cell that no example reads", "tables/acme/blower-dust.csv", "20,4", "20,5", "baseline-moved"],
    ["a cell that no part can read", "tables/acme/blower-speed.csv", 'inf)",4', 'inf)",5', "baseline-moved"],
    ["a limit that no result shows", "formulas/acme/shared/heat.json", "<= 120", "<= 125", "baseline-outdated"],
  ])("still catches an edit of %s", (_, file, before, after, code) => {
    const copy = folderWith();
    cpSync(fixture("acme"), copy, { recursive: true });
    writeFileSync(join(copy, file), readFileSync(join(copy, file), "utf8").replace(before, after));
    const report = checkHandbook(loadHandbook("acme", { packs: [copy] }));
    expect(report.passed).toBe(false);
    expect(new Set(report.problems.map((problem) => problem.code))).toEqual(new Set([code]));
  });
});

/** The lines of shop-board.csv, where the environment factor is `piE`. Integrated circuits take 0.01 a pin. */
const shopLines = (piE) => ({
  "R1 R2": 2 * 0.1 * 0.1 * piE,
  R3: 0.3 * 2 * piE,
  R4: 0.1 * 0.25 * piE,
  R5: "skipped",
  R6: "skipped",
  C1: 0.1 * piE,
  C2: 4.7 * piE,
  C3: 0.22 * piE,
  // A capacitor only because the first word of a description counts 2.5 times: 5 against the prefix's 3.
  X1: 1 * piE,
  U1: 0.08,
  U2: 0.16,
  // A part number in a footprint counts 0.4 times: 4 beats the 3 of X, and loses to the 7 of R.
  X2: 0.06,
  R7: 0.1 * 0.25 * piE,
  TP1: "skipped",
});

describe("a handbook with BOM rules that inherits nothing", () => {
  test("passes its check", () => {
    expect(expectSound(open("shop")).examples.run).toBe(4);
  });

  test("classifies a board, and adds its joints", async () => {
    const prediction = await predictFile(open("shop"), "shop-board.csv", { withBoard: true });
    expectLines(prediction, { ...shopLines(2), "Pads (28 joints)": 0.5, "Holes (20 joints)": 0.2 });
    expect(prediction.problems).toEqual([]);
  });

  test("rates the board by parts count", async () => {
    const { total } = await predictFile(open("shop"), "shop-board.csv", { method: "parts-count" });
    expectClose(total.rate, 4 * 1 + 2 * 3 + 6 * 7);
  });
});

describe.each([
  ["a revision of that handbook", () => open("shop-2", "shop")],
  ["a bundle of the revision", () => loadBundle(JSON.parse(readFileSync(fixture("shop-2.bundle.json"), "utf8")))],
])("%s", (_, load) => {
  test("passes its check, with the restated example", () => {
    expect(expectSound(load()).examples).toEqual({ run: 4, failed: 0, restated: 1 });
  });

  test("uses its own table and rule, and inherits the rest", async () => {
    const prediction = await predictFile(load(), "shop-board.csv");
    expectLines(prediction, shopLines(5));
    expect(prediction.parts.find(({ refs }) => refs[0] === "U2").rule).toMatch(
      /^ic\/timer: .*part-numbers\.more\.csv:2/,
    );
    expect(prediction.handbook).toMatchObject({ id: "shop-2", revision: "2" });
  });
});

test("a revision keeps a baseline of its own (snapshot)", () => {
  expect(checkHandbook(open("shop-2", "shop")).baseline).toMatchObject({ state: "own", results: 13, moved: [] });
});

describe("a revision of MIL-HDBK-217F with its own BOM rules", () => {
  test("extends the part numbers and replaces the prefixes (snapshot)", async () => {
    const prediction = await predictCommand("own-board.csv", "--pack", fixture("own-rules"), "--handbook", "own-rules");
    expectLines(prediction, {
      W1: 0.06573871418,
      C1: 0.4049609078,
      K1: 0.1549642425,
      A1: 0.4153516997,
      A2: 0.02,
      // By a part number of the shipped table, which is extended and so still holds.
      A3: 0.007534597265,
      // The shipped prefixes, which know F, are replaced.
      F1: "unrated",
    });
    expect(prediction.parts[0].rule).toContain("own-rules/bom/prefixes.csv:2");
    expect(prediction.parts[3].rule).toContain("own-rules/bom/part-numbers.ours.csv:2");
  });
});

describe("a revision of MIL-HDBK-217F that rests on its shared files", () => {
  const junction = open("junction");

  test("gives the microcircuits its own copy of ic-junction", () => {
    const inputs = { transistors: 60, pins: 8, ambient_temp: 40, environment: "GF" };
    const { rate, factors } = junction.evaluate("ic-linear", inputs);
    expectClose(factors.pi_T, 0.1 * Math.exp((-0.65 / 8.617e-5) * (1 / (40 + 30 + 273) - 1 / 298)));
    const snapshot = 0.3448853492;
    expectClose(rate, snapshot);
  });

  test("opens the other models that include it", () => {
    for (const id of ["ic-cmos-detailed", "ic-gaas", "ic-memory", "ic-microprocessor", "ic-pla", "ic-vhsic"]) {
      expect(junction.describe(id).inputs.find(({ name }) => name === "junction_rise").default, id).toBe(30);
    }
  });

  test("gives its own model the shipped semiconductor-junction", () => {
    const rateOf = (inputs) => junction.evaluate("sic-switch", { environment: "GF", ...inputs }).rate;
    expectClose(rateOf({ case_temp: 60, theta_jc: 4, power: 10 }), (0.5 * (60 + 4 * 10)) / 100);
    expectClose(rateOf({ ambient_temp: 40, power: 0.5 }), (0.5 * (40 + 5 + 70 * 0.5)) / 100);
    expectClose(rateOf({ case_temp: 55 }), (0.5 * (55 + 15)) / 100);
    expectClose(rateOf({ ambient_temp: 40 }), (0.5 * (40 + 20)) / 100);
    expect(refusal(() => rateOf({ junction_temp: 160, rated_temp: 150 })).code).toBe("limit");
  });

  test("passes its check, with the shipped examples that it restates", () => {
    const report = expectSound(junction, { models: ["sic-switch", "ic-linear", "ic-logic"] });
    expect(report.examples.restated).toBe(2);
  });
});

test("a fitted pack gives 10 x sqrt(load), and 3 times that when sealed", () => {
  const fitted = open("fitted");
  expect(expectSound(fitted).examples.run).toBe(3);
  expectClose(fitted.evaluate("pump", { load: "9000 W", seal: "sealed" }).rate, 90);
  const beyond = fitted.evaluate("pump", { load: 25, seal: "open" });
  expectClose(beyond.rate, 50);
  expect(beyond.warnings).toHaveLength(1);
});

describe("an imported list and a library", () => {
  const snapshot = {
    "R1 R2": 0.1314774284,
    R3: "skipped",
    C1: 0.4049609078,
    Y1: 0.1549642425,
    F1: 0.02,
    U1: 12 / 1000,
    U2: 0.7279079287,
    U3: 1e6 / 20_000_000,
    J1: "skipped",
    Q1: 0.007534597265,
    TP1: "skipped",
  };

  test("the list gives the same rates, and its guesses are still assumptions (snapshot)", async () => {
    const prediction = await predictCommand("imported.csv");
    expectLines(prediction, snapshot);
    expect(prediction.problems).toEqual([]);
    expect(prediction.assumptions).toContainEqual(expect.objectContaining({ input: "rated_power", lines: [2] }));
  });

  test("the library gives the board its models, vendors' figures and skips (snapshot)", async () => {
    const prediction = await predictCommand("board.csv", "--library", fixture("library.csv"));
    expectLines(prediction, snapshot);
    expect(prediction.problems).toEqual([]);
  });
});

test("a system file gives the closed form of each block", async () => {
  const system = await predictSystem(undefined, fixture("system.json"));
  const sensor = Math.exp(-0.1);
  // Two units with a rate of 2e-4 and a repair rate of 0.1 an hour: the roots of s^2 + (3 l + m) s + 2 l^2.
  const sum = 3 * 2e-4 + 0.1;
  const product = 2 * 2e-4 ** 2;
  const fast = (sum + Math.sqrt(sum ** 2 - 4 * product)) / 2;
  const slow = product / fast;
  const expected = {
    Blowers: Math.exp(-(2 * 6 * 1.5 + 0.5) / 1000),
    Vent: Math.exp(-2 / 1000),
    Sensors: 3 * sensor ** 2 - 2 * sensor ** 3,
    Pumps: Math.exp(-0.2) * (1 + 0.9 * 0.2),
    Supplies: (fast * Math.exp(-slow * 1000) - slow * Math.exp(-fast * 1000)) / (fast - slow),
    Start: 0.999,
    // The normal distribution at (25 - 10) / 5 = 3.
    Bolt: 0.998650101968,
  };
  const blocks = system.blocks.filter(({ depth }) => depth === 1);
  expect(blocks.map(({ name }) => name)).toEqual(Object.keys(expected));
  for (const { name, reliability } of blocks) expectClose(reliability, expected[name]);
  expectClose(
    system.reliability,
    Object.values(expected).reduce((all, each) => all * each),
  );
  const snapshotMttf = 4990.268794;
  expectClose(system.mttf, snapshotMttf, 1e-7);
  expect(system).toMatchObject({ complete: true, problems: [], targets: [{ figure: "reliability", met: true }] });
});
