import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith, pifactor } from "../support/index.js";
import { acme, expectSchema, FAN, revision } from "./support.js";

async function check(pack, ...flags) {
  const run = await pifactor("check", "--pack", pack, "--format", "json", ...flags);
  expectSchema("check", run.json());
  const { handbooks, problems } = run.json();
  return { ...handbooks.at(-1), problems, codes: problems.map(({ code }) => code), status: run.status };
}

async function recorded(edits) {
  const pack = folderWith(acme(edits));
  expect((await check(pack, "--update-baseline")).status).toBe(0);
  return pack;
}

function edit(pack, name, from, to) {
  const text = readFileSync(join(pack, name), "utf8");
  expect(text).toContain(from);
  writeFileSync(join(pack, name), text.replace(from, to));
}

const EDITS = [
  ["a filled-in N/A", "tables/acme/fan-base.csv", "N/A", "1", "baseline-moved"],
  ["a removed row", "tables/acme/fan-base.csv", "sleeve,5,Sleeve\n", "", "baseline-moved"],
  ["an added row", "tables/acme/fan-base.csv", "sleeve,", "fluid,1,\nsleeve,", "baseline-outdated"],
  ["a band's inner edge", "tables/acme/fan-speed.csv", "(3000,", "(3001,", "baseline-moved"],
  ["a band's outer edge", "tables/acme/fan-speed.csv", "9000]", "9500]", "baseline-outdated"],
  ["a default", "formulas/acme/fan.json", '"default": 3000', '"default": 3000.01', "baseline-moved"],
  ["an equation", "formulas/acme/shared/wear.json", "speed / 3000", "(speed / 3000) ^ 2", "baseline-moved"],
  ["a limit", "formulas/acme/fan.json", "<= 8000", "<= 8100", "baseline-outdated"],
  ["a damaged file", "formulas/acme/baseline/fan.json", '"parts"', "<<<<", "baseline-damaged"],
];

const SPEEDS = "tables/acme/fan-speed.csv";
const BEYOND_RANGE = { [SPEEDS]: `${acme()[SPEEDS]}"(9000, inf)",4\n` };

