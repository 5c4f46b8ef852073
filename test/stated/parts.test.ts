/** What a list or a bill of materials states is used, or named. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { loadHandbook, predict } from "../../engine/index.js";
import { expectClose, folderWith, pifactor, refusal } from "../support/index.js";
import { capacitor, fet, IN_GF, input, predicted, resistor, resultOf } from "./support.js";

const handbook = loadHandbook();
const fileWith = (text) => join(folderWith({ "a.csv": text }), "a.csv");
const predictedFrom = (text, ...flags) => resultOf("predict", fileWith(text), ...IN_GF, ...flags);

describe("stresses", () => {
  test.each(["bom-stress-and-rating.csv", "list-stress-and-rating.csv"])("beside ratings count in %s", async (name) => {
    const { parts, status, codes } = await predicted(name, ...IN_GF);
    expect([status, parts[0].status, codes]).toEqual([1, "unrated", ["limit"]]);
    expectClose(parts[1].rate, resistor(0.09, 0.9));
  });

  test("count under the name Operating Voltage", async () => {
    const result = await predicted("bom-operating-voltage.csv", ...IN_GF);
    expectClose(result.total.rate, capacitor(10, 24 / 25));
    expect(result.columns).toContainEqual({ header: "Operating Voltage", status: "used", as: "voltage" });
  });

  test("count under the name Tj", async () => {
    const result = await predictedFrom("Reference,Value,Footprint,Tj (°C)\nQ1,IRLZ44N,TO-220,110\n");
    expectClose(result.total.rate, fet(8, 110));
  });

  test("above a FET's rating are refused", async () => {
    expect(await predicted("fet-over-voltage.csv", ...IN_GF)).toMatchObject({ status: 1, codes: ["limit"] });
  });

  test.each([
    ["Q1,IRLZ44N,TO-220", "voltage"],
    ["Q1,BC547,TO-92", "current"],
    ["D1,1N4148,SOD-123", "current"],
    ["D1,1N4007,DO-41", "voltage"],
    ["D1,LED red,LED_0603", "current"],
    ["U1,LM358,SOIC-8", "voltage"],
    ["U1,LM358,SOIC-8", "power"],
    ["R1,10k,R_0603", "voltage"],
    ["L1,10uH,L_0805", "current"],
    ["F1,Fuse,Fuse_1206", "current"],
    ["J1,Conn_01x04,PinHeader_1x04", "voltage"],
    ["SW1,SW_Push,SW_PUSH_6mm", "voltage"],
  ])("of %s may reach its rated %s, but not pass it", async (line, stress) => {
    const header = `Reference,Value,Footprint,${stress},rated_${stress}`;
    expect((await predictedFrom(`${header}\n${line},0.9,0.9\n`)).status).toBe(0);
    expect((await predictedFrom(`${header}\n${line},1,0.9\n`)).parts[0].reason).toMatch(/rated/);
  });

  test("a crystal above its rated temperature is refused", () => {
    const inputs = { environment: "GF", frequency: 10, ambient_temp: 85, rated_temp: 70 };
    expect(refusal(() => handbook.evaluate("crystal", inputs)).code).toBe("limit");
  });
});

describe("quantities", () => {
  test("250MW is refused, and 250mW is read", async () => {
    const { parts, codes } = await predicted("megawatt.csv", "--env", "GF");
    expect([parts[0].status, codes]).toEqual(["unrated", ["ambiguous-number"]]);
    expectClose(parts[1].rate, resistor(0.2, 0.8));
  });

  test.each([
    ["capacitor", { style: "CK", capacitance: 1e-7 }, "capacitance"],
    ["resistor", { style: "RM", rated_power: 250 }, "rated_power"],
    ["ic-linear", { transistors: 50, years_in_production: 2015 }, "years_in_production"],
  ])("a %s with %j gets a warning", (model, inputs, name) => {
    expect(handbook.evaluate(model, { environment: "GF", ...inputs }).warnings.join()).toContain(name);
  });

  test("an MTBF is read as vendors print it", async () => {
    const { total, codes } = await predicted("vendor-mtbf-as-printed.csv");
    expectClose(total.rate, 1e6 / 640_500 + 1e6 / 1_200_000 + 1e6 / 500_000);
    expect(codes).toEqual([]);
  });

  test("rates that look like failures per hour get a warning, and may say so", async () => {
    expect((await predicted("rate-per-hour.csv")).problems[0].message).toContain("failures per hour");
    const result = await resultOf("predict", fileWith("ref,rate\nU1,2e-6/h\nU2,5e-7/h\n"));
    expectClose(result.total.rate, 2.5);
    expect(result.codes).toEqual([]);
  });
});

describe("columns and rows", () => {
  test("a library's row that nearly matches is named", async () => {
    const { problems } = await predicted("bom-mcu.csv", ...IN_GF, "--library", input("library-near-miss.csv"));
    expect(problems).toMatchObject([
      { code: "library-near-miss", line: 2, message: expect.stringMatching(/STM32F103C8T6TR/) },
    ]);
  });

  test("a column FIT of ones says how it was read", async () => {
    const result = await predicted("bom-fit-of-one.csv", ...IN_GF);
    expect(result.problems).toMatchObject([{ code: "unclear-column", column: "FIT" }]);
    expectClose((await predicted("bom-fit-of-one.csv", ...IN_GF, "--column", "FIT=fit")).parts[0].rate, 0.001);
  });

  test("Assembled = No and O/C are not fitted", async () => {
    const { parts } = await predicted("bom-assembled.csv", ...IN_GF);
    expect(parts.map(({ status }) => status)).toEqual(["rated", "skipped", "skipped"]);
  });

  test("a clean export gets no warning", async () => {
    const header = "Reference,Value,Footprint,Qty,Manufacturer,MPN,Supplier,Unit Price,Datasheet";
    const result = await predictedFrom(`${header}\nR1,10k,R_0603,1,Yageo,RC0603FR-0710KL,Mouser,0.01,~\n`);
    expect(result.problems).toEqual([]);
    expect(result.columns.filter(({ status }) => status === "unused")).toEqual([]);
  });

  test("no target is met where nothing was rated", async () => {
    const result = await predicted("all-not-fitted.csv", "--env", "GF", "--target-mtbf", 100000);
    expect(result).toMatchObject({ status: 1, target: { met: false }, codes: ["nothing-rated"] });
  });

  test("a program's unknown fields and options are named", () => {
    const { problems } = predict(handbook, [{ refs: ["U1"], qty: 10, rate: 1 }], { env: "GF" });
    expect(problems.map(({ message }) => message).join()).toMatch(/"qty".*quantity/);
    expect(problems.map(({ message }) => message).join()).toMatch(/"env".*settings\.environment/);
  });
});

describe("an imported list", () => {
  const BOARD = "Reference,Value,Footprint\nQ1,IRLZ44N,TO-220\n";

  test("has a corrected guess count as stated", async () => {
    const folder = folderWith({ "bom.csv": BOARD });
    const list = join(folder, "list.csv");
    await pifactor("import", join(folder, "bom.csv"), "--out", list);
    const rateOf = async () => (await resultOf("predict", list, ...IN_GF, "--set", "rated_power=5")).total.rate;
    expectClose(await rateOf(), fet(4, 60));
    writeFileSync(list, readFileSync(list, "utf8").replace(",60,", ",140,"));
    expectClose(await rateOf(), fet(8, 60));
  });

  test("that does not record its guess says when a setting replaces the cell", async () => {
    const result = await predicted("edited-guess.csv", ...IN_GF, "--set", "rated_power=5");
    expect(result.problems).toMatchObject([{ code: "guess-replaced", line: 2 }]);
  });

  test("is kept as a copy if it was edited", async () => {
    const edited = readFileSync(input("edited-guess.csv"), "utf8");
    const folder = folderWith({ "bom.csv": BOARD, "list.csv": edited });
    const again = () => pifactor("import", join(folder, "bom.csv"), "--out", join(folder, "list.csv"));
    expect((await again()).stderr).toContain("list.copy-1.csv");
    await again();
    expect(readdirSync(folder).sort()).toEqual(["bom.csv", "list.copy-1.csv", "list.csv"]);
    expect(readFileSync(join(folder, "list.copy-1.csv"), "utf8")).toBe(edited);
  });

  test("is a workbook if its name says so", async () => {
    const list = join(folderWith(), "a.xlsx");
    await pifactor("import", input("board-rev-a.csv"), "--out", list);
    expect(readFileSync(list, "latin1").slice(0, 2)).toBe("PK");
    const [raw, imported] = [await predicted("board-rev-a.csv", ...IN_GF), await resultOf("predict", list, ...IN_GF)];
    expectClose(imported.total.rate, raw.total.rate);
  });
});

describe("a vendor's source is shown", () => {
  test.each(["txt", "json", "csv", "html", "xlsx"])("in a report as %s", async (ending) => {
    const report = join(folderWith(), `r.${ending}`);
    await pifactor("predict", input("vendor-source.csv"), "--out", report);
    const parts = ending === "xlsx" ? Object.values(unzipSync(readFileSync(report))) : [readFileSync(report)];
    expect(parts.map((bytes) => strFromU8(bytes)).join()).toContain("Maker report 77");
  });

  test("by explain", async () => {
    expect((await pifactor("explain", input("vendor-source.csv"), "U1")).stdout).toContain("Maker report 77");
  });
});

describe("the handbook's evidence", () => {
  test("leaves an ordinary board without cautions", async () => {
    const board = "Reference,Value,Footprint\nC1,100n,C_0603\nD1,1N4007,DO-41\nD2,US1M,SMA\nU1,LM358,SOIC-8\n";
    expect((await predictedFrom(board)).cautions).toEqual([]);
  });

  test("has an EEPROM warn of the disputed scale of life", () => {
    const inputs = { environment: "GF", type: "EEPROM", bits: 262144 };
    expect(handbook.evaluate("ic-memory", { ...inputs, system_life: 87600 }).warnings.join()).toContain("inverse");
    expect(handbook.evaluate("ic-memory", inputs).warnings).toEqual([]);
  });
});
