import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fitRecords } from "../../engine/field-data/fit/fit.js";
import { testKolmogorov } from "../../engine/field-data/kolmogorov.js";
import { testMerge } from "../../engine/field-data/merge.js";
import { countLimits } from "../../engine/field-data/rates.js";
import { chiSquaredTail, fTail, limitWidth } from "../../engine/field-data/statistics/distributions.js";
import { validateRecords } from "../../engine/field-data/validation.js";
import { fitWeibull, maximizeLikelihood } from "../../engine/field-data/weibull.js";
import { expectClose, refusal } from "../support/index.js";

const SEEDED = { seed: 83108, numRuns: 100 };
const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((step) => low + ((high - low) * step) / 1e6);
const observe = (rows) =>
  rows.map(([failures, hours, values], index) => ({
    line: index + 2,
    failures,
    hours,
    values: new Map(Object.entries(values)),
  }));
const fit = (rows, terms, options = {}) =>
  fitRecords(observe(rows), terms, { method: "least-squares", confidence: 0.8, zeroFailures: "screen", ...options })
    .fit;
const linear = (column) => ({ kind: "linear", column });
const SITE = { kind: "category", column: "site", baseline: "a" };

describe("distributions against closed forms", () => {
  test("tails keep their digits", () => {
    expectClose(chiSquaredTail(400, 2), Math.exp(-200));
    expectClose(fTail(1e9, 2, 10), (1 + 2e8) ** -5);
    expectClose(limitWidth(0.8, 1), Math.tan(0.4 * Math.PI));
    expectClose(limitWidth(0.95), 1.959963984540054);
  });

  test("a count's limits leave the stated Poisson probability outside", () => {
    const atMost = (count, mean) => {
      let [term, total] = [Math.exp(-mean), 0];
      for (let k = 0; k <= count; term *= mean / ++k) total += term;
      return total;
    };
    const property = fc.property(fc.integer({ min: 1, max: 400 }), between(0.5, 0.999), (count, confidence) => {
      const { lower, upper } = countLimits(count, confidence);
      expectClose(atMost(count, upper), (1 - confidence) / 2, 1e-7);
      expectClose(1 - atMost(count - 1, lower), (1 - confidence) / 2, 1e-7);
    });
    fc.assert(property, SEEDED);
  });

  test.each([150, 600, 1110, 1843, 20_000])("the limits of %i failures do so too", (count) => {
    const atMost = (most, mean) => {
      let [logTerm, total] = [-mean, 0];
      for (let k = 0; k <= most; logTerm += Math.log(mean / ++k)) total += Math.exp(logTerm);
      return total;
    };
    for (const confidence of [0.2, 0.6, 0.8, 0.9, 0.99]) {
      const { lower, upper } = countLimits(count, confidence);
      expectClose(atMost(count, upper), (1 - confidence) / 2, 1e-6);
      expectClose(1 - atMost(count - 1, lower), (1 - confidence) / 2, 1e-6);
    }
    for (const mean of [0.98 * count, count, 1.1 * count])
      expectClose(chiSquaredTail(2 * mean, 2 * count), atMost(count - 1, mean), 1e-6);
  });

  test("the limits of a huge count are the normal ones", () => {
    expectClose(countLimits(1e9, 0.95).upper - 1e9, 1.959964 * Math.sqrt(1e9), 1e-4);
  });
});

