import { describe, expect, test } from "vitest";
import { assumed, fitted, lineOf, read } from "./support.js";

describe("values", () => {
  test.each([
    ["100nF", 0.1],
    ["0.1uf", 0.1],
    ["0.1UF", 0.1],
    ["470PF", 0.00047],
    ["47µF", 47],
    ["100n", 0.1],
    ["2u2", 2.2],
    ["2n2", 0.0022],
    ["4,7u", 4.7],
    ["10uF/25V", 10],
    ["22uF/6.3V/20%/X5R/C0603", 22],
    ["1uF, 10V", 1],
    ["470uF-35v", 470],
    [".1 uF", 0.1],
    ["16V 10u", 10],
  ])("%s on a capacitor is %d uF", async (Value, capacitance) => {
    expect((await lineOf({ Reference: "C1", Value })).inputs.capacitance).toBe(capacitance);
  });

  test.each([
    ["104", 0.1],
    ["104K", 0.1],
    ["22", 0.000022],
    ["0.47", 0.47],
  ])("the bare %s is assumed to be %d uF", async (Value, capacitance) => {
    expect(assumed(await lineOf({ Reference: "C1", Value })).capacitance).toBe(capacitance);
  });

  test.each([
    ["8M", 8],
    ["32.768k", 0.032768],
    ["7.3728Mhz", 7.3728],
    ["16mhz", 16],
  ])("%s on a crystal is %d MHz", async (Value, frequency) => {
    expect((await lineOf({ Reference: "Y1", Value })).inputs.frequency).toBe(frequency);
  });

  test("a mark that may set off thousands or decimals is refused", async () => {
    expect((await lineOf({ Reference: "C1", Value: "1,500uF" })).problem.code).toBe("ambiguous-number");
  });

  test.each([
    ["RES 1K 1/10W", 0.1],
    ["RES 1K 100mW", 0.1],
    ["RES 1K 500MW", 0.5],
  ])("the rating in %s beats the footprint's", async (Description, watts) => {
    expect((await lineOf({ Reference: "R1", Description, Footprint: "0402" })).inputs.rated_power).toBe(watts);
  });

  test("a part number is no quantity", async () => {
    expect((await lineOf({ Reference: "Q1", Value: "BC-337W" })).inputs).toEqual({});
  });
});

describe("footprints", () => {
  test.each([
    ["R_0201_0603Metric", 0.05],
    ["RESC0603X26N", 0.05],
    ["RESC1005X40N", 0.0625],
    ["R_0603_1608Metric", 0.1],
    ["RESC1608X50N", 0.1],
    ["603", 0.1],
    ["_0603", 0.1],
    ["r0805", 0.125],
    ["1206", 0.25],
    ["1210", 0.5],
    ["R_2512_6332Metric", 1],
    ["R_01005_0402Metric", 0.03125],
  ])("a resistor on %s is assumed to be rated %d W", async (Footprint, watts) => {
    expect(assumed(await lineOf({ Reference: "R1", Value: "1k", Footprint })).rated_power).toBe(watts);
  });

  test.each([
    ["LQFP-48_7x7mm", 48],
    ["SOT95P280X145-5N", 5],
    ["BGA256C80P16X16_1400X1400X170", 256],
    ["SO08", 8],
    ["DIL16", 16],
    ["DIL28-3", 28],
    ["44TQFP", 44],
    ["SOT-23-3_L2.9-W1.6", 3],
    ["SOP-8_150MIL", 8],
    ["SOT-23", 3],
    ["TO-220", 3],
    ["SC-70", 3],
    ["SC-70-5", 5],
    ["QFN-32-1EP_5x5mm", 32],
    ["QFN40P400X400X80-29N", 29],
    ["USON-8", 8],
    ["DFN1006", undefined],
    ["DFN2020-6", 6],
    ["SOT-23-5L", 5],
  ])("%s has %s pins", async (Footprint, pins) => {
    expect(assumed(await lineOf({ Reference: "U1", Value: "LM317", Footprint })).pins).toBe(pins);
  });
});

describe("evidence", () => {
  test.each([
    ["LED driver", "ic"],
    ["IC PWR SWITCH 1:1", "ic"],
    ["TRANS NPN W/RES", "transistor"],
    ["LED holder", "non-electrical"],
    ["Cap for switch", "non-electrical"],
    ["header for fan", "connector"],
    ["EMI Filter Bead", "ferrite"],
    ["XTAL OSC XO 8MHZ", "oscillator"],
    ["CRYSTAL 8MHZ", "crystal"],
    ["POLYSWITCH 1A", "fuse"],
    ["CMC 2LN 90 OHM", "inductor"],
    ["CONN_HDR_4POS", "connector"],
    ["Gate driver transformer", "transformer"],
    ["LED driver connector", "connector"],
  ])("%s is of the family %s with no designator to help", async (Description, family) => {
    expect((await lineOf({ Qty: "1", Description })).family).toBe(family);
  });

  test.each([
    ["Q1", "MMBT3904", "SOT-23", "LED switch", "transistor"],
    ["D1", "3V3", "0603", "", "led"],
    ["D1", "3V3", "SOD-123", "", "diode"],
    ["D1", "LED blue", "0805", "Diode", "led"],
    ["MOD1", "HC-12", "", "", "ic"],
    ["Y1", "25MHz", "OSC_3225", "", "oscillator"],
    ["Y1", "25MHz 18pF", "OSC_3225", "", "crystal"],
  ])("%s, %s, %s, %s is of the family %s", async (Reference, Value, Footprint, Description, family) => {
    expect((await lineOf({ Reference, Value, Footprint, Description })).family).toBe(family);
  });

  test("a family that rests on the prefix alone is an assumption", async () => {
    expect((await lineOf({ Reference: "K1", Value: "ZZ9" })).assumptions[0]).toMatchObject({
      input: "model",
      value: "relay",
    });
  });

  test("an unknown part is unrated, and a doubtful skip gets a warning", async () => {
    const { parts, problems } = await read("Reference,Value\nZZ1,thing\nM1,thing\n");
    expect(parts[0].problem.code).toBe("unknown-part");
    expect(problems).toMatchObject([{ code: "perhaps-a-part", line: 3 }]);
  });
});

