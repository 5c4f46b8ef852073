import { describe, expect, test } from "vitest";
import { expectClose, pifactor } from "../support/index.js";

const FOLDER = "examples/coaxial-protector";
const PACK = ["--pack", FOLDER, "--handbook", "coaxial-protector"];

/** Equation 1 of the paper on its tables 3 and 6. */
const FROM_THE_PAPERS_FACTORS = [0.002179992, 0.004888448, 0.017107488, 0.008497488, 0.014210992];

async function predict(list, ...flags) {
  const { status, json } = await pifactor("predict", `${FOLDER}/${list}`, ...PACK, "--format", "json", ...flags);
  return { status, ...json() };
}

const caught = ({ problems }) => problems.map(({ code, line }) => `${code} ${line}`);

describe("the coaxial protector pack", () => {
  test("passes its own examples", async () => {
    const { status, stdout } = await pifactor("check", ...PACK, "--model", "coaxial-protector");
    expect(stdout).toContain("15 of 15 examples pass");
    expect(status).toBe(0);
  });

  test("gives the five cases from the paper's factors, and assumes nothing", async () => {
    const { parts } = await predict("paper-6ghz.csv", "--strict");
    for (const [index, rate] of FROM_THE_PAPERS_FACTORS.entries()) expectClose(parts[index].unitRate, rate);
  });

  test("agrees with the 6 GHz column within 0.02%", async () => {
    const result = await predict("paper-6ghz.csv", "--tolerance", "0.02%");
    expect(caught(result)).toEqual([]);
    expect(result.status).toBe(0);
  });

  test("finds the swapped digits of the third 6 GHz case at its printed rounding", async () => {
    const result = await predict("paper-6ghz.csv");
    expect(caught(result)).toEqual(["claim-differs 4"]);
    expect(result.status).toBe(1);
  });

  test.each([[[]], [["--tolerance", "0.02%"]]])("catches every line of the 3 GHz column with %j", async (flags) => {
    const result = await predict("paper-3ghz.csv", ...flags);
    expect(caught(result)).toEqual([2, 3, 4, 5, 6].map((line) => `claim-differs ${line}`));
    expect(result.status).toBe(1);
    expect(result.complete).toBe(true);
  });

  test("gives the handbook's own rates without the overrides", async () => {
    const { parts, status } = await predict("handbook.csv", "--strict");
    const cases = [
      { ambient: 50, mating: 1, connectorEnvironment: 1, diodeEnvironment: 6 },
      { ambient: 30, mating: 1, connectorEnvironment: 8, diodeEnvironment: 9 },
      { ambient: 50, mating: 3, connectorEnvironment: 8, diodeEnvironment: 9 },
      { ambient: 50, mating: 2, connectorEnvironment: 5, diodeEnvironment: 9 },
      { ambient: 70, mating: 2, connectorEnvironment: 3, diodeEnvironment: 13 },
    ];
    const arrhenius = (constant, celsius) => Math.exp(-constant * (1 / (celsius + 273) - 1 / 298));
    for (const [index, { ambient, mating, connectorEnvironment, diodeEnvironment }] of cases.entries()) {
      const connector = 0.00041 * arrhenius(0.14 / 8.617e-5, ambient + 5) * mating * connectorEnvironment;
      const suppressor = 0.0013 * arrhenius(3091, ambient) * 2.4 * diodeEnvironment;
      expectClose(parts[index].factors.connector, connector);
      expectClose(parts[index].factors.suppressor, suppressor);
      expectClose(parts[index].unitRate, connector + 0.2 * suppressor);
    }
    expect(status).toBe(0);
  });
});
