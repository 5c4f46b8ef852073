import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { strFromU8, unzipSync } from "fflate";
import readWorkbook from "read-excel-file/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { expectClose, pifactor } from "../support/index.js";
import { FANS, FORMULA, MARKUP, report } from "./support.js";

const MONITOR = "examples/transmitter-monitor";
const BOMS = "test/fixtures/boms";

async function workbookOf(list, ...flags) {
  const { file } = await report("out.xlsx", list, ...flags);
  const sheets = await readWorkbook(file);
  const records = ([header, ...rows]) =>
    rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
  return {
    file,
    summary: new Map(sheets[0].data),
    ...Object.fromEntries(sheets.map(({ sheet, data }) => [sheet, records(data)])),
  };
}

describe("choosing the format", () => {
  test.each([
    ["a.html", [], /^<!doctype html>/],
    ["a.HTM", [], /^<!doctype html>/],
    ["a.xlsx", [], /^PK/],
    ["a.json", [], /^\{/],
    ["a.csv", [], /^line,ref/],
    ["a.txt", [], /What to look up next/],
    ["a.html", ["--format", "text"], /What to look up next/],
  ])("--out %s %j", async (name, flags, start) => {
    expect(readFileSync((await report(name, FANS, ...flags)).file, "latin1")).toMatch(start);
  });

  test("a workbook does not go to a terminal", async () => {
    const { isTTY } = process.stdout;
    onTestFinished(() => Object.assign(process.stdout, { isTTY }));
    process.stdout.isTTY = true;
    const run = await pifactor("predict", `${MONITOR}/parts.csv`, "--format", "xlsx");
    expect(run).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("--out FILE.xlsx") });
  });

  test("a report never replaces its input", async () => {
    const { status, input } = await report("list.csv", FANS, "--format", "html");
    expect([status, readFileSync(input, "utf8")]).toEqual([2, FANS]);
  });
});

describe("the workbook", () => {
  test("holds figures and factors as numbers", async () => {
    const book = await workbookOf(FANS);
    expect(book.summary.get("Failure rate (per 10^6 h)")).toBe(127.5);
    expectClose(book.summary.get("MTBF (h)"), 1e6 / 127.5);
    expect(book.Parts[0]).toMatchObject({ Ref: "M1 M2", Qty: 2, "Rate (per 10^6 h)": 12, lambda_b: 2, pi_E: 3 });
    expect(book.Totals[1]).toMatchObject({ By: "model", Name: "fan", Parts: 3, "Rate (per 10^6 h)": 27 });
    expect(book.Assumptions).toMatchObject([{ Input: "ambient_temp", Assumed: 40, Lines: "2 3" }]);
    expect(book["Look up next"]).toMatchObject([{ "Lowest total": 100.5 + 27 / 2, "Highest total": 100.5 + 27 * 4 }]);
  });

  test("keeps formulas and markup as text", async () => {
    const { file, Parts } = await workbookOf(`${FANS}U5,,1,,,1,,bell\u0007\n`);
    expect(Parts.map((part) => part.Description)).toEqual(["Intake", FORMULA, MARKUP, "Probe", "Spare", "bell"]);
    for (const bytes of Object.values(unzipSync(readFileSync(file)))) expect(strFromU8(bytes)).not.toMatch(/<f[ >]/);
  });

  test("names a bound as a bound", async () => {
    const { summary, Problems } = await workbookOf(`${FANS}M3,fan,1,magnetic,0,,,\n`);
    expect(summary.get("Result")).toMatch(/^INCOMPLETE/);
    expect([summary.has("MTBF (h)"), summary.has("MTBF (h), at most")]).toEqual([false, true]);
    expect(Problems).toMatchObject([{ Severity: "error", Line: 7, Code: "unknown-key" }]);
  });

  test("gives the curves with a line's own temperature kept, and replaced", async () => {
    const list = "ref,model,bearing,speed,ambient_temp\nM1,fan,ball,0,20\nM2,fan,ball,0,\nM3,fan,ball,0,\n";
    const { Conditions, summary } = await workbookOf(list, "--temp", 60);
    const at = (value) => Conditions.filter((row) => row.Value === value);
    expect(at(80).map((row) => [row["Lines' own values"], row["Rate (per 10^6 h)"]])).toEqual([
      ["kept", 3 + 2 * 24],
      ["replaced", 3 * 24],
    ]);
    expect(at(90).map((row) => row["Lines unrated"])).toEqual([2, 3]);
    expect(summary.get("Ambient")).toBe("60 °C, but 20 as stated on 1 line");
  });
});

test("CSV keeps a formula as text", async () => {
  expect(readFileSync((await report("a.csv", FANS)).file, "utf8")).toContain(`"'${FORMULA}"`);
});

describe("the JSON fits its schema", () => {
  const ajv = new Ajv();
  const validate = ajv.compile(JSON.parse(readFileSync("schemas/prediction.schema.json", "utf8")));
  const boms = readdirSync(BOMS).filter((name) => /\.(csv|tsv|bom|xlsx)$/i.test(name));

  test.each([
    ["predict", `${MONITOR}/parts.csv`, "--hours", "8760", "--target-mtbf", "1e6"],
    ["predict", `${MONITOR}/probes-claimed.csv`],
    ["predict", `${MONITOR}/parts.csv`, "--strict"],
    ...boms.map((name) => ["predict", `${BOMS}/${name}`, "--env", "GF", "--temp", "40"]),
  ])("%s %s", async (...args) => {
    const run = await pifactor(...args, "--format", "json");
    expect(validate(run.json()), ajv.errorsText(validate.errors)).toBe(true);
  });

  test("and so do the traces that explain prints", async () => {
    const { parts } = (await pifactor("explain", `${MONITOR}/parts.csv`, "--format", "json")).json();
    const validatePart = ajv.compile({ $ref: "prediction.schema.json#/definitions/part" });
    expect(parts.filter(({ trace }) => trace)).toHaveLength(28);
    for (const part of parts) expect(validatePart(part), ajv.errorsText(validatePart.errors)).toBe(true);
  });
});

test("the ambient's range in the ranking is what --temp gives", async () => {
  const run = async (...flags) =>
    (
      await pifactor("predict", `${BOMS}/kicad-fields-valve-driver.csv`, "--env", "GF", "--format", "json", ...flags)
    ).json();
  const ambient = (await run()).lookups.byInput.find(({ input }) => input === "ambient_temp");
  expectClose(ambient.low, (await run("--temp", 20)).total.rate);
});
