/** Three models in plain TypeScript, with the table reads and range checks that the engine makes. */
import { type Capacitor, ENVIRONMENTS, type Logic, type Resistor } from "./parts.js";

const mapOf = <T>(rows: Record<string, T>): Map<string, T> => new Map(Object.entries(rows));
const byEnvironment = (values: number[]): Map<string, number> =>
  new Map(ENVIRONMENTS.map((code, index) => [code, values[index] as number]));

const PASSIVE_QUALITY = mapOf({ S: 0.03, R: 0.1, M: 1, commercial: 10 });
const RESISTOR_ENVIRONMENT = byEnvironment([1, 4, 16, 12, 42, 18, 23, 31, 43, 63, 0.5, 37, 87, 1728]);
const RESISTOR_STYLE = mapOf({
  RM: { lambda_b: 0.0037, Ea: 0.08, a: 0.71, b: 1.1 },
  RL: { lambda_b: 0.0037, Ea: 0.08, a: 0.71, b: 1.1 },
  RCR: { lambda_b: 0.0017, Ea: 0.2, a: 0.54, b: 2.04 },
  RWR: { lambda_b: 0.0024, Ea: 0.08, a: 0.54, b: 2.04 },
});
const CAPACITOR_ENVIRONMENT = byEnvironment([1, 10, 20, 7, 15, 12, 15, 25, 30, 40, 0.5, 20, 50, 570]);
const CAPACITOR_STYLE = mapOf({
  CK: { lambda_b: 0.00099, Ea: 0.35, c: 0.09, n: 3 },
  CFR: { lambda_b: 0.00051, Ea: 0.15, c: 0.09, n: 5 },
  CE: { lambda_b: 0.00012, Ea: 0.35, c: 0.23, n: 5 },
  CM: { lambda_b: 0.00076, Ea: 0.35, c: 0.09, n: 10 },
});
const IC_ENVIRONMENT = byEnvironment([0.5, 2, 4, 4, 6, 4, 5, 5, 8, 8, 0.5, 5, 12, 220]);
const IC_QUALITY = mapOf({ S: 0.25, B: 1, "B-1": 2, commercial: 10 });
const IC_PACKAGE = mapOf({ hermetic: { k: 2.8e-4, n: 1.08 }, nonhermetic: { k: 3.6e-4, n: 1.08 } });
const GATE_EDGES = [100, 1000, 3000, 10_000, 30_000, 60_000];
const BIPOLAR = [0.0025, 0.005, 0.01, 0.02, 0.04, 0.08];
const IC_FAMILY = mapOf({
  TTL: { Ea: 0.4, C1: BIPOLAR },
  LSTTL: { Ea: 0.5, C1: BIPOLAR },
  MOS: { Ea: 0.35, C1: [0.01, 0.02, 0.04, 0.08, 0.16, 0.29] },
});

function read<T>(table: Map<string, T>, key: string): T {
  const value = table.get(key);
  if (value === undefined) throw new Error(`No row ${key}`);
  return value;
}

function within(value: number, low: number, high: number): number {
  if (!(value >= low && value <= high)) throw new Error(`${value} is out of range`);
  return value;
}

function complexity(C1: number[], gates: number): number {
  within(gates, 1, 60_000);
  return C1[GATE_EDGES.findIndex((edge) => gates <= edge)] as number;
}

export function plainResistor(part: Resistor): number {
  const { lambda_b, Ea, a, b } = read(RESISTOR_STYLE, part.style);
  const rated = within(part.rated_power, 1e-300, 1e300);
  const power = within("power" in part ? part.power : part.power_stress * rated, 0, rated);
  const pi_T = Math.exp((-Ea / 8.617e-5) * (1 / (within(part.case_temp, -273, 150) + 273) - 1 / 298));
  const pi_S = a * Math.exp((b * power) / rated);
  const pi_Q = read(PASSIVE_QUALITY, part.quality);
  return lambda_b * pi_T * power ** 0.39 * pi_S * pi_Q * read(RESISTOR_ENVIRONMENT, part.environment);
}

export function plainCapacitor(part: Capacitor): number {
  const { lambda_b, Ea, c, n } = read(CAPACITOR_STYLE, part.style);
  const pi_T = Math.exp((-Ea / 8.617e-5) * (1 / (within(part.ambient_temp, -273, 150) + 273) - 1 / 298));
  const pi_C = within(part.capacitance, 1e-300, 120_000) ** c;
  const pi_V = (within(part.voltage_stress, 0, 1) / 0.6) ** n + 1;
  const pi_Q = read(PASSIVE_QUALITY, part.quality);
  return lambda_b * pi_T * pi_C * pi_V * pi_Q * read(CAPACITOR_ENVIRONMENT, part.environment);
}

function learningFactor(years: number): number {
  if (years <= 0.1) return 2;
  return years >= 2 ? 1 : 0.01 * Math.exp(5.35 - 0.35 * years);
}

export function plainLogic(part: Logic): number {
  const { Ea, C1 } = read(IC_FAMILY, part.technology);
  const { k, n } = read(IC_PACKAGE, part.package);
  const pi_T = 0.1 * Math.exp((-Ea / 8.617e-5) * (1 / (within(part.junction_temp, 25, 175) + 273) - 1 / 298));
  const pi_L = learningFactor(within(part.years_in_production, 0, 1e300));
  const C2 = k * within(part.pins, 1, 224) ** n;
  const pi_E = read(IC_ENVIRONMENT, part.environment);
  return (complexity(C1, part.gates) * pi_T + C2 * pi_E) * read(IC_QUALITY, part.quality) * pi_L;
}
