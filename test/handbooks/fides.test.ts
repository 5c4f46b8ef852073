import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { predict } from "../../engine/index.js";
import { loadHandbook } from "../../engine/packs/disk/index.js";
import { loadProfile } from "../../engine/prediction/disk/index.js";
import { assumed, read } from "../bom/support.js";
import { expectClose, pifactor } from "../support/index.js";

const fides = loadHandbook("fides-2022");
const profile = await loadProfile("examples/profiles/office.csv");
const HEADER = "Designator,Description,Footprint";

async function rated(text, options = {}) {
  const list = await read(text, options, fides);
  return { ...predict(fides, list, { profile }), list };
}

describe("a line of a bill of materials", () => {
  // The line, its model, the inputs that it tells, and those that must be declared as guesses.
  test.each([
    ["R1,RES 10K 1/10W,R_0603", "resistor", { rated_power: 0.1 }, { type: "thick-film", power_stress: 0.25 }],
    ["R1,RES 47K thin film,R_0805", "resistor", { type: "thin-film-smd", resistance: 47000 }, {}],
    ["R1,RES 0.1 OHM 2W,R_2512", "resistor", {}, { type: "thick-film-power" }],
    ["C1,CAP CER 100nF 50V X7R,C_0402", "capacitor-ceramic", { dielectric: "class-2", rated_voltage: 50 }, {}],
    ["C1,Capacitor 22pF,C_0402", "capacitor-ceramic", { capacitance: 22e-6 }, { dielectric: "class-1" }],
    ["C1,CAP ALUM POLY 330uF 16V,", "capacitor-aluminium", { type: "solid" }, { voltage_stress: 0.5 }],
    ["FB1,Ferrite bead 600R,0603", "magnetic", { type: "inductor-multilayer" }, { model: "magnetic" }],
    ["D1,Schottky diode 40V 0.5A,SOD-123", "discrete", { type: "signal-diode", package: "smd-signal" }, {}],
    ["D1,Rectifier 100V 5A,D_SMC", "discrete", { type: "rectifier-power", package: "smd-c-lead" }, {}],
    ["D1,LED white,LED_0603", "led", { colour: "white", package: "standard" }, { temp_rise: 10 }],
    ["Q1,MOSFET N-CH 30V,SOIC-8", "discrete", { type: "mos", package: "so", pins: 8 }, {}],
    ["Q1,MOSFET N-CH 60V,TO-220", "power-transistor", { package: "tht-power" }, { placement: "power" }],
    ["Q1,Transistor NPN 100V,TO-220", "discrete", { package: "tht-power" }, { type: "bipolar-power" }],
    ["U1,LDO regulator,SOT-23-5", "ic", { function: "analog", package: "smd-signal" }, {}],
    ["U1,Op amp in DIP-8 or TSSOP-8,SOIC-8", "ic", { package: "so", pins: 8 }, {}],
    ["U1,32-bit MCU,QFN-56_7x7mm_P0.4mm", "ic", { package: "qfn-fine", pins: 56 }, { placement: "digital" }],
    ["U1,LDO regulator,DFN-6", "ic", {}, { package: "qfn", pins: 8 }],
    ["U1,FPGA,BGA-256_17x17mm_P1.0mm", "ic", { function: "fpga", pins: 256 }, { package: "pbga-1mm" }],
    ["U1,EEPROM,", "ic", { function: "flash" }, { package: "so", pins: 8 }],
    ["Y1,Crystal 8MHz,HC-49U", "crystal", { type: "resonator-tht" }, { rated_temp: 85 }],
    ["J1,Header,PinHeader_2x05", "connector", { type: "pcb", mounting: "tht", contacts: 10 }, {}],
  ])("%s", async (line, model, inputs, guesses) => {
    const { list, problems } = await rated(`${HEADER}\n${line}\n`);
    expect(list.parts[0]).toMatchObject({ model, inputs });
    expect(assumed(list.parts[0])).toMatchObject(guesses);
    // The profile's columns for pollution are read only for boards and connectors.
    expect(problems.filter(({ code }) => code !== "unknown-column")).toEqual([]);
  });

  test.each([
    ["F1,Fuse 2A,1206", "a fuse"],
    ["C1,Film capacitor 100nF 275V,", "a film capacitor"],
    ["K1,Relay 12V,", "a relay"],
    ["SW1,Tactile switch,", "a switch"],
    ["U1,DC DC converter module,", "a converter module"],
    ["U1,IC RF switch SPDT,SOT-363", "an RF or microwave circuit"],
    ["U1,FPGA,BGA-324_15x15mm_P0.8mm", "a pitch below 1 mm"],
    ["U1,FPGA,BGA-256", "a pitch below 1 mm"],
    ["U1,32-bit MCU,WLCSP-36", "a wafer-level package"],
    ["Q1,GaN FET 100V,", "GaN"],
  ])("%s has no model", async (line, reason) => {
    const { problems } = await rated(`${HEADER}\n${line}\n`);
    expect(problems).toContainEqual(
      expect.objectContaining({ code: "no-model", message: expect.stringContaining(reason) }),
    );
  });

  test("a stated load beats the guessed stress or rise", async () => {
    const { parts } = await rated(`${HEADER},Applied Voltage,Applied Power,theta_ja
C1,CAP CER 1uF 25V X7R,C_0603,5,,
C2,CAP CER 1uF 25V X7R,C_0603,12.5,,
U1,LDO regulator,SOT-223,,0.5,40
U2,LDO regulator,SOT-223,,,
`);
    const [low, half, stated, guessed] = parts;
    expect(low.unitRate).toBeLessThan(half.unitRate);
    expect(half.assumed).not.toContain("voltage_stress");
    expect(stated.assumed).not.toContain("temp_rise");
    // 0.5 W at 40 degC/W is the 20 degC that is guessed for a regulator.
    expect(stated.unitRate).toBe(guessed.unitRate);
  });
});