describe("a handbook's own baseline", () => {
  test("is written only on request, and leaves the digest alone", async () => {
    const pack = folderWith(acme());
    const before = await check(pack);
    expect(before).toMatchObject({ status: 0, baseline: { state: "none" } });
    expect(existsSync(join(pack, "formulas/acme/baseline"))).toBe(false);
    const after = await check(pack, "--update-baseline");
    expect(after).toMatchObject({ handbook: before.handbook, baseline: { state: "own", moved: [], unreadable: [] } });
    expectSchema("baseline", JSON.parse(readFileSync(join(pack, "formulas/acme/baseline/fan.json"), "utf8")));
  });

  test("says which results moved and by how much, until it is taken again", async () => {
    const pack = await recorded();
    edit(pack, "tables/acme/fan-base.csv", "sleeve,5", "sleeve,6");
    const { status, baseline, problems } = await check(pack);
    expect(status).toBe(1);
    expect(baseline.moved).toMatchObject([
      { model: "fan", row: "sleeve", value: { before: 5, after: 6, percent: 20 }, rate: { before: 30, after: 36 } },
    ]);
    expect(problems).toMatchObject([
      { code: "baseline-moved", line: 3, file: expect.stringContaining("fan-base.csv") },
    ]);
    expect((await pifactor("check", "--pack", pack)).stdout).toContain("5 -> 6 (+20%)");
    expect((await check(pack, "--update-baseline")).status).toBe(0);
  });

  test.each(EDITS)("catches %s", async (_, name, from, to, code) => {
    const pack = await recorded();
    edit(pack, name, from, to);
    expect(await check(pack)).toMatchObject({ status: 1, codes: expect.arrayContaining([code]) });
  });

  test("is not disturbed by wording", async () => {
    const pack = await recorded();
    edit(pack, "formulas/acme/fan.json", "The study ends there", "No data beyond");
    edit(pack, "tables/acme/fan-base.csv", "Sleeve", "Plain bearing");
    expect((await check(pack)).problems).toEqual([]);
  });

  test("follows a model that is removed", async () => {
    const pack = await recorded();
    rmSync(join(pack, "formulas/acme/tray.json"));
    expect(await check(pack)).toMatchObject({ status: 1, baseline: { removedModels: ["tray"] } });
    expect((await check(pack, "--update-baseline")).status).toBe(0);
  });

  test("names a cell that no part can read, and still guards it", async () => {
    const pack = await recorded(BEYOND_RANGE);
    expect((await check(pack)).baseline.unreadable).toMatchObject([{ line: 4, columns: ["pi_S"] }]);
    edit(pack, SPEEDS, ",4", ",5");
    expect((await check(pack)).baseline.moved).toMatchObject([{ value: { before: 4, after: 5 } }]);
  });

  test("guards interpolated cells and computed keys, in a model with no example", async () => {
    const pack = await recorded({
      "formulas/acme/pump.json": {
        id: "pump",
        inputs: { flow: { above: 0 }, head: { above: 0 }, kind: { choices: ["wet", "dry"] } },
        factors: {
          a: { table: "pump-a", by: ["head"], interpolate: "log" },
          b: {
            cases: [
              { when: "kind == 'wet' and head > 70", table: "pump-b", by: [{ column: "work", value: "flow * head" }] },
              1,
            ],
          },
        },
        rate: "a * b",
      },
      "tables/acme/pump-a.csv": "head,a\n1,1\n10,2\n100,4\n",
      "tables/acme/pump-b.csv": 'work,b\n"(0, 1]",1\n"(1, 5000]",2\n"(5000, inf)",3\n',
    });
    expect((await check(pack)).baseline).toMatchObject({ unreadable: [], newRows: [] });
    edit(pack, "tables/acme/pump-a.csv", "10,2", "10,3");
    edit(pack, "tables/acme/pump-b.csv", ",3", ",N/A");
    const { baseline, problems } = await check(pack);
    expect(baseline.moved).toMatchObject([
      { name: "a", row: "10", line: 3, file: expect.stringContaining("pump-a.csv"), value: { before: 2, after: 3 } },
      { name: "b", row: "(5000, inf)", line: 4, value: { before: 3, after: "N/A" } },
    ]);
    expect(problems).toContainEqual(expect.objectContaining({ code: "baseline-moved", line: 3 }));
  });

  test.each(EDITS)("catches %s in a model with no example", async (_, name, from, to) => {
    const pack = await recorded({
      "formulas/acme/fan.json": { ...FAN, examples: undefined },
      "formulas/acme/tray.json": undefined,
    });
    edit(pack, name, from, to);
    const codes = expect.arrayContaining([expect.stringMatching(/^baseline-/)]);
    expect(await check(pack)).toMatchObject({ status: 1, codes });
  });

  test("tells apart text keys that are the same number", async () => {
    const name = "tables/acme/fan-base.csv";
    const pack = await recorded({ [name]: `${acme()[name]}1000,N/A,\n1e3,N/A,\n` });
    edit(pack, name, "1000,N/A", "1000,7");
    expect((await check(pack)).baseline.moved).toMatchObject([{ row: "1000", value: { after: 7 } }]);
  });

  test("is refused if its format is newer", async () => {
    const pack = await recorded();
    edit(pack, "formulas/acme/baseline/fan.json", '"format": 2', '"format": 3');
    expect((await check(pack)).problems).toMatchObject([
      { code: "baseline-damaged", line: 2, message: expect.stringContaining("Upgrade pifactor") },
    ]);
  });

  test("is not taken of a handbook whose examples fail", async () => {
    const pack = folderWith(acme({ "formulas/acme/fan.json": { ...FAN, rate: "2 * lambda_b * pi_S * pi_W * pi_E" } }));
    expect(await check(pack, "--update-baseline")).toMatchObject({ status: 1, baseline: { state: "none" } });
  });
});

