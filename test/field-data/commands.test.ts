import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectClose, pifactor } from "../support/index.js";
import { codesOf, complaintOf, DATA, fileWith, MAGNETRONS, resultOf, valuesOf } from "./support.js";

const HANDBOOK = ["--handbook", "radc-tr-83-108"];
const RATIOS = ["--ratios", `${DATA}/stress-ratios.csv`];
const SITES = "site,volts,failures,hours\nnorth,1,2,1e6\nNorth,2,8,1e6\nsouth,4,32,1e6\nlab,,0,5e5\n";

describe("reading records", () => {
  test.each([
    ["other headers", "Fleet returns\n\nFailed;Part Hours\n1;250000,5\n2;749999,5\n"],
    ["a unit in the header", "failures,hours (days)\n1,10000\n2,31666.6666666667\n"],
    ["a power of ten in the header", "failures,hours (x10^6)\n1,0.25\n2,0.75\n"],
    ["full-width brackets", "failures,hours （days）\n1,10000\n2,31666.6666666667\n"],
    ["units in cells", "failures,hours\n1,100 years\n2,124000 h\n"],
    ["a total", "entry,failures,hours\na,1,250000\nb,2,750000\nTOTALS,3,1000000\n"],
    ["a total that is wrong", "entry,failures,hours\na,1,250000\nSubtotal,1,250000\nb,2,750000\nTotal,7,990000\n"],
  ])("with %s", async (_, content) => {
    const { failures, rate } = await resultOf("estimate", fileWith(content));
    expect(failures).toBe(3);
    expectClose(rate, 3);
  });

  test.each([",", "."])("thousands set off by %j are read where a million shows them to be so", async (mark) => {
    const file = fileWith(`failures\thours\n1\t84${mark}000\n2\t1${mark}150${mark}000\n0\t900\n`);
    expect((await resultOf("estimate", file)).hours).toBe(1234900);
  });

  test("a record of no hours is left out, unless something failed in it", async () => {
    const result = await resultOf("estimate", fileWith("failures,hours\n3,1e6\n0,0\n"));
    expect(result).toMatchObject({ rate: 3, records: 1, problems: [{ code: "no-hours", line: 3 }] });
    expect(await complaintOf("estimate", fileWith("failures,hours\n3,1e6\n1,0\n"))).toContain("out-of-range");
  });

  test("an unlabelled total is pointed out", async () => {
    expect(codesOf(await resultOf("estimate", fileWith("failures,hours\n1,100\n2,300\n3,400\n")))).toEqual([
      "looks-like-total",
    ]);
  });

  test("--column names a column, even in place of another", async () => {
    const file = fileWith("returns,failures,hours\n9,4,1e6\n");
    expect((await resultOf("estimate", file, "--column", "returns=failures")).rate).toBe(9);
  });

  test.each([
    ["failures,hours\n1.5,100\n", ":2: error: column failures"],
    ["failures,hours\n-1,100\n", "is not a count"],
    ["failures,hours\n1,100\n2,0\n", ":3: error: column hours"],
    ["failures,hours\n1,100\n,200\n", "is empty"],
    ["failures,hours\n1,1e400\n", "bad-number"],
    ["failures,hours\n1,5 V\n", "bad-unit"],
    ['failures,hours\n1,"84,000"\n', "ambiguous-number"],
    ["failures,hours (thousands)\n1,5\n", "not a unit of time"],
    ["failures (per 1000),hours\n1,5\n", "plain counts"],
    ["site,failures,hours\na,1,84,000\nb,1,100\nc,2,300\n", ":2: error"],
    ["failures,hours,hours (days)\n1,2,3\n", "duplicate-column"],
    ["failures,huors\n1,2\n", 'Did you mean "huors"'],
    ["failures,hours\n", "no records"],
  ])("%j is refused", async (content, complaint) => {
    expect(await complaintOf("estimate", fileWith(content))).toContain(complaint);
  });

  test.each([
    [["site=NORTH"], 10],
    [["site!=north,lab"], 32],
    [["volts=2.0"], 8],
    [["volts!=", "volts>=2"], 40],
    [["volts!=", "volts<2"], 2],
  ])("--where %j", async (conditions, failures) => {
    const flags = conditions.flatMap((condition) => ["--where", condition]);
    expect(await resultOf("estimate", fileWith(SITES), ...flags)).toMatchObject({
      failures,
      data: { where: conditions },
    });
  });

  test.each([
    [["--where", "site!=nort"], 'Did you mean "north"'],
    [["--where", "volts>1"], ":5: error: column volts"],
    [["--where", "site"], "bad-condition"],
    [["--where", "hours>1e9"], "No record meets"],
    [["--confidence", "80"], "between 0 and 1"],
    [["--model", "fuse"], "without --normalize"],
    [["--normalize", "pi_E", ...HANDBOOK], "Give --model"],
    [["--normalize", "pi_E", "--model", "fuse", "--set", "enviroment=GF", ...HANDBOOK], 'Did you mean "environment"'],
  ])("estimate %j is refused", async (flags, complaint) => {
    expect(await complaintOf("estimate", fileWith(SITES), ...flags)).toContain(complaint);
  });

  test("the result is never written over the records", async () => {
    const file = fileWith(SITES);
    expect(await complaintOf("estimate", file, "--out", file)).toContain("overwrites-input");
    expect(readFileSync(file, "utf8")).toBe(SITES);
  });
});

