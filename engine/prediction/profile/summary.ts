/** What a result says of its use profile: the phases with their rates, and which hours are meant. */
import { formatNumber, type Handbook, listSome, orElse } from "../../core/index.js";
import { shareOf } from "../totals.js";
import type { PartResult, ProfileSummary } from "../types.js";
import { dutyOf, hoursOf, type Profile } from "./profile.js";
import { ratesIdlePhases } from "./rate.js";

/** `rates` are the totals in each phase. */
export function summarizeProfile(profile: Profile, rates: readonly number[], total: number): ProfileSummary {
  const { file, hash, phases } = profile;
  const hours = hoursOf(phases);
  return {
    ...(file !== undefined && { file, hash }),
    duty: dutyOf(profile),
    phases: phases.map((phase, index) => {
      const rate = rates[index] ?? 0;
      return { ...phase, rate, share: shareOf((rate * phase.hours) / hours, total) };
    }),
  };
}

export function noteOfHours(profile: Profile): string {
  const duty = dutyOf(profile);
  const lead = `Rates, MTBF and mission times are in calendar hours${profile.file ? `, by the profile ${profile.file}` : ""}`;
  if (duty === 1) return `${lead}. All of them are operating hours.`;
  return `${lead}. Of those, ${formatNumber(100 * duty, 4)}% are operating hours.`;
}

export function notesOfProfile(
  handbook: Handbook,
  profile: Profile,
  parts: readonly Pick<PartResult, "model" | "status">[],
): string[] {
  const models = new Set(parts.flatMap(({ model, status }) => (status === "rated" ? [model] : [])));
  const isIdleRated = (id: string | undefined): boolean =>
    id !== undefined && orElse(false, () => ratesIdlePhases(handbook.catalog.model(id)));
  const sleeping = [...models].filter((id) => !isIdleRated(id)).map((id) => id ?? "vendors' figures");
  if (dutyOf(profile) === 1 || sleeping.length === 0) return [noteOfHours(profile)];
  const which = sleeping.length === models.size ? "these models" : listSome(sleeping, 5);
  return [
    noteOfHours(profile),
    `Idle phases count 0 for ${which}, which give a rate only for operation. Real parts also fail when off, and from being switched.`,
  ];
}
