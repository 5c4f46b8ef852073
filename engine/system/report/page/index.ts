/** A system's result as one page, for a design review. */

import { lineChart } from "../../../render/charts/index.js";
import { count } from "../../../render/index.js";
import {
  banner,
  type Content,
  chart,
  columns,
  facts,
  headline,
  html,
  note,
  page,
  section,
  table,
} from "../../../render/page/index.js";
import type { SystemResult } from "../../result.js";
import { headlineOf, INCOMPLETE, type ReportTable, tablesOf } from "../tables.js";
import { blockDiagram } from "./drawing.js";

const CHART = { width: 520, height: 300 };
const MOST_PROBLEMS = 200;
const STYLES = "#blocks td:first-child { white-space: nowrap; }";

function targetsBanner({ targets }: SystemResult): Content {
  const missed = targets.filter(({ met }) => !met).length;
  const all = count(targets.length, "target");
  if (missed > 0) return banner("bad", "Not met:", `${missed} of ${all}.`);
  return targets.length > 0 && banner("good", "Met:", `${targets.length} of ${all}.`);
}

function curves({ curve, hours, unreliability }: SystemResult): Content {
  const x = { title: "Hours", min: 0, max: hours };
  const series = (name: "reliability" | "unreliability") => [
    { name, points: curve.map((point) => ({ x: point.hours, y: point[name] })) },
  ];
  const lowest = Math.max(0, 1 - 10 ** Math.max(-6, Math.ceil(Math.log10(unreliability))));
  const y = { title: "Reliability", min: lowest, max: 1 };
  const reliability = { title: "R(t)", x, y, series: series("reliability") };
  const rest = { title: "1 - R(t)", x, y: { title: "Unreliability", log: true }, series: series("unreliability") };
  return columns(
    chart(lineChart({ ...CHART, ...reliability }), "R(t): the chance that the system has not yet failed."),
    unreliability > 0 && chart(lineChart({ ...CHART, ...rest }), "1 - R(t), on a logarithmic scale."),
  );
}

function tableSection({ title, header, rows, align, caption }: ReportTable): Content {
  const heads = header.map((name, index) => ({
    title: name.charAt(0).toUpperCase() + name.slice(1),
    isNumber: align[index] === "r",
  }));
  const body = rows.map((cells) => ({ cells }));
  return section(title, table(heads, body), caption && note(caption));
}

function problemsSection({ problems }: SystemResult): Content {
  const rows = problems.slice(0, MOST_PROBLEMS).map(({ severity, file, line, message }) => ({
    cells: [severity, [file, line].filter(Boolean).join(":"), message],
    tone: severity === "error" ? ("bad" as const) : undefined,
  }));
  const heads = ["Severity", "Place", "Cause"].map((title) => ({ title }));
  const more = problems.length > rows.length && note(`${problems.length - rows.length} more are in the JSON result.`);
  return rows.length > 0 && section("Problems", table(heads, rows), more);
}

export function systemHtml(result: SystemResult): string {
  const { name, description, blocks, notes, handbooks, inputs, hours } = result;
  const legend =
    "Rates are per 10^6 h over the mission. The orange bar is a block's importance, and a dashed wire leads to a cold spare.";
  const data = [
    ...handbooks.map(({ id, revision, digest }) => [`${id}, ${revision}`, digest] as const),
    ...inputs.map(({ file, sha256 }) => [file, sha256] as const),
  ];
  const body = [
    !result.complete && banner("bad", "Incomplete.", INCOMPLETE),
    targetsBanner(result),
    headline(headlineOf(result)),
    section("Block diagram", chart(blockDiagram(blocks), legend)),
    hours > 0 && section("Reliability over time", curves(result)),
    tablesOf(result).map(tableSection),
    notes.length > 0 &&
      section("Assumptions and notes", html`<ul>${notes.map(({ message }) => html`<li>${message}</li>`)}</ul>`),
    problemsSection(result),
    section(
      "Data",
      facts(data.map(([what, hash]) => [what, html`<code>${hash}</code>`])),
      note("SHA-256 of each handbook's data and of each input file."),
    ),
  ];
  return page({ kind: "System reliability", title: name, subtitle: description, body, styles: STYLES });
}
