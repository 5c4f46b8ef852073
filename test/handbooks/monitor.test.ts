import { beforeAll, describe, expect, it } from "vitest";
import { expectClose, pifactor } from "../support/index.js";

const FOLDER = "examples/transmitter-monitor";
const predict = (file, ...flags) => pifactor("predict", `${FOLDER}/${file}`, "--format", "json", ...flags);
const sum = (parts) => parts.reduce((total, part) => total + part.rate, 0);
const partOf = (result, ref) => result.parts.find((part) => part.refs.includes(ref));

// Expected values are the handbook's equations, calculated separately at the paper's stresses.
describe("the transmitter monitor from its stresses", () => {
  let result = null;
  beforeAll(async () => {
    result = (await predict("parts.csv")).json();
  }, 30_000);

  it("needs no flags", async () => {
    const run = await pifactor("predict", `${FOLDER}/parts.csv`);
    expect(run.status).toBe(0);
    expect(run.stdout).toContain("Opto-isolator");
  });

  it("rates all 60 parts without a problem", () => {
    expect(result.complete).toBe(true);
    expect(result.problems.filter((problem) => ["error", "warning"].includes(problem.severity))).toEqual([]);
    expect(result.parts.reduce((count, part) => count + part.quantity, 0)).toBe(60);
    expectClose(result.total.rate, 4.0595327, 1e-6);
    expectClose(result.total.mtbf, 246333.77, 1e-6);
  });

  it.each([
    ["Probes", 0.9847221],
    ["Timer board 1", 0.7913132],
    ["Timer board 2", 1.148992],
    ["Trip circuit 1", 0.50501],
    ["Trip circuit 2", 0.50501],
    ["Over-temperature trip", 0.1244853],
  ])("gives %s a rate of %f", (assembly, rate) => {
    const { parts } = result;
    expectClose(sum(parts.filter((part) => part.assembly === assembly)), rate, 1e-6);
  });

  it("assumes something only for the LEDs, whose stresses the paper does not state", () => {
    const { parts } = result;
    expect(parts.filter((part) => part.assumed.length > 0).flatMap((part) => part.refs)).toEqual(["LED_D1", "LED_D2"]);
  });

  it.each([
    ["R1", 0.034],
    ["C4", 0.0077],
    ["C1", 0.0077],
    ["ZD1", 0.043],
    ["Q1", 0.0015],
    ["U1", 0.45],
    ["K3", 0.25],
    ["K3_base", 0.056],
    ["P1S1", 0.00096],
    ["SW1", 0.2],
    ["TH1", 0.062],
  ])("comes within the rounding of the handbook's tables of the paper's rate for %s", (ref, printed) => {
    expectClose(partOf(result, ref).unitRate, printed, 0.06);
  });
});

describe("the transmitter monitor from its printed factors", () => {
  it.each([
    ["timer-1-printed.csv", "0.7828"],
    ["timer-2-printed.csv", "1.1418"],
  ])("gives %s a rate of %s, assuming nothing", async (file, rate) => {
    const run = await predict(file, "--strict");
    expect(run.status).toBe(0);
    expect(run.json().total.rate.toFixed(4)).toBe(rate);
  });
});

describe("the rates claimed in table 6", () => {
  const faultyLines = (run) => [...new Set(run.json().problems.map((problem) => problem.line))];

  it("has the tenfold slip as its only fault beyond 5%", async () => {
    const run = await predict("probes-claimed.csv", "--tolerance", "5%");
    const result = run.json();
    const resistors = partOf(result, "R4");
    expect(run.status).toBe(1);
    expect(faultyLines(run)).toEqual([resistors.line]);
    expect(result.problems[0].message).toContain("0.0336");
    expectClose(resistors.rate, 4 * 0.0037 * 1.9 * 1.2 * 10);
    expect(result.total.rate.toFixed(3)).toBe("0.486");
  });

  it("shows the slip at the printed rounding too", async () => {
    const run = await predict("probes-claimed.csv");
    expect(run.status).toBe(1);
    expect(faultyLines(run)).toContain(partOf(run.json(), "R4").line);
  });
});
