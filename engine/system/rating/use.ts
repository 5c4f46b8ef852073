/** How a block's duty and use profile make a rate by the calendar. */
import type { Model } from "../../core/index.js";
import { type Profile, profileOfDuty, ratesIdlePhases } from "../../prediction/index.js";

/** How a block is used in one phase of the mission. */
export interface Use {
  profile: Profile | undefined;
  /** The block's, times the phase's. */
  duty: number;
  /** Of the mission's phase, if it has phases. */
  hours: number | undefined;
}

/** The profile to rate these models over, and what then multiplies the result. */
export function splitUse({ profile, duty, hours }: Use, models: readonly Model[]): [Profile | undefined, number] {
  const isPhased = duty < 1 || hours !== undefined;
  // A duty must not multiply the rate of a model that fails while it is idle.
  return profile === undefined && isPhased && models.some(ratesIdlePhases)
    ? [profileOfDuty(duty, hours || undefined), 1]
    : [profile, duty];
}
