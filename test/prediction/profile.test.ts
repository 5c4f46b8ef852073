import { join } from "node:path";
import { beforeEach, describe, expect, test } from "vitest";
import { createHandbook, loadProfile, predict, predictSystem } from "../../engine/index.js";
import { expectClose, folderWith, pifactor, refusal } from "../support/index.js";

const FILES = {
  "formulas/acme/handbook.json": { format: 1, id: "acme", title: "Acme", revision: "1", notice: "Acme is a draft." },
  "formulas/acme/heater.json": {
    id: "heater",
    title: "Fails only while it runs",
    inputs: { ambient_temp: { unit: "degC" }, grade: { default: 1, plausible: [1, 3] } },
    rate: "grade * ambient_temp",
  },
  "formulas/acme/seal.json": {
    id: "seal",
    title: "Fails while it is idle too",
    inputs: { operating: { type: "boolean" }, hours: { unit: "h" }, cycles: { default: 0 } },
    rate: "(operating ? 10 : 2) + cycles / hours",
  },
};
const handbook = createHandbook(
  "acme",
  Object.fromEntries(Object.entries(FILES).map(([name, value]) => [name, JSON.stringify(value)])),
);
const ROWS = [
  { phase: "hot", hours: 100, ambient_temp: 70, cycles: 50 },
  { phase: "mild", hours: 300, operating: "yes", ambient_temp: 30 },
  { phase: "off", hours: 600, operating: "no", ambient_temp: 15 },
];
const CSV = "phase,hours,operating,ambient_temp,cycles\nhot,100,,70,50\nmild,300,yes,30,\noff,600,no,15,\n";
// (100 * 70 + 300 * 30) / 1000, and (100 * 10.5 + 300 * 10 + 600 * 2) / 1000
const [HEATER, SEAL] = [16, 5.25];
const rated = (part, options) => predict(handbook, [part], { profile: ROWS, ...options });
const codes = ({ problems }) => problems.map(({ code }) => code);

let folder: string;
beforeEach(() => {
  folder = folderWith({
    ...FILES,
    "use.csv": CSV,
    "list.csv": "ref,model\nH1,heater\nS1,seal\n",
    "seal.csv": "ref,model\nS1,seal\n",
  });
});
const path = (name) => join(folder, name);
const run = (command, ...args) => pifactor(command, ...args, "--pack", folder, "--handbook", "acme");
const json = async (...args) => JSON.parse((await run(...args, "--format", "json")).stdout);

describe("a part under a profile", () => {
  test.each([
    ["counts 0 when idle", { model: "heater" }, HEATER],
    ["rates idle phases itself, if its model can", { model: "seal" }, SEAL],
    ["keeps its own cell", { model: "heater", inputs: { ambient_temp: 50 } }, 20],
    ["may be a vendor's figure", { rate: 5 }, 2],
  ])("%s", (_, part, rate) => {
    expectClose(rated(part).parts[0].unitRate, rate);
  });

  test("has both MTBFs, and says which is which", () => {
    const { total, profile, notes } = rated({ model: "heater" });
    expectClose(total.mtbf, 62_500);
    expectClose(total.operatingMtbf, 25_000);
    expect(profile.phases.map(({ share }) => share)).toEqual([7 / 16, 9 / 16, 0]);
    expect(notes.join()).toMatch(/calendar hours.*40% are operating hours.*Idle phases count 0/);
    expect(rated({ model: "seal" }).notes.join()).not.toContain("Idle phases count 0");
  });

  test.each(["ambient_temp", "heater.ambient_temp"])("does not take the setting %s, which is named", (name) => {
    const { total, notes } = rated({ model: "heater" }, { settings: { [name]: 99 } });
    expectClose(total.rate, HEATER);
    expect(notes.join()).toContain(`of no effect on any rate: ${name}`);
  });

  test("takes a setting where a phase has no cell", () => {
    const profile = [{ hours: 1, ambient_temp: 10 }, { hours: 1 }];
    expectClose(rated({ model: "heater" }, { profile, settings: { ambient_temp: 30 } }).total.rate, 20);
  });

  test("reports an assumption once", () => {
    const { parts, assumptions } = rated({ model: "heater" });
    expect(parts[0].assumed).toEqual(["grade"]);
    expect(assumptions).toMatchObject([{ input: "grade", lines: [1] }]);
  });

  test("is refused with the phase that lacks an input", () => {
    const profile = [{ phase: "damp", hours: 1, cycles: 3 }];
    expect(rated({ model: "heater" }, { profile }).parts[0].reason).toContain('In the phase "damp"');
  });

  test("is told to give one, if its model needs it", () => {
    expect(predict(handbook, [{ model: "seal" }]).parts[0].reason).toContain("--profile");
  });

  test("names a column that no model has", () => {
    const { problems } = rated({ model: "heater" }, { profile: [{ hours: 1, ambient_temp: 1, grede: 2 }] });
    expect(problems).toMatchObject([{ code: "unknown-column", message: expect.stringContaining('"grade"') }]);
  });
});

describe("a duty", () => {
  test.each([0.25, "25%"])("of %s is one operating and one idle phase", (duty) => {
    const parts = [{ model: "heater", inputs: { ambient_temp: 40 } }, { model: "seal" }];
    expect(predict(handbook, parts, { duty }).parts.map(({ rate }) => rate)).toEqual([10, 4]);
  });

  test.each([{ duty: 25 }, { duty: 0 }, { duty: 0.5, profile: ROWS }, { profile: "use.csv" }, { profile: [] }])(
    "%j is refused",
    (options) => {
      expect(refusal(() => predict(handbook, [{ rate: 1 }], options)).code).toMatch(/bad-number|usage|empty-list/);
    },
  );
});

