/** The phases of a profile with their rates, for a person. */
import type { Inputs } from "../../core/index.js";
import { clip, figure, formatColumns, percent } from "../../render/index.js";
import { shareOf } from "../totals.js";
import { hoursOf, type Profile } from "./profile.js";
import { meanOver } from "./rate.js";

const WIDEST_CELL = 60;

export const settingsInWords = (settings: Inputs): string =>
  Object.entries(settings)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");

/** `rates` are per 10^6 h of each phase. The first row is the header. */
export function phaseRows(profile: Profile, rates: readonly number[]): string[][] {
  const whole = meanOver(profile, rates) * hoursOf(profile.phases);
  const rows = profile.phases.map(({ name, hours, operating, settings }, index) => {
    const rate = rates[index] ?? 0;
    const share = percent(shareOf(rate * hours, whole));
    return [name, figure(hours), operating ? "yes" : "no", figure(rate), share, settingsInWords(settings)];
  });
  const hasConditions = rows.some((row) => row.at(-1) !== "");
  return [["phase", "hours", "operating", "rate in it", "share", hasConditions ? "conditions" : ""], ...rows];
}

export function formatPhases(profile: Profile, rates: readonly number[]): string {
  const short = (cell: string): string => clip(cell, WIDEST_CELL);
  return formatColumns(
    phaseRows(profile, rates).map((row) => row.map(short)),
    "lrlrr",
  );
}
