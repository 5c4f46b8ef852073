/** Real part numbers and spellings. What each is comes from its maker's data, and is model-labelled. */
import { describe, expect, test } from "vitest";
import { predict } from "../../engine/prediction/predict.js";
import { expectClose, pifactor } from "../support/index.js";
import { assumed, fileWith, fitted, handbook, lineOf, read } from "./support.js";

const kindOf = ({ rule }) => rule.split(":")[0];

describe("part numbers", () => {
  test.each([
    ["U", "ic", "SG3525 TL3845 FDC2214 BK4819 USB4604 LTC4412ES6 TC4420 KA7805 VS1053B TS321ILT WS2811 ERA-3SM"],
    ["U", "diode/suppressor", "PUSB3FR4 TVS0500 AZ1045-04F CM1213"],
    ["U", "opto/coupler", "TCLT1000 HCNR201 FODM8071"],
    ["U", "connector", "TYPE-C-31-M-12 DC-005 47346-0001 USB-C"],
    ["J", "connector", "SM05B-SRSS-TB SM12B-GHS 1721234"],
    ["Q", "transistor/bipolar", "BC847B KSC1815 C1815 DDTC114"],
    ["Q", "transistor/mosfet", "STB55NF06 SI4435 NVMFS5C"],
    ["D", "diode/zener", "7V5 DDZ9692 SMAZ12"],
    ["D", "diode/rectifier", "SR360 VS-10BQ040 PDS540"],
    ["D", "led", "19-217/GHC HLMP-1700 VLMS1300"],
    ["X", "oscillator", "CB3LV FOX924B ECS-2033"],
  ])("on a %s, these are of the kind %s: %s", async (prefix, kind, numbers) => {
    const rows = numbers.split(" ").map((number, at) => `${prefix}${at + 1},${number}`);
    const { parts } = await read(`Reference,Value\n${rows.join("\n")}\n`);
    expect(parts).toHaveLength(rows.length);
    expect(parts.filter((part) => ![part.family, kindOf(part)].includes(kind))).toEqual([]);
  });

  test.each([
    ["L1", "600R", "Inductor_SMD:L_0805_2012Metric", "ferrite"],
    ["L1", "4R7", "Inductor_SMD:L_0805_2012Metric", "inductor"],
    ["L1", "90R", "L_CommonModeChoke_Wuerth_WE-SL2", "inductor"],
    ["X1", "LED", "AK500/2", "connector"],
    ["J1", "ESP32", "1X02", "connector"],
    ["R1", "Polyfuse", "1812", "fuse"],
    ["D1", "5V1", "0603", "diode"],
  ])("%s, %s, %s is of the family %s", async (Reference, Value, Footprint, family) => {
    expect((await lineOf({ Reference, Value, Footprint })).family).toBe(family);
  });

  test.each([
    "Voltage stabilizer",
    "Regulator, SOIC-8, thermal pad",
    "Battery fuel gauge",
    "Speaker amplifier",
    "Hall effect switch",
    "N-channel MOSFET gate driver",
  ])("a U described as %s is an integrated circuit", async (Description) =>
    expect((await lineOf({ Reference: "U1", Description })).family).toBe("ic"),
  );
});

describe("inputs", () => {
  test.each([
    ["C1", "100nF50V", { capacitance: 0.1, rated_voltage: 50 }],
    ["C1", "n47", { capacitance: 0.00047 }],
    ["C1", "C100n", { capacitance: 0.1 }],
    ["Y1", "32,768kHz", { frequency: 0.032768 }],
    ["Y1", "16,000MHz", { frequency: 16 }],
    ["U1", "SN74ALS04", { technology: "ALSTTL" }],
  ])("%s, %s states %j", async (Reference, Value, inputs) => {
    expect((await lineOf({ Reference, Value })).inputs).toMatchObject(inputs);
  });

  test.each([
    ["C1", "CC0603KRX7R9BB104", "", { capacitance: 0.1 }],
    ["C1", "UVR1E471MPD", "", { capacitance: 470 }],
    ["C1", "10u", "EIA3216", { style: "CWR" }],
    ["C1", "10u", "C_Radial_D5.0mm", { style: "CE" }],
    ["D1", "ZZ9", "SMB", { type: "power-rectifier" }],
    ["Q1", "IRF540N", "", { rated_power: 60 }],
  ])("%s, %s, %s assumes %j", async (Reference, Value, Footprint, inputs) => {
    expect(assumed(await lineOf({ Reference, Value, Footprint }))).toMatchObject(inputs);
  });
});

describe("what is plausible", () => {
  test.each([
    ["100n", "0603", undefined],
    ["10u", "Capacitor_SMD:C_0805_2012Metric", undefined],
    ["10u", "1206", ["CDR", "CWR"]],
    ["22p", "", ["CDR", "CK", "CFR"]],
    ["100n", "C_Disc_D5.0mm", ["CK", "CFR"]],
  ])("the style of %s on %j may be %j", async (Value, Footprint, styles) => {
    const { assumptions } = await lineOf({ Reference: "C1", Value, Footprint });
    expect(assumptions.find(({ input }) => input === "style")?.plausible).toEqual(styles);
  });

  test.each(["STM32F103", "ATMEGA328P", "XC7A35T", "74HC595", "CD4017", "IS62WV1288", "LM358"])(
    "the technology of %s is not in question",
    async (Value) => {
      const list = await read(`Reference,Value\nU1,${Value}\n`);
      const [part] = predict(handbook, list, { settings: { environment: "GF", ambient_temp: 40 } }).parts;
      expect(part.assumed).toContain("quality");
      expect(part.assumed).not.toContain("technology");
    },
  );
});

describe("counting", () => {
  test.each([
    ["R?, R?", ["R?", "R?"]],
    ["R1, R1", ["R1"]],
    ["R1/R2", ["R1", "R2"]],
    ["R 1, R 2", ["R1", "R2"]],
  ])("%s names %j", async (cell, refs) => {
    expect(fitted(await read(`Designator,Value\nC1,1n\n"${cell}",1k\n`))).toEqual(["C1", ...refs]);
  });

  test.each([
    ["C1", "100n (NP)"],
    ["C1", "100nF (NF)"],
    ["D1", "LED (NC)"],
    ["R1", "10kDNP"],
    ["R1", "not used"],
  ])("%s, %s is not fitted", async (Reference, Value) => {
    expect((await lineOf({ Reference, Value })).skip).toMatch(/^Not fitted/);
  });
});

describe.each(["Buzzer", "Widget"])("the unrated %s, of the family other", (value) => {
  const run = async (text, ...args) =>
    (await pifactor("predict", fileWith(text), "--env", "GF", "--format", "json", ...args)).json().parts[0];
  const bom = `Designator,Value\nZZ1,${value}\n`;

  test("says what to do", async () => {
    const part = await run(bom);
    expect(part).toMatchObject({ status: "unrated", family: "other" });
    expect(part.reason).toMatch(/vendor's FIT in a --library file/);
  });

  test("is rated by a library's figure, or by its own", async () => {
    const library = fileWith(`part_number,fit\n${value},40\n`, "library.csv");
    expectClose((await run(bom, "--library", library)).rate, 0.04, 1e-12);
    expectClose((await run(`Designator,Value,fit\nZZ1,${value},40\n`)).rate, 0.04, 1e-12);
  });
});
