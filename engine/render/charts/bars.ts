/** Bars with names: plain, or as a Pareto chart. */
import { figure } from "../words.js";
import {
  type ChartAxis,
  COLOR,
  categoryAxis,
  decadesOf,
  draw,
  type Frame,
  fits,
  labelOf,
  numberAxis,
  WIDTH,
} from "./draw.js";

export interface Bar {
  label: string;
  /** Null draws no bar. */
  value: number | null;
  /** Written at the end of the bar, in place of the value. */
  note?: string;
  /** `pale` is for a value that is only a bound. */
  tone?: "accent" | "pale";
}

export interface BarChart extends Frame {
  axis: ChartAxis;
  bars: readonly Bar[];
}

export interface ParetoChart extends Frame {
  axis: ChartAxis;
  /** Largest first. `cumulative` is the share, 0 to 1, of this bar and those before it. */
  bars: readonly { label: string; value: number; cumulative: number }[];
}

const BAR_PITCH = 20;
const PARETO_AXES_WIDTH = 160;
const LETTER_WIDTH = 6.5;

/** Bars that lie flat, the first on top. Without a `height` it grows with their number. */
export function barChart(chart: BarChart): string {
  const { axis, bars } = chart;
  const values = bars.flatMap(({ value }) => (fits(value, axis) ? value : []));
  // A bar on a log axis starts at its foot, so the foot must lie below the smallest value.
  const span = axis.log ? decadesOf([...values, ...values.map((value) => value / 1.5)]) : {};
  const notes = bars.map(({ value, note }) => labelOf(note ?? (value === null ? "" : figure(value))));
  const data = bars.map(({ value, tone }, index) => ({
    value: fits(value, axis) ? value : "min" in span ? span.min : 0,
    itemStyle: { color: COLOR[tone ?? "main"] },
    label: { show: true, position: "right", color: COLOR.ink, formatter: () => notes[index] },
  }));
  const scale = { ...span, ...axis };
  return draw(
    { height: 70 + BAR_PITCH * bars.length, ...chart },
    {
      grid: { right: 12 + LETTER_WIDTH * notes.reduce((longest, note) => Math.max(longest, note.length), 2) },
      xAxis: { ...numberAxis(scale), startValue: axis.log ? scale.min : undefined },
      yAxis: { ...categoryAxis(bars.map(({ label }) => label)), inverse: true },
      series: [{ type: "bar", silent: true, barMaxWidth: 22, data }],
    },
  );
}

export function paretoChart(chart: ParetoChart): string {
  const { axis, bars } = chart;
  const labels = bars.map(({ label }) => label);
  const room = ((chart.width ?? WIDTH) - PARETO_AXES_WIDTH) / bars.length;
  const shareAxis = {
    ...numberAxis({ title: "Cumulative share", min: 0, max: 1 }),
    nameTextStyle: { color: COLOR.accent },
    axisLabel: { color: COLOR.accent, formatter: (share: number) => `${Math.round(share * 100)}%` },
    splitLine: { show: false },
  };
  const line = { type: "line", silent: true, yAxisIndex: 1, symbol: "circle", symbolSize: 6, color: COLOR.accent };
  return draw(chart, {
    grid: { right: 8 },
    xAxis: categoryAxis(labels, labels.some((label) => (label.length + 2) * LETTER_WIDTH > room) ? 45 : 0),
    yAxis: [numberAxis(axis), shareAxis],
    series: [
      { type: "bar", silent: true, barMaxWidth: 44, color: COLOR.main, data: bars.map(({ value }) => value) },
      { ...line, clip: false, data: bars.map(({ cumulative }) => cumulative) },
    ],
  });
}
