/** Draws points: a line for a number, and bars for choices. */
import uPlot from "uplot";
import { formatNumber } from "../../core/index.js";
import { figure } from "../../render/index.js";
import type { PlotPoint } from "./curve.js";
import { element } from "./dom.js";

const MAIN = "#1f5a96";
const WARNED = "#d9730d";
const INK = "#1d2530";
const RULE = "#e8ecf1";
const FONT = "12px system-ui, sans-serif";
const HEIGHT = 250;

interface LinePlot {
  xLabel: string;
  yLabel: string;
  points: readonly PlotPoint<number>[];
  /** The part in the form. */
  here: PlotPoint<number> | undefined;
  isLogarithmic: boolean;
  width: number;
}

function axisOf(label: string): uPlot.Axis {
  return {
    label,
    font: FONT,
    labelFont: `600 ${FONT}`,
    labelSize: 20,
    stroke: INK,
    grid: { stroke: RULE, width: 1 },
    ticks: { stroke: RULE, width: 1, size: 4 },
    values: (_, ticks) => ticks.map((tick) => (tick === null ? "" : formatNumber(tick, 6))),
  };
}

export function drawLine(target: HTMLElement, { xLabel, yLabel, points, here, isLogarithmic, width }: LinePlot): uPlot {
  const value = (_: uPlot, number: number | null): string => (number === null ? "–" : figure(number));
  const drawable = (y: number | undefined): number | null => (y === undefined || (isLogarithmic && y <= 0) ? null : y);
  const hasWarnings = points.some(({ warning }) => warning !== undefined);
  const series: uPlot.Series[] = [
    { label: xLabel, value },
    { label: yLabel, value, stroke: MAIN, width: 2 },
    { label: "with a warning", value, stroke: WARNED, width: 4, dash: [6, 6], points: { show: false } },
  ];
  const data: uPlot.AlignedData = [
    points.map(({ x }) => x),
    points.map(({ y }) => drawable(y)),
    points.map(({ y, warning }) => (warning === undefined ? null : drawable(y))),
  ];
  const markHere = (plot: uPlot): void => {
    const { ctx, bbox } = plot;
    if (here?.y === undefined) return;
    const x = plot.valToPos(here.x, "x", true);
    const y = plot.valToPos(here.y, "y", true);
    if (x < bbox.left - 1 || x > bbox.left + bbox.width + 1) return;
    ctx.save();
    ctx.beginPath();
    ctx.arc(x, y, 5 * devicePixelRatio, 0, 2 * Math.PI);
    ctx.fillStyle = INK;
    ctx.fill();
    ctx.restore();
  };
  const fromZero: uPlot.Range.Function = (_, low, high) => [Math.min(0, low), high > 0 ? high * 1.08 : 1];
  const options: uPlot.Options = {
    width,
    pxAlign: false,
    height: HEIGHT,
    scales: { x: { time: false }, y: isLogarithmic ? { distr: 3 } : { range: fromZero } },
    axes: [
      { ...axisOf(xLabel), size: 26, space: 70 },
      { ...axisOf(yLabel), size: 62 },
    ],
    series: hasWarnings ? series : series.slice(0, 2),
    cursor: { drag: { x: false }, y: false },
    hooks: { draw: [markHere] },
  };
  return new uPlot(options, data, target);
}

export function barsView(label: string, points: readonly PlotPoint[], current: string | undefined): HTMLElement {
  const largest = points.reduce((most, { y = 0 }) => Math.max(most, y), 0) || 1;
  const rows = points.map(({ x, y, refusal, warning }) => {
    const bar = element("div", { className: warning === undefined ? "bar" : "bar warned" });
    bar.style.width = `${(100 * Math.max(0, y ?? 0)) / largest}%`;
    return element(
      "tr",
      { className: String(x).toLowerCase() === current?.toLowerCase() ? "here" : "", title: refusal ?? warning ?? "" },
      element("th", { scope: "row" }, String(x)),
      element("td", { className: "value" }, y === undefined ? "no rate" : figure(y)),
      element("td", {}, y !== undefined && bar),
    );
  });
  const table = element("table", {}, element("caption", {}, label), element("tbody", {}, rows));
  return element("div", { className: "bars", tabIndex: 0 }, table);
}
