/** The rates are tested by the models' own examples, which cannot assert a warning or an assumption. */
import { expect, test } from "vitest";
import { loadHandbook } from "../../engine/index.js";
import { expectClose } from "../support/index.js";

const handbook = loadHandbook("vendor-fit");
const PARTS = {
  "reference-fit": { reference_fit: 10, reference_temp: 55, ambient_temp: 70 },
  "life-test": { units: 77, test_hours: 1000, failures: 0, test_temp: 125, ambient_temp: 70 },
};
const rate = (model, inputs = {}) => handbook.evaluate(model, { ...PARTS[model], ...inputs });
const POWER_LAW = { voltage_law: "power", voltage_exponent: 3 };

test.each([
  ["reference-fit", { temp_rise: 0, activation_energy: 0.7 }],
  ["life-test", { temp_rise: 0, activation_energy: 0.7, confidence: 60 }],
])("%s declares its defaults, and the absence of a voltage law is not among them", (model, defaults) => {
  const { assumptions, warnings } = rate(model);
  expect(Object.fromEntries(assumptions.map(({ input, value }) => [input, value]))).toEqual(defaults);
  for (const { plausible } of assumptions) expect(plausible).toBeDefined();
  expect(warnings).toEqual([]);
});

test.each([
  ["reference-fit", { voltage: 5, reference_voltage: 16 }, "state voltage_law"],
  ["reference-fit", { voltage: 5, reference_voltage: 16, voltage_exponent: 3 }, "set voltage_law"],
  ["reference-fit", { voltage_beta: 1 }, "set voltage_law"],
  ["reference-fit", { voltage: 20, reference_voltage: 16, ...POWER_LAW }, "higher voltage"],
  ["reference-fit", { power: 0.5 }, "without theta_ja"],
  ["reference-fit", { reference_temp: 328 }, "outside the usual"],
  ["life-test", { voltage: 5, test_voltage: 16 }, "state voltage_law"],
  ["life-test", { voltage: 20, test_voltage: 16, ...POWER_LAW }, "higher voltage"],
  ["life-test", { power: 1, theta_ja: 60 }, "hotter in use"],
  ["life-test", { device_hours: 5_980_000 }, "equivalent hours"],
  ["life-test", { units: 10, failures: 11 }, "more failures than units"],
])("%s with %j is rated with a warning", (model, inputs, words) => {
  expect(rate(model, inputs).warnings).toEqual([expect.stringContaining(words)]);
});

test("device_hours that agree with the units and hours get no warning", () => {
  expect(rate("life-test", { device_hours: 77_000 }).warnings).toEqual([]);
});

test.each(Object.keys(PARTS))("%s names a voltage and a theta_ja that it cannot use", (model) => {
  expect(rate(model, { voltage: 5, theta_ja: 60 }).unused).toEqual(["theta_ja", "voltage"]);
});

test("a test's figures may be written as a report prints them", () => {
  const inputs = { sample_size: 77, test_hours: "1000 hrs", failures: 0, test_temp: "125 °C", confidence: "90%" };
  const result = handbook.evaluate("life-test", { ...inputs, Tj: 125, Ea: "0.7 eV" });
  // With no failures the upper limit is -ln(1 - confidence) failures.
  expectClose(result.rate, (1e6 * Math.log(10)) / 77_000, 1e-8);
});
