/** The trace as a table: the rate first, then each factor with its equation or table cell, then the inputs. */
import {
  formatNumber,
  formatValue,
  type Trace,
  type TracePart,
  type TraceStep,
  type TraceTable,
} from "../../core/index.js";
import { type Child, element, quiet } from "./dom.js";

const ORDER = ["rate", "factor", "input"];

const code = (text: string): HTMLElement => element("p", {}, element("code", {}, text));

function tableView({ file, source, interpolate, cells }: TraceTable): Child {
  const lines = cells.map(({ keys, description, column, value, weight, line, evidence, notes }) => [
    element(
      "p",
      {},
      `Row ${keys.join(", ")}${description === undefined ? "" : ` (${description})`}, column ${column}`,
      weight !== undefined && `: ${formatValue(value)}, weight ${formatNumber(weight, 4)}`,
    ),
    quiet([`${file}:${line}`, source, evidence].filter(Boolean).join(" · ")),
    notes.map((note) => quiet(note)),
  ]);
  return [interpolate !== undefined && quiet(`Interpolated (${interpolate})`), lines];
}

function partView({ ref, model, value, trace }: TracePart): Child {
  const summary = element("summary", {}, `${ref}: ${formatNumber(value)} by the model ${model}`);
  return element("details", {}, summary, trace && traceView(trace));
}

function stepView(step: TraceStep): HTMLElement {
  const { name, value, unit, origin, description, reason, conditions, formula, substituted, table, parts } = step;
  const equations = new Set([formula, substituted].filter((text) => text && text !== formatValue(value)));
  const citation = [step.source, step.evidence, step.note].filter(Boolean).join(" · ");
  const row = element(
    "tr",
    {},
    element("th", { scope: "row" }, name),
    element("td", { className: "value" }, formatValue(value, unit)),
    element(
      "td",
      {},
      element("p", {}, origin !== "computed" && element("span", { className: "badge" }, origin), description),
      reason && quiet(reason),
      conditions && quiet(`Where ${conditions.join(", and ")}`),
      [...equations].map((text) => code(`= ${text}`)),
      table && tableView(table),
      citation && quiet(citation),
      parts?.map(partView),
    ),
  );
  row.dataset.role = origin;
  return row;
}

export function traceView({ steps }: Trace): HTMLElement {
  const rows = steps.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind)).map(stepView);
  return element("table", { className: "trace" }, element("tbody", {}, rows));
}
