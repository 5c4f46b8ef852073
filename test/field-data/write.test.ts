import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectClose, folderWith, pifactor } from "../support/index.js";
import { codesOf, complaintOf, fileWith, MAGNETRON_TERMS, MAGNETRONS, PULSED, resultOf } from "./support.js";

const REVISING = ["--extends", "radc-tr-83-108", "--model", "magnetron"];
// The rate is 2 volts^2, and three times that with a sleeve bearing.
const FANS =
  "Bearing,Supply Voltage (mV),failures,hours\nball,1000,2,1e6\nball,2000,8,1e6\nsleeve,1000,6,1e6\nsleeve,3000,54,1e6\n";
const FAN_TERMS = ["--log", "supply voltage", "--unit", "supply_voltage=V", "--category", "bearing=BALL"];

const newPack = () => join(folderWith(), "Field Study");

/** Writes a pack that passes `check` without a word, and gives a function that predicts with it. */
async function write(pack, ...args) {
  const fit = await resultOf("fit", ...args, "--write", pack);
  const check = await pifactor("check", "--pack", pack);
  expect([check.status, check.stderr]).toEqual([0, ""]);
  const predict = async (list, ...flags) =>
    (
      await pifactor(
        "predict",
        fileWith(list),
        "--pack",
        pack,
        "--handbook",
        fit.written.handbook,
        ...flags,
        "--format",
        "json",
      )
    ).json();
  return { fit, predict };
}

test("a new model predicts at once, warns beyond its records and names its data", async () => {
  const pack = newPack();
  const { fit, predict } = await write(pack, fileWith(FANS, "Fans.csv"), ...FAN_TERMS);
  expect(fit.written).toMatchObject({ handbook: "field-study", model: "fans" });
  const { parts, problems } = await predict(
    "model,bearing,supply_voltage\nfans,sleeve,1500\nfans,ball,10 V\nfans,ball,0\n",
  );
  expectClose(parts[0].rate, 3 * 2 * 1.5 ** 2, 1e-8);
  expectClose(parts[1].rate, 200, 1e-8);
  expect(problems).toMatchObject([
    { line: 3, severity: "warning" },
    { line: 4, code: "out-of-range" },
  ]);
  const model = readFileSync(join(pack, "formulas/field-study/fans.json"), "utf8");
  expect(model).toContain(createHash("sha256").update(FANS).digest("hex"));
  expect(model).toContain("median, not a mean");
});

test("a revision keeps the units of the model that it replaces, and refuses what has no records", async () => {
  const { fit, predict } = await write(
    newPack(),
    ...PULSED,
    "--where",
    "exposure=enough",
    ...MAGNETRON_TERMS,
    ...REVISING,
  );
  expect(codesOf(fit)).toEqual(["not-fitted", "not-fitted"]);
  const { parts } = await predict(
    "model,type,frequency,rated_power,utilization,environment\n" +
      "magnetron,conventional-pulsed,3,500000,0.5,GM\nmagnetron,cw,3,1000,1,GB\nmagnetron,coaxial-pulsed,3,1e6,1,NS\nmagnetron,coaxial-pulsed,3,1e6,1.2,GB\nlamp-neon,,,,,GB\n",
  );
  expectClose(
    parts[0].rate,
    Math.exp(2.969042652 + 1.539241205 + 1.126297256) * 3 ** 0.720572554 * 0.5 ** (0.205509366 + 0.389954153),
    1e-7,
  );
  expect(parts.map(({ status }) => status)).toEqual(["rated", "unrated", "unrated", "unrated", "rated"]);
});

test("a normalized fit keeps the published factors, and so all their environments", async () => {
  const flags = ["--where", "type=cw", "--method", "poisson", "--normalize", "pi_E", "--normalize", "pi_U"];
  const { fit, predict } = await write(newPack(), MAGNETRONS, ...flags, ...REVISING);
  expect(codesOf(fit)).toContain("inputs-dropped");
  expectClose(
    (await predict("model,utilization\nmagnetron,0.5\n", "--env", "ARW")).total.rate,
    (7 / 0.398) * 80 * 0.72,
    1e-8,
  );
});

test("a column that normalized the hours becomes an input", async () => {
  const file = fileWith("failures,hours,severity\n2,84000,1\n5,157000,2\n");
  const { predict } = await write(newPack(), file, "--method", "poisson", "--normalize", "severity");
  expectClose((await predict("model,severity\nrecords,3\n")).total.rate, (3 * 7) / 0.398, 1e-8);
});

test.each([
  [["--arrhenius", "ambient_temp"], 3 * 100 ** ((1 / 298.15 - 1 / 348.15) / (1 / 298.15 - 1 / 398.15))],
  [["--log", "ambient_temp"], 3 * 100 ** (Math.log(348.15 / 298.15) / Math.log(398.15 / 298.15))],
  [["--linear", "ambient_temp", "--unit", "ambient_temp=degF"], 30],
])("%j of records in kelvins takes --temp in degC", async (term, rate) => {
  const file = fileWith("ambient_temp (K),failures,hours\n298.15,3,1e6\n398.15,300,1e6\n");
  const { predict } = await write(newPack(), file, ...term, "--method", "poisson");
  expectClose((await predict("ref,model\nU1,records\n", "--temp", "75")).total.rate, rate, 1e-7);
});

