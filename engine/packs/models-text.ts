/** Handbooks and models, described for a person at a terminal, and a blank parts list to fill in. */
import {
  describeRange,
  formatValue,
  type Handbook,
  type InputDescription,
  type ModelDescription,
  type ModelSummary,
} from "../core/index.js";
import { formatColumns, formatCsv, nameHandbook, printable } from "../render/index.js";

export interface HandbookListing
  extends Pick<Handbook, "id" | "title" | "revision" | "digest" | "description" | "provenance"> {
  environments: { code: string; name: string }[];
  models: ModelSummary[];
}

export function formatHandbook(handbook: HandbookListing): string {
  const { title, description, provenance, environments, models } = handbook;
  const aids = models.filter(({ hasRate }) => !hasRate).map(({ id }) => id);
  return [
    [title, nameHandbook(handbook), description ?? "", provenance ?? ""].filter(Boolean).map(printable).join("\n"),
    environments.length > 0 &&
      `Environments\n${formatColumns(
        environments.map(({ code, name }) => [code, name]),
        "",
        "  ",
      )}`,
    `Models\n${formatColumns(
      models.filter(({ hasRate }) => hasRate).map(({ id, title: name }) => [id, name]),
      "",
      "  ",
    )}`,
    aids.length > 0 && `Models with outputs and no rate: ${aids.join(", ")}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function inputLines(input: InputDescription): string[] {
  const { name, type, unit, description, choices = [], aliases = {}, synonyms, list, derive, assumption } = input;
  const kind = [
    unit,
    describeRange(input),
    type === "boolean" && "true or false",
    list && `a list: ${list.join(" @ ")}; ...`,
  ].filter(Boolean);
  const isDescribed = choices.some((choice) => choice.description !== "");
  const details = [
    ...(isDescribed ? formatColumns(choices.map((choice) => [choice.value, choice.description])).split("\n") : []),
    !isDescribed && choices.length > 0 && `one of: ${choices.map(({ value }) => value).join(", ")}`,
    ...Object.entries(aliases).map(([alias, choice]) => `${alias} means ${choice}`),
    synonyms && `also named: ${synonyms.join(", ")}`,
    ...derive.map((rule) => `if absent: ${rule}`),
    input.default !== undefined &&
      `if absent: ${formatValue(input.default, unit)} (assumed${assumption === undefined ? "" : `: ${assumption}`})`,
  ].filter(Boolean);
  return [
    `${name}${kind.length > 0 ? ` (${kind.join("; ")})` : ""}${description === undefined ? "" : `: ${description}`}`,
    ...details.map((line) => `    ${line}`),
  ];
}

function definitionLines(name: string, definition: readonly string[]): string[] {
  return definition.length === 1
    ? [`${name} = ${definition[0]}`]
    : [`${name} =`, ...definition.map((line) => `    ${line}`)];
}

export function formatModel(model: ModelDescription): string {
  const section = (heading: string, lines: string[]): string[] =>
    lines.length === 0 ? [] : ["", heading, ...lines.map((line) => `  ${line}`)];
  return [
    ...[`${model.id}: ${model.title}`, model.source ?? "", model.description ?? ""].filter(Boolean),
    ...section("Inputs", model.inputs.flatMap(inputLines)),
    ...section(
      "Factors (a column of the same name overrides one)",
      model.factors.flatMap(({ name, definition }) => definitionLines(name, definition)),
    ),
    ...section("Rate, in failures per 10^6 h", model.hasRate ? definitionLines("rate", model.rate) : []),
    ...section("Outputs", model.outputs),
    ...section(
      "Limits",
      model.limits.map(({ condition, reason }) => `${condition}: ${reason}`),
    ),
    ...section("Notes", model.notes),
    ...section("Errata", model.errata),
  ]
    .map(printable)
    .join("\n");
}

/** One row for each model. A unit goes in the header only where all the models agree on it. */
export function blankPartsList(models: readonly ModelDescription[]): string {
  const inputs = models.flatMap((model) => model.inputs);
  const header = [...new Set(inputs.map(({ name }) => name))].map((name) => {
    const [unit, other] = new Set(inputs.filter((input) => input.name === name).map((input) => input.unit));
    return unit === undefined || other !== undefined || !/^[\w/^]+$/.test(unit) ? name : `${name} (${unit})`;
  });
  const own = [
    "ref",
    "model",
    "qty",
    "description",
    ...(models.some(({ takesChildren }) => takesChildren) ? ["parent"] : []),
  ];
  const width = own.length + header.length;
  return formatCsv([[...own, ...header], ...models.map(({ id }) => ["", id, ...Array<string>(width - 2).fill("")])]);
}
