/** The column `assumed`. It records each guess, as in `rated_power=60`, so that a corrected cell counts as stated. */
import {
  type Assumption,
  advise,
  findNode,
  foldKey,
  type Model,
  type Node,
  orElse,
  quote,
  readNumeric,
  type Value,
} from "../core/index.js";
import type { Part } from "./part.js";

const REASON = "The parts list marks it as assumed";

const tight = (value: Value): string => String(value).replace(/[\s;]/g, "");

export function formatGuesses(assumptions: readonly Assumption[]): string {
  return assumptions.map(({ input, value }) => `${input}=${tight(value)}`).join(" ");
}

function isSame(node: Node, cell: Value, guess: string): boolean {
  if (node.type === "text") return foldKey(tight(cell)) === foldKey(guess);
  // A spreadsheet keeps 15 digits.
  return orElse(
    false,
    () => Math.abs(readNumeric(node, cell) - readNumeric(node, guess)) <= 1e-12 * Math.abs(readNumeric(node, guess)),
  );
}

/** Moves the part's inputs that are still guesses among its assumptions. Gives a warning for each name that means nothing. */
export function markGuesses(
  part: Part,
  inputs: Record<string, Value>,
  model: Model | undefined,
  cell: string,
): string[] {
  const assumptions: Assumption[] = [];
  const warnings: string[] = [];
  for (const item of cell.replace(/\s*=\s*/g, "=").split(/[\s;]+|,(?!\d)/)) {
    const [name = "", guess] = item.split("=");
    if (name.toLowerCase() === "model") {
      const isKept = part.model !== undefined && foldKey(guess ?? part.model) === foldKey(part.model);
      if (isKept) assumptions.push({ input: "model", value: part.model as string, reason: REASON });
      continue;
    }
    if (name === "" || model === undefined || part.rate !== undefined) continue;
    const node = findNode(model, name);
    // A guess that was recorded for another model is simply out of date.
    if (node === undefined && guess === undefined) {
      const names = Object.keys(inputs);
      warnings.push(`${quote(name)} is no input of ${model.id}, so nothing is marked by it. ${advise(name, names)}`);
    }
    const value = node && inputs[node.name];
    if (node === undefined || value === undefined || (guess !== undefined && !isSame(node, value, guess))) continue;
    delete inputs[node.name];
    assumptions.push({ input: node.name, value, reason: REASON });
    if (guess === undefined) part.perhapsCorrected = [...(part.perhapsCorrected ?? []), node.name];
  }
  part.assumptions = assumptions;
  return warnings;
}
