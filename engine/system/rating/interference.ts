/** Stress-strength interference, where both are normal and independent. */
import erfc from "@stdlib/math-base-special-erfc";
import { CANNOT_FAIL, type Chance, fromUpDown } from "../chance.js";

export interface Normal {
  mean: number;
  sd: number;
}

/** `z` is undefined where neither varies. A stress that equals the strength then breaks the unit. */
export function interfere(strength: Normal, stress: Normal): { z: number | undefined; chance: Chance } {
  const z = (strength.mean - stress.mean) / Math.hypot(strength.sd, stress.sd);
  if (!Number.isFinite(z)) return { z: undefined, chance: z > 0 ? CANNOT_FAIL : fromUpDown(0, 1) };
  return { z, chance: fromUpDown(erfc(-z / Math.SQRT2) / 2, erfc(z / Math.SQRT2) / 2) };
}
