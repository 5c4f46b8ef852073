/** What the page and the workbook both say of a prediction. */

import { AMBIENT, ENVIRONMENT, foldKey, formatValue, listSome } from "../../core/index.js";
import { describeColumns } from "../../parts/index.js";
import { clip, count } from "../../render/index.js";
import { GENERATOR } from "../../render/page/index.js";
import { columnsOfProfile } from "../profile/profile.js";
import { settingsInWords } from "../profile/text.js";
import type { GroupTotal } from "../totals.js";
import type { OwnValues } from "./conditions.js";
import type { DesignReview } from "./review.js";

type Fact = [name: string, value: string | undefined];

export function incompleteness({ counts: { rated, unrated } }: DesignReview): string {
  return rated.lines === 0
    ? "No line could be rated, so there is no total."
    : `${count(unrated.lines, "line")} could not be rated, and ${unrated.lines === 1 ? "is" : "are"} not in the total. The true failure rate is higher, and the MTBF lower.`;
}

export function groupName({ name, rate }: GroupTotal, by: DesignReview["groupedBy"]): string {
  return name ?? (by === "model" && rate > 0 ? "(vendor's figure)" : `(no ${by})`);
}

export function conditionFacts({ prediction, environments, own }: DesignReview): Fact[] {
  const { [ENVIRONMENT]: environment, [AMBIENT]: ambient, ...others } = prediction.settings;
  const known = environments.find(({ code }) => foldKey(code) === foldKey(String(environment)));
  const withOwn = (setting: string | undefined, { values, lineCount }: OwnValues): string => {
    if (lineCount === 0) return setting ?? "Not stated";
    const stated = `${listSome(
      values.map((value) => clip(value, 20)),
      6,
    )} as stated on ${count(lineCount, "line")}`;
    return setting === undefined ? stated : `${setting}, but ${stated}`;
  };
  const phased = (name: string): string | undefined =>
    columnsOfProfile(prediction.profile).includes(name) ? "By phase" : undefined;
  const place = known === undefined ? environment?.toString() : `${known.code} (${known.name})`;
  const temperature = ambient === undefined ? undefined : formatValue(ambient, "\u00b0C");
  return [
    ["Environment", withOwn(phased(ENVIRONMENT) ?? place, own.environment)],
    ["Ambient", withOwn(phased(AMBIENT) ?? temperature, own.temperature)],
    ["Other settings", settingsInWords(others) || undefined],
    ["Failure mode", prediction.mode && `Only failures in the mode "${prediction.mode}" are counted`],
  ];
}

export function recordFacts({ prediction: { handbook, input, library, profile, columns } }: DesignReview): Fact[] {
  return [
    ["Handbook", `${handbook.title} (${handbook.id}, revision ${handbook.revision})`],
    ["Handbook digest", handbook.digest],
    ["Input", input?.file],
    ["Input SHA-256", input?.hash],
    ...describeColumns(columns),
    ["Library", library?.file],
    ["Library SHA-256", library?.hash],
    ["Profile", profile?.file],
    ["Profile SHA-256", profile?.hash],
    ["Program", GENERATOR],
  ];
}
