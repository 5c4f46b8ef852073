import { analyseSystem } from "../../engine/system/analysis/analyse.js";
import { fromUpDown } from "../../engine/system/chance.js";

/** A block as a system file has it, but with `rate` possibly one for each phase. */
function rated(spec, phases, inherited) {
  const mttr = spec.mttr === null ? undefined : (spec.mttr ?? inherited);
  const defaults = { name: "block", place: { path: "block" }, quantity: 1, blocks: [], facts: {}, complete: true };
  const common = { ...defaults, ...spec, mttr };
  const perPhase = (value) => (Array.isArray(value) ? value : Array(phases).fill(value));
  if ("rate" in spec) return { ...common, kind: "rate", rates: perPhase(spec.rate) };
  if ("unreliability" in spec) {
    return { ...common, kind: "probability", chances: perPhase(spec.unreliability).map((q) => fromUpDown(1 - q, q)) };
  }
  const kind = ["series", "parallel", "standby"].find((key) => key in spec);
  const blocks = spec[kind].map((each) => rated(each, phases, mttr));
  return { ...common, kind, blocks, switchRates: perPhase(spec.switchRate ?? 0) };
}

/** Solves a block with no file in between. `phases` are their lengths. */
export function solve(block, hours, phases = []) {
  return analyseSystem({
    name: "test",
    hours,
    phases: phases.map((length, index) => ({ name: `phase ${index}`, hours: length })),
    root: rated(block, Math.max(1, phases.length)),
    handbooks: [],
    inputs: [],
    assumptions: [],
    notes: [],
    problems: [],
  });
}

export const units = (...rates) => rates.map((rate) => ({ rate }));

/** The chance that a unit of this rate per 10^6 h fails within the hours. */
export const fails = (rate, hours) => -Math.expm1(-rate * 1e-6 * hours);

export const total = (values) => values.reduce((a, b) => a + b, 0);

export function simpson(f, from, to, steps = 2000) {
  const h = (to - from) / steps;
  let area = f(from) + f(to);
  for (let i = 1; i < steps; i++) area += (i % 2 ? 4 : 2) * f(from + i * h);
  return (area * h) / 3;
}
