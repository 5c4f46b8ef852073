import { describe, expect, test } from "vitest";
import { importBom } from "../../engine/bom/list-csv.js";
import { loadHandbook, predict } from "../../engine/index.js";
import { formatCsv } from "../../engine/render/index.js";
import { fileWith, handbook, read } from "../bom/support.js";
import { expectClose, pifactor } from "../support/index.js";

const moved = (fit, from, to, energy = 0.7) =>
  (fit / 1000) * Math.exp((energy / 8.617e-5) * (1 / (from + 273.15) - 1 / (to + 273.15)));
const settings = { environment: "GF", ambient_temp: 40 };
const first = (list, by = handbook) => predict(by, list, { settings }).parts[0];

describe("a vendor's figure with a reference temperature", () => {
  test.each(["mil-hdbk-217f-n2", "radc-tr-83-108", "fides-2022", "vendor-fit"])("is moved under %s", async (id) => {
    const by = loadHandbook(id);
    const list = await read("ref,fit,reference_temp,junction_temp\nU1,10,55,95\n", {}, by);
    expect(list.problems).toEqual([]);
    expect(first(list, by)).toMatchObject({ model: "reference-fit", assumed: ["activation_energy"] });
    expectClose(first(list, by).rate, moved(10, 55, 95));
  });

  test.each([
    ["rate", 0.01],
    ["mtbf", 1e8],
  ])("may be given as %s", async (column, figure) => {
    const list = await read(`ref,${column},reference_temp,power,theta_ja\nU1,${figure},55,0.5,100\n`);
    expectClose(first(list).rate, moved(10, 55, 90));
  });

  test("may come from a program", () => {
    expectClose(first([{ rate: 0.01, inputs: { reference_temp: 25, temp_rise: 0 } }]).rate, moved(10, 25, 40));
  });

  const BOM =
    "Designator,Value,FIT,Reference temp,Ea,Power Dissipation,Theta JA\nU1,LM358,10,55,0.5,0.1,120\nU2,LM358,7,,,,\nR1,1k,,,,,\nR2,2k,,,,,\nR3,3k,,,,,\n";

  test.each(["part-stress", "parts-count"])("may stand in a bill of materials, by %s", async (method) => {
    const { parts } = predict(handbook, await read(BOM, { method }), { settings });
    expectClose(parts[0].rate, moved(10, 55, 52, 0.5));
    expect(parts[0]).toMatchObject({ family: "ic", assumed: [] });
    expectClose(parts[1].rate, 0.007);
  });

  test("is kept by import", async () => {
    const { header, rows } = importBom(await read(BOM), "bom.csv");
    expectClose(first(await read(formatCsv([header, ...rows]))).rate, moved(10, 55, 52, 0.5));
  });

  test("may come from a library, with the stress from the line", async () => {
    const library = fileWith("part_number,fit,reference_temp,theta_ja,source\nLM358,10,55,120,Report 7\n");
    const part = first(await read("Designator,Value,Power Dissipation\nU1,LM358,0.1\n", { library }));
    expectClose(part.rate, moved(10, 55, 52));
    expect(part.source).toBe("Report 7");
  });
});

test("a part that the handbook lacks is told to bring a vendor's figure", () => {
  expect(first([{ model: "relay" }], loadHandbook("fides-2022")).reason).toContain("vendor's figure");
});

test("estimate points from --temp to the model for life tests", async () => {
  const file = fileWith("failures,hours,units\n0,1000,240\n");
  expect((await pifactor("estimate", file, "--normalize", "units", "--temp", "55")).stderr).toContain("life-test");
});
