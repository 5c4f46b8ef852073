/** A prediction as a workbook. Unlike the page, it lists every line. */

import { AMBIENT, ENVIRONMENT, readNumber } from "../../../core/index.js";
import { formatWorkbook, type SheetColumn, type SheetValue, type Worksheet } from "../../../render/workbook/index.js";
import { columnsOfProfile } from "../../profile/profile.js";
import { effectOfDoubt, mainSentence, partName, plausibleValues, untriedNote } from "../../ranking/text.js";
import { assumedValues, modelLabel } from "../../text.js";
import type { PartResult, Prediction } from "../../types.js";
import type { ConditionStudy } from "../conditions.js";
import type { DesignReview } from "../review.js";
import { conditionFacts, groupName, incompleteness, recordFacts } from "../words.js";

const plain = (...titles: string[]): SheetColumn[] => titles.map((title) => ({ title }));
const wide = (title: string, width = 24): SheetColumn => ({ title, width });
const SHARE: SheetColumn = { title: "Share", format: "0.0%" };
const RATE = wide("Rate (per 10^6 h)", 18);
const MTBF: SheetColumn = { title: "MTBF (h)", width: 14, format: "#,##0" };

function summarySheet(review: DesignReview): Worksheet {
  const { prediction, counts, ranking, provenance } = review;
  const { complete, total, mission, target, assumedShare, notes, cautions, profile } = prediction;
  const hours = profile ? "calendar h" : "h";
  const [atLeast, atMost] = complete ? ["", ""] : [", at least", ", at most"];
  const figures: SheetValue[][] = [
    [`Failure rate (per 10^6 ${hours})${atLeast}`, total.rate],
    [`Failure rate (FIT)${atLeast}`, total.fit],
    [`MTBF (${hours})${atMost}`, total.mtbf ?? undefined],
    [`MTBF (operating h)${atMost}`, total.operatingMtbf ?? undefined],
    ["Mission time (h)", mission?.hours],
    [`Reliability${atMost}`, mission?.reliability],
  ];
  const rows = [
    ["Result", complete ? "Complete" : `INCOMPLETE. ${incompleteness(review)}`],
    ...(complete || counts.rated.lines > 0 ? figures : []),
    ["Target rate (per 10^6 h)", target?.rate],
    ["Target", target && (target.met ? "Met" : "NOT MET")],
    ...conditionFacts(review),
    ["Parts rated", counts.rated.quantity],
    ["Lines unrated", counts.unrated.lines],
    ["Lines skipped", counts.skipped.lines],
    ["Share of the rate on lines with assumptions", assumedShare],
    ["Main assumption", mainSentence(ranking)],
    ...(ranking.doubtful ?? []).map((each) => [`Check ${partName(each)}`, `${each.doubt}: ${effectOfDoubt(each)}`]),
    ...[...notes, untriedNote(ranking)].map((note) => ["Note", note]),
    ...recordFacts(review),
    ["Provenance", provenance],
    ...cautions.map(({ subject, evidence }) => ["Less than corroborated", `${subject} (${evidence})`]),
  ].filter(([, value]) => value !== undefined && value !== "");
  return {
    name: "Summary",
    columns: [wide("Reliability prediction", 42), { title: "Value", width: 100, wraps: true }],
    rows,
    alarming: (row) => (row === 0 && !complete) || rows[row]?.[1] === "NOT MET",
  };
}

const PART_COLUMNS: [SheetColumn, (part: PartResult) => SheetValue][] = [
  [wide("Line", 7), ({ line }) => line],
  [wide("Ref"), ({ refs }) => refs.join(" ")],
  [wide("Description", 36), ({ description }) => description],
  [{ title: "Assembly" }, ({ assembly }) => assembly],
  [{ title: "Family" }, ({ family }) => family],
  [wide("Model", 20), modelLabel],
  [{ title: "Status" }, ({ status }) => status],
  [wide("Qty", 7), ({ quantity }) => quantity],
  [wide("Each (per 10^6 h)", 18), ({ unitRate }) => unitRate],
  [RATE, ({ rate }) => rate],
  [SHARE, ({ share }) => share],
  [{ title: "Share in mode" }, ({ modeShare }) => modeShare],
  [{ title: "Claims" }, ({ claims }) => claims && (claims.every(({ agrees }) => agrees) ? "agree" : "DIFFER")],
  [wide("Assumed"), ({ assumed }) => assumed?.join(" ")],
  [wide("Reason"), ({ reason }) => reason],
  [wide("Source"), ({ source }) => source],
  [wide("Doubt"), ({ doubt }) => doubt],
];

/** Then one column for each factor, the commonest first. */
function partsSheet({ parts }: Prediction): Worksheet {
  const uses = new Map<string, number>();
  for (const { factors } of parts) for (const name in factors) uses.set(name, (uses.get(name) ?? 0) + 1);
  const names = [...uses].sort((a, b) => b[1] - a[1]).map(([name]) => name);
  const places = new Map(names.map((name, index) => [name, PART_COLUMNS.length + index]));
  const rows = parts.map((part) => {
    const row = PART_COLUMNS.map(([, cellOf]) => cellOf(part));
    for (const name in part.factors) row[places.get(name) as number] = part.factors[name];
    return row;
  });
  const alarming = (row: number): boolean => parts[row]?.status === "unrated";
  return { name: "Parts", columns: [...PART_COLUMNS.map(([column]) => column), ...plain(...names)], rows, alarming };
}

