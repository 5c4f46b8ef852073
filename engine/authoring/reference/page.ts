/** A handbook's reference page in Markdown, from its data alone. */
import {
  type CellNoteSpec,
  declarationsOf,
  type Evidence,
  type FunctionSpec,
  findColumn,
  type Handbook,
  type Model,
  sentence,
  type Table,
} from "../../core/index.js";
import { code, plain, table } from "./markdown.js";
import { modelSection } from "./model.js";

/** From the page's folder, docs/handbooks, to the pack. */
const ROOT = "../..";
const EVIDENCE: Record<Evidence, string> = {
  printed: "read in an image of the printed page",
  corroborated: "two or more sources agree",
  single: "one source",
  disputed: "sources differ; the note says what is adopted",
  recalled: "rests on a language model's recollection",
};

const isDoubtful = (evidence: Evidence | undefined): boolean => evidence === "disputed" || evidence === "recalled";
const linkTo = (name: string, file: string): string => `[${plain(name)}](${ROOT}/${encodeURI(file)})`;
const tableLink = ({ name, sheet }: Table): string => linkTo(name, sheet.file);
const modelLink = ({ id }: Model): string => `[${id}](#${id.toLowerCase().replaceAll(".", "")})`;

function section(heading: string, blocks: readonly string[]): string[] {
  return blocks.length === 0 ? [] : [`## ${heading}`, ...blocks];
}

function cellsNamed({ row = {}, column }: CellNoteSpec): string {
  const keys = Object.entries(row).map(([name, key]) => `${name} = ${key}`);
  return plain([...keys, ...(column === undefined ? [] : [`column ${column}`])].join(", ")) || "all";
}

function environmentRows({ catalog }: Handbook): string[][] {
  const name = catalog.manifests.find(({ value }) => value.environments !== undefined)?.value.environments;
  if (name === undefined) return [];
  const { sheet } = catalog.table(name);
  const columns = ["environment", "name", "description"].map((title) => findColumn(sheet, title));
  return sheet.rows.map(({ cells }) => columns.map((column) => plain(cells[column] ?? "")));
}

function doubtfulCells(tables: readonly Table[]): string[][] {
  return tables.flatMap((found) => {
    const { evidence, note = "", cells = [], errata = [] } = found.about ?? {};
    return [{ evidence, note }, ...cells, ...errata]
      .filter((entry) => isDoubtful(entry.evidence))
      .map((entry) => [tableLink(found), cellsNamed(entry), entry.evidence as string, plain(entry.note)]);
  });
}

/** A shared definition is listed once, with all the models that have it. */
function doubtfulEquations(models: readonly Model[]): string[][] {
  const users = new Map<string, Set<string>>();
  for (const model of models) {
    const whole = { text: "all", evidence: model.document.value.evidence, note: "" };
    const own = model.definitions.map((definition) => ({
      text: definition.describe().map(code).join("<br>"),
      evidence: definition.spec.evidence,
      note: definition.spec.note ?? definition.spec.assumption ?? definition.spec.description ?? "",
    }));
    for (const { text, evidence, note } of [whole, ...own].filter((entry) => isDoubtful(entry.evidence))) {
      const key = JSON.stringify([text, evidence, plain(note)]);
      users.set(key, (users.get(key) ?? new Set<string>()).add(modelLink(model)));
    }
  }
  return [...users].map(([key, links]) => [[...links].join(", "), ...(JSON.parse(key) as string[])]);
}

function sectionOf(handbook: Handbook, model: Model): string[] {
  const { catalog } = handbook;
  const description = handbook.describe(model.id);
  const functions = [...declarationsOf(model.document, catalog).functions];
  const written = JSON.stringify([description, functions.map(([, { spec }]) => spec.formula)]);
  return modelSection(description, {
    file: linkTo(`${model.id}.json`, model.document.file),
    tables: description.tables.map((name) => tableLink(catalog.table(name))),
    environments: handbook.environments().map((environment) => environment.code),
    functions: functions
      .filter(([name]) => written.includes(`${name}(`))
      .map(([name, { spec }]): [string, FunctionSpec] => [name, spec]),
  });
}

export function referencePage(handbook: Handbook): string {
  const { id, title, revision, description, provenance = "The handbook does not say.", catalog } = handbook;
  const models = catalog.ownModelIds().map((name) => catalog.model(name));
  const tables = catalog
    .namesIn("tables", ".csv")
    .filter((name) => catalog.files.get(`tables/${name}.csv`)?.borrowedFrom === undefined)
    .map((name) => catalog.table(name));
  const errata = tables.flatMap((found) =>
    (found.about?.errata ?? []).map((entry) => [
      tableLink(found),
      cellsNamed(entry),
      plain(String(entry.printed ?? "")),
      plain(entry.note),
    ]),
  );
  const index = models.map((model) => {
    const { title: name = "", source = "" } = model.document.value;
    return [modelLink(model), plain(name), plain(source)];
  });
  const sources = tables.map((found) => {
    const { title: name = "", source = "", evidence = "", note = "" } = found.about ?? {};
    return [tableLink(found), plain(name), plain(source), evidence, plain(note)];
  });
  const blocks = [
    `# ${plain(title)}`,
    `Handbook ${code(id)}, revision ${plain(sentence(revision))} ${plain(description ?? "")}`.trim(),
    ...(handbook.notice === undefined ? [] : [`**${plain(handbook.notice)}**`]),
    "Rates are failures per 10^6 h. `npx tsx scripts/reference.ts` writes this page from the data, so edit the data and not the page.",
    ...section("How the data was obtained", [
      plain(provenance),
      ...table(["evidence", "meaning"], Object.entries(EVIDENCE)),
      "See also [Disputed and recalled data](#disputed-and-recalled-data), and the source of each of the [tables](#tables).",
    ]),
    ...section("Environments", table(["code", "name", "description"], environmentRows(handbook))),
    ...section("Models", [
      ...table(["model", "title", "source"], index),
      ...models.flatMap((model) => sectionOf(handbook, model)),
    ]),
    ...section("Tables", table(["table", "title", "source", "evidence", "note"], sources)),
    ...section("Disputed and recalled data", [
      "A prediction says when it has used any such value.",
      ...table(["table", "cells", "evidence", "note"], doubtfulCells(tables)),
      ...table(["models", "definition", "evidence", "note"], doubtfulEquations(models)),
    ]),
    ...section("Errata in the printed tables", table(["table", "cells", "printed", "note"], errata)),
  ];
  return `${blocks.join("\n\n")}\n`;
}
