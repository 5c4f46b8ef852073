/** MTBF against temperature and by environment, with what each chart does and does not cover. */
import type { ConditionPoint, ConditionStudy, Curve } from "../../../analysis/design-review/conditions.js";
import { type DesignReview, MOST_KINDS_FOR_CURVES } from "../../../analysis/design-review/design-review.js";
import { listSome } from "../../../core/suggest.js";
import { type Bar, barChart } from "../../charts/bars.js";
import { lineChart } from "../../charts/lines.js";
import { clip } from "../../lookups-text.js";
import { count, figure, percent } from "../../words.js";
import { type Content, chart, columns, html, note, section } from "../page.js";
import { HALF_WIDTH } from "./summary.js";

const HEIGHT = 330;

const valuesOf = (points: readonly ConditionPoint[]): string => listSome(points.map(({ value }) => String(value)));

function caveats({ points, fixed }: Curve, unit: string, cause: string): string {
  const refused = points.filter(({ refusal }) => refusal !== undefined);
  const warned = points.filter(({ isWarned }) => isWarned);
  return [
    fixed.lineCount > 0 &&
      `The same throughout: ${count(fixed.lineCount, "line")}, with ${percent(fixed.share)} of the total (${cause}).`,
    refused.length > 0 && `Lines drop out at ${valuesOf(refused)}${unit}. ${clip(refused[0]?.refusal ?? "", 240)}`,
    warned.length > 0 && `The models give further warnings at ${valuesOf(warned)}${unit}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** The curves that show anything, each with words on the lines that state the condition themselves. */
function curvesOf({ kept, replaced }: ConditionStudy, what: string): { curve: Curve; lead: string }[] {
  const own = `own ${what} of ${count(replaced?.lineCount ?? 0, "line")}`;
  return [
    { curve: kept, lead: replaced === undefined ? "" : `With the ${own} kept. ` },
    ...(replaced === undefined ? [] : [{ curve: replaced, lead: `With the ${own} replaced. ` }]),
  ].filter(({ curve }) => curve.moves && curve.points.some(({ mtbf }) => mtbf !== null));
}

function temperatureCharts(study: ConditionStudy): Content[] {
  return curvesOf(study, "ambient").map(({ curve, lead }) => {
    // Where a line drops out the MTBF would seem to rise, so there is no point.
    const points = curve.points.map(({ value, mtbf, refusal, unratedLines, isCurrent }) => ({
      x: Number(value),
      y: refusal === undefined ? mtbf : null,
      isOpen: unratedLines > 0,
      note: isCurrent && curve === study.kept && mtbf !== null ? `${figure(mtbf)} h` : undefined,
    }));
    const svg = lineChart({
      ...{ title: "MTBF against ambient temperature", width: HALF_WIDTH, height: HEIGHT },
      x: { title: "Ambient temperature (\u00b0C)" },
      y: { title: "MTBF (h)" },
      series: [{ name: "MTBF", points }],
    });
    const rings =
      points.some(({ y, isOpen }) => isOpen && y !== null) && "A ring is an upper bound: lines are unrated. ";
    return chart(svg, [lead, rings, caveats(curve, " \u00b0C", "a temperature of their own, or no need of one")]);
  });
}

function environmentCharts(study: ConditionStudy, { environments }: DesignReview): Content[] {
  return curvesOf(study, "environment").map(({ curve, lead }) => {
    const bars = curve.points.map(({ value, mtbf, unratedLines, isCurrent }): Bar => {
      const name = environments.find(({ code }) => code === value)?.name ?? "";
      const hours = mtbf === null ? "no MTBF" : `${unratedLines > 0 ? "at most " : ""}${figure(mtbf)}`;
      const tone = isCurrent && curve === study.kept ? "accent" : unratedLines > 0 ? "pale" : undefined;
      return { label: `${clip(name, 25 - String(value).length)} (${value})`, value: mtbf, note: hours, tone };
    });
    const frame = { title: "MTBF by environment", width: HALF_WIDTH, height: Math.max(HEIGHT, 15 * bars.length) };
    const svg = barChart({ ...frame, axis: { title: "MTBF (h), log scale", log: true }, bars });
    return chart(svg, [lead, caveats(curve, "", "an environment of their own, or no need of one")]);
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
