/** The differences between two handbooks, for a terminal. */

import { formatNumber, groupBy, listSome, RATE_HOURS, type Value } from "../../core/index.js";
import { count, figure, formatColumns, hoursAndYears, nameHandbook, printable } from "../../render/index.js";
import type { Cause, Change, FamilyChange, HandbookDiff, LineChange, Movement, PartsDiff } from "./types.js";

const MOST_ROWS = 20;
const MOST_LINES = 200;
const WIDEST_INLINE = 48;

function formatPercent(percent: number | undefined): string {
  return percent === undefined ? "" : `${percent > 0 ? "+" : ""}${formatNumber(percent, 3)}%`;
}

/** With as many digits as it takes to tell the two apart. */
export function formatMovement({ before, after, percent }: Movement, fewestDigits = 4): string {
  const digits = Math.min(15, Math.max(fewestDigits, 4 - Math.floor(Math.log10(Math.abs(percent || 100)))));
  const show = (value: Value | undefined): string =>
    typeof value === "number" ? formatNumber(value, digits) : String(value ?? "none") || "empty";
  return `${show(before)} -> ${show(after)}${percent === undefined ? "" : ` (${formatPercent(percent)})`}`;
}

export function formatCause(cause: Cause): string {
  return `${cause.name} ${formatMovement(cause)}`;
}

function formatChange(change: Change): string[] {
  const { kind, action, item, column, before, after } = change;
  const lead = `  ${[kind, kind === "key" ? "" : [item, column].filter(Boolean).join(": ")].join(" ").trim()}`;
  if (action !== "changed") {
    const value = after ?? before ?? "";
    return [`${lead} ${action}${value === "" ? "" : `: ${value}`}`];
  }
  if (before === undefined) return [`${lead} changed`];
  const inline = formatMovement(change, 12);
  return inline.length <= WIDEST_INLINE ? [`${lead}  ${inline}`] : [lead, `    - ${before}`, `    + ${after}`];
}

function byFile(changes: readonly Change[]): [string, Change[]][] {
  return [...groupBy(changes, ({ file }) => file)];
}

function formatFile([file, changes]: [string, Change[]], showsAll: boolean): string {
  const shown = showsAll ? changes : changes.slice(0, MOST_ROWS);
  const models = [...new Set(changes.flatMap((change) => change.models))].sort();
  return [
    file,
    ...shown.flatMap(formatChange),
    ...(shown.length < changes.length ? [`  ${changes.length - shown.length} more; --all lists them.`] : []),
    ...(models.length > 0 ? [`  Reaches: ${listSome(models, showsAll ? models.length : undefined)}`] : []),
  ]
    .map(printable)
    .join("\n");
}

function formatData({ related, changes, remarks, models, parts }: HandbookDiff, showsAll: boolean): string[] {
  const files = byFile(changes);
  const tally = `${count(changes.length, "change")} in ${count(files.length, "file")}, reaching ${count(models.length, "model")}.`;
  if (!related && parts !== undefined && !showsAll) return [`The handbooks are unrelated: ${tally} --all lists them.`];
  const sections = files.map((file) => formatFile(file, showsAll));
  sections.push(changes.length === 0 ? "No cell, equation or limit differs." : tally);
  if (remarks.length === 0) return sections;
  const lead = "Descriptions, sources or examples differ, which moves no result";
  if (showsAll) return [...sections, `${lead}:`, ...byFile(remarks).map((file) => formatFile(file, true))];
  const names = byFile(remarks).map(([file]) => file);
  return [...sections, printable(`${lead}: ${listSome(names, 5)}. --all lists them.`)];
}

function remarkOn({ status, reason = "", causes }: LineChange, { before, after }: HandbookDiff): string {
  if (status === "changed") return listSome(causes.map(formatCause), 6);
  if (status === "same") return "";
  if (status === "unrated") return "rated by neither";
  if (status === "skipped") return `skipped: ${reason}`;
  if (before.id === after.id) return `rated only by the ${status === "only-before" ? "first" : "second"}`;
  return `rated only by ${status === "only-before" ? before.id : after.id}`;
}

