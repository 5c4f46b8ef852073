/** A sweep as a chart: curves along an input that is a number, and otherwise bars. */

import { PifactorError, splitNumber } from "../../core/index.js";
import { barChart, lineChart } from "../../render/charts/index.js";
import type { Sweep, SweepPoint } from "../sweep.js";
import { cellOf, figuresIn, type SweepFigure, titleOf } from "../sweep-text.js";
import type { SweepVariable } from "../sweep-values.js";

/** SweepValues that span this ratio get a logarithmic axis. */
const WIDE = 50;

const numberOf = (value: unknown): ReturnType<typeof splitNumber> =>
  typeof value === "number" ? { value, suffix: "" } : splitNumber(String(value));

/** The unit that all the values share; undefined if they do not lie along one axis. */
function unitOf({ values }: SweepVariable): string | undefined {
  const [unit, ...others] = new Set(values.map((value) => numberOf(value)?.suffix));
  return others.length === 0 && values.length > 1 ? unit : undefined;
}

const isWide = (values: readonly number[]): boolean =>
  Math.min(...values) > 0 && Math.max(...values) >= WIDE * Math.min(...values);

const isEven = (values: readonly number[]): boolean =>
  values.length > 2 &&
  Math.abs((values[2] ?? 0) - 2 * (values[1] ?? 0) + (values[0] ?? 0)) < 1e-9 * Math.abs(values[2] ?? 0);

export function sweepChart(sweep: Sweep, figure: SweepFigure): string {
  const { variables, points, file, complete } = sweep;
  if (!figuresIn(sweep).includes(figure)) {
    const message = `No point has a ${titleOf(figure, sweep)} to draw. Choose --plot ${figuresIn(sweep).join(" or ")}.`;
    throw new PifactorError("no-figure", message);
  }
  const axis = { title: titleOf(figure, sweep), log: isWide(points.flatMap((point) => point[figure] ?? [])) };
  const frame = { title: `${complete ? "" : "INCOMPLETE: "}${file}`, showTitle: true };
  const along = variables.find((variable) => unitOf(variable) !== undefined);
  const others = variables.filter((variable) => variable !== along);
  if (along === undefined) {
    const bars = points.map((point) => ({
      label: others.map(({ name }) => point.values[name]).join(", "),
      value: point[figure] ?? null,
      note: cellOf(point, figure) + (point.complete ? "" : ", incomplete"),
      tone: point.complete ? undefined : ("pale" as const),
    }));
    return barChart({ ...frame, axis, bars });
  }
  const xOf = (value: unknown): number => numberOf(value)?.value ?? 0;
  const curveOf = (point: SweepPoint): string => others.map(({ name }) => `${name} ${point.values[name]}`).join(", ");
  const series = [...new Set(points.map(curveOf))].map((name) => ({
    name,
    points: points
      .filter((point) => curveOf(point) === name)
      .map((point) => ({ x: xOf(point.values[along.name]), y: point[figure] ?? null, isOpen: !point.complete }))
      .sort((a, b) => a.x - b.x),
  }));
  const xs = along.values.map(xOf);
  const x = { title: [along.name, unitOf(along)].filter(Boolean).join(", "), log: isWide(xs) && !isEven(xs) };
  return lineChart({ ...frame, x, y: axis, series });
}
