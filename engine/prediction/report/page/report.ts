/** A prediction as one page for a design review: the conclusions first, then the evidence. */

import { clip, figure } from "../../../render/index.js";
import { type Content, facts, html, page, section } from "../../../render/page/index.js";
import { partName } from "../../ranking/text.js";
import type { PartResult } from "../../types.js";
import type { DesignReview } from "../review.js";
import { recordFacts } from "../words.js";
import { assumptionsSection, doubtsSection, rankingSection } from "./assumptions.js";
import { boundedTable, number, text } from "./bounded.js";
import { conditionsSection } from "./conditions.js";
import { partsSection } from "./parts.js";
import { breakdown, phasesSection, summary } from "./summary.js";

const LONGEST_MESSAGE = 600;

const STYLES = `
.share { display: inline-block; float: left; width: 5rem; height: .6rem; margin: .4rem .5rem 0 0; background: var(--wash); }
td:has(> .share) { width: 10.5rem; min-width: 10.5rem; }
.share i { display: block; height: 100%; background: var(--main); }
.tornado { display: flex; width: 11rem; height: .8rem; margin-top: .25rem; }
td:has(> .tornado) { width: 12rem; }
.tornado i { background: var(--main); }
.tornado b { flex: none; background: #d9730d; border-left: 1px solid var(--ink); }
td > code { white-space: nowrap; }
.trace { overflow-wrap: anywhere; }
.trace h4 { margin: .35rem 0 0; font-size: 1em; color: var(--main); }
.trace p { margin: 0; }
.trace .evidence { color: var(--quiet); }
.trace .assumed { width: fit-content; background: #ffe9c9; }
#what-to-look-up-next th { white-space: nowrap; }
`;

function leftOut(parts: readonly PartResult[], status: PartResult["status"], title: string): Content {
  const lines = boundedTable(
    [number("Line"), text("Ref"), number("Qty"), text("Description"), text("Reason")],
    parts.filter((part) => part.status === status),
    (part) => ({
      cells: [
        part.line,
        part.refs.length > 0 && partName(part, 8),
        part.quantity,
        clip(part.description ?? "", 90),
        clip(part.reason ?? "", LONGEST_MESSAGE),
      ],
      tone: status === "unrated" ? "bad" : undefined,
    }),
  );
  return lines && section(title, lines);
}

function claimsSection({ prediction }: DesignReview): Content {
  const claims = prediction.parts.flatMap((part) => (part.claims ?? []).map((claim) => ({ part, ...claim })));
  const checked = boundedTable(
    [number("Line"), text("Ref"), text("Claim for"), number("Claimed"), number("Predicted"), text("Verdict")],
    claims.sort((a, b) => Number(a.agrees) - Number(b.agrees)),
    ({ part, rate, perUnit, agrees }) => {
      const ours = perUnit ? part.unitRate : part.rate;
      const verdict = agrees ? "agrees" : "DIFFERS";
      return {
        cells: [part.line, partName(part), perUnit ? "one part" : "the line", rate, ours && figure(ours), verdict],
        tone: agrees ? undefined : "bad",
      };
    },
  );
  return checked && section("Claims", checked);
}

/** Leaves out the errors that the unrated lines and the claims already show. */
function problemsSection({ prediction: { problems, parts } }: DesignReview): Content {
  const shown = new Set(parts.flatMap(({ status, line, reason }) => (status === "unrated" ? `${line} ${reason}` : [])));
  const rest = boundedTable(
    [number("Line"), text("Severity"), text("Column"), text("Problem")],
    problems.filter(({ code, line, message }) => code !== "claim-differs" && !shown.has(`${line} ${message}`)),
    ({ line, severity, column = "", message }) => ({
      cells: [line, severity, clip(column, 40), clip(message, LONGEST_MESSAGE)],
      tone: severity === "error" ? "bad" : undefined,
    }),
  );
  return rest && section("Problems", rest);
}

function recordSection(review: DesignReview): Content {
  const cautions = boundedTable(
    [text("Data that was used, and is less than corroborated"), text("Evidence")],
    review.prediction.cautions,
    ({ subject, evidence }) => ({ cells: [subject, evidence] }),
  );
  return section("Sources and cautions", facts([...recordFacts(review), ["Provenance", review.provenance]]), cautions);
}

export function predictionHtml(review: DesignReview): string {
  const { handbook, input, parts, complete } = review.prediction;
  const hash = input?.hash && html` \u00b7 input&nbsp;<code>${input.hash.slice(0, 12)}</code>`;
  return page({
    kind: complete ? "Reliability prediction" : "Incomplete reliability prediction",
    title: input?.file.split(/[/\\]/).at(-1) ?? "Parts list",
    subtitle: html`${handbook.title}, revision ${handbook.revision} \u00b7 digest <code>${handbook.digest.slice(0, 12)}</code>${hash}`,
    styles:
      STYLES +
      (complete ? "" : '@page { @top-center { content: "INCOMPLETE"; font: bold 9pt sans-serif; color: #b3261e; } }'),
    body: [
      summary(review),
      leftOut(parts, "unrated", "Unrated lines"),
      doubtsSection(review),
      breakdown(review),
      phasesSection(review),
      conditionsSection(review),
      rankingSection(review),
      claimsSection(review),
      problemsSection(review),
      leftOut(parts, "skipped", "Skipped lines"),
      partsSection(review),
      assumptionsSection(review),
      recordSection(review),
    ],
  });
}
