import { describe, expect, it } from "vitest";
import { interfere } from "../../engine/system/rating/interference.js";
import { expectClose, refusal } from "../support/index.js";
import { fails, simpson, solve, total, units } from "./support.js";

const choose = (n, k) => (k === 0 ? 1 : (choose(n, k - 1) * (n - k + 1)) / k);
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

describe("active redundancy", () => {
  it("gives 2 out of 3 unequal units by inclusion and exclusion", () => {
    const result = solve({ parallel: units(20, 20, 30), need: 2 }, 87600);
    const r = (rate) => Math.exp(-rate * 0.0876);
    expectClose(result.reliability, r(40) + 2 * r(50) - 2 * r(70), 1e-13);
    expectClose(result.mttf, 1e6 * (1 / 40 + 2 / 50 - 2 / 70));
    expectClose(result.equivalentRate, -Math.log(result.reliability) / 0.0876, 1e-13);
  });

  it("gives 40 out of 50 equal units as a binomial tail and a harmonic sum", () => {
    const result = solve({ parallel: [{ rate: 2, quantity: 50 }], need: 40 }, 100);
    const q = fails(2, 100);
    expectClose(result.unreliability, total(range(11, 50).map((k) => choose(50, k) * q ** k * (1 - q) ** (50 - k))));
    expectClose(result.mttf, total(range(40, 50).map((k) => 1e6 / (2 * k))));
  });

  it("gives 40 out of 50 unequal units as the coefficients of a polynomial", () => {
    const rates = range(1, 50);
    let byFailures = [1];
    for (const q of rates.map((rate) => fails(rate, 10))) {
      byFailures = [...byFailures, 0].map((p, k) => p * (1 - q) + (byFailures[k - 1] ?? 0) * q);
    }
    const result = solve({ parallel: units(...rates), need: 40 }, 10);
    expectClose(result.unreliability, total(byFailures.slice(11)), 1e-12);
    expect(result.unreliability).toBeLessThan(1e-25);
  });

  it("keeps the digits of 1e-25 through a series", () => {
    const five = { parallel: [{ rate: 10, quantity: 5 }] };
    expectClose(solve({ series: [five, five, five] }, 1).unreliability, 3 * fails(10, 1) ** 5, 1e-13);
  });

  it("keeps the digits of a reliability near 0, and the rate where it underflows", () => {
    expectClose(solve({ parallel: units(1, 1) }, 1e8).reliability, 2 * Math.exp(-100), 1e-12);
    expect(solve({ series: units(1e4, 1e4) }, 1e6)).toMatchObject({ reliability: 0, unreliability: 1 });
    expectClose(solve({ series: units(1e4, 1e4) }, 1e6).equivalentRate, 2e4);
  });

  it("finds the MTTF of rates that are 15 powers of ten apart", () => {
    expectClose(solve({ parallel: units(1e9, 1e-6) }, 1).mttf, 1e-3 + 1e12 - 1e6 / (1e9 + 1e-6));
  });
});

