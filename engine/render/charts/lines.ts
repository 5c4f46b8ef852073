/** Curves of one or more series. */
import { type ChartAxis, draw, type Frame, fits, labelOf, numberAxis } from "./draw.js";

interface LinePoint {
  x: number;
  /** Null leaves a gap, as does a value that a log axis cannot show. */
  y: number | null;
  /** Drawn as a ring: the value is only a bound. */
  isOpen?: boolean;
  /** Written above the point, which is drawn larger. */
  note?: string;
}

export interface LineChart extends Frame {
  x: ChartAxis;
  y: ChartAxis;
  series: readonly { name: string; points: readonly LinePoint[]; isDashed?: boolean }[];
}

const MOST_MARKED_POINTS = 40;

export function lineChart(chart: LineChart): string {
  const { x, y } = chart;
  const series = chart.series.map(({ name, points, isDashed }) => {
    const isMarked = !isDashed && points.length <= MOST_MARKED_POINTS;
    const data = points
      .filter((point) => fits(point.x, x))
      .map((point) => ({
        value: [point.x, fits(point.y, y) ? point.y : null],
        symbol: point.isOpen ? "emptyCircle" : isMarked || point.note ? "circle" : "none",
        symbolSize: point.note ? 11 : 6,
        label: {
          show: Boolean(point.note),
          fontWeight: "bold",
          offset: [22, 0],
          formatter: () => labelOf(point.note ?? ""),
        },
      }));
    const lineStyle = { width: 2, type: isDashed ? "dashed" : "solid" };
    return { type: "line", name: labelOf(name), silent: true, symbol: "circle", lineStyle, data };
  });
  const legend = series.length > 1 ? series.map(({ name }) => name) : [];
  return draw(chart, { xAxis: { ...numberAxis(x), scale: true }, yAxis: numberAxis(y), series }, legend);
}
