import { join } from "node:path";
import { expect, test } from "vitest";
import { barChart, paretoChart } from "../../engine/render/charts/bars.js";
import { lineChart } from "../../engine/render/charts/lines.js";
import { scatterChart } from "../../engine/render/charts/scatter.js";
import { html } from "../../engine/render/page/page.js";
import { describeInBrowser } from "../support/browser.js";
import { folderWith } from "../support/index.js";

const TEXT = `<a>&"$&{c}`;
const frame = { title: TEXT, showTitle: true };
const axis = { title: TEXT, log: true };
const points = [
  { x: 1, y: 0, high: 3 },
  { x: 10, y: 1e-25, label: TEXT, note: TEXT },
  { x: 100, y: 5, low: 0, high: 9 },
];
const CHARTS = {
  lines: () =>
    lineChart({
      ...frame,
      x: axis,
      y: axis,
      series: [
        { name: TEXT, points },
        { name: "b\u0000", points: [] },
      ],
    }),
  bars: () =>
    barChart({
      ...frame,
      axis,
      bars: [
        { label: TEXT, value: 3 },
        { label: "b", value: 0 },
        { label: "c", value: null },
      ],
    }),
  pareto: () => paretoChart({ ...frame, axis: { title: "rate" }, bars: [{ label: TEXT, value: 3, cumulative: 1 }] }),
  scatter: () => scatterChart({ ...frame, x: axis, y: axis, points, diagonal: true }),
};

test("the html template escapes all but its own markup", () => {
  expect(html`<p title="${'"'}">${["<i>", html`<b>${"&"}</b>`, undefined, false, 0]}</p>`.markup).toBe(
    '<p title="&#34;">&#60;i&#62;<b>&#38;</b>0</p>',
  );
});

describeInBrowser("a chart as a file of its own", (open) => {
  test.each(Object.keys(CHARTS))("%s is well-formed, and keeps text as text", async (name) => {
    const svg = CHARTS[name]();
    const { page, requests } = await open(join(folderWith({ "chart.svg": svg }), "chart.svg"));
    expect(await page.locator("parsererror, a").count()).toBe(0);
    expect((await page.locator("text").allTextContents()).filter((text) => text === TEXT).length).toBeGreaterThan(1);
    expect(svg).not.toMatch(/NaN|Infinity/);
    expect(requests).toEqual([]);
  });
});
