/** A system as mathematics: no names and no files. Equal structures are one object, so they are solved once. */
import { PifactorError } from "../../core/index.js";
import { cached } from "../cached.js";
import { type Chance, countOf } from "../chance.js";
import { unsolvable } from "./limits.js";

const MOST_REDUNDANT_UNITS = 1000;

export interface Units {
  unit: Structure;
  count: number;
}

/** A unit that does not age. `rates` are per hour, one for each phase. */
export interface Constant {
  kind: "constant";
  rates: readonly number[];
  mttr: number | undefined;
}

/** A risk that is run once. `chances` says how it stands once each phase has begun. */
export interface OneOff {
  kind: "one-off";
  chances: readonly Chance[];
}

interface Grouped {
  units: readonly Units[];
  need: number;
  /** Whether a unit that is itself redundant is repaired after it has failed as a whole. */
  repaired: boolean;
  /** How many units can be under repair at once; undefined for all of them. */
  crews: number | undefined;
}

/** Active redundancy, k out of n: all units run. A series needs them all. */
export interface Active extends Grouped {
  kind: "active";
}

/** Cold standby: `need` units run, and the rest wait in their order. */
export interface Standby extends Grouped {
  kind: "standby";
  switchFailure: number;
  switchRates: readonly number[];
}

/** Made as new by a proof test every `interval` hours. */
export interface Tested {
  kind: "tested";
  inner: Structure;
  interval: number;
}

type Arrangement = Constant | OneOff | Active | Standby | Tested;

/** Each is true if it holds anywhere inside. */
interface Traits {
  varying: boolean;
  redundant: boolean;
  repairs: boolean;
  oneOff: boolean;
  tested: boolean;
}

export type Structure = Arrangement & Traits & { id: number };

export function isSeries(arrangement: Arrangement): boolean {
  return arrangement.kind === "active" && arrangement.need === countOf(arrangement.units);
}

/** Whether a failed unit of the group can come back while the group runs on. */
export function recovers(group: Active | Standby, unit: Structure): boolean {
  return unit.tested || (unit.repairs && (group.repaired || !unit.redundant));
}

export function hasRepair(group: Active | Standby): boolean {
  return group.units.some(({ unit }) => recovers(group, unit));
}

/** Whether the order of failures matters, so that the group takes a Markov chain. */
export function needsChain(arrangement: Arrangement): boolean {
  return (
    arrangement.kind === "standby" ||
    (arrangement.kind === "active" && !isSeries(arrangement) && hasRepair(arrangement))
  );
}

export function childrenOf(arrangement: Arrangement): Structure[] {
  if (arrangement.kind === "tested") return [arrangement.inner];
  return "units" in arrangement ? arrangement.units.map(({ unit }) => unit) : [];
}

/** Without a spare inside, a test finds nothing before the first failure. */
export function untilFailure(structure: Structure): Structure {
  return structure.kind === "tested" && !structure.redundant ? untilFailure(structure.inner) : structure;
}

const differ = (values: readonly number[]): boolean => values.some((value) => value !== values[0]);

function traitsOf(arrangement: Arrangement): Traits {
  const parts = childrenOf(arrangement);
  const within = (trait: keyof Traits): boolean => parts.some((part) => part[trait]);
  return {
    varying:
      within("varying") ||
      (arrangement.kind === "constant" && differ(arrangement.rates)) ||
      (arrangement.kind === "standby" && differ(arrangement.switchRates)) ||
      (arrangement.kind === "one-off" && differ(arrangement.chances.map(({ hazard }) => hazard))),
    redundant: within("redundant") || ("units" in arrangement && !isSeries(arrangement)),
    repairs: within("repairs") || (arrangement.kind === "constant" && arrangement.mttr !== undefined),
    oneOff: within("oneOff") || arrangement.kind === "one-off",
    tested: within("tested") || arrangement.kind === "tested",
  };
}

