import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { expectClose, folderWith, pifactor } from "../support/index.js";

const RADC = "radc-tr-83-108";
const ENVIRONMENTS =
  "GB GF GM MP NSB NS NU NH NUU ARW AIC AIT AIB AIA AIF AUC AUT AUB AUA AUF SF MFF MFA USL ML CL".split(" ");

/** One part for each model, with the inputs that either this handbook or MIL-HDBK-217F reads. */
const PARTS = {
  magnetron: { type: "coaxial-pulsed", frequency: 9, rated_power: "250 kW", utilization: 0.5 },
  tube: { type: "crt", years_in_production: 5 },
  "laser-diode": {
    type: "ingaas-ingaasp",
    case_temp: 40,
    power: 0.1,
    current: 0.1,
    quality: "commercial",
    drive: "feedback",
    application: "cw",
    optical_power_ratio: 0.5,
  },
  "laser-gas": { type: "helium-neon" },
  "laser-solid-state": {
    type: "nd-yag",
    pump: "krypton",
    cooling: "liquid",
    arc_length: 5,
    power: "4 kW",
    cleanliness: "rigorous",
    optical_surfaces: 4,
  },
  filter: { type: "lc-crystal", quality: "mil-spec" },
  "relay-solid-state": { type: "time-delay", quality: "commercial" },
  "circuit-breaker": { type: "thermal", contact_form: "DPST", application: "protection-only", quality: "lower" },
  socket: { type: "dip", pins: 16, quality: "commercial" },
  "switch-thumbwheel": { contacts: 4, cycles_per_hour: 1, load_type: "resistive", load_stress: 0.2 },
  meter: { type: "voltmeter", application: "dc", quality: "mil-spec" },
  fuse: {},
  crystal: { frequency: 10, quality: "commercial" },
  lamp: { rated_voltage: 28, utilization: 0.5, application: "dc" },
  "lamp-neon": {},
  saw: { quality: "commercial" },
};

const NOT_APPLICABLE = {
  "laser-gas": ["CL"],
  "laser-solid-state": ["CL"],
  "circuit-breaker": ["CL"],
  meter: ["MFA", "USL", "CL"],
};

async function predict(parts, handbook = RADC) {
  const rows = parts.map((part, index) => ({ ref: `X${index + 1}`, ...part }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const lines = [columns, ...rows.map((row) => columns.map((column) => row[column] ?? ""))];
  const folder = folderWith({ "parts.csv": lines.map((cells) => `${cells.join(",")}\n`).join("") });
  const run = await pifactor("predict", join(folder, "parts.csv"), "--handbook", handbook, "--format", "json");
  return { status: run.status, ...run.json() };
}

const part = (model, inputs = {}) => ({ model, environment: "GF", ...PARTS[model], ...inputs });
const everywhere = (model) => ENVIRONMENTS.map((environment) => part(model, { environment }));

describe("RADC-TR-83-108", () => {
  it("passes its own examples with no warning", async () => {
    const run = await pifactor("check", "--handbook", RADC);
    expect(run.stderr).not.toMatch(/warning|error/i);
    expect(run.status).toBe(0);
  });

  it("rates the four fielded designators as table 7.4-5 does", async () => {
    const run = await pifactor("predict", "examples/laser-designators.csv", "--handbook", RADC, "--format", "json");
    const { complete, parts } = run.json();
    expect(run.status).toBe(0);
    expect(complete).toBe(true);
    expect(parts.map(({ rate }) => Math.round(rate))).toEqual([2844, 4333, 4103, 5268]);
    expect(parts.flatMap(({ assumed }) => assumed)).toEqual([]);
  });

  it("sums a filter from its parts (section 5.1.18.2, example 1)", async () => {
    const { total } = await predict([
      { description: "RF coil", qty: 4, rate: 0.011 },
      { description: "Plastic capacitor", qty: 5, rate: 0.0085 },
      { description: "Paper and plastic capacitor", qty: 2, rate: 0.049 },
      { description: "Mica capacitor", qty: 1, rate: 0.011 },
      { description: "Board", qty: 1, rate: 0.0029 },
      { description: "Solder joint", qty: 24, rate: 0.00017 },
    ]);
    expect(total.rate.toPrecision(4)).toBe("0.2025");
  });

  it("adds a thumbwheel switch's resistors to it (section 5.1.11, example 3)", async () => {
    const inputs = { contacts: 5, quality: "mil-spec", cycles_per_hour: 2, load_stress: 0.05, environment: "AIC" };
    const resistors = { qty: 4, rate: 0.00165 };
    const fromEquation = await predict([part("switch-thumbwheel", inputs), resistors]);
    const asPrinted = await predict([part("switch-thumbwheel", { ...inputs, pi_L: 1 }), resistors]);
    expect(fromEquation.total.rate.toPrecision(4)).toBe("5.094");
    // The report adds 5.067 and 0.006, both rounded down.
    expectClose(asPrinted.total.rate, 5.073, 2e-4);
  });

  it.each(Object.keys(PARTS))("rates %s in every environment that the report has a factor for", async (model) => {
    const { parts } = await predict(everywhere(model));
    const unrated = ENVIRONMENTS.filter((_, index) => !(parts[index].rate > 0));
    expect(unrated).toEqual(NOT_APPLICABLE[model] ?? []);
  });

  it("warns of a socket in each starred environment, and in no other", async () => {
    const { problems } = await predict(everywhere("socket"));
    const warned = problems
      .filter(({ message }) => message.includes("restrained"))
      .map(({ line }) => ENVIRONMENTS[line - 2]);
    expect(ENVIRONMENTS.filter((code) => !warned.includes(code))).toEqual(["GB", "GF", "NSB", "SF"]);
  });

  it.each([
    ["magnetron", { rated_power: 0.25 }],
    ["magnetron", { frequency: 9300 }],
    ["switch-thumbwheel", { load_type: "lamp", load_stress: 0.5 }],
    ["lamp", { rated_voltage: 230 }],
    ["laser-diode", { current: "10 mA" }],
  ])("warns that %s with %o is an extrapolation", async (model, inputs) => {
    const mentions = ({ problems }) => problems.some(({ message }) => /extrapolat/.test(message));
    expect(mentions(await predict([part(model, inputs)]))).toBe(true);
    expect(mentions(await predict([part(model)]))).toBe(false);
  });

  it("declares an unstated quality as an assumption", async () => {
    const { parts } = await predict([part("crystal", { quality: "" })]);
    expect(parts[0].assumed).toEqual(["quality"]);
    expect(parts[0].factors.pi_Q).toBe(2.1);
  });

  it.each([
    ["laser-gas", { type: "argon" }],
    ["laser-solid-state", { type: "ruby" }],
    ["relay-solid-state", { type: "hybrid" }],
    ["laser-diode", { application: "pulsed" }],
    ["tube", { years_in_production: "" }],
    ["fuse", { environment: "MF" }],
  ])("does not guess at %s with %o", async (model, inputs) => {
    const { status, parts } = await predict([part(model, inputs)]);
    expect(parts[0].status).toBe("unrated");
    expect(status).toBe(1);
  });

  it("shares one parts list with MIL-HDBK-217F", async () => {
    const models = Object.keys(PARTS).filter((model) => !["switch-thumbwheel", "lamp-neon"].includes(model));
    for (const handbook of [RADC, "mil-hdbk-217f-n2"]) {
      const { parts } = await predict(
        models.map((model) => part(model)),
        handbook,
      );
      expect(parts.filter(({ status }) => status !== "rated")).toEqual([]);
    }
  });
});
