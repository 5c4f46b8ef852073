/** MTBF against temperature and by environment, with what each chart does and does not cover. */

import { listSome } from "../../../core/index.js";
import { type Bar, barChart, lineChart } from "../../../render/charts/index.js";
import { clip, count, figure, percent } from "../../../render/index.js";
import { type Content, chart, columns, html, note, section } from "../../../render/page/index.js";
import type { ConditionPoint, ConditionStudy, Curve } from "../conditions.js";
import { type DesignReview, MOST_KINDS_FOR_CURVES } from "../review.js";
import { HALF_WIDTH } from "./summary.js";

const HEIGHT = 330;

const valuesOf = (points: readonly ConditionPoint[]): string => listSome(points.map(({ value }) => String(value)));

function caveats({ points, fixed }: Curve, unit: string, what: string): string {
  const refused = points.filter(({ refusal }) => refusal !== undefined);
  const warned = points.filter(({ isWarned }) => isWarned);
  return [
    fixed.lineCount > 0 &&
      `Unchanged: ${count(fixed.lineCount, "line")} (${percent(fixed.share)} of the total) with their own ${what}, or no need of one.`,
    refused.length > 0 &&
      `Some lines cannot be rated at ${valuesOf(refused)}${unit}. ${clip(refused[0]?.refusal ?? "", 240)}`,
    warned.length > 0 && `The models give further warnings at ${valuesOf(warned)}${unit}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** The curves that show anything. They need names only where lines state the condition themselves. */
function curvesOf({ kept, replaced, isPhased }: ConditionStudy): { curve: Curve; name: string; lead: string }[] {
  const whose = isPhased ? "The phases' and lines' own values" : "Lines' own values";
  const names = [`${whose} kept`, `${whose} replaced`];
  return (replaced === undefined ? [kept] : [kept, replaced])
    .map((curve, index) => ({ curve, name: names[index] ?? "", lead: replaced ? `${names[index]}. ` : "" }))
    .filter(({ curve }) => curve.moves && curve.points.some(({ mtbf }) => mtbf !== null));
}

function temperatureCharts(study: ConditionStudy): Content[] {
  const curves = curvesOf(study);
  if (curves.length === 0) return [];
  const series = curves.map(({ curve, name }) => ({
    name,
    points: curve.points.map(({ value, mtbf, refusal, unratedLines, isCurrent }) => ({
      x: Number(value),
      // Where a line drops out the MTBF would seem to rise, so there is no point.
      y: refusal === undefined ? mtbf : null,
      isOpen: unratedLines > 0,
      note:
        isCurrent && curve === study.kept && mtbf !== null
          ? `${unratedLines > 0 ? "at most " : ""}${figure(mtbf)} h`
          : undefined,
    })),
  }));
  const svg = lineChart({
    title: "MTBF against ambient temperature",
    width: HALF_WIDTH,
    height: HEIGHT,
    x: { title: "Ambient temperature (\u00b0C)" },
    y: { title: "MTBF (h)" },
    series,
  });
  const hasRings = series.some(({ points }) => points.some(({ y, isOpen }) => isOpen && y !== null));
  const captions = curves.map(
    ({ curve, lead }) => html`<div><b>${lead}</b>${caveats(curve, " \u00b0C", "temperature")}</div>`,
  );
  return [chart(svg, [hasRings && "A ring is an upper bound, since lines are unrated.", captions])];
}

function environmentCharts(study: ConditionStudy, { environments }: DesignReview): Content[] {
  return curvesOf(study).map(({ curve, lead }) => {
    const bars = curve.points.map(({ value, mtbf, unratedLines, isCurrent }): Bar => {
      const name = environments.find(({ code }) => code === value)?.name ?? "";
      const hours = mtbf === null ? "no MTBF" : `${unratedLines > 0 ? "at most " : ""}${figure(mtbf)}`;
      const tone = isCurrent && curve === study.kept ? "accent" : unratedLines > 0 ? "pale" : undefined;
      return { label: name === "" ? String(value) : `${clip(name, 32)} (${value})`, value: mtbf, note: hours, tone };
    });
    const frame = { title: "MTBF by environment", width: HALF_WIDTH, height: Math.max(HEIGHT, 15 * bars.length) };
    const svg = barChart({ ...frame, axis: { title: "MTBF (h), log scale", log: true }, bars });
    return chart(svg, html`<b>${lead}</b>${caveats(curve, "", "environment")}`);
  });
}

export function conditionsSection(review: DesignReview): Content {
  const { conditions } = review;
  const title = "Temperature and environment";
  if (conditions === undefined) {
    return section(title, note(`Not drawn: the list has over ${figure(MOST_KINDS_FOR_CURVES)} different parts.`));
  }
  const block = (heading: string, charts: Content[], what: string): Content =>
    html`<h3>${heading}</h3>${charts.length > 0 ? charts : note(`No rated line depends on the list's ${what}.`)}`;
  return section(
    title,
    columns(
      block("MTBF against temperature", temperatureCharts(conditions.temperature), "ambient temperature"),
      block("MTBF by environment", environmentCharts(conditions.environment, review), "environment"),
    ),
  );
}
