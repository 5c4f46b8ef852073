/** The statistics of RADC-TR-83-108. Figures with more digits than it prints were calculated with SciPy. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectClose, pifactor } from "../support/index.js";
import { codesOf, DATA, fileWith, MAGNETRON_TERMS, MAGNETRONS, PULSED, resultOf, valuesOf } from "./support.js";

const HANDBOOK = ["--handbook", "radc-tr-83-108"];
const RATIOS = ["--ratios", `${DATA}/stress-ratios.csv`];
const digits = (values, count) => values.map((value) => Number(value.toPrecision(count)));
const expectAllClose = (actual, expected, tolerance) => {
  expect(actual).toHaveLength(expected.length);
  for (const [index, value] of expected.entries()) expectClose(actual[index], value, tolerance);
};

describe("rates and limits", () => {
  test.each([
    [456, 9.423e6, [45.512, 48.392, 51.428]],
    [2, 2.558e6, [0.2079, 0.78186, 2.0807]],
  ])("%i failures in %d h", async (failures, hours, expected) => {
    const { lower, rate, upper } = await resultOf("estimate", fileWith(`failures,hours\n${failures},${hours}\n`));
    expect(digits([lower, rate, upper], 5)).toEqual(expected);
  });

  test("no failures give the upper 60% limit", async () => {
    const { lower, rate, upper, upper60 } = await resultOf("estimate", fileWith("failures,hours\n0,724000\n"));
    expect(digits([lower, rate, upper60], 5)).toEqual([0, 0, 1.2656]);
    expectClose(upper, Math.log(10) / 0.724);
  });

  test("table 4.4-1 has 109 records and its printed 1950 failures", async () => {
    expect(await resultOf("estimate", MAGNETRONS)).toMatchObject({ records: 109, failures: 1950, hours: 6933630 });
  });

  test("CW magnetrons pool by their environment factors (4.4)", async () => {
    const result = await resultOf(
      "estimate",
      MAGNETRONS,
      "--where",
      "type=cw",
      "--normalize",
      "pi_E",
      "--model",
      "magnetron",
      ...HANDBOOK,
    );
    expectAllClose([result.lower, result.rate, result.upper], [9.785846243, 7 / (0.084 + 2 * 0.157), 29.575161964]);
  });

  test("groups have the limits of table 7.3-3", async () => {
    const { groups } = await resultOf("estimate", `${DATA}/helium-neon-by-source.csv`, "--by", "source");
    expect(groups.map(({ name, lower, upper }) => [name, lower.toFixed(1), upper.toFixed(0)])).toEqual([
      ["1", "1.3", "3"],
      ["2", "24.8", "94"],
      ["3", "4.8", "177"],
      ["4", "34.6", "347"],
    ]);
  });
});

describe("regression", () => {
  test("helium-neon lasers follow a power law (table 7.3-5)", async () => {
    const { coefficients, correlation } = await resultOf("fit", `${DATA}/helium-neon-by-power.csv`, "--log", "power");
    expectAllClose(
      [coefficients[0].factor, coefficients[1].value, correlation],
      [54.92365205, 0.3206915673, 0.9359485488],
    );
  });

  test("the same from the table's rounded rates", async () => {
    const records = "power,failures,hours\n0.5,454,1e7\n1,576,1e7\n2,503,1e7\n5,1227,1e7\n50,1818,1e7\n";
    const { coefficients, correlation } = await resultOf("fit", fileWith(records), "--log", "power");
    expect(digits([coefficients[0].factor, coefficients[1].value, correlation], 4)).toEqual([54.91, 0.3208, 0.936]);
  });

  test("fuses without failures enter at their upper 60% limits (table 15.4-2)", async () => {
    const { coefficients, zeroFailures } = await resultOf(
      "fit",
      `${DATA}/fuse-life-tests.csv`,
      "--log",
      "current_ratio",
    );
    expect(digits([coefficients[0].factor, coefficients[1].value], 4)).toEqual([273.2, 11.2]);
    expect(zeroFailures.map(({ upper60, used }) => [upper60.toFixed(1), used])).toEqual([
      ["22.9", true],
      ["10.8", true],
    ]);
  });

  test("the 86 pulsed magnetrons (table 4.4-1)", async () => {
    const fit = await resultOf("fit", ...PULSED, "--where", "exposure=enough", ...MAGNETRON_TERMS);
    expect(fit.coefficients.map(({ name }) => name)).toEqual([
      "constant",
      "ln(frequency)",
      "ln(rated_power)",
      "ln(utilization)",
      "type=conventional-pulsed",
      "environment=GF",
      "environment=GM",
    ]);
    expectAllClose(
      valuesOf(fit),
      [2.969042652, 0.720572554, 0.205509366, 0.389954153, 1.539241205, 0.574764691, 1.126297256],
      1e-8,
    );
    expectAllClose(
      fit.coefficients.map(({ standardError }) => standardError),
      [0.467648776, 0.213014066, 0.086017924, 0.091192317, 0.185900081, 0.338454721, 0.294695517],
      1e-7,
    );
    expectClose(fit.coefficients[1].upper, 0.720572554 + 1.292359828 * 0.213014066, 1e-8);
    expectClose(fit.coefficients[5].pValue, 0.093405272, 1e-7);
    expectAllClose(
      [fit.records, fit.rSquared, fit.residualStandardError, fit.expectedFailures],
      [86, 0.542742202, 0.615671292, 2167.702174],
      1e-8,
    );
    expect(fit.problems).toEqual([]);
  });

  test("stepwise selection at 90% keeps every term, as the report found", async () => {
    const { steps } = await resultOf(
      "fit",
      ...PULSED,
      "--where",
      "exposure=enough",
      ...MAGNETRON_TERMS,
      "--stepwise",
      "0.9",
    );
    expect(steps.map(({ term, action }) => `${term} ${action}`)).toEqual(
      ["type", "ln(utilization)", "environment", "ln(frequency)", "ln(rated_power)"].map((term) => `${term} entered`),
    );
    expectAllClose(
      steps.map(({ fRatio }) => fRatio),
      [47.80067146, 4.788761533, 5.864940016, 5.881098859, 5.708017824],
      1e-8,
    );
  });

  test("the zero-failure rule leaves out the eight such magnetrons that the report does", async () => {
    const { zeroFailures } = await resultOf("fit", ...PULSED, ...MAGNETRON_TERMS);
    expect(zeroFailures.filter(({ used }) => !used).map(({ line }) => line - 1)).toEqual([2, 3, 5, 7, 8, 9, 11, 15]);
  });

  test("Poisson regression takes all 96 pulsed magnetrons, and warns of overdispersion", async () => {
    const fit = await resultOf("fit", ...PULSED, ...MAGNETRON_TERMS, "--method", "poisson");
    const expected = [3.195572487, 0.000044228, -0.109824581, 0.358072525, 1.319420589, 1.590789303, 1.390524814];
    for (const [index, value] of valuesOf(fit).entries()) expect(value).toBeCloseTo(expected[index], 7);
    expectAllClose(
      fit.coefficients.map(({ standardError }) => standardError),
      [0.40253974, 0.153445707, 0.040075362, 0.071643951, 0.138493907, 0.305389014, 0.29610976],
      1e-6,
    );
    expectAllClose([fit.records, fit.dispersion, fit.deviance], [96, 2.381312875, 155.3088378], 1e-6);
    expect(codesOf(fit)).toEqual(["overdispersion"]);
  });
});

describe("environment factors from stress ratios", () => {
  test.each([
    ["filter", [0.5392, 0.7323]],
    ["crystal", [0.4121, 0.9449]],
  ])("%s", async (part, expected) => {
    const { form, relations, reference } = await resultOf("env-factors", `${DATA}/${part}-factors.csv`, ...RATIOS);
    const { a, b } = relations.find((relation) => relation.form === form);
    expect([form, reference, digits([a, b], 4)]).toEqual(["power", "GB", expected]);
  });

  test("the crystal relation gives the report's table of 26 factors", async () => {
    const tabulate = ["--tabulate", `${DATA}/stress-ratios-26.csv`, "--format", "csv"];
    const { stdout } = await pifactor("env-factors", `${DATA}/crystal-factors.csv`, ...RATIOS, ...tabulate);
    const factorsOf = (csv) =>
      Object.fromEntries(
        csv
          .trim()
          .split("\n")
          .slice(1)
          .map((row) => row.split(",")),
      );
    const [derived, printed] = [stdout, readFileSync("tables/radc-tr-83-108/crystal-environment.csv", "utf8")].map(
      factorsOf,
    );
    expect(Object.keys(derived)).toHaveLength(26);
    // The report prints two digits, and gives space flight the factor of ground benign.
    delete printed.SF;
    for (const [environment, factor] of Object.entries(printed))
      expectClose(Number(derived[environment]), Number(factor), 0.05);
  });
});

describe("tests and life data", () => {
  const SOURCES = `${DATA}/helium-neon-by-source.csv`;
  const LIVES = `${DATA}/helium-cadmium-lives.csv`;

  test("helium-neon source 1 does not merge with the others, and they merge (table 7.3-4)", async () => {
    const all = await resultOf("merge-test", SOURCES, "--by", "source");
    expect(all).toMatchObject({ mergeable: false, mostDivergent: "source 1" });
    expectClose(all.kolmogorovSmirnov.statistic, 0.69, 0.05);
    expect(await resultOf("merge-test", SOURCES, "--where", "source!=1")).toMatchObject({ mergeable: true });
  });

  test("a seed fixes the result, and another seed draws other trials", async () => {
    const [first, again, other] = [
      await resultOf("merge-test", SOURCES),
      await resultOf("merge-test", SOURCES),
      await resultOf("merge-test", SOURCES, "--seed", "2"),
    ];
    expect(again).toEqual(first);
    expect(other.kolmogorovSmirnov).not.toEqual(first.kolmogorovSmirnov);
  });

  test("rank regression is near the report's plotted 1.3 and 6800 h (7.2.4)", async () => {
    const { shape, scale, averageHazard } = await resultOf(
      "weibull",
      LIVES,
      "--method",
      "rank-regression",
      "--life",
      "5000",
    );
    expectAllClose([shape.value, scale.value], [1.282670923, 6977.288938], 1e-8);
    expectClose(averageHazard.rate, (1e6 * 5000 ** 0.282670923) / 6977.288938 ** 1.282670923, 1e-7);
  });

  test("the likelihood fit, and its limits", async () => {
    const { shape, scale, suspensions } = await resultOf("weibull", LIVES);
    expectAllClose(
      [shape, scale].flatMap(Object.values),
      [1.898625494, 1.327778656, 2.714894346, 5402.866879, 4369.892939, 6680.019609],
      1e-6,
    );
    expect(suspensions).toBe(7);
  });

  test("the lives do not contradict a constant rate at 5%", async () => {
    const { statistic, scale, consistent } = await resultOf("ks-test", LIVES);
    expectAllClose([statistic, scale], [0.2000186612517, (35134 + 7 * 5100) / 11]);
    expect(consistent).toBe(true);
  });
});