function phaseSheets({ prediction: { profile } }: DesignReview): Worksheet[] {
  if (profile === undefined) return [];
  const names = columnsOfProfile(profile);
  const rows = profile.phases.map(({ name, hours, operating, rate, share, settings }) => [
    ...[name, hours, operating, rate, share],
    ...names.map((column) => readNumber(String(settings[column])) ?? settings[column]),
  ]);
  return [
    { name: "Phases", columns: [wide("Phase"), ...plain("Hours", "Operating"), RATE, SHARE, ...plain(...names)], rows },
  ];
}

function totalsSheet({ groups, groupedBy, prediction }: DesignReview): Worksheet {
  return {
    name: "Totals",
    columns: [...plain("By"), wide("Name", 32), RATE, SHARE, ...plain("Complete", "Parts"), MTBF],
    rows: [
      ...groups.map((group) => [
        groupedBy,
        groupName(group, groupedBy),
        group.rate,
        group.share,
        group.complete,
        group.quantity,
      ]),
      ...prediction.assemblies.map(({ path, rate, share, complete, mtbf }) => [
        "assembly",
        path,
        rate,
        share,
        complete,
        undefined,
        mtbf ?? undefined,
      ]),
    ],
  };
}

function rankingSheet({ ranking: { byLine, byInput, unranked } }: DesignReview): Worksheet {
  const onLines = (lines: readonly number[]): SheetValue[] => [lines.join(" "), undefined, undefined];
  return {
    name: "Look up next",
    columns: [
      ...[...plain("Scope"), wide("Input"), ...plain("Lowest total", "Highest total", "Swing", "Lines")],
      ...[wide("Ref"), wide("Description", 30), ...plain("Assumed", "Unit"), wide("Plausible")],
      ...[...plain("Lowest at", "Highest at"), wide("Why", 80)],
    ],
    rows: [
      ...byLine.map((ranked) => {
        const { input, low, high, swing, line, refs, description, value, unit, lowAt, highAt, reason } = ranked;
        const assumed = [value, unit, plausibleValues(ranked), lowAt, highAt, reason];
        return ["one line", input, low, high, swing, line, refs.join(" "), description, ...assumed];
      }),
      ...byInput.map(({ input, low, high, swing, lines }) => ["all lines", input, low, high, swing, ...onLines(lines)]),
      ...unranked.map(({ input, lines, reason }) => [
        "not ranked",
        input,
        ...Array(3),
        ...onLines(lines),
        ...Array(5),
        reason,
      ]),
    ],
  };
}

function assumptionsSheet({ assumptions }: Prediction): Worksheet {
  return {
    name: "Assumptions",
    columns: [wide("Model", 20), wide("Input"), wide("Assumed"), ...plain("Unit"), wide("Why", 90), wide("Lines")],
    rows: assumptions.map((summary) => {
      const { model, input, values, unit, reason, lines } = summary;
      return [model, input, values.length === 1 ? values[0] : assumedValues(summary), unit, reason, lines.join(" ")];
    }),
  };
}

function conditionsSheet({ conditions }: DesignReview): Worksheet[] {
  if (conditions === undefined) return [];
  const rowsOf = (name: string, study: ConditionStudy): SheetValue[][] =>
    (["kept", "replaced"] as const).flatMap((own) =>
      (study[own]?.points ?? []).map(({ value, rate, mtbf, unratedLines, refusal }) => {
        const total = mtbf === null && unratedLines > 0 ? [undefined, undefined] : [rate, mtbf ?? undefined];
        return [name, value, own, ...total, unratedLines, refusal];
      }),
    );
  const rows = [...rowsOf(AMBIENT, conditions.temperature), ...rowsOf(ENVIRONMENT, conditions.environment)];
  const columns = [
    wide("Setting", 16),
    ...plain("Value", "Lines' own values"),
    RATE,
    MTBF,
    ...plain("Lines unrated"),
    wide("Why", 80),
  ];
  return [{ name: "Conditions", columns, rows, alarming: (row) => rows[row]?.[5] !== 0 }];
}

function problemsSheet({ problems }: Prediction): Worksheet {
  return {
    name: "Problems",
    columns: [...plain("Severity", "Line"), wide("Column", 18), wide("Code", 18), wide("Message", 110), wide("File")],
    rows: problems.map(({ severity, line, column, code, message, file }) => [
      severity,
      line,
      column,
      code,
      message,
      file,
    ]),
  };
}

export function predictionXlsx(review: DesignReview): Promise<Uint8Array> {
  const { prediction } = review;
  return formatWorkbook([
    summarySheet(review),
    partsSheet(prediction),
    totalsSheet(review),
    ...phaseSheets(review),
    rankingSheet(review),
    assumptionsSheet(prediction),
    ...conditionsSheet(review),
    problemsSheet(prediction),
  ]);
}
