/** Reads between the rows of a table, along one or two axes whose keys are single numbers. */
import { groupBy } from "../collections.js";
import { PifactorError, type Problem } from "../errors.js";
import { contains, foldKey, type Interval } from "./keys.js";
import { type Axis, type Cell, type Entry, entriesFor, keyOn, type Lookup, leavesOf } from "./lookup.js";

export interface Interpolation {
  /** Positions among the lookup's number axes. The other number axes are bands. */
  along: number[];
  logAxes: boolean[];
}

export interface Reading {
  /** Each cell that takes part, with its weight. */
  terms: { cell: Cell; weight: number }[];
  /** The axes on which the value lies beyond the table. */
  outside: Axis[];
}

const keyOf = (entry: Entry, axis: number): number => (entry.bands[axis] as Interval).low;
const pointsOf = (entries: readonly Entry[], axis: number): number[] =>
  [...new Set(entries.map((entry) => keyOf(entry, axis)))].sort((a, b) => a - b);

export function planInterpolation(lookup: Lookup, problems: Problem[]): Interpolation {
  const { spec, numberAxes, table } = lookup;
  const leaves = [...leavesOf(lookup.root)];
  const entries = leaves.flat();
  const isPoint = (entry: Entry, axis: number): boolean => keyOf(entry, axis) === entry.bands[axis]?.high;
  const along = [...numberAxes.keys()].filter(
    (axis) => numberAxes[axis]?.type === "number" && entries.every((entry) => isPoint(entry, axis)),
  );
  if (along.length < 1 || along.length > 2) {
    const message = `Interpolation needs one or two keys that hold single numbers, and ${table.name} has ${along.length}.`;
    throw new PifactorError("bad-interpolation", message);
  }
  const logNames = (spec.logAxes ?? []).map(foldKey);
  const logAxes = along.map((axis) => logNames.includes(foldKey((numberAxes[axis] as Axis).name)));
  if (logAxes.filter(Boolean).length !== logNames.length) {
    throw new PifactorError("bad-interpolation", "logAxes may name only the keys that are interpolated.");
  }

  const report = (line: number, message: string): void => {
    problems.push({ severity: "error", code: "bad-interpolation", message, file: table.sheet.file, line });
  };
  for (const entry of entries) {
    const hasBadKey = along.some((axis, position) => logAxes[position] && keyOf(entry, axis) <= 0);
    if (hasBadKey || (spec.interpolate === "log" && (entry.cell.value ?? 1) <= 0)) {
      report(entry.cell.row.line, "This row has no logarithm. Make it positive, or interpolate linearly.");
    }
  }
  for (const leaf of leaves) {
    const bandsOf = ({ bands }: Entry): string => JSON.stringify(bands.filter((_, axis) => !along.includes(axis)));
    for (const grid of groupBy(leaf, bandsOf).values()) {
      if (along.reduce((size, axis) => size * pointsOf(grid, axis).length, 1) > grid.length) {
        report(
          table.sheet.headerLine,
          "The grid has holes. Give each pair of keys a row, with N/A if it has no value.",
        );
      }
    }
  }
  return { along, logAxes };
}

/** The one or two keys around `x`, each with its weight. */
function bracket(points: number[], x: number, isLog: boolean, extrapolates: boolean): [number, number][] {
  const clamped = Math.min(Math.max(x, points[0] as number), points.at(-1) as number);
  if (points.includes(x) || (clamped !== x && (!extrapolates || points.length === 1))) return [[clamped, 1]];
  const upper = Math.max(
    1,
    points.findIndex((point) => point >= clamped),
  );
  const low = points[upper - 1] as number;
  const high = points[upper] as number;
  const share = isLog ? Math.log(x / low) / Math.log(high / low) : (x - low) / (high - low);
  return [
    [low, 1 - share],
    [high, share],
  ];
}

/** Undefined if no rows have these exact keys and bands. */
export function interpolate(lookup: Lookup, plan: Interpolation): Reading | undefined {
  const { numberAxes, spec } = lookup;
  const valueAt = (axis: number): number => keyOn(numberAxes[axis] as Axis);
  const grid = entriesFor(lookup).filter(({ bands }) =>
    bands.every((band, axis) => plan.along.includes(axis) || contains(band, valueAt(axis))),
  );
  if (grid.length === 0) return undefined;

  const outside: Axis[] = [];
  let corners = [{ entries: grid, weight: 1 }];
  for (const [position, axis] of plan.along.entries()) {
    const points = pointsOf(grid, axis);
    const x = valueAt(axis);
    if (x < (points[0] as number) || x > (points.at(-1) as number)) outside.push(numberAxes[axis] as Axis);
    const around = bracket(points, x, plan.logAxes[position] === true, spec.outside === "extrapolate");
    corners = corners.flatMap(({ entries, weight }) =>
      around.map(([key, share]) => ({
        entries: entries.filter((entry) => keyOf(entry, axis) === key),
        weight: weight * share,
      })),
    );
  }
  return { terms: corners.map(({ entries, weight }) => ({ cell: (entries[0] as Entry).cell, weight })), outside };
}

export function blend({ terms }: Reading, isLog: boolean): number {
  if (isLog) return terms.reduce((product, { cell, weight }) => product * (cell.value as number) ** weight, 1);
  return terms.reduce((sum, { cell, weight }) => sum + weight * (cell.value as number), 0);
}