test("the two shares of the bare board add up to one board, which also fails while idle", async () => {
  const { parts } = await rated(`${HEADER}\nU1,Op amp,SOIC-8\nJ1,Header,PinHeader_1x04\n`, { withBoard: true });
  const shares = parts.filter(({ model }) => model === "pcb");
  const inputs = { connections: 12, layers: 4, track: 150, vias: "through" };
  const whole = predict(fides, [{ model: "pcb", inputs }], { profile }).total.rate;
  expect((shares[0].rate + shares[1].rate) / whole).toBeCloseTo(1, 12);
  expect(shares[0].phaseRates[1]).toBeGreaterThan(0);
});

test("a junction above the cap of 175 degC gets a warning", () => {
  const part = { model: "power-transistor", inputs: { placement: "power", package: "tht-power", temp_rise: 140 } };
  expect(JSON.stringify(predict(fides, [part], { profile }).problems)).toContain("above 175 degC");
});

test.each(["continuous", "office", "outdoor", "hot"])("the profile %s says that it is made up", async (name) => {
  const file = `examples/profiles/${name}.csv`;
  expect(readFileSync(file, "utf8")).toMatch(/^# Made up/);
  expect((await loadProfile(file)).phases.reduce((sum, { hours }) => sum + hours, 0)).toBe(8760);
});

describe("on the command line", () => {
  const BOARD = ["examples/boms/pump-controller.csv", "--skip", "K1", "--env", "GF"];
  const PROFILE = ["--profile", "examples/profiles/continuous.csv"];
  const predicted = (...flags) => pifactor("predict", ...BOARD, "--handbook", "fides-2022", ...flags);

  test.each(["text", "json", "html"])("a result as %s says that it is provisional", async (format) => {
    expect((await predicted(...PROFILE, "--format", format)).stdout).toContain("fides-2022 is provisional");
  });

  test("--env and --temp are named as having no effect", async () => {
    const { stdout } = await predicted(...PROFILE, "--temp", "40");
    expect(stdout).toContain("of no effect on any rate: environment, ambient_temp");
  });

  test("there is no default profile", async () => {
    expect(await predicted()).toMatchObject({ status: 1, stderr: expect.stringContaining("--profile FILE") });
  });

  test("diff gives each family the rates that predict gives it", async () => {
    const json = [...PROFILE, "--format", "json"];
    const { stdout, stderr } = await pifactor("diff", "mil-hdbk-217f-n2", "fides-2022", ...BOARD, ...json);
    const { families } = JSON.parse(stdout).parts;
    const ics = families.find(({ family }) => family === "ic");
    const results = { before: await pifactor("predict", ...BOARD, ...json), after: await predicted(...json) };
    for (const [side, result] of Object.entries(results)) {
      const lines = JSON.parse(result.stdout).parts.filter(({ family }) => family === "ic");
      expectClose(ics[side].rate, lines[0].rate + lines[1].rate);
    }
    expect(stderr).not.toContain("Did you mean");
  });
});

test("no source file names the handbook or its factors", () => {
  const sources = ["engine", "scripts"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((file) => /\.tsx?$/.test(file));
  const words = /fides|pi_PM|pi_process|ruggedising|pi_induced/i;
  expect(sources.filter((file) => words.test(readFileSync(file, "utf8")))).toEqual([]);
});
