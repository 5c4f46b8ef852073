import { describe, expect, test } from "vitest";
import { loadParts } from "../../engine/bom/load.js";
import { pifactor } from "../support/index.js";
import { assumed, fitted, handbook, lineOf, read } from "./support.js";

const pathOf = (name) => `test/fixtures/boms/small/${name}`;
const load = (name) => loadParts(pathOf(name), handbook);
const printed = (name, ...flags) => pifactor("predict", pathOf(name), "--env", "GF", "--temp", "40", ...flags);
const valuesOf = (part) => ({ ...assumed(part), ...part.inputs });
const each = async (name, pick) =>
  Object.fromEntries((await load(name)).parts.map((part) => [part.refs[0], pick(part)]));

describe("what each line is", () => {
  test.each([
    ["battery-word.csv", "-, 1 connector, -, 1 resistor"],
    ["bipolar-taken-for-mosfet.csv", "1 transistor-bipolar, 1 transistor-bipolar"],
    ["chinese-words.csv", "6 resistor, 2 capacitor, 4 diode, 1 relay"],
    ["converter-module-as-processor.csv", "1 ic-linear, 1 ic-linear, 1 ic-linear"],
    ["ic-kind.csv", "1 ic-memory, 1 ic-memory, 1 ic-logic, 1 diode"],
    ["leave-empty.csv", "-, -, 1 resistor"],
    ["markdown-table.md", "4 connector, -, 1 resistor"],
    ["netlist.net", "1 capacitor"],
    [
      "part-number-beats-the-line.csv",
      "1 transistor-bipolar, 1 ic-linear, 1 connector, 1 ic-microprocessor, 1 connector, 1 ic-microprocessor",
    ],
    ["pnp-on-a-passive.csv", "-, -, 1 resistor"],
    ["prefix-beats-the-line.csv", "1 capacitor, 3 resistor, 1 connector, 1 transformer"],
    ["rows-without-designator.csv", "-, 1 ic-logic, -, 1 resistor"],
    ["russian-headers.csv", "2 capacitor, 3 resistor, 1 ic-linear, 1 diode"],
    ["schematic.kicad_sch", "1 resistor"],
    ["sheet.ods", "1 resistor, 1 capacitor"],
    ["sheet.xls", "1 resistor, 1 capacitor"],
    ["unknown-quantity-header.csv", "24 resistor, 30 capacitor, 6 optoelectronic"],
  ])("%s", async (name, expected) => {
    const { status, stdout } = await printed(name, "--format", "json");
    const lines = JSON.parse(stdout).parts.map((part) =>
      part.status === "skipped" ? "-" : `${part.quantity} ${part.model}`,
    );
    expect(lines.join(", ")).toBe(expected);
    expect(status).toBe(0);
  });

  test.each([
    ["Designator;Bezeichnung;Anzahl\nR1;Widerstand 4k7;1\nC1;Kondensator 100nF;1", ["resistor", "capacitor"]],
    ["Repère;Désignation;Quantité\nA1;Résistance 4k7;1\nA2;Condensateur 100nF;1", ["resistor", "capacitor"]],
    ["位号,名称,数量\nA1,电感,1\nA2,三极管,1", ["inductor", "transistor"]],
  ])("reads the language of %j", async (text, families) => {
    expect((await read(text)).parts.map(({ family }) => family)).toEqual(families);
  });

  test("takes Leave empty in a column of any name, as it takes DNP", async () => {
    expect(fitted(await read("Ref,Value,Basic\nR1,1k,Leave empty\nR2,1k,DNP\nR3,1k,\n"))).toEqual(["R3"]);
  });
});

describe("details, wherever they stand", () => {
  test("pins", async () => {
    expect(await each("pins-misread.csv", (part) => valuesOf(part).pins)).toEqual({ U1: 324, U2: 100, U3: 5 });
  });

  test("a converter or a sensor has few pins", async () => {
    const pins = Object.values(await each("converter-module-as-processor.csv", (part) => valuesOf(part).pins));
    expect(Math.max(...pins)).toBeLessThanOrEqual(8);
  });

  test("styles and ratings of passive parts", async () => {
    expect(await each("passive-details.csv", valuesOf)).toMatchObject({
      R1: { style: "RZ" },
      C2: { style: "CWR" },
      C3: { rated_voltage: 50 },
      R4: { style: "RM", rated_power: 0.1 },
      R5: { style: "RM", rated_power: 0.1 },
    });
    expect((await each("prefix-beats-the-line.csv", valuesOf)).R7.style).toBe("RM");
  });

  test("a stated current makes a power transistor, and the guess is explained", async () => {
    const { Q1, Q4 } = await each("power-fet-by-package.csv", (part) => valuesOf(part).rated_power);
    // Section 6.4 calls a transistor of 2 W and more a power FET.
    expect(Math.min(Q1, Q4)).toBeGreaterThanOrEqual(2);
    expect((await printed("power-fet-by-package.csv")).stdout).toContain("can move the rate 11 times");
  });
});

describe("what is said beside the total", () => {
  test("the assumption that sets it, and the total by family", async () => {
    const { stdout } = await printed("ceramic-outweighs-all.csv");
    expect(stdout).toContain("rests most on the assumed quality = commercial, which makes pi_Q 10, above all for C1");
    expect(stdout).toMatch(/^capacitor +22 /m);
  });

  test("the quantities of an order", async () => {
    expect((await load("order-quantities.csv")).problems).toMatchObject([
      { code: "order-quantities", column: "Quantity" },
    ]);
  });

  test("a column of whole numbers that may be the quantity", async () => {
    const { problems } = await read("Value,Footprint,Zahl pro Dings\n4k7,R_0603,24\n100nF,C_0603,30\n");
    expect(problems).toContainEqual(expect.objectContaining({ code: "no-quantities", column: "Zahl pro Dings" }));
  });

  test("a part number against its line is doubtful, and a plain line is not", async () => {
    expect((await each("part-number-beats-the-line.csv", (part) => part.doubt)).U7).toBeTypeOf("string");
    expect((await lineOf({ Ref: "R1", Value: "10k", Footprint: "R_0603" })).doubt).toBeUndefined();
  });
});
