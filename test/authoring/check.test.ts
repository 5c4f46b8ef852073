import { relative } from "node:path";
import { expect, test } from "vitest";
import { fanFiles } from "../support/fan.js";
import { folderWith, pifactor } from "../support/index.js";

async function check(files) {
  const folder = folderWith(files);
  const result = await pifactor("check", "--pack", folder, "--format", "json");
  const { problems } = result.json();
  for (const problem of problems) expect(problem.line, problem.message).toBeGreaterThan(0);
  return {
    status: result.status,
    problems,
    found: problems.map(({ code, file, line }) => `${code} ${relative(folder, file).split("/").at(-1)}:${line}`),
  };
}

const codesOf = async (files) => (await check(files)).problems.map(({ code }) => code);

test("a sound pack passes", async () => expect(await check(fanFiles())).toMatchObject({ status: 0, found: [] }));

test("every fault in the tables is reported in one run, with its file and line", async () => {
  const { status, found, problems } = await check({
    ...fanFiles(),
    "tables/acme/fan-base.csv": "bearing,lambda_b\nball,2.l\nsleeve,\nBALL,3\n",
    "tables/acme/fan-speed.csv": 'speed,pi_S\n"[0, 3000]",1\n"[3000, 9000]",1.5\n"(9, 1]",2\n',
    "tables/acme/spare.csv": "a,b\nx,1\n",
  });
  expect(status).toBe(1);
  expect(found.sort()).toEqual([
    "bad-interval fan-speed.csv:4",
    "bad-number fan-base.csv:2",
    "bad-number fan-base.csv:3",
    "duplicate-key fan-base.csv:4",
    "overlapping-bands fan-speed.csv:3",
    "unused-table spare.csv:1",
  ]);
  expect(problems.find(({ code }) => code === "bad-number").message).toContain("Models that read this table: fan");
});

test("faults in a model's meaning", async () => {
  const factors = {
    a: "b + 1",
    b: "a",
    c: "sped * 2",
    d: { table: "absent", by: ["speed"] },
    e: "import('fs')",
    f: "2 speed",
  };
  const codes = await codesOf(fanFiles({ factors, rate: "a * c * d * e * f" }));
  expect(codes).toEqual(expect.arrayContaining(["cycle", "unknown-name", "unknown-table", "bad-expression"]));
  expect(codes.filter((code) => code === "unknown-name")).toHaveLength(2);
});

test("an unused input is reported, beside other faults too", async () => {
  const files = fanFiles();
  const model = files["formulas/acme/fan.json"];
  model.inputs.colour = {};
  expect(await codesOf(files)).toEqual(["unused-input"]);
  model.factors.pi_W.formula = "1 + sped";
  expect((await codesOf(files)).sort()).toEqual(["unknown-name", "unused-input"]);
});

test("faults in a file's shape", async () => {
  const { found } = await check({
    ...fanFiles(),
    "formulas/acme/a.json": '{\n  "id": "a",\n  "rate": 1,\n  "imputs": {}\n}',
    "formulas/acme/b.json": '{\n  "id": "b"\n  "rate": 1\n}',
    "formulas/acme/c.json": '{\n  "id": "c",\n  "rate": 1,\n  "rate": 2\n}',
  });
  expect(found).toEqual(["schema a.json:4", "bad-json b.json:3", "duplicate-key c.json:4"]);
});

test("a table that lacks one of the handbook's environments", async () => {
  const manifest = { format: 1, id: "acme", title: "Acme", revision: "1", environments: "environments" };
  const { found, problems } = await check({
    ...fanFiles(),
    "formulas/acme/handbook.json": manifest,
    "tables/acme/environments.csv": "environment,name\nGB,Benign\nGF,Fixed\nGM,Mobile\nCL,Cannon\n",
  });
  expect(found).toEqual(["missing-environment fan-environment.csv:1"]);
  expect(problems[0].message).toContain("GM");
});

test("examples hold to their digits, in the model and in a table", async () => {
  const inputs = { bearing: "ball", speed: 3000, environment: "GF" };
  const examples = [
    { inputs, rate: 6.67 },
    { inputs, rate: 7 },
    { inputs, rate: 7, digits: 1 },
    { inputs, refused: "limit" },
    { file: "grid.csv" },
  ];
  const { status, problems } = await check({
    ...fanFiles({ examples }),
    "tables/acme/examples/grid.csv": "speed,expect pi_W\n9000,2\n4500,1.26\n",
  });
  expect(status).toBe(1);
  expect(problems.map(({ message }) => /^Example (\S+)/.exec(message)?.[1])).toEqual(["2", "4", "grid.csv:3"]);
});

test("a name that could mean two models", async () => {
  const other = (aliases) => ({ id: "pump", aliases, rate: 1, examples: [{ inputs: {}, rate: 1 }] });
  const codes = (fan, pump) => codesOf({ ...fanFiles({ aliases: fan }), "formulas/acme/pump.json": other(pump) });
  expect(await codes(["blower"], ["Blower"])).toEqual(["duplicate-alias"]);
  expect(await codes(["pump"], [])).toEqual(["duplicate-alias"]);
  expect(await codes(["blower", "fan"], ["lifter"])).toEqual([]);
});

test("a revision that takes an inherited alias for a model of its own is warned, and passes", async () => {
  const { status, found } = await check({
    ...fanFiles({ aliases: ["blower"] }),
    "formulas/ours/handbook.json": { format: 1, id: "ours", title: "Ours", revision: "1", extends: "acme" },
    "formulas/ours/blower.json": { id: "blower", rate: 1, examples: [{ inputs: {}, rate: 1 }] },
  });
  expect(status).toBe(0);
  expect(found).toEqual([expect.stringMatching(/^duplicate-alias blower.json/)]);
});

test.each([
  ["lambda_b * pi_S * pi_T * pi_W * pi_E", true],
  ["1e-3 * (lambda_b + 998) * pi_T * pi_W * pi_E * 2 / pi_S", true],
  ["lambda_b ^ pi_S * pi_T * pi_W * pi_E", false],
  ["lambda_b * pi_T * pi_W * pi_E * exp(pi_S - 1)", false],
  ["lambda_b * pi_T * pi_W * pi_E - 1 + pi_S", false],
])("a negative pi_S in %s is a warning: %s", async (rate, isWarned) => {
  const { found } = await check({
    ...fanFiles({ rate }),
    "tables/acme/fan-speed.csv": 'speed,pi_S\n"[0, 3000]",1\n"(3000, 9000]",-1.5\n',
  });
  expect(found).toEqual(isWarned ? ["negative-factor fan-speed.csv:3"] : []);
});
