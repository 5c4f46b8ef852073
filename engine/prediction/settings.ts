/** A line's own value beats a setting. These find such values, and replace them where a study must. */
import { findNode, type Handbook, type Inputs, orElse } from "../core/index.js";
import type { Part } from "../parts/index.js";

/** One set of settings, with names in lower case. A later layer beats an earlier one. */
export function folded(...layers: (Inputs | undefined)[]): Inputs {
  const stated = layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) => value !== undefined);
  return Object.fromEntries(stated.map(([name, value]) => [name.toLowerCase(), value]));
}

/** The input that a setting reaches in this part's model, and the part's own keys for it. */
export function reachOf(handbook: Handbook, part: Part, setting: string): { input: string; own: string[] } | undefined {
  if (part.model === undefined || part.rate !== undefined || part.skip !== undefined) return undefined;
  // Rating the line reports a model that is unknown or broken.
  const model = orElse(undefined, () => handbook.catalog.model(part.model as string));
  if (model === undefined) return undefined;
  const prefix = `${model.id.toLowerCase()}.`;
  const node = findNode(model, setting.toLowerCase().startsWith(prefix) ? setting.slice(prefix.length) : setting);
  const stated = Object.entries(part.inputs ?? {}).filter(([, value]) => value !== undefined && value !== "");
  return node && { input: node.name, own: stated.map(([key]) => key).filter((key) => findNode(model, key) === node) };
}

export function restate(handbook: Handbook, part: Part, values: Inputs): Part {
  let restated = part;
  for (const [setting, value] of Object.entries(values)) {
    const reach = reachOf(handbook, restated, setting);
    if (reach === undefined) continue;
    const others = Object.entries(restated.inputs ?? {}).filter(([key]) => !reach.own.includes(key));
    restated = { ...part, inputs: { ...Object.fromEntries(others), [reach.input]: value } };
  }
  return restated;
}