describe("cold standby", () => {
  it.each([20, 20 * (1 + 1e-15), 20 * (1 + 1e-11)])("has no trouble with rates of 20 and %s", (other) => {
    const result = solve({ standby: units(20, other) }, 87600);
    expectClose(result.reliability, Math.exp(-1.752) * (1 + 1.752), 1e-10);
    expectClose(result.mttf, 1e5, 1e-10);
  });

  it("gives unequal units and a switch that may fail", () => {
    const result = solve({ standby: units(20, 50), switchFailure: 0.1 }, 1e4);
    expectClose(result.reliability, Math.exp(-0.2) + ((0.9 * 20) / 30) * (Math.exp(-0.2) - Math.exp(-0.5)), 1e-13);
    expectClose(result.mttf, 5e4 + 0.9 * 2e4, 1e-13);
  });

  it("gives a switch that dies while it waits", () => {
    const result = solve({ standby: units(20, 20), switchRate: 5 }, 1e4);
    expectClose(result.reliability, Math.exp(-0.2) * (1 + 4 * fails(5, 1e4)), 1e-13);
  });

  it("gives k running units with spares as a Poisson sum", () => {
    const result = solve({ standby: [{ rate: 10, quantity: 50 }], need: 40 }, 1e4);
    const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));
    expectClose(result.reliability, Math.exp(-4) * total(range(0, 10).map((k) => 4 ** k / factorial(k))), 1e-12);
    expectClose(result.mttf, 11e6 / 400, 1e-12);
  });

  it("keeps the digits of 1e-26", () => {
    // The series of the convolution: x1 x2 x3 / 3! x (1 - (x1 + x2 + x3) / 4 + ...).
    expectClose(solve({ standby: units(1, 2, 3) }, 0.002).unreliability, 8e-27 * (1 - 3e-9), 1e-13);
  });

  it("agrees with the convolution for redundant spares", () => {
    const pair = (t) => 1 - fails(30, t) * fails(50, t);
    const density = (t) => 30e-6 * Math.exp(-30e-6 * t) * fails(50, t) + 50e-6 * Math.exp(-50e-6 * t) * fails(30, t);
    const vote = (t) => 3 * Math.exp(-40e-6 * t) - 2 * Math.exp(-60e-6 * t);
    const block = { standby: [{ parallel: units(30, 50) }, { parallel: units(20, 20, 20), need: 2 }] };
    const result = solve(block, 6e4);
    expectClose(result.reliability, pair(6e4) + simpson((t) => density(t) * vote(6e4 - t), 0, 6e4), 1e-11);
    expectClose(result.mttf, 1e6 * (1 / 30 + 1 / 50 - 1 / 80 + 3 / 40 - 2 / 60), 1e-12);
  });

  it("passes over a spare that is dead when it starts", () => {
    const starter = { series: [{ unreliability: 0.25 }, { rate: 10 }] };
    expectClose(solve({ standby: [{ rate: 10 }, starter, { rate: 20 }] }, 1).mttf, 1e5 + 0.75e5 + 5e4, 1e-12);
  });
});

/** R(t) of two repaired units, from the two roots of the chain's quadratic. */
function repairedPair(lambda, mu, hours) {
  const b = 3 * lambda + mu;
  const fast = (b + Math.sqrt(b * b - 8 * lambda * lambda)) / 2;
  const slow = (2 * lambda * lambda) / fast;
  const down = (slow * Math.expm1(-fast * hours) - fast * Math.expm1(-slow * hours)) / (fast - slow);
  return { down, fast, slow };
}

