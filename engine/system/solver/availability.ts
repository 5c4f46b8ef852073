/** The share of time that a structure is up in the long run, when repair goes on while it is down. */
import { type Alike, atLeast, type Chance, fromSides, SURE } from "./chance.js";
import { steadyState } from "./markov/long-run.js";
import { chainOf, usesPool } from "./markov/rules.js";
import { isSeries, recovers, type Structure } from "./structure.js";

/** Undefined where there is no steady state: something is never repaired, or changes with the time. */
export function availabilityOf(structure: Structure, known: Map<Structure, Chance | undefined>): Chance | undefined {
  if (!known.has(structure)) known.set(structure, solve(structure, known));
  return known.get(structure);
}

function solve(structure: Structure, known: Map<Structure, Chance | undefined>): Chance | undefined {
  if (structure.varying || structure.kind === "tested" || structure.kind === "one-off") return undefined;
  if (structure.kind === "constant") {
    if (structure.rates[0] === 0) return SURE;
    if (structure.mttr === undefined) return undefined;
    const downPerUp = (structure.rates[0] as number) * structure.mttr;
    return fromSides(1 / (1 + downPerUp), downPerUp / (1 + downPerUp));
  }
  if (usesPool(structure)) return steadyState(chainOf(structure, false));
  if (structure.kind === "standby") return undefined;
  const units: Alike[] = [];
  for (const { unit, count } of structure.units) {
    const chance = availabilityOf(unit, known);
    if (chance === undefined || (chance.down > 0 && !isSeries(structure) && !recovers(structure, unit)))
      return undefined;
    units.push({ chance, count });
  }
  return atLeast(structure.need, units);
}
