/** A trace for a person: each number with the equation or the table cell that it came from. */

import {
  formatNumber,
  formatValue,
  isWeak,
  quote,
  type Trace,
  type TraceCell,
  type TracePart,
  type TraceStep,
  type TraceTable,
} from "../core/index.js";
import { printable } from "../render/index.js";
import type { Profile } from "./profile/profile.js";
import { meanOver, type PhaseRates } from "./profile/rate.js";
import { formatPhases } from "./profile/text.js";
import type { PartResult } from "./types.js";

const indent = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);

function cellLines({ file }: TraceTable, cell: TraceCell): string[] {
  const weight =
    cell.weight === undefined ? "" : ` = ${formatValue(cell.value)}, weight ${formatNumber(cell.weight, 4)}`;
  const description = cell.description === undefined ? "" : ` (${cell.description})`;
  return [
    `${file}:${cell.line}, row "${cell.keys.join(", ")}"${description}, column ${cell.column}${weight}`,
    ...cell.notes.map((note) => `note: ${note}`),
  ];
}

function tableLines(table: TraceTable): string[] {
  const by = Object.entries(table.by).map(([name, value]) => `${name} = ${formatValue(value)}`);
  const evidence = [...new Set(table.cells.flatMap((cell) => cell.evidence ?? []))].join(", ");
  const source = [table.source && `source: ${table.source}`, evidence && `evidence: ${evidence}`]
    .filter(Boolean)
    .join("; ");
  const needsNote =
    table.cells.some((cell) => isWeak(cell.evidence)) && table.cells.every(({ notes }) => notes.length === 0);
  return [
    `${table.interpolate === undefined ? "read" : `interpolated (${table.interpolate})`} by ${by.join(", ")}`,
    ...table.cells.flatMap((cell) => cellLines(table, cell)),
    source,
    needsNote && table.note !== undefined ? `note: ${table.note}` : "",
  ];
}

function partLines({ ref, model, quantity, value, skipped, trace }: TracePart): string[] {
  if (trace === undefined) return [`${ref}: ${quantity} x ${model}, not counted: ${skipped}`];
  return [`${ref}: ${quantity} x ${formatNumber(value)}`, ...indent(traceLines(trace))];
}

function stepLines(step: TraceStep): string[] {
  const { name, value, unit, origin, description, reason, conditions, formula, substituted, table, parts } = step;
  const lead = `${name} = ${formatValue(value, step.kind === "rate" ? "per 10^6 h" : unit)}`;
  const details = [
    reason && `why: ${reason}`,
    conditions && `where ${conditions.join(", and ")}`,
    formula !== formatValue(value) && formula && `= ${formula}`,
    substituted !== formula && substituted !== formatValue(value) && `= ${substituted}`,
    ...(table === undefined ? [] : tableLines(table)),
    step.source && `source: ${step.source}`,
    step.evidence && `evidence: ${step.evidence}`,
    step.note && `note: ${step.note}`,
    ...(parts ?? []).flatMap(partLines),
  ].filter((line): line is string => Boolean(line));
  return [
    `${lead}${origin === "computed" ? "" : `  [${origin}]`}${description === undefined ? "" : `  ${description}`}`,
    ...indent(details),
  ];
}

function traceLines({ model, title, source, evidence, steps, unused }: Trace): string[] {
  const section = (heading: string, kinds: string[]): string[] => {
    const lines = steps.filter(({ kind }) => kinds.includes(kind)).flatMap(stepLines);
    return lines.length === 0 ? [] : [heading, ...lines.map((line) => `  ${line}`)];
  };
  return [
    `${model}: ${title}`,
    ...(source === undefined ? [] : [`source: ${source}${evidence === undefined ? "" : `; evidence: ${evidence}`}`]),
    ...section("Inputs", ["input"]),
    ...(unused.length === 0 ? [] : [`  stated, but of no effect here: ${unused.join(", ")}`]),
    ...section("Factors", ["factor"]),
    ...section("Rate", ["rate"]),
  ];
}

/** A row for each phase, and which of them the trace is of. */
export function phaseLines(profile: Profile | undefined, { phaseRates, mainPhase }: Partial<PhaseRates>): string[] {
  if (profile === undefined || phaseRates === undefined) return [];
  const main = profile.phases[mainPhase ?? -1];
  return [
    ...formatPhases(profile, phaseRates).split("\n"),
    `Mean by hours = ${formatNumber(meanOver(profile, phaseRates))} per 10^6 calendar h`,
    ...(main === undefined ? [] : [`The trace is of the phase ${quote(main.name)}, which adds most to that.`]),
  ];
}

export function formatTrace(trace: Trace, phases: readonly string[] = []): string {
  return [...phases, ...traceLines(trace)].map(printable).join("\n");
}

/** One line of a list: what became of it, and its trace. */
export function formatExplainedPart(part: PartResult, profile?: Profile): string {
  const { line, refs, description, rule, source, status, reason, trace, quantity, unitRate = 0, rate = 0 } = part;
  const title = [`Line ${line}`, refs.join(" "), description].filter(Boolean).join(": ");
  const lines = [title, ...(rule === undefined ? [] : [`classified by: ${rule}`])];
  if (status !== "rated") lines.push(`${status}: ${reason}`);
  else {
    lines.push(...phaseLines(profile, part));
    lines.push(...(trace === undefined ? ["A vendor's figure, used as it is."] : traceLines(trace)));
    if (source !== undefined) lines.push(`source: ${source}`);
    if (trace === undefined && part.unused) lines.push(`stated, but of no effect here: ${part.unused.join(", ")}`);
    lines.push(
      `Line rate = ${quantity} x ${formatNumber(unitRate)} = ${formatNumber(rate)} per 10^6 ${profile ? "calendar " : ""}h`,
    );
  }
  return lines.map(printable).join("\n");
}