describe("regression", () => {
  test.each(["least-squares", "poisson"])("%s recovers a model that the records follow exactly", (method) => {
    const property = fc.property(
      between(-3, 5),
      between(-2, 3),
      between(0, 1.2),
      between(-2, 2),
      (constant, power, energy, step) => {
        const rows = [
          [1, 25, "a"],
          [2, 85, "a"],
          [5, 40, "b"],
          [9, 125, "b"],
          [3, -10, "a"],
          [7, 60, "b"],
        ].map(([volts, temp, site], index) => {
          const heat = (energy / 8.617333262e-5) * (1 / 298.15 - 1 / (temp + 273.15));
          const rate = Math.exp(constant + heat + (site === "b" ? step : 0)) * volts ** power;
          return [index + 1, ((index + 1) / rate) * 1e6, { volts, temp, site }];
        });
        const { coefficients } = fit(
          rows,
          [{ kind: "log", column: "volts" }, { kind: "arrhenius", column: "temp" }, SITE],
          { method },
        );
        for (const [index, value] of [constant, power, energy, step].entries())
          expect(coefficients[index].value).toBeCloseTo(value, 8);
      },
    );
    fc.assert(property, SEEDED);
  });

  test("Poisson levels are ratios of pooled rates, with variances of 1 / failures", () => {
    const rows = [
      [3, 1e6, { site: "a" }],
      [0, 1e6, { site: "a" }],
      [20, 5e5, { site: "b" }],
      [7, 1e6, { site: "b" }],
    ];
    const [constant, level] = fit(rows, [SITE], { method: "poisson" }).coefficients;
    expectClose(constant.factor, 1.5);
    expectClose(level.factor, 18 / 1.5);
    expectClose(constant.standardError, Math.sqrt(1 / 3));
    expectClose(level.standardError, Math.sqrt(1 / 3 + 1 / 27));
    // Pearson's statistic is 1.5 + 1.5 + 121 / 9 + 121 / 18, on 2 degrees of freedom.
    const scaled = fit(rows, [SITE], { method: "quasi-poisson" }).coefficients[0];
    expectClose(scaled.standardError, Math.sqrt((3 + 121 / 6) / 2 / 3));
  });

  test("a Poisson fit of any counts expects as many failures as occurred, also weighted by its term", () => {
    const record = fc.tuple(
      fc.integer({ min: 0, max: 5000 }),
      between(1, 9).map((power) => 10 ** power),
    );
    const property = fc.property(fc.array(record, { minLength: 4, maxLength: 12 }), (records) => {
      const rows = records.map(([failures, hours], x) => [failures + (x === 1 ? 1 : 0), hours, { x: 2000 + x }]);
      const [constant, slope] = fit(rows, [linear("x")], { method: "poisson" }).coefficients;
      for (const weight of [() => 1, (x) => x - 1999]) {
        const total = (count) => rows.reduce((sum, row) => sum + count(row) * weight(row[2].x), 0);
        expectClose(
          total(([, hours, { x }]) => (Math.exp(constant.value + slope.value * x) * hours) / 1e6),
          total(([failures]) => failures),
          1e-7,
        );
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });

  test("a Poisson estimate that does not exist is refused", () => {
    const edge = [
      [0, 1e6, { x: 1 }],
      [0, 1e6, { x: 2 }],
      [5, 1e6, { x: 3 }],
    ];
    expect(refusal(() => fit(edge, [linear("x")], { method: "poisson" })).code).toBe("no-convergence");
    const level = [
      [2, 1e6, { site: "a" }],
      [4, 1e6, { site: "a" }],
      [0, 1e6, { site: "b" }],
    ];
    expect(refusal(() => fit(level, [SITE], { method: "poisson" })).message).toContain('site is "b"');
  });

  test("a collinear term is named with those that determine it, and no others", () => {
    const rows = [
      [1, 4, 2],
      [2, 1, 7],
      [5, 3, 1],
      [3, 9, 4],
      [8, 2, 2],
      [4, 4, 9],
    ].map(([a, b, c], index) => [index + 1, 1e5, { a, b, c, d: a + 2 * c }]);
    expect(refusal(() => fit(rows, ["a", "b", "c", "d"].map(linear))).message).toMatch(/^d is collinear with a, c\./);
  });

  test("stepwise selection finds the known model of Hald's cement data, removing the term that entered first", () => {
    const hald = [
      [7, 26, 6, 60, 78.5],
      [1, 29, 15, 52, 74.3],
      [11, 56, 8, 20, 104.3],
      [11, 31, 8, 47, 87.6],
      [7, 52, 6, 33, 95.9],
      [11, 55, 9, 22, 109.2],
      [3, 71, 17, 6, 102.7],
      [1, 31, 22, 44, 72.5],
      [2, 54, 18, 22, 93.1],
      [21, 47, 4, 26, 115.9],
      [1, 40, 23, 34, 83.8],
      [11, 66, 9, 12, 113.3],
      [10, 68, 8, 12, 109.4],
    ];
    const rows = hald.map(([x1, x2, x3, x4, heat]) => [1, 1e6 / Math.exp(heat / 100), { x1, x2, x3, x4 }]);
    const { steps, coefficients } = fit(rows, ["x1", "x2", "x3", "x4"].map(linear), { stepwise: 0.9 });
    expect(steps.slice(0, 4).map(({ term, action, fRatio }) => `${term} ${action} ${fRatio.toFixed(2)}`)).toEqual([
      "x4 entered 22.80",
      "x1 entered 108.22",
      "x2 entered 5.03",
      "x4 removed 1.86",
    ]);
    expect(coefficients.map(({ value }) => (100 * value).toFixed(3))).toEqual(["52.577", "1.468", "0.662"]);
  });

  test("a record without failures is left out only if its limit is above both the fit and like records", () => {
    // The preliminary fit is 10 x exactly, and the records with failures pool to 70 / 3.
    const failed = [1, 2, 4].map((x) => [10 * x, 1e6, { x }]);
    const withLimit = (limit, x) => [0, 916290.7 / limit, { x }];
    const { zeroFailures } = fit(
      [...failed, withLimit(30, 4), withLimit(20, 1), withLimit(30, 1)],
      [{ kind: "log", column: "x" }],
    );
    expect(zeroFailures.map(({ used }) => used)).toEqual([true, true, false]);
  });
});

describe("simulated tests", () => {
  const SIMULATION = { significance: 0.05, trials: 20000, seed: 1 };
  const LIVES = [500, 1000, 2400, 2840, 2908, 3200, 4190, 4196, 4300, 4500, 5100].map((hours) => ({
    hours,
    failed: true,
  }));
  const named = (rows) => rows.map(([failures, hours], index) => ({ name: `${index}`, failures, hours }));

  test("merging two records is the exact binomial test", () => {
    // 5 or more of 10 at p = 0.25 is 0.0781, and none, which deviates more than 5 does, is 0.0563.
    expectClose(
      testMerge(
        named([
          [5, 1e5],
          [5, 3e5],
        ]),
        SIMULATION,
      ).likelihoodRatio.pValue,
      0.1344,
      0.05,
    );
  });

  test("two records far apart are not merged, and proportional ones are", () => {
    expect(
      testMerge(
        named([
          [500, 1e6],
          [5, 1e6],
        ]),
        SIMULATION,
      ).mergeable,
    ).toBe(false);
    expect(testMerge(named(Array(20).fill([100, 1e6])), { ...SIMULATION, trials: 999 }).mergeable).toBe(true);
  });

  test("a given distribution has Kolmogorov's own p-value and critical value (SciPy kstest)", () => {
    const { statistic, pValue, critical } = testKolmogorov(LIVES, { shape: 1, scale: 3000 }, SIMULATION);
    expectClose(statistic, 0.3688528540645966);
    expectClose(pValue, 0.07531, 0.07);
    expectClose(critical, 0.39122, 0.01);
  });

  test("a fitted scale makes the test stricter (SciPy goodness_of_fit)", () => {
    const { statistic, pValue, consistent } = testKolmogorov(LIVES, { shape: 1 }, SIMULATION);
    expectClose(statistic, 0.3464803101450565);
    expectClose(pValue, 0.0181, 0.15);
    expect(consistent).toBe(false);
  });

  test("with suspensions and a fitted Weibull, true hypotheses are rejected about as often as stated", () => {
    const shares = fc.sample(fc.noBias(between(1e-6, 1 - 1e-6)), { seed: 7, numRuns: 12000 });
    const rejected = Array.from({ length: 200 }, (_, seed) => {
      const lives = Array.from({ length: 30 }, () => {
        const [age, end] = [1000 * (-Math.log(shares.pop())) ** 0.5, 200 + 2000 * shares.pop()];
        return { hours: Math.min(age, end), failed: age <= end };
      });
      return testKolmogorov(lives, {}, { significance: 0.2, trials: 99, seed: seed + 1 });
    }).filter(({ consistent }) => !consistent);
    // 40 are due, with a standard deviation of 5.7.
    expectClose(rejected.length, 40, 0.4);
  });
});

describe("Weibull", () => {
  test("two failures have a closed form, at any scale and spacing", () => {
    const property = fc.property(between(-3, 9), between(0.001, 10), (power, gap) => {
      const lives = [10 ** power, 10 ** power * Math.exp(gap)].map((hours) => ({ hours, failed: true }));
      // u tanh(u) = 1 at u = 1.19967864.
      expectClose(maximizeLikelihood(lives).shape, (2 * 1.19967864025773) / gap, 1e-8);
    });
    fc.assert(property, SEEDED);
  });

  test("rank regression adjusts the ranks for suspensions", () => {
    // Of four units the failures have ranks 1 and 1 + 4 / 3.
    const lives = [100, 200, 300, 400].map((hours) => ({ hours, failed: hours % 200 !== 0 }));
    const height = (rank) => Math.log(-Math.log(1 - (rank - 0.3) / 4.4));
    expectClose(
      fitWeibull(lives, { method: "rank-regression", confidence: 0.8 }).shape.value,
      (height(7 / 3) - height(1)) / Math.log(3),
    );
  });
});

test("the chi-squared test merges records until each cell expects five failures", () => {
  const records = [
    [14, 10],
    [1, 2],
    [7, 3],
    [24, 20],
    [2, 1],
    [0, 4],
  ].map(([failures, predicted]) => ({ name: "", failures, predicted, hours: 1e6 }));
  // Expected 1 + 2 + 3 make a cell, and the 4 left over join it: 10 observed, 10 expected.
  const { goodnessOfFit } = validateRecords(records, { confidence: 0.8, significance: 0.05, fitted: 1 });
  expect(goodnessOfFit).toMatchObject({ cells: 3, degreesOfFreedom: 2 });
  expectClose(goodnessOfFit.statistic, 1.6 + 0.8);
  expectClose(goodnessOfFit.pValue, Math.exp(-1.2));
});
