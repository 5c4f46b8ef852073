/** Lines of keyboards, radios, valve amplifiers and Soviet designs. What each is, is model-labelled. */
import { describe, expect, test } from "vitest";
import { lineOf } from "./support.js";

const kindOf = ({ rule }) => rule.split(":")[0];

describe("unusual lines", () => {
  test.each([
    ["DRV1", "XY6288Q", "QFN24_4x4", "ic"],
    ["USB1", "CH334R", "QSOP-16", "ic"],
    ["SW1", "AS179-92LF", "SC-70-6", "ic"],
    ["VR2", "XYZ33", "SOT-223", "ic/regulator"],
    ["U1", "AC101", "QFN-40", "ic"],
    ["U1", "RS1G08", "SOT-23-5", "ic"],
    ["U1", "CY7C68013A", "QFN56", "ic/microcontroller-8"],
    ["U1", "FST3253", "SO16", "ic/logic"],
    ["Q7", "CJ431", "SOT-23", "ic/regulator"],
    ["P5", "5V", "PAD_2x1", "non-electrical/pad"],
    ["JP1", "9V/VBAT", "SJ_3pad", "non-electrical/solder-jumper"],
    ["J1", "Audio", "SJ-3523-SMT", "connector"],
    ["MK1", "MARK", "MARK1MM", "non-electrical/fiducial"],
    ["ST1", "Stabilizer 2u", "", "non-electrical/hardware"],
    ["HS1", "SK104", "", "non-electrical/hardware"],
    ["U$7", "CREATIVE_COMMONS", "", "non-electrical/marking"],
    ["HSK1", "Kailh hotswap CPG151101S11", "", "connector"],
    ["K2", "KEYSW", "Kailh_socket_MX", "switch/pushbutton"],
    ["P8", "ANTENNA", "SMA-EDGE", "connector/coaxial"],
    ["AE1", "Antenna", "Texas_SWRA117D", "other/antenna"],
    ["BT1", "Battery", "Keystone_3034", "other/battery-holder"],
    ["OT", "Hammond 1750H", "", "transformer/audio"],
    ["PT", "Hammond 290CX", "", "transformer/power"],
    ["Q1", "BF998", "SOT143", "transistor/mosfet"],
    ["Q1", "CRSS042N10N", "TO-263", "transistor/mosfet"],
    ["Q3", "SSM2212", "SO08", "transistor/bipolar"],
    ["M3", "XYZ1234", "SOT-23", "transistor"],
    ["U10", "XY1090", "SAW3030", "filter/saw"],
    ["D3", "TXLED", "", "led"],
    ["F2", "KSD9700 65C", "", "fuse"],
    ["FH1", "Holder", "", "fuse"],
    ["V5", "GZ34", "", "other/tube"],
    ["VR3", "0A2", "", "other/tube"],
    ["XV1", "Belton VT9-PT", "", "socket"],
    ["FINE", "B100K", "ALPHA9MM", "resistor/trimmer"],
    ["CK1", "25uF/25V Sprague Atom", "", "capacitor/aluminium"],
    ["C4", "32+32uF 500V", "", "capacitor/large"],
    ["C5", "15u, 100V, 2220", "", "capacitor"],
    ["VD6", "АЛ307БМ", "", "led"],
    ["U1", "АОТ128А", "", "opto/coupler"],
    ["Z1", "ФП1П-61.01", "", "filter"],
    ["RK1", "ММТ-4 10к", "", "resistor/thermistor"],
    ["RU1", "СН2-1а 430В", "", "resistor/varistor"],
    ["HG1", "АЛС324Б", "", "led/segments"],
    ["R6", "СП3-19а-4,7 кОм", "", "resistor/trimmer"],
    ["C7", "КТ4-23 4/15 пФ", "", "capacitor/trimmer"],
    ["DD1", "К561ЛА7", "", "ic/logic"],
    ["DD2", "КР1816ВЕ31", "", "ic/microcontroller"],
    ["DD4", "КР537РУ10", "", "ic/sram"],
  ])("%s, %s, %s is of the kind %s", async (Reference, Value, Footprint, kind) => {
    expect(kindOf(await lineOf({ Reference, Value, Footprint }))).toBe(kind);
  });

  test.each([
    ["U1", "QFN-20", "Speaker amp 3W class D", "ic"],
    ["U1", "LQFP-64", "LCD segment display", "ic"],
    ["U1", "MSOP-8", "Fan control and temperature sensor", "ic"],
    ["Q1", "SOT-23", "Load switch", "transistor"],
    ["R1", "1206", "Fusible resistor", "resistor"],
  ])("%s, %s, %s is of the family %s", async (Reference, Footprint, Description, family) => {
    expect((await lineOf({ Reference, Footprint, Description })).family).toBe(family);
  });

  test.each([
    { Reference: "M1", Value: "AON7934", Footprint: "DFN3x3A" },
    { Reference: "V1", Value: "ECC83" },
    { Reference: "C1", Value: "22nF Orange Drop" },
    { Reference: "C1", Description: "0,1 мкФ" },
    { Reference: "R1", Description: "10 кОм" },
    { Reference: "K1", Value: "XYZ", Notes: "relay" },
  ])("%o is not doubtful", async (cells) => {
    expect((await lineOf(cells)).doubt).toBeUndefined();
  });
});

describe("a note", () => {
  test("chooses among the meanings of the designator, with a doubt", async () => {
    const part = await lineOf({ Reference: "PL1", Value: "#47 6.3V", Notes: "pilot lamp" });
    expect(kindOf(part)).toBe("other/lamp");
    expect(part.doubt).toMatch(/"pilot lamp" in the note.*may be connector/);
  });

  test.each([
    ["Q1", "XYZ", "heatsink required", "transistor"],
    ["U1", "XYZ", "drives the relay", "ic"],
    ["D1", "1N4148", "LED", "diode"],
  ])("leaves %s, %s, %s a %s", async (Reference, Value, Notes, family) => {
    const part = await lineOf({ Reference, Value, Notes });
    expect([part.family, part.skip]).toEqual([family, undefined]);
  });
});
