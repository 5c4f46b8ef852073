/** Seeded parts whose inputs vary from one to the next, so that no cache of results could be what is measured. */
import { formatCsv } from "../../engine/render/index.js";

export const ENVIRONMENTS = ["GB", "GF", "GM", "NS", "NU", "AIC", "AIF", "AUC", "AUF", "ARW", "SF", "MF", "ML", "CL"];

let state = 217;

function random(): number {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

const between = (low: number, high: number): number => Number((low + random() * (high - low)).toPrecision(4));
const whole = (low: number, high: number): number => Math.round(between(low, high));
const oneOf = (choices: readonly string[]): string => choices[Math.floor(random() * choices.length)] as string;

export type Resistor = {
  style: string;
  quality: string;
  environment: string;
  case_temp: number;
  rated_power: number;
} & ({ power: number } | { power_stress: number });
export type Capacitor = {
  style: string;
  quality: string;
  environment: string;
  ambient_temp: number;
  capacitance: number;
  voltage_stress: number;
};
export type Logic = {
  technology: string;
  quality: string;
  environment: string;
  package: string;
  junction_temp: number;
  gates: number;
  pins: number;
  years_in_production: number;
};

export const resistor = (): Resistor & { power: number } => ({
  style: oneOf(["RM", "RL", "RCR", "RWR"]),
  quality: oneOf(["S", "R", "M", "commercial"]),
  environment: oneOf(ENVIRONMENTS),
  case_temp: between(25, 120),
  power: between(0.01, 0.2),
  rated_power: between(0.25, 1),
});

/** Every second resistor states its stress in place of its power. */
export function alternatingResistor(index: number): Resistor {
  if (index % 2 === 0) return resistor();
  const { style, quality, environment, case_temp, power, rated_power } = resistor();
  return { style, quality, environment, case_temp, rated_power, power_stress: power / rated_power };
}

export const capacitor = (): Capacitor => ({
  style: oneOf(["CK", "CFR", "CE", "CM"]),
  quality: oneOf(["S", "R", "M", "commercial"]),
  environment: oneOf(ENVIRONMENTS),
  ambient_temp: between(25, 100),
  capacitance: between(0.01, 100),
  voltage_stress: between(0.1, 0.9),
});

export const logic = (): Logic => ({
  technology: oneOf(["TTL", "LSTTL", "MOS"]),
  quality: oneOf(["S", "B", "B-1", "commercial"]),
  environment: oneOf(ENVIRONMENTS),
  package: oneOf(["hermetic", "nonhermetic"]),
  junction_temp: between(30, 125),
  gates: whole(10, 50_000),
  pins: whole(8, 64),
  years_in_production: between(0.2, 4),
});

/** 11 columns. The resistors state no case temperature, so half of the lines have an assumption to report and to rank. */
export function partsList(lines: number): string {
  const header = "ref,model,qty,style,quality,environment,ambient_temp,power,rated_power,capacitance,voltage_stress";
  const columns = header.split(",");
  const rows = Array.from({ length: lines }, (_, index) => {
    const inputs =
      index % 2 === 0
        ? { model: "resistor", ambient_temp: between(25, 100), ...resistor() }
        : { model: "capacitor", ...capacitor() };
    const part: Record<string, string | number> = { ref: `P${index + 1}`, qty: 1, ...inputs };
    return columns.map((name) => part[name]);
  });
  return formatCsv([columns, ...rows]);
}
