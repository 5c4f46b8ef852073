/** Lays what one source knows of a part over what another knows. */
import type { Part } from "../parts/index.js";

/** Both are for the same model. What `top` states beats all of `base`; what it assumes beats only assumptions. */
export function overlay<Base extends Part>(base: Base, top: Part): Base {
  const merged = { ...base, ...Object.fromEntries(Object.entries(top).filter(([, value]) => value !== undefined)) };
  if (merged.rate !== undefined) return { ...merged, model: undefined, inputs: {}, assumptions: [] };
  const inputs = { ...base.inputs, ...top.inputs };
  const all = [...(top.assumptions ?? []), ...(base.assumptions ?? [])];
  const assumptions = all.filter(
    ({ input }, at) => !Object.hasOwn(inputs, input) && all.findIndex((other) => other.input === input) === at,
  );
  return { ...merged, inputs, assumptions };
}
