/** The three models without the engine. Both rivals read the same maps and make the same range checks. */
import { compile } from "mathjs";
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

export const plain = {
  resistor({ style, quality, environment, case_temp, power, rated_power }: Resistor): number {
    const { lambda_b, Ea, a, b } = read(RESISTOR_STYLE, style);
    const pi_T = Math.exp((-Ea / 8.617e-5) * (1 / (within(case_temp, -273, 150) + 273) - 1 / 298));
    const pi_S = a * Math.exp((b * within(power, 0, rated_power)) / within(rated_power, 1e-300, 1e300));
    return (
      lambda_b * pi_T * power ** 0.39 * pi_S * read(PASSIVE_QUALITY, quality) * read(RESISTOR_ENVIRONMENT, environment)
    );
  },
  capacitor({ style, quality, environment, ambient_temp, capacitance, voltage_stress }: Capacitor): number {
    const { lambda_b, Ea, c, n } = read(CAPACITOR_STYLE, style);
    const pi_T = Math.exp((-Ea / 8.617e-5) * (1 / (within(ambient_temp, -273, 150) + 273) - 1 / 298));
    const [pi_C, pi_V] = [within(capacitance, 1e-300, 120_000) ** c, (within(voltage_stress, 0, 1) / 0.6) ** n + 1];
    return lambda_b * pi_T * pi_C * pi_V * read(PASSIVE_QUALITY, quality) * read(CAPACITOR_ENVIRONMENT, environment);
  },
  logic(part: Logic): number {
    const { Ea, C1 } = read(IC_FAMILY, part.technology);
    const { k, n } = read(IC_PACKAGE, part.package);
    const years = within(part.years_in_production, 0, 1e300);
    const pi_T = 0.1 * Math.exp((-Ea / 8.617e-5) * (1 / (within(part.junction_temp, 25, 175) + 273) - 1 / 298));
    const pi_L = years <= 0.1 ? 2 : years >= 2 ? 1 : 0.01 * Math.exp(5.35 - 0.35 * years);
    const C2 = k * within(part.pins, 1, 224) ** n;
    return (
      (complexity(C1, part.gates) * pi_T + C2 * read(IC_ENVIRONMENT, part.environment)) *
      read(IC_QUALITY, part.quality) *
      pi_L
    );
  },
};

type Equations = (scope: Record<string, number>) => number;

/** Evaluates each equation into the scope, in order, as the handbook and the pack write them. */
function oneByOne(equations: Record<string, string>): Equations {
  const steps = Object.entries(equations).map(([name, text]) => ({ name, compiled: compile(text) }));
  return (scope) => {
    for (const { name, compiled } of steps) scope[name] = compiled.evaluate(scope);
    return scope.rate as number;
  };
}

/** One expression for the whole rate: the fastest way to use mathjs, though it leaves no factors to show. */
function merged({ rate = "", ...factors }: Record<string, string>): Equations {
  const text = Object.entries(factors).reduceRight(
    (whole, [name, formula]) => whole.replace(name, `(${formula})`),
    rate,
  );
  const compiled = compile(text);
  return (scope) => compiled.evaluate(scope);
}

const ARRHENIUS = "exp(-Ea / 8.617e-5 * (1 / (T + 273) - 1 / 298))";

function withMathjs(prepare: typeof oneByOne): typeof plain {
  const resistor = prepare({
    power_stress: "P / rated",
    pi_T: ARRHENIUS,
    pi_P: "P ^ 0.39",
    pi_S: "a * exp(b * power_stress)",
    rate: "lambda_b * pi_T * pi_P * pi_S * pi_Q * pi_E",
  });
  const capacitor = prepare({
    pi_T: ARRHENIUS,
    pi_C: "C ^ c",
    pi_V: "(S / 0.6) ^ n + 1",
    rate: "lambda_b * pi_T * pi_C * pi_V * pi_Q * pi_E",
  });
  const logic = prepare({
    pi_T: `0.1 * ${ARRHENIUS}`,
    C2: "k * pins ^ n",
    pi_L: "Y <= 0.1 ? 2 : Y >= 2 ? 1 : 0.01 * exp(5.35 - 0.35 * Y)",
    rate: "(C1 * pi_T + C2 * pi_E) * pi_Q * pi_L",
  });
  return {
    resistor(part: Resistor): number {
      const { lambda_b, Ea, a, b } = read(RESISTOR_STYLE, part.style);
      const [T, P, rated] = [
        within(part.case_temp, -273, 150),
        within(part.power, 0, part.rated_power),
        within(part.rated_power, 1e-300, 1e300),
      ];
      const [pi_Q, pi_E] = [read(PASSIVE_QUALITY, part.quality), read(RESISTOR_ENVIRONMENT, part.environment)];
      return resistor({ lambda_b, Ea, a, b, T, P, rated, pi_Q, pi_E });
    },
    capacitor(part: Capacitor): number {
      const { lambda_b, Ea, c, n } = read(CAPACITOR_STYLE, part.style);
      const [T, C, S] = [
        within(part.ambient_temp, -273, 150),
        within(part.capacitance, 1e-300, 120_000),
        within(part.voltage_stress, 0, 1),
      ];
      const [pi_Q, pi_E] = [read(PASSIVE_QUALITY, part.quality), read(CAPACITOR_ENVIRONMENT, part.environment)];
      return capacitor({ lambda_b, Ea, c, n, T, C, S, pi_Q, pi_E });
    },
    logic(part: Logic): number {
      const [{ Ea, C1 }, { k, n }] = [read(IC_FAMILY, part.technology), read(IC_PACKAGE, part.package)];
      const [T, pins, Y] = [
        within(part.junction_temp, 25, 175),
        within(part.pins, 1, 224),
        within(part.years_in_production, 0, 1e300),
      ];
      const [pi_Q, pi_E] = [read(IC_QUALITY, part.quality), read(IC_ENVIRONMENT, part.environment)];
      return logic({ C1: complexity(C1, part.gates), Ea, k, n, T, pins, Y, pi_Q, pi_E });
    },
  };
}

export const throughMathjs = withMathjs(oneByOne);
export const throughMergedMathjs = withMathjs(merged);