test.each([
  ["environment", "GF", "AIC"],
  ["lot", "7", "12"],
  ["sealed", "false", "true"],
  ["maker", "Ångström", '"Smith, Jones & Co"'],
])("a category %s of %s and %s", async (column, first, second) => {
  const file = fileWith(`${column},failures,hours\n${first},4,1e6\n${second},12,1e6\n`);
  const { predict } = await write(newPack(), file, "--category", `${column}=${first}`, "--method", "poisson");
  expectClose((await predict(`model,${column}\nrecords,${second}\n`)).total.rate, 12, 1e-8);
});

test("a level is written as the choice of which it is an alias, and a falling power has its sign", async () => {
  const file = fileWith(
    "quality,frequency (kHz),failures,hours\nmil-spec,1000,8,1e6\ncommercial,1000,16,1e6\ncommercial,4000,4,1e6\n",
  );
  const flags = ["--category", "quality=mil-spec", "--log", "frequency", "--method", "poisson"];
  const { predict } = await write(newPack(), file, ...flags, "--extends", "radc-tr-83-108", "--model", "crystal");
  expectClose((await predict("model,quality,frequency\ncrystal,lower,2\n")).total.rate, 8, 1e-8);
});

test("a second model joins the handbook, and replacing one takes --force", async () => {
  const [pack, file] = [newPack(), fileWith(FANS, "fans.csv")];
  await write(pack, file, ...FAN_TERMS);
  await write(pack, file, "--method", "poisson", "--model", "any-fan");
  expect(await complaintOf("fit", file, "--write", pack, "--model", "any-fan")).toContain("--force");
  expect(await complaintOf("fit", file, "--write", pack, "--extends", "radc-tr-83-108")).toContain(
    "This handbook exists",
  );
  const { predict } = await write(pack, file, "--where", "bearing=ball", "--model", "any-fan", "--force");
  expectClose(
    (await predict("model,bearing,supply_voltage\nfans,ball,1 V\nany-fan,,\n")).total.rate,
    2 + Math.sqrt(2 * 8),
    1e-8,
  );
});

test.each([
  ["qty", "1", "2", ["--log", "qty"], "could not tell qty"],
  ["2nd stage", "1", "2", ["--log", "2nd stage"], "would not pass check"],
  ["maker", "a", "=cmd()", ["--category", "maker=a"], "bad-key"],
  ["environment", "GB", "moon", ["--category", "environment=GB", ...REVISING], "no environment of the handbook"],
  ["frequency (V)", "1", "2", ["--log", "frequency", ...REVISING], "is in GHz"],
  ["utilization", "50", "80", ["--log", "utilization", ...REVISING], "at most 1"],
  ["environment", "GB", "GF", ["--normalize", "pi_E", "--model", "fuse", "--handbook", "radc-tr-83-108"], "--extends"],
  ["a", "1", "2", ["--id", "radc-tr-83-108"], "would hide it"],
  ["a", "1", "2", ["--model", "../up"], "cannot be an id"],
  ["a", "1", "2", ["--handbook", "radc-tr-83-108"], "not with --handbook"],
])("%s of %s and %s with %j writes nothing", async (header, first, second, flags, complaint) => {
  const [pack, file] = [newPack(), fileWith(`${header},failures,hours\n${first},4,1e6\n${second},12,1e6\n`)];
  expect(await complaintOf("fit", file, ...flags, "--method", "poisson", "--write", pack)).toContain(complaint);
  expect(existsSync(pack)).toBe(false);
});

test("a fitted table takes the place of the published one, unless another model reads that too", async () => {
  const model = (id) => ({
    id,
    inputs: { size: {}, grade: {} },
    factors: { pi_S: { table: `${id}-size`, by: ["size"] }, pi_G: { table: "grade", by: ["grade"] } },
    rate: "pi_S * pi_G",
    examples: [{ inputs: { size: "big", grade: "low" }, rate: 6 }],
  });
  const pack = folderWith({
    "formulas/base/handbook.json": { format: 1, id: "base", title: "Base", revision: "1" },
    "formulas/base/fan.json": model("fan"),
    "formulas/base/pump.json": model("pump"),
    "tables/base/fan-size.csv": "size,pi_S\nsmall,1\nbig,2\n",
    "tables/base/pump-size.csv": "size,pi_S\nsmall,1\nbig,2\n",
    "tables/base/grade.csv": "grade,pi_G\nhigh,1\nlow,3\n",
  });
  const file = fileWith("size,grade,failures,hours\nsmall,high,2,1e6\nbig,high,10,1e6\nbig,low,70,1e6\n", "fan.csv");
  const flags = [
    "--category",
    "size=small",
    "--category",
    "grade=high",
    "--method",
    "poisson",
    "--id",
    "next",
    "--extends",
    "base",
  ];
  const { predict } = await write(pack, file, ...flags);
  expect(readdirSync(join(pack, "tables/next")).sort()).toEqual(["fan-fit-grade.csv", "fan-size.csv"]);
  expectClose((await predict("model,size,grade\nfan,small,low\npump,big,low\n")).total.rate, 2 * 7 + 6, 1e-8);
});
