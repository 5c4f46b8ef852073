/** The traces of chosen lines of a list. */
import { advise, type Handbook, PifactorError, quote } from "../core/index.js";
import type { Part, PartsList } from "../parts/index.js";
import { nest } from "./nesting.js";
import { predict } from "./predict.js";
import type { Prediction, PredictOptions } from "./types.js";

function partsNamed({ file, parts }: PartsList, name: string): Part[] {
  const byRef = parts.filter(({ refs }) => refs?.some((ref) => ref.toLowerCase() === name.toLowerCase()));
  const found = byRef.length > 0 ? byRef : parts.filter(({ line }) => String(line) === name);
  if (found.length > 0) return found;
  const refs = parts.slice(0, 5000).flatMap((part) => part.refs ?? []);
  throw new PifactorError("unknown-ref", `No part has the ref or line number ${quote(name)}. ${advise(name, refs)}`, {
    file,
  });
}

/** A prediction of just the named lines, or of all. A child part brings its parent, whose trace holds its own. */
export function explainLines(
  handbook: Handbook,
  list: PartsList,
  names: readonly string[],
  options: PredictOptions,
): Prediction {
  const chosen = new Set(names.length === 0 ? list.parts : names.flatMap((name) => partsNamed(list, name)));
  const { children } = nest(list.parts);
  const parents = new Map([...children].flatMap(([parent, inside]) => inside.map((child) => [child, parent] as const)));
  for (const part of chosen)
    for (const relative of [parents.get(part) ?? part, ...(children.get(part) ?? [])]) chosen.add(relative);
  const lines = new Set([...chosen].map(({ line }) => line));
  const listed = new Set(list.parts.map(({ line }) => line));
  const problems = list.problems?.filter(({ line }) => lines.has(line) || !listed.has(line));
  return predict(
    handbook,
    { ...list, parts: list.parts.filter((part) => chosen.has(part)), problems },
    { ...options, trace: true },
  );
}
