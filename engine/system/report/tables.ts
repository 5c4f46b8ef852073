/** A system's result as the cells of tables, which read the same in a terminal and on a page. */

import { formatNumber, HOURS_A_YEAR, listSome } from "../../core/index.js";
import { figure, percent, probability, years } from "../../render/index.js";
import type { BlockResult, PhaseResult, SystemResult, TargetResult } from "../result.js";

export interface ReportTable {
  title: string;
  header: string[];
  rows: string[][];
  /** One letter for each column: "r" for right. */
  align: string;
  caption?: string;
}

const DEEPEST_INDENT = 12;
const NONE = "-";

const shown = (value: number | null | undefined, format: (value: number) => string = figure): string =>
  value === null || value === undefined ? NONE : format(value);

/** Leaves out the texts that are absent. */
export function joined(separator: string, ...texts: (string | false | undefined)[]): string {
  return texts.filter(Boolean).join(separator);
}

/** Small figures are easier to compare with an exponent. */
export const small = (value: number): string =>
  value > 0 && value < 1e-3 ? Number(value.toPrecision(4)).toExponential() : figure(value);

export const large = (value: number): string => (value >= 1e10 ? value.toExponential(3) : figure(value));

/** Never a bare 1 for what can fail. */
export function nearOne(value: number, rest: number): string {
  return rest > 0 && rest < 1e-10 ? `1 - ${small(rest)}` : probability(value);
}

/** How a group is arranged and maintained. */
export function describeArrangement({
  kind,
  need,
  units,
  mttr,
  crews,
  testInterval,
  switchFailure,
}: BlockResult): string {
  return joined(
    ", ",
    kind !== "parallel" && kind,
    (kind === "parallel" || kind === "standby") && `${need} of ${units}`,
    mttr !== undefined && `repair ${figure(mttr)} h`,
    crews !== undefined && `crews ${crews}`,
    testInterval !== undefined && `test ${figure(testInterval)} h`,
    switchFailure !== undefined && `switch fails ${small(switchFailure)}`,
  );
}

function describeConditions({ environment, temperature, duty }: BlockResult | PhaseResult): string {
  const degrees = temperature !== undefined && `${figure(temperature)} degC`;
  return joined(", ", environment, degrees, duty !== undefined && `duty ${percent(duty)}`);
}

function describeBlock(block: BlockResult): string {
  const { source, name, interference, mode, phases, complete } = block;
  return joined(
    ", ",
    describeArrangement(block),
    source !== name && source,
    interference?.z != null && `Z ${formatNumber(interference.z, 5)}`,
    describeConditions(block),
    mode,
    phases && `in ${phases.join(" + ")}`,
    !complete && "INCOMPLETE",
  );
}

/** `bound` goes before the value, and `note` after it. */
export function headlineOf(result: SystemResult): { label: string; value: string; bound?: string; note?: string }[] {
  const { complete, hours, reliability, unreliability, mttf, operatingMttf, equivalentRate, availability } = result;
  const least = complete ? undefined : "at least";
  const most = complete ? undefined : "at most";
  const inYears = (time: number): string => `(${years(time)})`;
  const calendar = result.notes.some(({ code }) => code === "duty") ? " by the calendar" : "";
  return [
    { label: "Mission", value: `${figure(hours)} h`, note: hours >= HOURS_A_YEAR ? inYears(hours) : undefined },
    { label: "Reliability", value: nearOne(reliability, unreliability), bound: most },
    { label: "Unreliability", value: small(unreliability), bound: least },
    { label: "Equivalent rate", value: shown(equivalentRate, small), bound: least, note: "per 10^6 h" },
    mttf === null
      ? { label: "MTTF", value: "none", note: "(see the notes)" }
      : { label: "MTTF", value: `${large(mttf)} h`, bound: most, note: inYears(mttf) + calendar },
    ...(operatingMttf === undefined
      ? []
      : [{ label: "Operating MTTF", value: `${large(operatingMttf)} h`, bound: most, note: "of running time" }]),
    ...(availability === null
      ? []
      : [{ label: "Availability", value: nearOne(availability, result.unavailability ?? 0), bound: most }]),
  ];
}

