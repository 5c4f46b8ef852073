/** The traces of chosen lines of a list, or of one model. */
import {
  advise,
  type Handbook,
  type Inputs,
  PifactorError,
  type Problem,
  quote,
  type Result,
  toProblem,
  warningAt,
} from "../core/index.js";
import type { Part, PartsList } from "../parts/index.js";
import { idleSettings, noteOfSettings } from "./account.js";
import { nest } from "./nesting.js";
import { checkOptions, readOptions } from "./options.js";
import { predict } from "./predict.js";
import type { Profile } from "./profile/profile.js";
import type { PhaseRates } from "./profile/rate.js";
import { notesOfProfile } from "./profile/summary.js";
import { evaluateInUse } from "./rate-part.js";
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

interface ExplainedModel {
  /** Absent if the part is refused. */
  result?: Result & Partial<PhaseRates>;
  profile?: Profile;
  notes: string[];
  problems: Problem[];
}

export function explainModel(handbook: Handbook, name: string, inputs: Inputs, given: PredictOptions): ExplainedModel {
  const model = handbook.catalog.model(name);
  const options = readOptions(given);
  const { settings, strict, profile } = options;
  const problems = checkOptions(handbook, [{ model: model.id }], options);
  try {
    const usedSettings = new Set<string>();
    const result = evaluateInUse(model, inputs, profile, { settings, strict, trace: true, usedSettings });
    const rated = [{ model: model.id, status: "rated" as const }];
    const notes = [
      ...(handbook.notice === undefined ? [] : [handbook.notice]),
      ...(profile ? notesOfProfile(handbook, profile, rated) : []),
      ...noteOfSettings(idleSettings(handbook, rated, options, usedSettings)),
    ];
    problems.push(...result.warnings.map((message) => warningAt("model-warning", message)));
    return { result, profile: profile && { ...profile, problems: undefined }, notes, problems };
  } catch (error) {
    const { column: _, ...problem } = toProblem(error);
    return { notes: [], problems: [...problems, problem] };
  }
}
