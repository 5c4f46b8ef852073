/** What all charts share: the look, the axes, and ECharts' rendering to an SVG string, which needs no browser. */
import { BarChart, LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent, TitleComponent } from "echarts/components";
import { type EChartsCoreOption, init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { formatNumber } from "../../core/index.js";
import { printable } from "../columns.js";
import { escapeMarkup } from "../page/markup.js";
import { figure } from "../words.js";

use([BarChart, LineChart, ScatterChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);

export interface Frame {
  /** Names the chart for a screen reader. */
  title: string;
  /** Also draw the title, for a chart that is a file of its own. */
  showTitle?: boolean;
  width?: number;
  height?: number;
}

export interface ChartAxis {
  title: string;
  log?: boolean;
  min?: number;
  max?: number;
}

/** The series colours stay apart for colour-blind readers. */
const SERIES_COLORS = ["#1f5a96", "#d9730d", "#1b8a6b", "#a8478f", "#56a8dc", "#8a6d1f", "#b3261e", "#444b54"];
export const COLOR = { main: "#1f5a96", accent: "#d9730d", pale: "#a9c1da", ink: "#1d2530", quiet: "#5b6675" };

export const WIDTH = 760;

const RULE = "#dfe4ea";
const LONGEST_LABEL = 40;
const TITLE_HEIGHT = 30;
const LEGEND_ROW_HEIGHT = 24;
const LEGEND_ITEM_WIDTH = 200;

export function labelOf(text: string, longest = LONGEST_LABEL): string {
  const letters = [...printable(text).replace(/[\p{Cs}\ufffe\uffff]/gu, "")];
  return letters.length > longest ? `${letters.slice(0, longest - 1).join("")}\u2026` : letters.join("");
}

function tick(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e9)) return Number(value.toPrecision(4)).toExponential().replace("+", "");
  return size >= 1e4 ? figure(value) : formatNumber(value, 10);
}

/** Whether the axis has a place for the value. */
export function fits(value: number | null | undefined, { log }: ChartAxis): value is number {
  return typeof value === "number" && Number.isFinite(value) && (!log || value > 0);
}

/** The whole decades that hold the values. */
export function decadesOf(values: readonly number[]): { min: number; max: number } {
  const powers = values.map(Math.log10);
  const low = Math.floor(powers.reduce((a, b) => Math.min(a, b), powers[0] ?? 0));
  const high = Math.ceil(powers.reduce((a, b) => Math.max(a, b), low));
  return { min: Number(`1e${low}`), max: Number(`1e${Math.max(high, low + 1)}`) };
}

export function numberAxis({ title, log, min, max }: ChartAxis): Record<string, unknown> {
  return {
    type: log ? "log" : "value",
    name: labelOf(title, 80),
    nameLocation: "middle",
    nameGap: 28,
    nameTextStyle: { color: COLOR.quiet },
    min,
    max,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: COLOR.quiet, formatter: tick, hideOverlap: true },
    splitLine: { lineStyle: { color: RULE } },
  };
}

export function categoryAxis(labels: readonly string[], rotate = 0): Record<string, unknown> {
  return {
    type: "category",
    data: labels.map((label) => labelOf(label)),
    axisLine: { lineStyle: { color: COLOR.quiet } },
    axisTick: { show: false },
    axisLabel: { color: COLOR.ink, interval: 0, rotate },
  };
}

/** `legend` names the series that get an entry in it. */
export function draw(frame: Frame, option: EChartsCoreOption, legend: readonly string[] = []): string {
  const { title, showTitle, width = WIDTH, height = 340 } = frame;
  const legendTop = showTitle ? TITLE_HEIGHT : 0;
  const top = legendTop + LEGEND_ROW_HEIGHT * Math.ceil((legend.length * LEGEND_ITEM_WIDTH) / width);
  const chart = init(null, null, { renderer: "svg", ssr: true, width, height: height + top });
  try {
    chart.setOption({
      animation: false,
      backgroundColor: "#ffffff",
      color: SERIES_COLORS,
      textStyle: { fontFamily: "Helvetica, Arial, sans-serif", fontSize: 12 },
      title: { show: showTitle === true, text: labelOf(title, 90), top: 4, textStyle: { fontSize: 14 } },
      legend: { show: legend.length > 0, data: [...legend], top: legendTop + 2, textStyle: { color: COLOR.ink } },
      ...option,
      grid: { left: 8, right: 24, bottom: 8, top: top + 14, outerBoundsMode: "same", ...(option.grid as object) },
    });
    const name = escapeMarkup(labelOf(title, 200));
    return chart.renderToSVGString().replace("<svg ", () => `<svg role="img" aria-label="${name}" `);
  } finally {
    chart.dispose();
  }
}
