import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { expectClose, pifactor } from "../support/index.js";
import { fileWith } from "./support.js";

const HEADER = "Designator,Value,Footprint\n";
const run = (rows, ...flags) => pifactor("predict", fileWith(HEADER + rows), "--env", "GF", "--temp", "40", ...flags);
const json = async (rows, ...flags) => JSON.parse((await run(rows, "--format", "json", ...flags)).stdout);

describe("--skip", () => {
  const BOARD = "BZ1,Buzzer,\nR1-R4,1k,0603\n";

  test("lets a total be complete", async () => {
    expect((await run(BOARD)).status).toBe(1);
    expect((await run(BOARD, "--skip", "BZ1")).status).toBe(0);
  });

  test.each([[["bz1,R2-R4"]], [["2", "--skip", "R2 R3 R4"]]])("%j leaves one resistor", async (flags) => {
    expectClose((await json(BOARD, "--skip", ...flags)).total.rate, (await json("R1,1k,0603\n")).total.rate);
  });

  test.each(["text", "json", "csv", "html"])("is listed in %s", async (format) => {
    expect((await run(BOARD, "--skip", "BZ1", "--format", format)).stdout).toContain("Left out by the user");
  });

  test("is listed in a workbook", async () => {
    const out = fileWith("", "report.xlsx");
    await run(BOARD, "--skip", "BZ1", "--out", out);
    const texts = Object.values(unzipSync(readFileSync(out))).map((bytes) => strFromU8(bytes));
    expect(texts.join()).toContain("Left out by the user");
  });

  test("names a designator that the list lacks", async () => {
    const { problems } = await json(BOARD, "--skip", "BZ1,BZ7");
    expect(problems).toMatchObject([{ code: "nothing-to-skip", message: expect.stringContaining('"BZ7"') }]);
  });
});

describe("lines to check", () => {
  const BOARD = "Q1,ZZ9012X,SOT-23\nQ2-Q4,ZZ77Y,SOT-23\nR1,1k,0603\n";

  test("come in the order of their effect, with the total of the alternative", async () => {
    const { doubtful } = (await json(BOARD)).lookups;
    expect(doubtful.map(({ refs }) => refs[0])).toEqual(["Q2", "Q1"]);
    const asBipolar = await json(BOARD.replace("ZZ77Y", "NPN transistor"));
    expectClose(doubtful[0].alternative.total, asBipolar.total.rate);
  });

  test.each(["text", "html"])("are in the %s", async (format) => {
    expect((await run(BOARD, "--format", format)).stdout).toContain("Lines to check");
    expect((await run("R1,1k,0603\n", "--format", format)).stdout).not.toContain("Lines to check");
  });
});
