import { join } from "node:path";
import { expect } from "vitest";
import { folderWith, pifactor } from "../support/index.js";

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const fields = (count, make) => Object.fromEntries(times(count, make));
export const manifest = (id, more = {}) => ({ format: 1, id, title: "Supplier", revision: "1", ...more });

/** The handbook `a` with these models and other files, and a list with one part of the model `m`. */
export function packWith(models, files = {}) {
  return folderWith({
    "formulas/a/handbook.json": manifest("a"),
    ...Object.fromEntries(
      Object.entries(models).map(([id, model]) => [
        `formulas/a/${id}.json`,
        JSON.stringify({ id, title: "Part", source: "Invented", ...model }),
      ]),
    ),
    "list.csv": "ref,model\nX1,m\n",
    ...files,
  });
}

export function predictWith(folder, ...flags) {
  const list = join(folder, "list.csv");
  return pifactor("predict", list, "--pack", folder, "--handbook", "a", "--format", "json", ...flags);
}

/** The code of the first error of a run that must fail. */
export async function codeOf(folder, ...flags) {
  const { status, stderr } = await predictWith(folder, ...flags);
  expect(stderr).not.toContain("internal error");
  expect(status).not.toBe(0);
  return /error: .*\[([a-z-]+)\]$/m.exec(stderr)?.[1];
}

export async function ratesOf(folder, ...flags) {
  return (await predictWith(folder, ...flags)).json().parts.map(({ rate }) => rate);
}

/** Models `m`, `m1`, ..., each of which uses the next `width` times. */
export function modelChain(length, width, last) {
  const uses = (next) => ({
    factors: fields(width, (index) => [`k${index}`, { model: `m${next}` }]),
    rate: times(width, (index) => `k${index}`).join(" + "),
  });
  return fields(length, (index) => [`m${index || ""}`, index === length - 1 ? last : uses(index + 1)]);
}
