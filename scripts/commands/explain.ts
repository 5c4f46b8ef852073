import { existsSync } from "node:fs";
import type { Command } from "commander";
import { type Handbook, identityOf, PifactorError, type Problem, quote, type Trace } from "../../engine/core/index.js";
import {
  explainLines,
  explainModel,
  formatExplainedPart,
  formatTrace,
  phaseLines,
} from "../../engine/prediction/index.js";
import { nameHandbook, printable } from "../../engine/render/index.js";
import { LIST_FLAGS, warnOfIdleFlags } from "../idle-flags.js";
import {
  addConditionOptions,
  addExamples,
  addHandbookOptions,
  type ConditionFlags,
  type HandbookFlags,
  handbookFrom,
  settingsFrom,
} from "../options.js";
import { addOutputOptions, type OutputFlags } from "../output.js";
import { addPartsOptions, type PartsFlags, partsFrom, partsInputs } from "../parts.js";
import { addProfileOptions, type ProfileFlags, useFrom } from "../profile.js";
import { deliver, EXIT, printProblems, toJson } from "../terminal.js";

interface ExplainFlags extends HandbookFlags, ConditionFlags, ProfileFlags, PartsFlags, OutputFlags<"text" | "json"> {}

interface Explanation {
  json: object;
  paragraphs: string[];
  problems: Problem[];
}

function inputsFrom(pairs: readonly string[]): Record<string, string> {
  const inputs = new Map<string, string>();
  for (const pair of pairs) {
    const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new PifactorError("usage", `${quote(pair)} is no input. Write it as name=value.`);
    if (inputs.has(name)) throw new PifactorError("usage", `${name} is stated twice. Keep one.`);
    inputs.set(name, value);
  }
  return Object.fromEntries(inputs);
}

async function explainOne(
  handbook: Handbook,
  model: string,
  pairs: string[],
  flags: ExplainFlags,
): Promise<Explanation> {
  warnOfIdleFlags(flags, LIST_FLAGS, "no file is read");
  const options = { settings: settingsFrom(flags), strict: flags.strict, ...(await useFrom(flags)) };
  const { result, profile, notes, problems } = explainModel(handbook, model, inputsFrom(pairs), options);
  if (result === undefined) return { json: { model: handbook.describe(model).id }, paragraphs: [], problems };
  return {
    json: { ...result, handbook: identityOf(handbook), profile, notes },
    paragraphs: [formatTrace(result.trace as Trace, phaseLines(profile, result)), ...notes.map(printable)],
    problems,
  };
}

async function explainList(
  handbook: Handbook,
  file: string,
  names: readonly string[],
  flags: ExplainFlags,
): Promise<Explanation> {
  const list = await partsFrom(file, handbook, flags);
  const { parts, profile, notes, problems } = explainLines(handbook, list, names, {
    ...(await useFrom(flags)),
    settings: settingsFrom(flags),
    strict: flags.strict,
  });
  // A share of the chosen lines alone would mislead.
  return {
    json: { parts: parts.map(({ share: _, ...part }) => part), profile, notes },
    paragraphs: [...parts.map((part) => formatExplainedPart(part, profile)), ...notes.map(printable)],
    problems,
  };
}

async function run(subject: string, rest: string[], flags: ExplainFlags): Promise<void> {
  const handbook = handbookFrom(flags);
  const isFile =
    handbook.catalog.findModelId(subject) === undefined && (existsSync(subject) || /^-$|[./\\]/.test(subject));
  const { json, paragraphs, problems } = isFile
    ? await explainList(handbook, subject, rest, flags)
    : await explainOne(handbook, subject, rest, flags);
  printProblems(problems);
  const inputs = partsInputs(subject, flags).slice(isFile ? 0 : 1);
  if (flags.format === "json")
    deliver(toJson({ handbook: identityOf(handbook), ...json, problems }), flags.out, inputs);
  else if (paragraphs.length > 0)
    deliver([`By ${nameHandbook(handbook)}`, ...paragraphs].join("\n\n"), flags.out, inputs);
  if (problems.some(({ severity }) => severity === "error")) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("show how a rate comes about: every factor, its equation or table cell, and its source")
    .argument("<file-or-model>", "a parts list or bill of materials, or a model")
    .argument(
      "[refs-or-inputs...]",
      "for a file, the refs or line numbers to explain (default: all); for a model, inputs as name=value",
    );
  addOutputOptions(addPartsOptions(addProfileOptions(addConditionOptions(addHandbookOptions(command)))), [
    "text",
    "json",
  ]).action(run);
  addExamples(command, "board.csv C1 --env GF --temp 40", "MODEL INPUT=VALUE --env GF");
}