describe("repair", () => {
  it.each([
    [20, 2, 87600],
    [1e-6, 0.001, 1e4],
    [1e-3, 0.01, 1e20],
    [1e5, 100, 50],
  ])("solves a pair at %s per 10^6 h with a repair of %s h, over %s h", (rate, mttr, hours) => {
    const [lambda, mu] = [rate * 1e-6, 1 / mttr];
    const result = solve({ parallel: units(rate, rate), mttr }, hours);
    expectClose(result.unreliability, repairedPair(lambda, mu, hours).down, 1e-11);
    expectClose(result.mttf, (3 * lambda + mu) / (2 * lambda ** 2), 1e-13);
    expectClose(result.unavailability, (lambda / (lambda + mu)) ** 2, 1e-13);
  });

  it("finds the MTTF of a repaired pair in series with a unit", () => {
    const { fast, slow } = repairedPair(20e-6, 0.5, 1);
    const result = solve({ series: [{ parallel: units(20, 20), mttr: 2 }, { rate: 0.001 }] }, 1);
    expectClose(result.mttf, (fast / (slow + 1e-9) - slow / (fast + 1e-9)) / (fast - slow));
    expect(result.availability).toBeNull();
  });

  it.each([undefined, 1, 3])("solves 40 out of 50 with %s crews as a birth and death process", (crews) => {
    const [lambda, mu] = [20e-6, 0.25];
    const repair = (failed) => Math.min(failed, crews ?? 50) * mu;
    const passages = [];
    const weights = [1];
    for (const failed of range(0, 49)) {
      passages.push((1 + repair(failed) * (passages.at(-1) ?? 0)) / ((50 - failed) * lambda));
      weights.push((weights.at(-1) * (50 - failed) * lambda) / repair(failed + 1));
    }
    const result = solve({ parallel: [{ rate: 20, quantity: 50 }], need: 40, mttr: 4, crews }, 1e9);
    expectClose(result.mttf, total(passages.slice(0, 11)), 1e-12);
    expectClose(result.unreliability, 1e9 / result.mttf, 1e-7);
    expectClose(result.unavailability, total(weights.slice(11)) / total(weights), 1e-12);
  });

  it("solves a repaired cold spare", () => {
    const rho = 20e-6 * 2;
    const result = solve({ standby: units(20, 20), mttr: 2, crews: 1 }, 1);
    expectClose(result.mttf, (2 * 20e-6 + 0.5) / 20e-6 ** 2, 1e-13);
    expectClose(result.unavailability, rho ** 2 / (1 + rho + rho ** 2), 1e-13);
    const p = 0.99;
    const withSwitch = solve({ standby: units(20, 20), mttr: 2, switchFailure: 1 - p }, 1);
    expectClose(withSwitch.mttf, (20e-6 * (1 + p) + 0.5) / (20e-6 * (20e-6 + (1 - p) * 0.5)), 1e-12);
  });

  it("gives the same for nested pairs under one repair time as for four units", () => {
    const pair = { parallel: units(100, 100) };
    const [nested, flat] = [[pair, pair], units(100, 100, 100, 100)].map((parallel) =>
      solve({ parallel, mttr: 8 }, 1e4),
    );
    for (const figure of ["unreliability", "mttf", "unavailability"]) expectClose(nested[figure], flat[figure], 1e-12);
  });

  it("leaves a repaired group failed if the group around it has no repair, and says so", () => {
    const result = solve({ parallel: [{ parallel: units(900, 900), mttr: 50 }, { rate: 5 }] }, 1e4);
    expectClose(result.unreliability, repairedPair(9e-4, 0.02, 1e4).down * fails(5, 1e4), 1e-12);
    expect(result.notes.map(({ code }) => code)).toContain("not-restored");
  });

  it("refuses a chain that is too large", () => {
    const error = refusal(() => solve({ parallel: units(...range(1, 50)), need: 40, mttr: 2 }, 1));
    expect(error).toMatchObject({ code: "unsolvable", message: expect.stringContaining("300 states") });
  });
});

