import { expect, test } from "vitest";
import { fanFiles } from "../support/fan.js";
import { expectClose, folderWith } from "../support/index.js";
import { codesOf, complaintOf, fileWith, resultOf } from "./support.js";

const PUMP = { id: "pump", rate: 7 };
const pack = () => ["--pack", folderWith({ ...fanFiles(), "formulas/acme/pump.json": PUMP }), "--handbook", "acme"];
const fans = (header, cells) =>
  fileWith(`site,model,bearing,speed,${header},failures,hours\na,fan,ball,0,${cells},9,1e7\n`);

test("levels keep the file's order when a record is screened out", async () => {
  const file = fileWith("site,failures,hours\nb,0,10\nc,4,1e6\nb,2,1e6\na,1,1e6\na,1,1e6\n");
  const { coefficients } = await resultOf("fit", file, "--category", "site=a");
  expect(coefficients.map(({ name }) => name)).toEqual(["constant", "site=b", "site=c"]);
  expectClose(coefficients[1].value, Math.log(2));
});

test("a record without failures that cannot be screened is pointed out", async () => {
  const file = fileWith("x,failures,hours\n1,2,1e6\n2,8,1e6\n4,0,1000\n");
  expect(codesOf(await resultOf("fit", file, "--log", "x"))).toEqual(["zero-failures-unscreened"]);
});

test("conditions are headed as in a parts list, and beat the flags", async () => {
  const result = await resultOf("validate", fans("Env,Ambient temperature", "GF,80"), ...pack(), "--env", "GB");
  expectClose(result.total.predicted, 2 * 3 * 4);
  expect(result.problems).toEqual([]);
  expect(await complaintOf("validate", fans("env,environment", "GF,GB"), ...pack())).toContain("duplicate-input");
});

test("a column that looks like an open input is pointed out", async () => {
  const flags = [...pack(), "--env", "GB", "--temp", "40"];
  const { problems } = await resultOf("validate", fans("enviroment,temp", "GF,80"), ...flags);
  expect(problems.map(({ code, column }) => `${code} ${column}`)).toEqual([
    "unknown-column enviroment",
    "unknown-column temp",
  ]);
});

test("a misspelt setting is refused where the records name their models", async () => {
  expect(await complaintOf("validate", fans("env", "GF"), ...pack(), "--set", "ambient_tmp=80")).toContain(
    "ambient_temp",
  );
});

test("--model says when it overrules a record's own", async () => {
  expect(codesOf(await resultOf("validate", fans("env", "GF"), ...pack(), "--model", "pump"))).toEqual([
    "model-overruled",
  ]);
});

test("a chart is not written as SVG under another format's name", async () => {
  expect(await complaintOf("validate", fans("env", "GF"), "--chart", "fans.png")).toContain(".svg");
});

test("lives may say yes and no, and a column that may count units is pointed out", async () => {
  const result = await resultOf("weibull", fileWith("hours,failed,number\n100,yes,3\n200,TRUE,3\n300,no,50\n"));
  expect(result).toMatchObject({ failures: 2, suspensions: 1 });
  expect(codesOf(result)).toContain("unknown-column");
});

// The exact p-values sum the binomial chances of every split whose likelihood ratio is as large.
test.each([
  [30, 48, 1, 0.053544],
  [900, 70, 10, 0.039027],
])("the merge test of %i and %i failures is unbiased", async (first, second, hours, exact) => {
  const file = fileWith(`failures,hours\n${first},${hours}\n${second},1\n`);
  const { likelihoodRatio } = await resultOf("merge-test", file, "--trials", "50000");
  expect(Math.abs(likelihoodRatio.pValue - exact)).toBeLessThan(3.5 * Math.sqrt((exact * (1 - exact)) / 50_000));
});
