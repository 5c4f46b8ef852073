import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { readVariable } from "../../engine/studies/sweep-values.js";
import { expectClose, pifactor } from "../support/index.js";
import { codesOf, LAB, refusalOf, resultOf, systemFile } from "../system/cli-support.js";
import { fails } from "../system/support.js";

/** The arguments for the list of total size 10. */
function list() {
  const folder = dirname(systemFile({}));
  return [join(folder, "unit.csv"), "--pack", folder, "--handbook", "plain", "--env", "lab", "--temp", 20];
}
const column = ({ points }, figure) => points.map((point) => point[figure] && Number(point[figure].toPrecision(9)));

describe("sweep", () => {
  it.each([
    ["x=-0.3..0.3:0.1", [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
    ["x=1..1000:x10", [1, 10, 100, 1000]],
    ["x=0..10", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]],
    ["x=10..30uF:10", ["10uF", "20uF", "30uF"]],
    ["x=a, 2,1..2:1", ["a", 2, 1, 2]],
  ])("reads %s", (text, values) => {
    expect(readVariable(text).values).toEqual(values);
  });

  it("varies two inputs of a list, and takes all the handbook's environments", async () => {
    const sweep = await resultOf(
      "sweep",
      ...list(),
      "--vary",
      "temp=20..40:10",
      "--vary",
      "environment",
      "--hours",
      10,
    );
    expect(column(sweep, "rate")).toEqual([10, 20, 40, 50, 100, 200, 200, 400, 800]);
    expect(sweep.points[5].values).toEqual({ ambient_temp: 40, environment: "car" });
    expectClose(sweep.points[5].unreliability, fails(200, 10));
  });

  it("leaves a line's own value alone and says so, unless told to override", async () => {
    const kept = await resultOf("sweep", ...list(), "--vary", "size=1,2");
    expect([column(kept, "rate"), codesOf(kept.problems)]).toEqual([[10, 10], ["no-effect"]]);
    expect(column(await resultOf("sweep", ...list(), "--vary", "size=1,2", "--override"), "rate")).toEqual([4, 8]);
  });

  it("marks the points at which a line cannot be rated", async () => {
    const args = [...list(), "--vary", "temp=100,110"];
    expect(await resultOf("sweep", ...args)).toMatchObject({
      status: 1,
      points: [{ complete: true }, { complete: false }],
    });
    expect((await pifactor("sweep", ...args)).stdout).toMatch(/110 .*INCOMPLETE/);
    expect((await pifactor("sweep", ...args, "--format", "csv")).stdout).toBe(
      "ambient_temp,rate,mtbf,complete\n100,2560,390.625,true\n110,0,,false\n",
    );
  });

  const pair = () => systemFile({ ...LAB, block: { parallel: [{ name: "Side", parts: "unit.csv", quantity: 2 }] } });
  it.each([
    ["environment", [150000, 30000, 7500]],
    ["Side.quantity=1..3:1", [100000, 150000, 183333.333]],
    ["side.temperature=20,30", [150000, 75000]],
    ["need=1,2", [150000, 50000]],
    ["mttr=10,100", [500150000, 50150000]],
    ["duty=50%,1", [300000, 150000]],
  ])("varies %s of a system", async (variable, lives) => {
    expect(column(await resultOf("sweep", pair(), "--vary", variable), "mtbf")).toEqual(lives);
  });

  it("varies the mission's length, and a stress", async () => {
    const byHours = await resultOf("sweep", pair(), "--vary", "hours=1year,10");
    expectClose(byHours.points[0].unreliability, fails(10, 8760) ** 2);
    const byStress = await resultOf(
      "sweep",
      "examples/ferrite/circulator.json",
      "--vary",
      "Bond, psi.stress.mean=228,285",
    );
    expect(column(byStress, "unreliability")).toEqual([0.158655254, 0.5]);
    const byInput = await resultOf(
      "sweep",
      "examples/ferrite/circulator-from-design.json",
      "--vary",
      "Bond.shear_stress=228",
    );
    expect(column(byInput, "unreliability")).toEqual([0.158655254]);
  });

  it.each([
    ["temp=80..20", /end must be above/],
    ["temp=0..1:0", /step must be above 0/],
    ["temp=0..1e9:1", /more than 2000 points/],
    ["temp=1V..2A", /one unit/],
    ["size", /Say which values/],
    ["sise=1,2", /Did you mean "size"/],
    ["need=2,3", /need is 3/],
    ["mttr=-1", /mttr cannot be -1/],
    ["hours=-1", /hours cannot be -1/],
    ["Sied.quantity=1", /Name a block.*Side/],
    ["Side.rate=1", /has no rate/],
  ])("refuses %s", async (variable, cause) => {
    expect(await refusalOf("sweep", pair(), "--vary", variable)).toMatch(cause);
  });

  it("draws curves along a number, and bars for choices", async () => {
    const chart = async (...args) => (await pifactor("sweep", ...list(), "--format", "svg", ...args)).stdout;
    expect(await chart("--vary", "env", "--vary", "temp=20..40")).toMatch(/^<svg [\s\S]*environment jet/);
    expect(await chart("--vary", "env", "--plot", "rate")).toMatch(/>200</);
  });
});

/** The Poisson sum, term by term in logarithms. */
function poissonUpTo(count, mean) {
  let [logTerm, sum] = [-mean, Math.exp(-mean)];
  for (let k = 1; k <= count; k++) {
    logTerm += Math.log(mean / k);
    sum += Math.exp(logTerm);
  }
  return sum;
}

describe("spares", () => {
  it.each([
    [0.01, 0.95],
    [2, 0.9],
    [17.52, 0.999],
    [900, 0.5],
    [1e5, 0.99],
  ])("are the fewest that cover %s failures at %s", async (mean, confidence) => {
    const plan = await resultOf("spares", "--rate", mean, "--fleet", 100, "--hours", 1e4, "--confidence", confidence);
    const [{ spares, sufficiency, expectedFailures }] = plan.items;
    expectClose(expectedFailures, mean);
    expectClose(sufficiency, poissonUpTo(spares, mean), 1e-7);
    expect(sufficiency).toBeGreaterThanOrEqual(confidence);
    if (spares > 0) expect(poissonUpTo(spares - 1, mean)).toBeLessThan(confidence);
  });

  it.each([
    ["unit", [10]],
    ["assembly", [1, 4, 5]],
    ["line", [1, 4, 5]],
  ])("are by %s for a list", async (level, failures) => {
    const plan = await resultOf("spares", ...list(), "--by", level, "--fleet", 200, "--hours", 1e4, "--duty", "50%");
    expect(plan.items.map(({ expectedFailures }) => Number(expectedFailures.toFixed(9)))).toEqual(failures);
    const chances = plan.items.map(({ spares }, index) => poissonUpTo(spares, failures[index]));
    expectClose(
      plan.sufficiency,
      chances.reduce((a, b) => a * b),
    );
  });

  it("are pooled over a system's like blocks, at their mean rate", async () => {
    const phases = [
      { name: "on", hours: 1 },
      { name: "off", hours: 3, duty: 0 },
    ];
    const block = { series: [{ use: "fan" }, { parallel: [{ use: "fan", quantity: 2 }], quantity: 3 }] };
    const { items } = await resultOf(
      "spares",
      systemFile({ phases, define: { fan: { rate: 400 } }, block }),
      "--fleet",
      10,
    );
    expect(items).toMatchObject([{ name: "fan", quantity: 7, spares: 12 }]);
    expectClose(items[0].expectedFailures, 7);
  });

  it("are only a lower bound for an incomplete list", async () => {
    const args = [...list(), "--temp", 200, "--hours", 1];
    expect(await resultOf("spares", ...args)).toMatchObject({ status: 1, complete: false });
    expect((await pifactor("spares", ...args)).stdout).toMatch(/at least 0 +INCOMPLETE/);
  });

  it.each([
    [["--rate", 1], /--hours/],
    [["--hours", 1], /a file, --rate, --mtbf/],
    [["--rate", 1, "--hours", 1, "--confidence", 95], /between 0 and 1/],
    [["--rate", 1, "--hours", 1, "--fleet", 2.5], /whole number/],
    [["--rate", 1e300, "--hours", 1e9], /more than/],
  ])("refuse %j", async (args, cause) => {
    expect(await refusalOf("spares", ...args)).toMatch(cause);
  });
});