describe("estimate", () => {
  test("takes a confidence (SciPy)", async () => {
    const { lower, upper } = await resultOf("estimate", fileWith("failures,hours\n2,2.558e6\n"), "--confidence", "95%");
    expectClose(lower, 0.094686974, 1e-8);
    expectClose(upper, 2.824350144, 1e-8);
  });

  test("groups ignore letter case, and one without failures shows its 60% limit", async () => {
    const { stdout } = await pifactor("estimate", fileWith(SITES), "--by", "site");
    expect(stdout).toMatch(/^north +2 +10 +2000000 +\S+ +5 /m);
    expect(stdout).toMatch(/^lab .* 1\.8326$/m);
  });

  test("a column can normalize the hours without any model", async () => {
    const file = fileWith("failures,hours,severity\n2,84000,1\n5,157000,2\n");
    expectClose((await resultOf("estimate", file, "--normalize", "severity")).rate, 7 / 0.398);
  });

  test("a group's name stays text in CSV", async () => {
    const { stdout } = await pifactor(
      "estimate",
      fileWith("site,failures,hours\n=1+1,4,2e6\n"),
      "--by",
      "site",
      "--format",
      "csv",
    );
    expect(stdout).toMatch(/^'=1\+1,1,4,2000000,[\d.]+,2,/m);
  });
});

describe("fit", () => {
  test("refuses an empty cell, or skips its record aloud", async () => {
    expect(await complaintOf("fit", fileWith(SITES), "--log", "volts")).toContain("--skip-incomplete");
    const fit = await resultOf("fit", fileWith(SITES), "--log", "volts", "--skip-incomplete");
    expectClose(valuesOf(fit)[1], 2);
    expect(fit.problems).toMatchObject([{ code: "incomplete-record", line: 5 }]);
  });

  test.each([
    ["temp", 25, 125],
    ["temp (K)", 298.15, 398.15],
    ["temp (degF)", 77, 257],
  ])("gives an activation energy from %s", async (header, cool, hot) => {
    const file = fileWith(`${header},failures,hours\n${cool},3,1e6\n${hot},300,1e6\n`);
    const [constant, energy] = valuesOf(await resultOf("fit", file, "--arrhenius", "temp", "--method", "poisson"));
    expectClose(constant, Math.log(3));
    expectClose(energy, (8.617333262e-5 * Math.log(100)) / (1 / 298.15 - 1 / 398.15));
  });

  test("questions temperatures that look like kelvins", async () => {
    const file = fileWith("temp,failures,hours\n300,3,1e6\n350,9,1e6\n400,30,1e6\n");
    expect(codesOf(await resultOf("fit", file, "--arrhenius", "temp"))).toEqual(["unit-assumed"]);
  });

  test.each([
    ["screen", Math.sqrt(2 * 8)],
    ["drop", Math.sqrt(2 * 8)],
    ["limit", Math.cbrt(2 * 8 * -Math.log(0.4) * 1000)],
  ])("--zero-failures %s", async (rule, rate) => {
    const fit = await resultOf("fit", fileWith("failures,hours\n2,1e6\n0,1000\n8,1e6\n"), "--zero-failures", rule);
    expectClose(fit.coefficients[0].factor, rate);
  });

  const RECORDS =
    "a,b,c,site,failures,hours\n1,2,5,x,2,1e6\n2,4,5,x,3,1e6\n3,6,5,y,9,1e6\n4,8,5,y,7,1e6\n5,10,5,z,20,1e6\n";

  test.each([
    [["--log", "a", "--log", "b"], "ln(b) is collinear with ln(a)"],
    [["--log", "c"], "the same in every record"],
    [["--log", "a", "--linear", "A"], "two terms"],
    [["--log", "a", "--linear", "b", "--category", "site=x"], "needs at least 6, and 5 can be used"],
    [["--category", "site=w"], "Use one of: x, y, z"],
    [["--category", "c=5"], "collinear with the constant"],
    [["--log", "sites"], 'Did you mean "site"'],
    [["--log", "site"], '"x" is not a number'],
    [["--unit", "a=V"], "--unit is for"],
    [["--method", "poisson", "--zero-failures", "drop"], "Leave out --zero-failures"],
    [["--extends", "radc-tr-83-108"], "Add --write"],
  ])("%j is refused", async (flags, complaint) => {
    expect(await complaintOf("fit", fileWith(RECORDS), ...flags)).toContain(complaint);
  });

  test("stepwise selection passes over a collinear term, and says why", async () => {
    const { steps } = await resultOf("fit", fileWith(RECORDS), "--log", "a", "--log", "b", "--stepwise");
    expect(steps).toMatchObject([
      { action: "entered" },
      { action: "left-out", reason: expect.stringContaining("collinear") },
    ]);
  });

  test("values without a logarithm, and records without failures, are refused", async () => {
    expect(await complaintOf("fit", fileWith("a,failures,hours\n0,1,9\n1,1,8\n2,1,7\n"), "--log", "a")).toContain(
      "no logarithm",
    );
    expect(await complaintOf("fit", fileWith("failures,hours\n0,9\n0,8\n"))).toContain("Nothing failed");
  });
});

describe("validate", () => {
  const PULSED =
    "type,frequency (MHz),rated_power (kW),utilization,environment,failures,hours\ncoaxial-pulsed,1000,1000,100%,GB,19,1e6\ncoaxial-pulsed,1000,1000,1,GF,76,1e6\n";
  const MAGNETRON = [...HANDBOOK, "--model", "magnetron"];

  test("compares each record and the total", async () => {
    // At 1 GHz and 1 MW the model gives 19, and twice that on fixed ground.
    const { records, ratio, goodnessOfFit, within } = await resultOf("validate", fileWith(PULSED), ...MAGNETRON);
    expect(records).toMatchObject([
      { line: 2, predicted: 19, verdict: "within" },
      { line: 3, predicted: 38, verdict: "optimistic" },
    ]);
    expect({ within, ...goodnessOfFit }).toMatchObject({
      within: 1,
      statistic: 38,
      degreesOfFreedom: 2,
      consistent: false,
    });
    expectClose(ratio.value, 95 / 57);
    expectClose(goodnessOfFit.pValue, Math.exp(-19));
  });

  test("a group's prediction is weighted by hours", async () => {
    const { records } = await resultOf(
      "validate",
      fileWith(PULSED.replace("76,1e6", "76,3e6")),
      ...MAGNETRON,
      "--by",
      "type",
    );
    expect(records).toMatchObject([{ name: "coaxial-pulsed", failures: 95 }]);
    expectClose(records[0].predicted, (19 + 3 * 38) / 4);
  });

  test("records name their own models, and few failures give no test", async () => {
    const result = await resultOf(
      "validate",
      fileWith("model,failures,hours\nlamp-neon,1,1e6\n"),
      ...HANDBOOK,
      "--env",
      "GB",
    );
    expect([result.total.predicted, result.goodnessOfFit, codesOf(result)]).toEqual([0.2, undefined, ["no-test"]]);
  });

  test("records that cannot be rated are errors, and are left out of every sum", async () => {
    const run = await pifactor("validate", MAGNETRONS, ...MAGNETRON, "--format", "json");
    expect(run.status).toBe(1);
    expect(run.json()).toMatchObject({ complete: false, total: { failures: 1950 - 40 } });
    expect(run.json().problems.filter(({ severity }) => severity === "error")).toHaveLength(11);
  });
});

describe("env-factors", () => {
  // Their stress ratios are 1, 6, 12.5 and 19.5.
  const observing = (law) =>
    fileWith(
      `environment,rate\n${Object.entries({ GB: 1, nsb: 6, MP: 12.5, AIF: 19.5 })
        .map(([code, stress]) => `${code},${law(stress)}\n`)
        .join("")}`,
    );

  test.each([
    ["linear", (stress) => 2 * stress + 3],
    ["power", (stress) => 2 * stress ** 0.5],
    ["exponential", (stress) => 2 * Math.exp(0.1 * stress)],
  ])("finds a %s relation", async (form, law) => {
    const result = await resultOf("env-factors", observing(law), ...RATIOS, "--reference", "GF");
    const launch = result.factors.find(({ environment }) => environment === "ML");
    expect([result.form, launch.extrapolated]).toEqual([form, true]);
    expectClose(launch.factor, law(42.7) / law(2.7));
  });

  test("pools records by environment, and warns of so few", async () => {
    const file = fileWith("environment,failures,hours\nGB,1,1e6\nNSB,30,1e6\nNSB,42,1e6\n");
    expect(await complaintOf("env-factors", file, ...RATIOS)).toContain("--form");
    const result = await resultOf("env-factors", file, ...RATIOS, "--form", "power");
    expectClose(result.relations[1].b, 2);
    expect(codesOf(result)).toEqual(["few-environments"]);
  });

  test("refuses a negative factor, an unknown environment and one given twice", async () => {
    expect(
      await complaintOf(
        "env-factors",
        observing((stress) => 30 - stress),
        ...RATIOS,
        "--form",
        "linear",
      ),
    ).toContain("negative");
    expect(await complaintOf("env-factors", fileWith("environment,x\nGB,1\nGX,2\n"), ...RATIOS)).toContain(
      ":3: error: column environment",
    );
    expect(await complaintOf("env-factors", fileWith("environment,x\nGB,1\ngb,2\n"), ...RATIOS)).toContain(
      "duplicate-key",
    );
  });

  test("weighs an assembly's parts by their rates", async () => {
    const file = fileWith("ref,model,qty,type,rated_power,utilization\nV1,magnetron,1,cw,100,1\nDS1,lamp-neon,10,,,\n");
    const { reference, factors } = await resultOf("env-factors", file, "--assembly", ...HANDBOOK);
    expect([reference, factors.length]).toEqual(["GB", 26]);
    // The magnetron's 18 is 80 times as much in a helicopter, and the lamps' 10 x 0.2 is the same.
    expectClose(factors.find(({ environment }) => environment === "ARW").factor, (18 * 80 + 2) / 20);
  });

  test("refuses an assembly with a line that is unrated, or fixed in one environment", async () => {
    const flags = ["--assembly", ...HANDBOOK];
    expect(await complaintOf("env-factors", fileWith("ref,model\nF1,fuse\nV1,magnetron\n"), ...flags)).toContain(
      ":3: error",
    );
    expect(await complaintOf("env-factors", fileWith("ref,model,environment\nF1,fuse,GF\n"), ...flags)).toContain(
      "fixed-environment",
    );
  });
});

describe("life data", () => {
  test("a status, or failures of 1 and 0, or units, say the same", async () => {
    const fits = [];
    for (const content of [
      "hours,status\n90,F\n200,failed\n300,S\n300,running\n",
      "hours,failures,qty\n300,0,2\n90,1,1\n200,1,1\n",
    ]) {
      fits.push(await resultOf("weibull", fileWith(content)));
    }
    expectClose(fits[0].shape.value, fits[1].shape.value);
    expect(fits[1]).toMatchObject({ failures: 2, suspensions: 2, constantRate: (2 / 890) * 1e6 });
  });

  test.each([
    [["weibull"], "hours,ok\n100,yes\n200,no\n", "Nothing says which units failed"],
    [["weibull"], "hours,failures\n1e6,5\n2e6,9\n", "use estimate"],
    [["weibull"], "hours,status\n100,faild\n", 'Did you mean "failed"'],
    [["weibull"], "hours,status\n100,failed\n100,failed\n200,suspended\n", "different ages"],
    [["weibull"], "hours,status,units\n100,failed,1e9\n", "too-large"],
    [["ks-test", "--distribution", "weibull", "--scale", "5"], "hours\n1\n2\n", "needs its --shape"],
    [["ks-test", "--trials", "20"], "hours\n1\n2\n", "too-few-trials"],
    [["ks-test"], "hours,status,units\n1,failed,9000\n", "too-many-trials"],
    [["merge-test"], "failures,hours\n5,1e6\n", "two or more"],
  ])("%j refuses %j", async ([command, ...flags], content, complaint) => {
    expect(await complaintOf(command, fileWith(content), ...flags)).toContain(complaint);
  });
});