export const INCOMPLETE = "Some parts have no rate and are left out, so the system is worse than these figures say.";

function blocksTable({ blocks }: SystemResult): ReportTable {
  const repairs = blocks.some(({ availability }) => availability !== null);
  const row = (block: BlockResult): string[] => [
    `${"\u00a0\u00a0".repeat(Math.min(block.depth, DEEPEST_INDENT))}${block.name}`,
    String(block.quantity),
    nearOne(block.reliability, block.unreliability),
    small(block.unreliability),
    shown(block.equivalentRate, small),
    shown(block.mttf, large),
    shown(block.importance, (share) => (share > 0 && share < 0.001 ? "<0.1%" : percent(share))),
    ...(repairs ? [shown(block.unavailability, small)] : []),
    describeBlock(block),
  ];
  const figures = ["qty", "reliability", "unreliability", "rate", "MTTF, h", "importance"];
  if (repairs) figures.push("unavailability");
  return {
    title: "Blocks",
    header: ["block", ...figures, "what it is"],
    rows: blocks.map(row),
    align: `l${"r".repeat(figures.length)}l`,
    caption:
      "Figures are for one unit; rates are per 10^6 h. Importance is the share of the system's unreliability that would go if that unit could not fail.",
  };
}

function phasesTable({ phases, meanRate }: SystemResult): ReportTable {
  return {
    title: "Phases",
    header: ["phase", "hours", "rate", "unreliability by its end", "of the phase alone", "conditions"],
    rows: phases.map((phase) => [
      phase.name,
      figure(phase.hours),
      shown(phase.rate, small),
      small(phase.unreliability),
      shown(phase.unreliabilityAlone, small),
      describeConditions(phase),
    ]),
    align: "lrrrrl",
    caption: `The time-weighted mean of these rates is ${shown(meanRate, small)} per 10^6 h.`,
  };
}

const LIMITS: Record<TargetResult["figure"], [words: string, format: (value: number) => string]> = {
  rate: ["rate at most", small],
  mtbf: ["MTTF at least", large],
  reliability: ["reliability at least", probability],
  unreliability: ["unreliability at most", small],
  availability: ["availability at least", probability],
};

function targetsTable({ targets, blocks }: SystemResult): ReportTable {
  const row = ({ block, name, figure: kind, limit, value, met }: TargetResult): string[] => {
    const [words, format] = LIMITS[kind];
    const isKnown = value !== null && blocks.find(({ id }) => id === block)?.complete;
    const unmet = isKnown ? "MISSED" : "NOT SHOWN";
    return [name, `${words} ${format(limit)}`, shown(value, format), met ? "met" : unmet];
  };
  return { title: "Targets", header: ["block", "target", "result", "verdict"], rows: targets.map(row), align: "llrl" };
}

function assumptionsTable({ assumptions }: SystemResult): ReportTable {
  const valueText = (value: unknown): string => (typeof value === "number" ? figure(value) : String(value));
  return {
    title: "Assumed inputs",
    header: ["in", "lines", "input", "taken as", "why"],
    rows: assumptions.map(({ source, lines, model, input, values, unit = "", reason }) => [
      source,
      listSome(lines.map(String), 5),
      model === undefined ? input : `${model}.${input}`,
      `${listSome(values.map(valueText), 4)} ${unit}`,
      reason,
    ]),
    align: "",
  };
}

export function tablesOf(result: SystemResult): ReportTable[] {
  const tables = [targetsTable(result), blocksTable(result), phasesTable(result), assumptionsTable(result)];
  return tables.filter(({ rows }) => rows.length > 0);
}