describe("proof tests", () => {
  const tested = (rate, testInterval) => ({ parallel: units(rate, rate), testInterval });
  const pair = (rate, t) => 1 - fails(rate, t) ** 2;
  /** The integral of exp(-s t) R(t) for a tested pair: one interval, and a geometric series. */
  const transform = (rate, interval, s) => {
    const part = (k) => -Math.expm1(-(s + k * rate * 1e-6) * interval) / (s + k * rate * 1e-6);
    return (2 * part(1) - part(2)) / -Math.expm1(Math.log1p(-(fails(rate, interval) ** 2)) - s * interval);
  };

  it("multiplies the intervals, with the part of the last", () => {
    const { unreliability } = solve(tested(0.306, 672), 87600);
    const hazard = (t) => -Math.log1p(-(fails(0.306, t) ** 2));
    expectClose(unreliability, -Math.expm1(-130 * hazard(672) - hazard(240)), 1e-13);
  });

  it.each([1e-4, 0.306, 20, 500, 1e4, 1e7])("finds the MTTF of a pair at %s per 10^6 h", (rate) => {
    expectClose(solve(tested(rate, 672), 1).mttf, transform(rate, 672, 0), 1e-8);
  });

  it.each([0.306, 30, 300])("finds the MTTF with an untested pair in series, at %s", (rate) => {
    const result = solve({ series: [tested(rate, 672), { parallel: units(0.062, 0.062) }] }, 1);
    expectClose(result.mttf, 2 * transform(rate, 672, 0.062e-6) - transform(rate, 672, 0.124e-6), 1e-8);
  });

  it("finds the MTTF with two intervals that do not divide each other", () => {
    const one = (rate, interval, t) => pair(rate, interval) ** Math.floor(t / interval) * pair(rate, t % interval);
    const both = (t) => one(20, 672, t) * one(5, 8760, t);
    const area = total(range(0, 245280 / 24 - 1).map((day) => simpson(both, day * 24, day * 24 + 24, 2)));
    expectClose(solve({ series: [tested(20, 672), tested(5, 8760)] }, 1).mttf, area / (1 - both(245280)), 1e-8);
  });

  it("restarts the inner tests at each outer one", () => {
    const block = { series: [tested(100, 300), { parallel: units(50, 50) }], testInterval: 1000 };
    const once = pair(100, 300) ** 3 * pair(100, 100) * pair(50, 1000);
    expectClose(solve(block, 5000).unreliability, 1 - once ** 5, 1e-10);
  });

  it("solves a tested unit beside one that is never tested", () => {
    // In each interval the second unit lives and the first is restored, or it dies and the first must last.
    const [a, b] = [Math.exp(-0.02), Math.exp(-0.005)];
    const alone = (n) => total(range(0, n - 1).map((k) => b ** k * (1 - b) * a ** (n - k)));
    const result = solve({ parallel: [{ rate: 200, testInterval: 100 }, { rate: 50 }] }, 3000);
    expectClose(result.reliability, b ** 30 + alone(30), 1e-13);
    const bothNew = simpson((t) => 1 - fails(200, t) * fails(50, t), 0, 100);
    expectClose(result.mttf, (bothNew + (1 - b) * a * 5000) / (1 - b), 1e-8);
  });

  it("keeps the digits of 1e-25 with tests at two intervals", () => {
    // To first order, both fail within one short interval, or the slower one in the first and the other in the second.
    const block = {
      parallel: [
        { rate: 1e-9, testInterval: 100 },
        { rate: 1e-9, testInterval: 200 },
      ],
    };
    expectClose(solve(block, 2000).unreliability, 10 * 3e-26, 1e-11);
  });

  it("takes the same interval on every unit as the group's", () => {
    const block = { parallel: [{ rate: 20, testInterval: 672, quantity: 2 }] };
    expectClose(solve(block, 6720).unreliability, 1 - pair(20, 672) ** 10, 1e-11);
  });
});

