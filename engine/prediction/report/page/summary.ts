/** The top of the page: whether the result can be used, its figures, and where the rate comes from. */

import { formatNumber, HOURS_A_YEAR, RATE_HOURS } from "../../../core/index.js";
import { paretoChart } from "../../../render/charts/index.js";
import { clip, count, figure, percent, probability } from "../../../render/index.js";
import { banner, type Content, chart, columns, facts, headline, html, section } from "../../../render/page/index.js";
import { phaseRows } from "../../profile/text.js";
import { mainSentence, partName } from "../../ranking/text.js";
import type { DesignReview } from "../review.js";
import { conditionFacts, groupName, incompleteness } from "../words.js";
import { boundedTable, number, text } from "./bounded.js";

export const HALF_WIDTH = 520;

function verdicts(review: DesignReview): Content {
  const { complete, target, parts, problems, handbook } = review.prediction;
  const claims = parts.flatMap((part) => part.claims ?? []);
  const differing = claims.filter(({ agrees }) => !agrees).length;
  const warnings = problems.filter(({ severity }) => severity === "warning").length;
  const goal =
    target &&
    `At most ${figure(target.rate)} failures per 10\u2076 h, an MTBF of ${figure(RATE_HOURS / target.rate)} h.`;
  return [
    handbook.notice !== undefined && banner("warning", "Note.", handbook.notice),
    !complete && banner("bad", "INCOMPLETE.", html`${incompleteness(review)} <a href="#unrated-lines">See why</a>.`),
    target?.met === true && banner("good", "Target met.", goal),
    target?.met === false &&
      banner("bad", "TARGET NOT MET.", [
        goal,
        !complete && " An incomplete result meets no target.",
        complete && review.counts.rated.lines === 0 && " No part was rated.",
      ]),
    differing > 0 &&
      banner(
        "bad",
        "CLAIMS DIFFER.",
        html`${differing} of ${count(claims.length, "claimed rate")} cannot be reproduced. <a href="#claims">See which</a>.`,
      ),
    claims.length > 0 &&
      differing === 0 &&
      banner("good", "Claims agree.", `${count(claims.length, "claimed rate")} checked.`),
    warnings > 0 &&
      banner("warning", `${count(warnings, "warning")}.`, html`<a href="#problems">See the problems</a>.`),
  ];
}

function figures({ prediction, counts }: DesignReview): Content {
  const { total, complete, mission, assumedShare, mode, profile } = prediction;
  const calendar = profile ? "calendar " : "";
  if (counts.rated.lines === 0 && !complete) return undefined;
  const [atLeast, atMost] = complete ? [] : ["at least", "at most"];
  const mtbf =
    total.mtbf === null
      ? { value: "none", note: "since the rate is 0" }
      : {
          value: `${figure(total.mtbf)} h`,
          bound: atMost,
          note: `${formatNumber(total.mtbf / HOURS_A_YEAR, 3)} years`,
        };
  const reliability = mission && {
    label: "Reliability",
    value: probability(mission.reliability),
    bound: atMost,
    note: `over ${figure(mission.hours)} h`,
  };
  return headline([
    { label: profile ? "MTBF, calendar" : "MTBF", ...mtbf },
    ...(total.operatingMtbf
      ? [
          {
            label: "MTBF, operating",
            value: `${figure(total.operatingMtbf)} h`,
            bound: atMost,
            note: `at a duty of ${percent(profile?.duty ?? 1)}`,
          },
        ]
      : []),
    {
      label: mode === undefined ? "Failure rate" : `Failure rate, ${mode}`,
      value: figure(total.rate),
      bound: atLeast,
      note: `per 10\u2076 ${calendar}h, or ${figure(total.fit)} FIT`,
    },
    ...(reliability ? [reliability] : []),
    {
      label: "Parts rated",
      value: figure(counts.rated.quantity),
      note: `${count(counts.unrated.lines, "line")} unrated, ${counts.skipped.lines} skipped`,
    },
    { label: "Rests on assumptions", value: percent(assumedShare), note: "of the failure rate" },
  ]);
}

export function summary(review: DesignReview): Content {
  const notes = review.prediction.notes
    .filter((note) => note !== review.prediction.handbook.notice)
    .map((note) => ["Note", note] as const);
  const main = ["Main assumption", mainSentence(review.ranking) || undefined] as const;
  return [verdicts(review), figures(review), facts([main, ...conditionFacts(review), ...notes])];
}

function pareto({ pareto: largest }: DesignReview): Content {
  const bars = largest.map(({ part, cumulative }) => ({
    label: clip(partName(part, 1), 16),
    value: part.rate ?? 0,
    cumulative,
  }));
  const title = "The lines with the largest failure rates";
  const svg = paretoChart({ title, width: HALF_WIDTH, height: 350, axis: { title: "Failures per 10\u2076 h" }, bars });
  const share = percent(largest.at(-1)?.cumulative ?? 0);
  return html`<h3>Largest lines</h3>${chart(svg, `${count(bars.length, "line")}, with ${share} of the total. "+2" means two more designators on that line.`)}`;
}

function totalCells(rate: number, share: number, complete: boolean): Content[] {
  const bar = html`<span class="share"><i style="width:${percent(share)}"></i></span>`;
  return [complete ? figure(rate) : rate === 0 ? "unrated" : `at least ${figure(rate)}`, html`${bar}${percent(share)}`];
}

export function breakdown(review: DesignReview): Content {
  const { groups, groupedBy, prediction } = review;
  if (review.pareto.length === 0) return undefined;
  const rateColumns = [number("Per 10\u2076 h"), number("Share")];
  const byGroup = boundedTable(
    [text(groupedBy === "family" ? "Family" : "Model"), number("Parts"), ...rateColumns],
    groups,
    (group) => ({
      cells: [
        clip(groupName(group, groupedBy), 60),
        figure(group.quantity),
        ...totalCells(group.rate, group.share, group.complete),
      ],
      tone: group.complete ? undefined : "bad",
    }),
  );
  const byAssembly = boundedTable(
    [text("Assembly"), ...rateColumns, number("MTBF (h)")],
    prediction.assemblies,
    ({ path, rate, share, mtbf, complete }) => ({
      cells: [
        clip(path, 200),
        ...totalCells(rate, share, complete),
        mtbf !== null && `${complete ? "" : "at most "}${figure(mtbf)}`,
      ],
      tone: complete ? undefined : "bad",
    }),
  );
  return section(
    "Where the failures come from",
    columns(pareto(review), html`<h3>Totals by ${groupedBy}</h3>${byGroup}`),
    byAssembly && html`<h3>Totals by assembly</h3>${byAssembly}`,
  );
}

export function phasesSection({ prediction: { profile } }: DesignReview): Content {
  if (profile === undefined) return undefined;
  const heads = [
    text("Phase"),
    number("Hours"),
    text("Operating"),
    number("Per 10\u2076 h in it"),
    number("Share"),
    text("Conditions"),
  ];
  const [, ...rows] = phaseRows(
    profile,
    profile.phases.map(({ rate }) => rate),
  );
  return section(
    "Use profile",
    boundedTable(heads, rows, (cells) => ({ cells: cells.map((cell) => clip(cell, 400)) })),
  );
}