describe("a baseline of format 1", () => {
  const stored = (name) => readFileSync(`test/fixtures/baseline-format-1/${name}`, "utf8");
  const files = acme({
    ...BEYOND_RANGE,
    "formulas/acme/baseline/fan.json": stored("fan.json"),
    "formulas/acme/baseline/tray.json": stored("tray.json"),
  });

  test("passes, and is written again in format 2", async () => {
    const pack = folderWith(files);
    expect(await check(pack)).toMatchObject({ problems: [], baseline: { results: 14, unreadable: [{ line: 4 }] } });
    expect((await check(pack, "--update-baseline")).problems).toEqual([]);
    expect(readFileSync(join(pack, "formulas/acme/baseline/fan.json"), "utf8")).toContain('"format": 2');
  });

  test.each(EDITS)("catches %s", async (_, name, from, to, code) => {
    const pack = folderWith({ ...files, [SPEEDS]: acme()[SPEEDS] });
    edit(pack, name, from, to);
    expect(await check(pack)).toMatchObject({ status: 1, codes: expect.arrayContaining([code]) });
  });
});

test("lists the cells that no example with a source reaches", async () => {
  const { coverage } = await check(folderWith(acme()), "--coverage");
  expect(coverage).toMatchObject({ cells: 7, reached: 3 });
  expect(coverage.unreached.map(({ row }) => row)).toEqual(["sleeve", "magnetic", "GB", "(3000, 9000]"]);
});

describe("a revision", () => {
  const HARSHER = { "tables/next/fan-environment.csv": "environment,pi_E\nGB,1\nGF,4\n" };
  const entry = { model: "fan", example: 1, rate: 16, reason: "Field study 13" };
  const checkRevision = async (files, ...flags) =>
    check(await recorded(), "--pack", folderWith(files), "--handbook", "next", ...flags);

  test("passes, and is told what moved against the baseline that it inherits", async () => {
    const table = "bearing,lambda_b\nball,2\nsleeve,4\nmagnetic,N/A\n";
    const report = await checkRevision({ ...revision(), "tables/next/fan-base.csv": table });
    expect(report).toMatchObject({ status: 0, problems: [], baseline: { state: "inherited", of: "acme" } });
    expect(report.baseline.moved).toMatchObject([{ value: { percent: -20 } }]);
  });

  test("is told how to restate an example that it moves", async () => {
    const { status, problems } = await checkRevision({ ...revision(), ...HARSHER });
    expect(status).toBe(1);
    expect(problems[0].message).toContain('{"model":"fan","example":"1","rate":16,"reason":"..."}');
  });

  test("restates with --restate, and then takes a baseline of its own", async () => {
    const [base, pack] = [await recorded(), folderWith({ ...revision(), ...HARSHER })];
    const report = await check(
      base,
      "--pack",
      pack,
      "--handbook",
      "next",
      "--restate",
      "Field study 13",
      "--update-baseline",
    );
    expect(report).toMatchObject({ status: 0, examples: { restated: 1 }, baseline: { state: "own", of: "next" } });
    const manifest = JSON.parse(readFileSync(join(pack, "formulas/next/handbook.json"), "utf8"));
    expect(manifest.restated).toEqual([{ ...entry, example: "1" }]);
    expect((await check(base)).status).toBe(0);
  });

  test.each([
    ["a right restatement", [entry], HARSHER, []],
    ["a wrong value", [{ ...entry, rate: 17 }], HARSHER, ["example-failed"]],
    ["one that is no longer needed", [entry], {}, ["stale-restatement"]],
    ["an unknown example", [{ ...entry, example: 9 }], {}, ["unmatched-restatement"]],
    ["an unknown model", [{ ...entry, model: "fin" }], {}, ["unmatched-restatement"]],
    ["two of one example", [entry, entry], HARSHER, ["duplicate-key"]],
    ["no reason", [{ ...entry, reason: "..." }], HARSHER, ["schema"]],
  ])("with %s", async (_, restated, files, codes) => {
    expect((await checkRevision({ ...revision({ restated }), ...files })).codes).toEqual(codes);
  });

  test("hands its restatements on to its own revisions", async () => {
    const pack = folderWith(
      acme({ ...revision({ restated: [entry] }), ...HARSHER, ...revision({ extends: "next" }, "third") }),
    );
    expect(await check(pack, "--handbook", "third")).toMatchObject({ problems: [], examples: { restated: 1 } });
  });
});
