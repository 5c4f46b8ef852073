/** The classifier's own numbers, from weights.csv. Packs without that table rely on the defaults, so those never change. */
import { type Handbook, PifactorError, type Problem, quote } from "../core/index.js";
import defaults from "./default-weights.json" with { type: "json" };
import { oneOf, type RuleRow, readTable, refuseRepeat } from "./tables.js";

export type Weights = typeof defaults;

const NAMES = Object.keys(defaults) as (keyof Weights)[];

/** A plausible range must hold the count that it is made from. */
function rangeFault(name: keyof Weights, value: number): string | undefined {
  if (name === "most-joints") return value < 1 ? "1 or more" : undefined;
  const isShare = name.startsWith("least-") || name.endsWith("-runner-up") || name === "outvoted";
  return isShare && (value === 0 || value > 1) ? "above 0 and at most 1" : undefined;
}

export function readWeights(handbook: Handbook, problems: Problem[]): Weights {
  const weights = { ...defaults };
  const seen = new Map<string, RuleRow>();
  readTable(handbook, "weights", problems, (row) => {
    const name = row.read("name", (cell) => oneOf(cell, NAMES, "weight"));
    const value = row.amount("value", name === "usual-pins" ? "whole number" : "number");
    const range = rangeFault(name, value);
    if (range !== undefined)
      throw new PifactorError("out-of-range", `${quote(name)} must be ${range}.`, { column: "value" });
    refuseRepeat(name, row, seen.get(name));
    if (!seen.has(name)) weights[name] = value;
    seen.set(name, row);
  });
  return weights;
}