function formatFamilies({ before, after }: HandbookDiff, families: readonly FamilyChange[]): string {
  const side = ({ rate, unrated }: FamilyChange["before"]): string =>
    unrated === 0 ? figure(rate) : rate === 0 ? "unrated" : `${figure(rate)} and ${unrated} unrated`;
  const rows = families.map((each) => {
    const isComparable = each.before.unrated + each.after.unrated === 0 && each.before.rate > 0;
    const ratio = isComparable ? formatNumber(each.after.rate / each.before.rate, 3) : "";
    return [each.family, figure(each.quantity), side(each.before), side(each.after), ratio];
  });
  const names = before.id === after.id ? ["before", "after"] : [before.id, after.id];
  return formatColumns([["family", "parts", ...names, "ratio"], ...rows], "lrrrr");
}

function formatTotals({ common, before, after, lines, duty }: PartsDiff): string[] {
  const hours = duty === undefined ? "h" : "calendar h";
  const mtbf = (rate: number): string => (rate > 0 ? hoursAndYears(RATE_HOURS / rate) : "none");
  const isWhole = lines.every(({ status }) => ["changed", "same", "skipped"].includes(status));
  if (isWhole) {
    return [
      `Total: ${formatMovement(common)} failures per 10^6 ${hours}`,
      `MTBF:  ${mtbf(common.before)} -> ${mtbf(common.after)}`,
      ...(duty ? [`MTBF in operating hours: ${mtbf(common.before / duty)} -> ${mtbf(common.after / duty)}`] : []),
    ];
  }
  const total = ({ rate, complete }: PartsDiff["before"]): string => `${complete ? "" : "at least "}${figure(rate)}`;
  return [
    common.lines === 0
      ? "No line is rated by both."
      : `The ${count(common.lines, "line")} that both rate: ${formatMovement(common)} failures per 10^6 ${hours}`,
    `The whole list: ${total(before)} before and ${total(after)} after. Lines are missing, so do not compare these.`,
  ];
}

function formatParts(diff: HandbookDiff, parts: PartsDiff, showsAll: boolean): string[] {
  const notable = parts.lines.filter(({ status }) => showsAll || (status !== "same" && status !== "skipped"));
  // Between unrelated handbooks every line moves, and the families say more.
  const shown = showsAll ? notable : notable.slice(0, diff.related || !parts.families ? MOST_LINES : 0);
  const rate = (value: number | undefined): string => (value === undefined ? "-" : figure(value));
  const rows = shown.map((line) => [
    String(line.line),
    listSome(line.refs, 3),
    line.model ?? "",
    rate(line.before),
    rate(line.after),
    formatPercent(line.percent),
    remarkOn(line, diff),
  ]);
  const header = ["line", "refs", "model", "before", "after", "change", "cause"];
  const moved = parts.lines.filter(({ status }) => status === "changed").length;
  const more = shown.length < notable.length ? " --all lists them all." : "";
  const tally = printable(
    `${parts.file ?? "The list"}: ${moved} of ${count(parts.lines.length, "line")} moved.${more}`,
  );
  return [
    [tally, ...(rows.length > 0 ? [formatColumns([header, ...rows], "rllrrr")] : [])].join("\n"),
    parts.families ? formatFamilies(diff, parts.families) : "",
    parts.notes.map(printable).join("\n"),
    formatTotals(parts).join("\n"),
  ].filter(Boolean);
}

export function formatDiff(diff: HandbookDiff, showsAll = false): string {
  return [
    [
      `Before: ${nameHandbook(diff.before)}`,
      `After:  ${nameHandbook(diff.after)}`,
      ...new Set([diff.before, diff.after].flatMap(({ notice }) => notice ?? [])),
    ]
      .map(printable)
      .join("\n"),
    ...formatData(diff, showsAll),
    ...(diff.parts === undefined ? [] : formatParts(diff, diff.parts, showsAll)),
  ].join("\n\n");
}
