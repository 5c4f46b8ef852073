/** Points with error bars, and the diagonal on which they would lie if both axes agreed. */
import { type ChartAxis, COLOR, decadesOf, draw, type Frame, fits, labelOf, numberAxis } from "./draw.js";

interface ScatterPoint {
  x: number;
  /** If a log axis cannot show it, a triangle stands at `high`, pointing down. */
  y: number;
  /** The ends of the error bar. One that a log axis cannot show runs to the axis' foot. */
  low?: number;
  high?: number;
  /** Written beside the point. */
  label?: string;
  /** Drawn in the accent colour. */
  isMarked?: boolean;
}

export interface ScatterChart extends Frame {
  x: ChartAxis;
  y: ChartAxis;
  points: readonly ScatterPoint[];
  /** Draw y = x, and give both axes one range. */
  diagonal?: boolean;
}

function spanOf(
  values: readonly (number | undefined)[],
  axis: ChartAxis,
): Required<Pick<ChartAxis, "min" | "max">> & ChartAxis {
  const shown = values.filter((value) => fits(value, axis));
  if (axis.log) return { ...decadesOf(shown), ...axis };
  const low = shown.reduce((a, b) => Math.min(a, b), 0);
  const high = shown.reduce((a, b) => Math.max(a, b), 0);
  const step = 10 ** Math.floor(Math.log10(high - low || 1));
  return { min: Math.floor(low / step) * step, max: (Math.floor(high / step) + 1) * step, ...axis };
}

export function scatterChart(chart: ScatterChart): string {
  const points = chart.points.filter((point) => fits(point.x, chart.x));
  const xs = points.map((point) => point.x);
  const ys = points.flatMap((point) => [point.y, point.low, point.high]);
  const x = spanOf(chart.diagonal ? [...xs, ...ys] : xs, chart.x);
  const y = spanOf(chart.diagonal ? [...xs, ...ys] : ys, chart.y);
  const errorBars = points.flatMap(({ x: at, y: value, low = value, high = value }) =>
    low === high || !fits(high, y)
      ? []
      : [
          [at, fits(low, y) ? low : y.min],
          [at, high],
          [at, null],
        ],
  );
  const marks = points.map((point) => ({
    value: [point.x, fits(point.y, y) ? point.y : fits(point.high, y) ? point.high : y.min],
    ...(!fits(point.y, y) && { symbol: "triangle", symbolRotate: 180 }),
    itemStyle: { color: point.isMarked ? COLOR.accent : COLOR.main, opacity: 0.9 },
    label: { show: Boolean(point.label), position: "right", formatter: () => labelOf(point.label ?? "") },
  }));
  const ends = chart.diagonal ? [Math.max(x.min, y.min), Math.min(x.max, y.max)] : [];
  const line = { type: "line", silent: true, symbol: "none" };
  return draw(
    { width: 620, height: 520, ...chart },
    {
      xAxis: numberAxis(x),
      yAxis: numberAxis(y),
      series: [
        { ...line, lineStyle: { color: COLOR.quiet, width: 1, type: "dashed" }, data: ends.map((end) => [end, end]) },
        { ...line, lineStyle: { color: COLOR.pale, width: 1.5 }, data: errorBars },
        { type: "scatter", silent: true, progressive: 0, symbolSize: 8, z: 4, data: marks },
      ],
    },
  );
}