describe("phases", () => {
  it("weights constant rates by time, and repeats the phases", () => {
    const result = solve({ rate: [100, 10] }, 25, [2, 8]);
    expectClose(result.unreliability, fails(1, 2 * 280 + 230), 1e-13);
    expectClose(result.meanRate, 28, 1e-13);
    expect(result.phases.map(({ rate }) => Number(rate.toPrecision(12)))).toEqual([100, 10]);
    const oneCycle = fails(100, 2) / 100e-6 + (Math.exp(-200e-6) * fails(10, 8)) / 10e-6;
    expectClose(result.mttf, oneCycle / fails(1, 280), 1e-8);
  });

  it("carries the loss of a spare from one phase into the next", () => {
    const result = solve({ parallel: units([1000, 0], [0, 10]) }, 1010, [10, 1000]);
    expect(result.phases[0].unreliability).toBe(0);
    expectClose(result.unreliability, fails(1000, 10) * fails(10, 1000), 1e-13);
    expect(result.phases[1].unreliabilityAlone).toBe(0);
  });

  it("runs a standby pair on the hazard that has built up", () => {
    const result = solve({ standby: units([100, 10], [100, 10]) }, 10005, [2, 8]);
    const x = 0.28 + 230e-6;
    expectClose(result.reliability, Math.exp(-x) * (1 + x), 1e-12);
  });

  it("finds the MTTF of a standby pair over thousands of rounds of the phases", () => {
    const reliability = (x) => Math.exp(-x) * (1 + x);
    const round = (n) =>
      simpson((t) => reliability(n * 2800e-6 + t * 1000e-6), 0, 2, 2) +
      simpson((t) => reliability(n * 2800e-6 + 2000e-6 + t * 100e-6), 0, 8, 2);
    const { mttf } = solve({ standby: units([1000, 100], [1000, 100]) }, 1, [2, 8]);
    expectClose(mttf, total(range(0, 15000).map(round)), 1e-8);
  });

  it("gives each test interval the phases that fall in it", () => {
    const result = solve({ parallel: units([900, 100], [900, 100]), testInterval: 15 }, 67, [2, 8]);
    const stands = (exposure) => 1 - fails(1, exposure) ** 2;
    expectClose(result.unreliability, 1 - (stands(4700) * stands(3100)) ** 2 * stands(2300));
  });

  it("runs a one-off risk at the start of its phase, once", () => {
    const result = solve({ series: [{ unreliability: [0, 0.5, 0.25] }, { rate: 100 }] }, 600, [100, 100, 100]);
    expectClose(result.phases[0].reliability, Math.exp(-0.01), 1e-13);
    expectClose(result.reliability, 0.5 * Math.exp(-0.06), 1e-13);
    expectClose(result.mttf, 1e4 * (1 - 0.5 * Math.exp(-0.01)), 1e-8);
  });
});

describe("what may never fail", () => {
  it.each([
    { rate: 0 },
    { parallel: units(0, 5) },
    { standby: units(5, 0), switchFailure: 0.5 },
    { parallel: units(0, 5), mttr: 1 },
    { parallel: units(0, 5), testInterval: 100 },
    { unreliability: 0.1 },
  ])("has no MTTF and a note: %j", (block) => {
    const result = solve(block, 100);
    expect(result.mttf).toBeNull();
    expect(result.notes.map(({ code }) => code)).toContain("infinite-mttf");
  });

  it("has an MTTF once tests put the mortal unit back", () => {
    const block = { standby: units(1000, 0), switchFailure: 0.5, testInterval: 1000 };
    expectClose(solve(block, 1).mttf, (500 + 500 * fails(1000, 1000)) / (0.5 * fails(1000, 1000)));
  });

  it("scales the MTTF by the chance of surviving a one-off risk", () => {
    expectClose(solve({ series: [{ unreliability: 0.3 }, { rate: 10 }] }, 1).mttf, 7e4);
    expect(solve({ series: [{ unreliability: 1 }, { rate: 10 }] }, 1)).toMatchObject({ mttf: 0, equivalentRate: null });
  });
});

describe("stress against strength", () => {
  it.each([
    [1810, 6400, 1.54, 0.0128, 22.606, 1.903e-113],
    [3280, 63700, 120, 64, 12.514, 3.126e-36],
    [285, 3249, 9.2, 0, 4.8386, 6.538e-7],
    [2450, 8300, 1.5, 0.053, 26.876, 2.113e-159],
    [3280, 63700, 130, 75, 12.473, 5.213e-36],
  ])("gives the ferrite paper's case of strength %s", (strength, a, stress, b, z, tail) => {
    const result = interfere({ mean: strength, sd: Math.sqrt(a) }, { mean: stress, sd: Math.sqrt(b) });
    expectClose(result.z, z, 5e-5);
    expectClose(result.chance.down, tail, 3e-4);
  });

  it("is certain where nothing varies", () => {
    const down = (strength) => interfere({ mean: strength, sd: 0 }, { mean: 5, sd: 0 }).chance.down;
    expect([down(6), down(5), down(4)]).toEqual([0, 1, 1]);
  });
});
