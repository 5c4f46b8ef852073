/** Datasheets give the thermal resistance to the ambient. Each expected temperature is a sum worked by hand. */
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { examplesOf } from "../../engine/authoring/check/examples.js";
import { loadHandbook } from "../../engine/index.js";
import { expectClose, folderWith, pifactor, refusal } from "../support/index.js";

const handbook = loadHandbook("mil-hdbk-217f-n2");
const { catalog } = handbook;
const THERMAL = /^(junction_|case_|ambient_|theta_|rated_temp|power$|environment|profile)/;

const models = catalog.modelIds().filter((id) => catalog.model(id).byName.get("junction_temp")?.kind === "input");

/** The inputs of one of the model's examples, less all that bears on its temperature. */
function partOf(id) {
  const { spec } = examplesOf(catalog, catalog.model(id), []).find(
    (example) => example.spec.rate !== undefined && example.spec.profile === undefined,
  );
  const inputs = Object.entries(spec.inputs).filter(([name]) => !THERMAL.test(name));
  return { ...Object.fromEntries(inputs), environment: "GF" };
}

test("the loop below has every microcircuit and semiconductor", () => {
  const expected = catalog.modelIds().filter((id) => /^(ic-|diode|transistor-)/.test(id));
  expected.push("bubble-memory", "display", "laser-diode", "optoelectronic", "thyristor");
  expect(models).toEqual(expect.arrayContaining(expected));
});

describe.each(models.filter((id) => !catalog.files.get(`formulas/${id}.json`).borrowedFrom))("%s", (id) => {
  const rate = (inputs) => handbook.evaluate(id, { ...partOf(id), ...inputs }, { trace: true });
  const junctionOf = ({ trace }) => trace.steps.find(({ name }) => name === "junction_temp").value;
  const datasheet = { power: 0.02, theta_ja: 600 };

  test("is at the ambient plus theta_ja x power", () => {
    const result = rate({ ...datasheet, ambient_temp: 50 });
    expect(junctionOf(result)).toBe(62);
    expectClose(result.rate, rate({ junction_temp: 62, ambient_temp: 50 }).rate);
    expect(result.unused ?? []).not.toContain("theta_ja");
    expect(result.assumptions.filter(({ input }) => THERMAL.test(input))).toEqual([]);
  });

  test("takes the environment's ambient of 40 degC as an assumption", () => {
    const result = rate(datasheet);
    expect(junctionOf(result)).toBe(52);
    expect(result.assumptions.filter(({ input }) => THERMAL.test(input))).toMatchObject([{ input: "ambient_temp" }]);
  });

  test.each([
    ["a junction temperature", { power: 0.02, junction_temp: 70 }],
    ["a case temperature", { power: 0.02, case_temp: 55 }],
    ["no power", {}],
  ])("names theta_ja as unused with %s", (_, inputs) => {
    const result = rate({ ...inputs, theta_ja: 600 });
    expect(result.rate).toBe(rate(inputs).rate);
    expect(result.unused).toContain("theta_ja");
  });
});

async function predict(text, ...flags) {
  const file = join(folderWith({ "parts.csv": text }), "parts.csv");
  return (await pifactor("predict", file, "--env", "GF", "--temp", 40, "--format", "json", ...flags)).json();
}

const AMPLIFIER = "ref,model,transistors,pins,power,theta_ja\nU1,ic-linear,500,8,0.6,116\n";
const amplifierPiT = 0.1 * Math.exp((-0.65 / 8.617e-5) * (1 / (109.6 + 273) - 1 / 298));

test("an amplifier at 0.6 W and 116 degC/W is rated at 109.6 degC, by section 5.1", async () => {
  const { total, problems } = await predict(AMPLIFIER);
  expectClose(total.rate, (0.04 * amplifierPiT + 3.6e-4 * 8 ** 1.08 * 2) * 10);
  expect(problems).toEqual([]);
});

test("the line's own power and theta_ja beat a junction temperature that is set for all", async () => {
  const { parts } = await predict(AMPLIFIER, "--set", "junction_temp=60");
  expectClose(parts[0].factors.pi_T, amplifierPiT);
});

test.each(["Theta JA", "Theta-JA", "ThetaJA", "RthJA", "Rth(j-a) [K/W]", "RθJA", "θJA", "RθJA (°C/W)", "RthJA [K/W]"])(
  "the header %s is theta_ja, in a bill of materials and in a parts list",
  async (header) => {
    const board = `Reference,Value,Footprint,Power Dissipation,${header}\nU1,LM358,SOIC-8,0.6,116\n`;
    for (const text of [board, AMPLIFIER.replace("theta_ja", header)]) {
      expectClose((await predict(text)).parts[0].factors.pi_T, amplifierPiT);
    }
  },
);

test("with both resistances and no case temperature, theta_jc is the one that is unused", () => {
  const inputs = { environment: "GF", ambient_temp: 40, power: 0.2, theta_ja: 300, theta_jc: 100, package: "SOT-23" };
  const { factors, unused } = handbook.evaluate("transistor-bipolar", inputs);
  expectClose(factors.pi_T, Math.exp(-2114 * (1 / (100 + 273) - 1 / 298)));
  expect(unused).toEqual(["theta_jc", "package"]);
});

test("a junction that theta_ja puts above its rating is refused", () => {
  const inputs = { environment: "GF", ambient_temp: 40, power: 0.4, theta_ja: 300, rated_temp: 150 };
  expect(refusal(() => handbook.evaluate("transistor-bipolar", inputs)).code).toBe("limit");
});
