import { existsSync } from "node:fs";
import type { Command } from "commander";
import {
  evaluateModel,
  type Handbook,
  identityOf,
  PifactorError,
  type Problem,
  quote,
  type Trace,
  toProblem,
} from "../../engine/core/index.js";
import {
  checkOptions,
  explainLines,
  formatExplainedPart,
  formatTrace,
  noteOfSettings,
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
import { deliver, EXIT, printProblems, toJson } from "../terminal.js";

interface ExplainFlags extends HandbookFlags, ConditionFlags, PartsFlags, OutputFlags<"text" | "json"> {}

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

function explainModel(handbook: Handbook, model: string, pairs: readonly string[], flags: ExplainFlags): Explanation {
  warnOfIdleFlags(flags, LIST_FLAGS, "no file is read");
  const inputs = inputsFrom(pairs);
  const settings = settingsFrom(flags);
  const { id } = handbook.describe(model);
  const problems = checkOptions(handbook, [{ model }], { settings });
  try {
    const usedSettings = new Set<string>();
    const options = { settings, strict: flags.strict, trace: true, usedSettings };
    const result = { ...evaluateModel(handbook.catalog.model(model), inputs, options), handbook: identityOf(handbook) };
    const notes = noteOfSettings(Object.keys(settings).filter((name) => !usedSettings.has(name)));
    problems.push(
      ...result.warnings.map((message): Problem => ({ severity: "warning", code: "model-warning", message })),
    );
    return { json: { ...result, notes }, paragraphs: [formatTrace(result.trace as Trace), ...notes], problems };
  } catch (error) {
    const { column: _, ...problem } = toProblem(error);
    return { json: { model: id }, paragraphs: [], problems: [...problems, problem] };
  }
}

async function explainList(
  handbook: Handbook,
  file: string,
  names: readonly string[],
  flags: ExplainFlags,
): Promise<Explanation> {
  const list = await partsFrom(file, handbook, flags);
  const { parts, notes, problems } = explainLines(handbook, list, names, {
    settings: settingsFrom(flags),
    strict: flags.strict,
  });
  // A share of the chosen lines alone would mislead.
  return {
    json: { parts: parts.map(({ share: _, ...part }) => part), notes },
    paragraphs: [...parts.map(formatExplainedPart), ...notes.map(printable)],
    problems,
  };
}

async function run(subject: string, rest: string[], flags: ExplainFlags): Promise<void> {
  const handbook = handbookFrom(flags);
  const isFile =
    handbook.catalog.findModelId(subject) === undefined && (existsSync(subject) || /^-$|[./\\]/.test(subject));
  const { json, paragraphs, problems } = isFile
    ? await explainList(handbook, subject, rest, flags)
    : explainModel(handbook, subject, rest, flags);
  printProblems(problems);
  const inputs = isFile ? partsInputs(subject, flags) : [];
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
  addOutputOptions(addPartsOptions(addConditionOptions(addHandbookOptions(command))), ["text", "json"]).action(run);
  addExamples(command, "board.csv C1 --env GF --temp 40", "MODEL INPUT=VALUE --env GF");
}