/** Equal units are counted together. Spares keep their order, so only neighbours are. */
function gather(units: readonly Units[], ordered: boolean): Units[] {
  const gathered: Units[] = [];
  for (const { unit, count } of ordered ? units : units.toSorted((a, b) => a.unit.id - b.unit.id)) {
    const last = gathered.at(-1);
    if (last?.unit === unit) last.count += count;
    else if (count > 0) gathered.push({ unit, count });
  }
  return gathered;
}

function checkSolvable(group: Active | Standby): void {
  if (countOf(group.units) > MOST_REDUNDANT_UNITS && !isSeries(group)) {
    throw new PifactorError("too-large", `A redundant group may have at most ${MOST_REDUNDANT_UNITS} units.`);
  }
  if (!needsChain(group)) return;
  const parts = childrenOf(group);
  if (group.kind === "standby" && parts.some((part) => part.tested)) {
    throw unsolvable(
      "The units of a standby group cannot be tested at different intervals: nothing says when a restored unit takes over again. Put testInterval on this group, or on a block around it.",
    );
  }
  const areConstant = parts.every((part) => part.kind === "constant");
  if (group.crews !== undefined && !areConstant) {
    throw unsolvable("Crews can be shared only by units that each have a constant rate and one repair time.");
  }
  if (group.kind !== "standby" || !hasRepair(group)) return;
  if (!areConstant) {
    throw unsolvable(
      'A standby group with repair needs units that each have a constant rate and one repair time. Give this group "mttr": null, and its redundant units an mttr of their own.',
    );
  }
  if (group.switchRates.some((rate) => rate > 0)) {
    throw unsolvable(
      "With repair, nothing says when a dead switch is found. Give switchFailure, the chance that a changeover fails, in place of switchRate.",
    );
  }
}

export class Structures {
  private readonly known = new Map<string, Structure>();

  /** The one object for this arrangement. */
  intern(arrangement: Arrangement): Structure {
    const key = JSON.stringify(arrangement, (name, value) => (name === "unit" || name === "inner" ? value.id : value));
    return cached(this.known, key, () => ({ ...arrangement, ...traitsOf(arrangement), id: this.known.size }));
  }

  group(given: Active | Standby): Structure {
    const units = gather(given.units, given.kind === "standby");
    const { need } = given;
    if (need < countOf(units)) {
      const group = { ...given, units };
      checkSolvable(group);
      return this.intern(group);
    }
    const [first] = units;
    if (need === 1 && first !== undefined) return first.unit;
    const series = gather(this.lumped(units), false);
    const size = countOf(series);
    if (size === 1) return (series[0] as Units).unit;
    return this.intern({ kind: "active", units: series, need: size, repaired: false, crews: undefined });
  }

  tested(inner: Structure, interval: number): Structure {
    if (inner.oneOff) {
      throw unsolvable(
        "A one-off risk, such as stress against strength, cannot be inside a proof test: nothing says whether the test runs the risk again. Put it in series, outside the tested block.",
      );
    }
    return this.intern({ kind: "tested", inner, interval });
  }

  /** The constant rates of a series that share a repair time are one unit, which keeps its chain small. */
  private lumped(units: readonly Units[]): Units[] {
    const byRepair = new Map<number | undefined, number[]>();
    const others: Units[] = [];
    for (const { unit, count } of units) {
      if (unit.kind !== "constant") others.push({ unit, count });
      else if (unit.rates.some(Boolean)) {
        const earlier = byRepair.get(unit.mttr);
        const rates = unit.rates.map((rate, phase) => rate * count + (earlier?.[phase] ?? 0));
        byRepair.set(unit.mttr, rates);
      }
    }
    const lumps = [...byRepair].map(([mttr, rates]) => ({
      unit: this.intern({ kind: "constant", rates, mttr }),
      count: 1,
    }));
    // If nothing in it can fail, any one unit stands for it.
    return lumps.length + others.length > 0 ? [...lumps, ...others] : [{ unit: (units[0] as Units).unit, count: 1 }];
  }
}
