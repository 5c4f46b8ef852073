/** Stress against strength, both normal and independent. */
import erfc from "@stdlib/math-base-special-erfc";
import { type Chance, fromSides, SURE } from "./chance.js";

export interface Normal {
  mean: number;
  sd: number;
}

/** `z` is undefined where neither varies. A stress that equals the strength then breaks the unit. */
export function interfere(strength: Normal, stress: Normal): { z: number | undefined; chance: Chance } {
  const z = (strength.mean - stress.mean) / Math.hypot(strength.sd, stress.sd);
  if (!Number.isFinite(z)) return { z: undefined, chance: z > 0 ? SURE : fromSides(0, 1) };
  return { z, chance: fromSides(erfc(-z / Math.SQRT2) / 2, erfc(z / Math.SQRT2) / 2) };
}