describe("a profile's file", () => {
  const load = (text) => loadProfile(join(folderWith({ "use.csv": text }), "use.csv"));

  test("reads as people save it", async () => {
    const text =
      "\ufeffOur mission\r\n\r\nPhase;Hours (day);Operating;Temperature (degF);Note\r\nA;0,5;TRUE;104;hot\r\n";
    const profile = await load(text);
    expect(profile.phases).toMatchObject([{ name: "A", hours: 12, operating: true }]);
    expectClose(rated({ model: "heater" }, { profile }).total.rate, 40);
  });

  test.each([
    ["phase,operating\na,yes\n", "missing-column", { line: 1 }],
    ["phase,hours\na,0\n", "bad-number", { line: 2, column: "hours" }],
    ["phase,hours,operating\na,1,maybe\n", "bad-type", { line: 2, column: "operating" }],
    ["phase,hours,temp,ambient_temp\na,1,2,3\n", "duplicate-input", { line: 1, column: "ambient_temp" }],
    [`phase,hours\n${"a,1\n".repeat(1001)}`, "too-large", { line: 1 }],
  ])("%#: is refused with the place", async (text, code, details) => {
    await expect(load(text)).rejects.toMatchObject({ code, details });
  });
});

describe("the commands", () => {
  const args = () => [path("list.csv"), "--profile", path("use.csv")];

  test("predict ranks assumptions over the profile", async () => {
    const { total, lookups } = await json("predict", ...args());
    expectClose(total.rate, HEATER + SEAL);
    expectClose(lookups.byLine[0].high, 3 * HEATER + SEAL);
  });

  test.each(["text", "csv", "html"])("predict says in %s which hours are meant, and the notice", async (format) => {
    const { stdout } = await run("predict", ...args(), "--format", format);
    for (const word of ["calendar", "operating", "Acme is a draft."]) expect(stdout).toContain(word);
  });

  test.each(["a line", "a model"])("explain has a row a phase, and one trace, for %s", async (kind) => {
    const what = kind === "a line" ? [path("list.csv"), "H1"] : ["heater"];
    const { stdout } = await run("explain", ...what, "--profile", path("use.csv"));
    expect(stdout).toMatch(/hot +100 +yes +70 .*\nmild +300 +yes +30 .*\noff +600 +no +0 /);
    expect(stdout.match(/^Rate$/gm)).toHaveLength(1);
    expect(stdout).toContain("ambient_temp = 30 degC");
  });

  test("spares gives calendar and operating hours", async () => {
    const plan = await json("spares", ...args(), "--hours", "1e6");
    expectClose(plan.items[0].expectedFailures, HEATER + SEAL);
    expectClose(plan.operatingHours, 4e5);
  });

  test("sweep varies the duty of a list", async () => {
    const { points } = await json("sweep", path("seal.csv"), "--vary", "duty=0.25,1");
    expect(points).toMatchObject([
      { rate: 4, operatingMtbf: 62_500 },
      { rate: 10, operatingMtbf: 100_000 },
    ]);
  });

  test("no output replaces the profile", async () => {
    expect((await run("predict", ...args(), "--format", "csv", "--out", path("use.csv"))).status).toBe(2);
  });
});

describe("a system", () => {
  const solve = (system, options) => predictSystem(handbook, { hours: 1000, ...system }, options);
  const block = () => ({ series: [{ parts: path("list.csv") }, { model: "heater" }, { rate: 5 }] });
  const TOTAL = 2 * HEATER + SEAL + 2;

  test.each([
    ["its file", () => ({ block: block(), profile: path("use.csv") }), {}],
    ["a block", () => ({ block: { ...block(), profile: path("use.csv") } }), {}],
    ["the caller", () => ({ block: block() }), { profile: ROWS }],
  ])("takes a profile from %s", async (_, system, options) => {
    const result = await solve(system(), options);
    expectClose(result.equivalentRate, TOTAL);
    expectClose(result.operatingMttf, (0.4 * 1e6) / TOTAL, 1e-6);
    expect(result.notes.map(({ message }) => message)).toContain("Acme is a draft.");
  });

  test("lets a block's own temperature beat the profile's", async () => {
    expectClose((await solve({ block: { model: "heater", temperature: 50 } }, { profile: ROWS })).equivalentRate, 20);
  });

  test("warns where a duty multiplies a profile", async () => {
    const result = await solve({ duty: 0.5, block: block() }, { profile: ROWS });
    expectClose(result.equivalentRate, TOTAL / 2);
    expect(codes(result)).toContain("two-duties");
  });

  test("takes the caller's duty in place of the file's", async () => {
    expectClose((await solve({ duty: 0.5, block: { rate: 8 } }, { duty: "25%" })).equivalentRate, 2);
  });

  test("gives its own phases and duties to a model that rates idle hours", async () => {
    const phases = [
      { name: "hot", hours: 100, set: { cycles: 50 } },
      { name: "mild", hours: 300 },
      { name: "off", hours: 600, duty: 0 },
    ];
    expectClose((await solve({ phases, block: { parts: path("seal.csv") } })).equivalentRate, SEAL);
    expectClose((await solve({ duty: 0.25, block: { model: "seal" } })).equivalentRate, 4);
  });
});
