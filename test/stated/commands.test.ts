/** What a flag, a system file, a file of records or a pack states is used, or named. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { predictSystem } from "../../engine/index.js";
import { expectClose, folderWith, pifactor } from "../support/index.js";
import { IN_GF, input, predicted, resultOf } from "./support.js";

const CAPACITOR = input("one-capacitor.csv");

describe("flags", () => {
  test.each(["-40,85", "25,50"])("--temp %s is refused, and points to sweep", async (list) => {
    const run = await pifactor("predict", CAPACITOR, "--env", "GF", "--temp", list);
    expect([run.status, run.stdout]).toEqual([2, ""]);
    expect(run.stderr).toContain(`sweep FILE --vary temp=${list}`);
  });

  test("of a flag given twice the last counts, with a warning", async () => {
    const result = await predicted("one-capacitor.csv", "--env", "GF", "--env", "GM");
    expect(result.settings.environment).toBe("GM");
    expect(result.printed).toMatch(/--env is given as GF and as GM/);
  });

  test("--out - is standard output", async () => {
    expect((await pifactor("predict", CAPACITOR, ...IN_GF, "--out", "-")).stdout).toContain("Failure rate");
  });

  test("a CSV file has a byte-order mark where its text needs one", async () => {
    const startOf = async (list) => {
      const out = join(folderWith(), "x.csv");
      await pifactor("predict", list, ...IN_GF, "--out", out);
      return readFileSync(out, "utf8")[0];
    };
    expect([await startOf(input("odd.csv")), await startOf(CAPACITOR)]).toEqual(["\ufeff", "l"]);
  });

  test("a name that does not match the format is pointed out", async () => {
    const run = await pifactor(
      "predict",
      CAPACITOR,
      ...IN_GF,
      "--format",
      "json",
      "--out",
      join(folderWith(), "r.csv"),
    );
    expect(run.stderr).toMatch(/r\.csv.*json/i);
  });
});

describe("packs", () => {
  test.each([
    ["check", "--model", "capacitor"],
    ["predict", CAPACITOR, "--handbook", "company", ...IN_GF],
    ["diff", "mil-hdbk-217f-n2", "company"],
  ])("%s names a table that is saved as a workbook", async (...args) => {
    const run = await pifactor(...args, "--pack", input("company"));
    expect(run.stderr).toMatch(/capacitor-quality\.xlsx: warning: .*save it as "CSV UTF-8"/);
  });

  test("new gives one digest in any folder", async () => {
    const digestIn = async (folder) => {
      await pifactor("new", folder, "--id", "acme");
      return (await resultOf("check", "--pack", folder)).handbooks[0].handbook.digest;
    };
    const digest = await digestIn(join(folderWith(), "a"));
    expect(digest).toMatch(/^[0-9a-f]{64}$/);
    expect(await digestIn(join(folderWith(), "deeper/b"))).toBe(digest);
  });
});

describe("systems", () => {
  test("with a duty give calendar hours and operating hours", async () => {
    const { mttf, operatingMttf } = await resultOf("system", input("duty.json"));
    expectClose(mttf, 300_000 / 0.3333);
    expectClose(operatingMttf, 300_000);
    expect((await pifactor("system", input("duty.json"))).stdout).toMatch(
      /900,090 h.*calendar\n.*Operating MTTF +300,000 h/,
    );
  });

  test("warn of a second duty in spares", async () => {
    expect((await resultOf("spares", input("duty.json"), "--fleet", 1000, "--duty", 0.3333)).codes).toEqual([
      "two-duties",
    ]);
    expect(await resultOf("spares", input("duty.json"), "--fleet", 1000)).toMatchObject({
      items: [{ spares: 15 }],
      codes: [],
    });
  });

  test("say that a name used in two redundant branches is two units", async () => {
    const { notes } = await resultOf("system", input("shared-supply.json"));
    expect(notes).toContainEqual({ code: "repeated-use", message: expect.stringContaining('"Supply"') });
  });

  test("take units, as flags do", async () => {
    const { reliability } = await resultOf("system", input("system-units.json"));
    expectClose(reliability, Math.exp(-12e-9 * 0.33 * 5 * 8760));
  });

  test("may be given as an object", async () => {
    const { reliability } = await predictSystem(undefined, { format: 1, hours: 10, block: { rate: 1 } });
    expectClose(reliability, Math.exp(-1e-5));
  });
});

describe("field records", () => {
  test("name a column of inspections that is not used", async () => {
    const { problems } = await resultOf("weibull", input("lives-by-inspection.csv"));
    expect(problems).toMatchObject([{ column: "last_seen_working" }]);
  });

  test("name units that are not counted, and a temperature that has no effect", async () => {
    expect((await resultOf("estimate", input("life-test.csv"))).problems[0].message).toContain("--normalize units");
    const result = await resultOf("estimate", input("life-test.csv"), "--normalize", "units", "--temp", 55);
    expect(result).toMatchObject({
      hours: 240_000,
      problems: [{ code: "unused-flag", message: expect.stringMatching(/--temp/) }],
    });
  });

  test("read thousands where a million shows the mark", async () => {
    expect((await resultOf("estimate", input("hours-with-thousands.csv"))).hours).toBe(2_400_000 + 36_000 + 7300.5);
  });
});