describe("not fitted", () => {
  test.each([
    "DNP",
    "NC",
    "N.C.",
    "NP",
    "DNM",
    "DNM RCHIP",
    "DNI",
    "DNF",
    "DNS",
    "do not populate",
    "NA(10k/R0402)",
    "NA/R0402",
    "NS(10k)",
    "10k (NC)",
    "10k DNP",
  ])("the value %s", async (Value) => {
    const part = await lineOf({ Reference: "R1", Value });
    expect(part.skip).toMatch(/^Not fitted/);
    expect(part.rule).toMatch(/markers\.csv:\d+/);
  });

  test.each([
    ["C1", "10pF NP0"],
    ["C1", "10 nF"],
    ["C1", "10uF NP"],
    ["JP1", "Jumper_NC"],
    ["Q1", "FDN340P"],
    ["U1", "NAND"],
    ["U1", "NC7SZ04"],
    ["J1", "NA"],
    ["J1", "N/A"],
  ])("%s with the value %s is fitted", async (Reference, Value) => {
    expect((await lineOf({ Reference, Value })).skip).toBeUndefined();
  });

  test.each([
    ["DNP", "x", []],
    ["DNP", "no", ["R1", "R2"]],
    ["DNP", "R2", ["R1"]],
    ["Populated", "FALSE", []],
    ["Populated", "TRUE", ["R1", "R2"]],
    ["Fitted", "Not Fitted", []],
    ["Fit", "0", []],
    ["Fit", "1", ["R1", "R2"]],
    ["Assembly", "No", []],
    ["Exclude from BOM", "Excluded from BOM", []],
    ["Option", "DNP", []],
    ["LCSC", "NP", []],
    ["Qty", "0", []],
    ["Qty", "2 (DNF)", []],
    ["Notes", "NF(R2)", ["R1"]],
    ["Notes", "R1 fitted, R2 DNP", ["R1"]],
    ["Notes", "不焊接", []],
    ["Notes", "was 10 nF", ["R1", "R2"]],
    ["Contact", "NC", ["R1", "R2"]],
  ])("the column %s with %s leaves %j", async (header, cell, refs) => {
    expect(fitted(await read(`Reference,Value,${header}\n"R1,R2",1k,"${cell}"\n`))).toEqual(refs);
  });

  test("a line that is partly fitted becomes two parts on one line", async () => {
    const { parts } = await read("Qty,Reference,Value,Notes\n4,C1-C4,100n,NF(C2 C4)\n");
    expect(parts).toMatchObject([
      { line: 2, refs: ["C1", "C3"], quantity: 2 },
      { line: 2, refs: ["C2", "C4"], quantity: 2 },
    ]);
  });

  test("a marker with a condition is counted, with a warning", async () => {
    const list = await read("Reference,Value,Notes\nR1,1k,DNP if U2 is fitted\n");
    expect([fitted(list), list.problems[0].code]).toEqual([["R1"], "perhaps-not-fitted"]);
  });

  test.each([
    ["DO NOT INSTALL,,\n,R2,\n", ["R1", "C1"]],
    ["DO NOT INSTALL THESE PARTS,,\nR2 C1,,\n", ["R1"]],
    ["\nNF(R1 C1),,\n", ["R2"]],
    ["Not fitted,,\n1,R9,1k\nConnectors,,\n1,J1,USB\n", ["R1", "R2", "C1", "J1"]],
    ["Parts marked DNP are left off,,\n1,R9,1k\n", ["R1", "R2", "C1", "R9"]],
  ])("the closing rows %j", async (rows, refs) => {
    expect(fitted(await read(`Qty,Reference,Value\n2,R1 R2,1k\n1,C1,1n\n${rows}`))).toEqual(refs);
  });
});

describe("quantities", () => {
  test("designators are counted where the quantity is for an order", async () => {
    const { parts, problems } = await read("Qty,Reference,Value\n100,R1 R2,1k\n50,C1,1n\n");
    expect(parts.map(({ quantity }) => quantity)).toEqual([2, 1]);
    expect(problems).toMatchObject([{ code: "quantity-clash", line: 2 }]);
  });

  test("a remark among the designators is no part", async () => {
    const list = await read("Qty,Reference,Value\n10,R1 R2 spare,1k\n1,C1 Bulk,1u\n2,LED1 PWR,red\n2,R3 R4 DNP,1k\n");
    expect(fitted(list)).toEqual(["R1", "R2", "C1", "LED1", "PWR"]);
  });

  test("a second source is not a further part", async () => {
    const { parts } = await read("Qty,Reference,MPN\n1,U1,LM358\n,,LM2904\n,U1,LMV358\n1,U2,NE555\n");
    expect(parts.filter(({ skip }) => !skip).map(({ line }) => line)).toEqual([2, 5]);
  });

  test("a row that cannot be read is unrated, and the others are not", async () => {
    const { parts } = await read("Qty,Reference,Value\n4,R4-R1,1k\n1,C1,1n\nsome,,CAP CER 1nF\n");
    expect(parts.map(({ problem }) => problem?.code)).toEqual(["bad-designator-range", undefined, "bad-quantity"]);
  });
});
