import { pifactor } from "../support/index.js";

export const IN_GF = ["--env", "GF", "--temp", "40"];
export const input = (name) => `test/fixtures/stated/${name}`;

/** A command's JSON, with its exit status and all that it printed. */
export async function resultOf(...args) {
  const run = await pifactor(...args, "--format", "json");
  const result = run.stdout === "" ? {} : run.json();
  const codes = (result.problems ?? []).map(({ code }) => code);
  return { ...result, codes, status: run.status, printed: run.stdout + run.stderr };
}

export const predicted = (name, ...flags) => resultOf("predict", input(name), ...flags);

const arrhenius = (energy, celsius) => Math.exp((-energy / 8.617e-5) * (1 / (celsius + 273) - 1 / 298));

/** Commercial parts in GF, by sections 9.1 (RM), 10.1 (CDR) and 6.4. */
export const resistor = (watts, stress, celsius = 40) =>
  0.0037 * arrhenius(0.08, celsius) * watts ** 0.39 * 0.71 * Math.exp(1.1 * stress) * 10 * 4;
export const capacitor = (microfarads, stress) =>
  0.002 * arrhenius(0.35, 40) * microfarads ** 0.09 * ((stress / 0.6) ** 3 + 1) * 10 * 10;
export const fet = (piA, junction) => 0.012 * Math.exp(-1925 * (1 / (junction + 273) - 1 / 298)) * piA * 8 * 6;
