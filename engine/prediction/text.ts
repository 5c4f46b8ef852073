/** A prediction for a person at a terminal. The totals come last, where the eye lands. */

import { type Caution, formatValue, listSome, RATE_HOURS } from "../core/index.js";
import { describeColumns } from "../parts/index.js";
import {
  count,
  figure,
  formatColumns,
  formatRows,
  hoursAndYears,
  nameHandbook,
  percent,
  printable,
  probability,
} from "../render/index.js";
import { formatPhases, settingsInWords } from "./profile/text.js";
import { formatDoubts, formatRanking, mainSentence } from "./ranking/text.js";
import type { Ranking } from "./ranking/types.js";
import { groupsOf } from "./totals.js";
import type { AssumptionSummary, PartResult, Prediction } from "./types.js";

const WIDEST_CELL = 34;
const LARGEST_SHOWN = 5;

const short = (text = ""): string => (text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 3)}...` : text);
const refsOf = ({ refs }: PartResult): string => short(refs.length === 1 ? refs[0] : refs.slice(0, 12).join(" "));

export function modelLabel({ model, status }: PartResult): string {
  return model ?? (status === "rated" ? "(vendor's figure)" : "");
}

function partsTable(parts: readonly PartResult[]): string {
  const isDescribed = parts.some(({ description }) => description !== undefined);
  const header = ["line", "ref", "qty", "model", "each", "rate", "share", isDescribed ? "description" : "", ""];
  const rowOf = (part: PartResult): string[] => {
    const { line, quantity, unitRate, rate, share, status, description, reason = "", source, doubt } = part;
    const each = unitRate === undefined ? "" : figure(unitRate);
    const whole =
      rate === undefined ? (status === "unrated" ? "UNRATED" : status) : rate === unitRate ? each : figure(rate);
    return [
      String(line),
      refsOf(part),
      String(quantity),
      short(modelLabel(part)),
      each,
      whole,
      share === undefined ? "" : percent(share),
      short(description),
      status === "skipped" ? reason : source ? `source: ${source}` : doubt ? "doubtful" : "",
    ];
  };
  return formatRows(
    parts.length + 1,
    (index) => (index === 0 ? header : rowOf(parts[index - 1] as PartResult)),
    "rlrlrrr",
  );
}

function assembliesTable({ assemblies }: Prediction): string {
  const rows = assemblies.map(({ path, rate, share, mtbf, complete }) => [
    "  ".repeat(path.split("/").length - 1) + path.slice(path.lastIndexOf("/") + 1),
    figure(rate),
    percent(share),
    mtbf === null ? "" : figure(mtbf),
    complete ? "" : "incomplete",
  ]);
  return rows.length === 0 ? "" : formatColumns([["assembly", "rate", "share", "MTBF (h)"], ...rows], "lrrr");
}

function familiesTable(prediction: Prediction): string {
  if (!prediction.parts.some(({ family }) => family !== undefined)) return "";
  const rows = groupsOf(prediction, "family").map(({ name = "(no family)", quantity, rate, share, complete }) => [
    short(name),
    figure(quantity),
    figure(rate),
    percent(share),
    complete ? "" : "incomplete",
  ]);
  return rows.length < 2 ? "" : formatColumns([["family", "parts", "rate", "share"], ...rows], "lrrr");
}

function largestTable({ parts, largest }: Prediction): string {
  // One line of a bill of materials may give several parts.
  const candidates = parts.filter(({ line, rate }) => rate && largest.includes(line));
  const shown = candidates.sort((a, b) => (b.rate ?? 0) - (a.rate ?? 0)).slice(0, LARGEST_SHOWN);
  const rows = shown.map((part) => [
    percent(part.share ?? 0),
    refsOf(part) || `line ${part.line}`,
    modelLabel(part),
    short(part.description),
  ]);
  return rows.length < 2 ? "" : `Largest contributors\n${formatColumns(rows, "r", "  ")}`;
}

export function assumedValues({ values, unit }: AssumptionSummary): string {
  return listSome(
    values.map((value) => formatValue(value, unit)),
    3,
  );
}

/** Models that make the same assumption for the same reason share a line. */
function assumptionsList({ assumptions, assumedShare }: Prediction): string {
  const merged = new Map<string, number[]>();
  for (const summary of assumptions) {
    const text = `${summary.input} = ${assumedValues(summary)}\0${summary.reason}`;
    merged.set(text, (merged.get(text) ?? []).concat(summary.lines));
  }
  const rows = [...merged].map(([text, lines]) => {
    const [what, why] = text.split("\0");
    const first = lines
      .sort((a, b) => a - b)
      .slice(0, 4)
      .join(", ");
    return printable(
      `  ${what} (line${lines.length > 1 ? "s" : ""} ${first}${lines.length > 4 ? ` and ${lines.length - 4} more` : ""}): ${why}`,
    );
  });
  return rows.length === 0
    ? ""
    : [`Assumptions, on lines that make up ${percent(assumedShare)} of the total`, ...rows].join("\n");
}

function cautionLine(cautions: readonly Caution[]): string {
  const items = cautions.map(({ subject, evidence }) => `${subject} (${evidence})`);
  return items.length === 0
    ? ""
    : `Uses data that is less than corroborated: ${listSome(items, 5)}. See: pifactor explain`;
}

function totalsTable({ total, complete, mission, target, parts, mode, profile }: Prediction): string {
  const [atLeast, atMost] = complete ? ["", ""] : ["at least ", "at most "];
  const unrated = parts.filter(({ status }) => status === "unrated").length;
  const rows = [
    [
      mode === undefined ? "Failure rate" : `Failure rate, ${mode}`,
      `${atLeast}${figure(total.rate)} per 10^6 ${profile ? "calendar " : ""}h (${figure(total.fit)} FIT)`,
    ],
    [
      profile ? "MTBF, calendar" : "MTBF",
      total.mtbf === null ? "none, since the rate is 0" : atMost + hoursAndYears(total.mtbf),
    ],
    ...(total.operatingMtbf ? [["MTBF, operating", `${atMost}${figure(total.operatingMtbf)} h`]] : []),
    ...(mission === undefined ? [] : [[`R(${figure(mission.hours)} h)`, atMost + probability(mission.reliability)]]),
    ...(target === undefined
      ? []
      : [
          [
            "Target",
            `${target.met ? "met" : "NOT MET"}: at most ${figure(target.rate)} per 10^6 h, an MTBF of ${figure(RATE_HOURS / target.rate)} h`,
          ],
        ]),
  ];
  const warning = `INCOMPLETE: ${count(unrated, "line")} could not be rated, and ${unrated === 1 ? "is" : "are"} not in the total.`;
  if (complete) return formatColumns(rows);
  return parts.some(({ status }) => status === "rated")
    ? `${warning}\n${formatColumns(rows)}`
    : "INCOMPLETE: no line could be rated, so there is no total.";
}

export function formatPrediction(prediction: Prediction, ranking: Ranking): string {
  const { handbook, input, settings, parts, cautions, notes, profile } = prediction;
  const heading = [
    `${input?.file ?? "Prediction"} by ${nameHandbook(handbook)}`,
    settingsInWords(settings),
    ...describeColumns(prediction.columns).map((item) => item.join(": ")),
    `Rates are failures per 10^6 ${profile ? "calendar " : ""}h.`,
  ];
  return [
    heading.filter(Boolean).map(printable).join("\n"),
    partsTable(parts),
    assembliesTable(prediction),
    assumptionsList(prediction),
    formatRanking(ranking),
    formatDoubts(ranking, parts.filter(({ doubt, status }) => doubt && status === "rated").length),
    profile &&
      formatPhases(
        profile,
        profile.phases.map(({ rate }) => rate),
      ),
    familiesTable(prediction),
    largestTable(prediction),
    [...notes, cautionLine(cautions), mainSentence(ranking)].filter(Boolean).map(printable).join("\n"),
    totalsTable(prediction),
  ]
    .filter(Boolean)
    .join("\n\n");
}
