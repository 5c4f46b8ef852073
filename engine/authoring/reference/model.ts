/** One model's section of a handbook's reference page. */
import {
  describeRange,
  type FunctionSpec,
  formatValue,
  type InputDescription,
  type ModelDescription,
  sentence,
} from "../../core/index.js";
import { code, list, plain, table } from "./markdown.js";

const MOST_CHOICES = 40;

function valuesOf(input: InputDescription, environments: readonly string[]): string {
  const choices = input.choices?.map(({ value }) => value);
  if (choices?.join() === environments.join()) return "an [environment](#environments)";
  if (choices !== undefined)
    return choices.length > MOST_CHOICES ? `one of ${choices.length} keys of its table` : choices.map(code).join(", ");
  if (input.list !== undefined) return `a list of ${code(input.list.join(" @ "))}`;
  if (input.type !== "number") return input.type === "boolean" ? "true or false" : "text";
  return plain([input.unit, describeRange(input)].filter(Boolean).join(", ")) || "a number";
}

function absenceOf({ derive, default: value, unit, assumption }: InputDescription): string {
  const fallback =
    value === undefined ? [] : [`${formatValue(value, unit)} (assumed${assumption ? `: ${assumption}` : ""})`];
  return [...derive, ...fallback].map(plain).join("<br>");
}

function equationsOf({ rate, factors }: ModelDescription, functions: readonly [string, FunctionSpec][]): string {
  const lines = [{ name: "rate", definition: rate }, ...factors].flatMap(({ name, definition }) =>
    definition.length > 1
      ? [`${name} =`, ...definition.map((line) => `    ${line}`)]
      : definition.map((line) => `${name} = ${line}`),
  );
  const named = functions.map(([name, { parameters, formula }]) => `${name}(${parameters.join(", ")}) = ${formula}`);
  return ["```text", ...lines, ...named, "```"].join("\n");
}

interface ModelContext {
  /** Markdown links. */
  file: string;
  tables: string[];
  environments: readonly string[];
  functions: readonly [string, FunctionSpec][];
}

export function modelSection(model: ModelDescription, context: ModelContext): string[] {
  const { id, title, source, description, evidence, inputs, outputs, limits, warnings, notes, errata } = model;
  const about = [title, source, description, evidence && `Evidence for the equations: ${evidence}`];
  return [
    `### ${id}`,
    `${about.flatMap((text) => (text ? plain(sentence(text)) : [])).join(" ")} File: ${context.file}.`,
    ...table(
      ["input", "meaning", "values", "if absent"],
      inputs.map((input) => [
        code(input.name),
        plain(input.description ?? ""),
        valuesOf(input, context.environments),
        absenceOf(input),
      ]),
    ),
    equationsOf(model, context.functions),
    ...(outputs.length > 0 ? [`Outputs: ${outputs.map(code).join(", ")}.`] : []),
    ...(context.tables.length > 0 ? [`Tables: ${context.tables.join(", ")}.`] : []),
    ...list(
      "Limits:",
      limits.map(({ condition, reason }) => `${code(condition)}: ${plain(sentence(reason))}`),
    ),
    ...list(
      "Warnings:",
      warnings.map(({ condition, message }) => `${code(condition)}: ${plain(sentence(message))}`),
    ),
    ...list("Notes:", notes.map(plain)),
    ...list("Errata:", errata.map(plain)),
  ];
}
