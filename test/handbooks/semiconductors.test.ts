import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, pifactor } from "../support/index.js";

// The rates are tested by the models' own examples, which cannot assert a warning or an assumption.
async function predict(model, inputs) {
  const row = { ref: "Q1", model, environment: "GF", ...inputs };
  const folder = folderWith({ "parts.csv": `${Object.keys(row)}\n${Object.values(row)}\n` });
  const { parts, problems } = (await pifactor("predict", join(folder, "parts.csv"), "--format", "json")).json();
  return { ...parts[0], messages: problems.map(({ message }) => message) };
}

test.each([
  ["transistor-bipolar", { package: "SOT-23" }, "no effect until power"],
  ["transistor-bipolar", { junction_temp: 180 }, "above 175"],
  ["transistor-bipolar", { ambient_temp: -40 }, "below 25"],
  ["optoelectronic", { type: "led", junction_temp: 120 }, "above 115"],
  ["diode", { type: "switching", voltage: 50, rated_voltage: 100, voltage_stress: 0.2 }, "differs"],
  ["transistor-fet", { type: "mosfet", application: "linear", rated_power: 2 }, "no row"],
  ["transistor-fet", { type: "mosfet", application: "switching", rated_power: 2 }, "power FET"],
  ["transistor-hf-power", { junction_temp: 90 }, "start at a junction of 100"],
  ["transistor-gaas-fet", { application: "cw", output_power: 0.05 }, "low-power"],
  ["magnetron", { type: "cw" }, "below 5 kW"],
  ["laser-co2-sealed", { current: 0.02, ballast: 250, optical_surfaces: 2 }, "extrapolation"],
])("%s with %j is rated with a warning", async (model, inputs, words) => {
  const { status, messages } = await predict(model, inputs);
  expect(status).toBe("rated");
  expect(messages).toEqual([expect.stringContaining(words)]);
});

test.each([0, 85])("an LED at an ambient of %d degC has no warning, and declares its rise", async (ambient_temp) => {
  const { assumed, messages } = await predict("optoelectronic", { type: "led", quality: "plastic", ambient_temp });
  expect(messages).toEqual([]);
  expect(assumed).toEqual(["junction_rise"]);
});

test("a package that the handbook lacks is refused when it would give theta_jc", async () => {
  const { status, messages } = await predict("transistor-bipolar", { package: "SOT-23", power: 0.1 });
  expect(status).toBe("unrated");
  expect(messages).toEqual([expect.stringContaining("SOT-23")]);
});

test("an unknown thermal resistance is a declared assumption", async () => {
  const { assumed } = await predict("transistor-unijunction", { quality: "JAN", case_temp: 55, power: 0.1 });
  expect(assumed).toEqual(["theta_jc"]);
});
