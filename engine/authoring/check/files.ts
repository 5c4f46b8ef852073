/** Faults in a handbook's files that no model shows: files that nothing reads, and notes on cells that are not there. */
import {
  advise,
  type Catalog,
  findColumn,
  type Model,
  noteCoversRow,
  type Problem,
  quote,
  type TableSource,
  toProblems,
} from "../../core/index.js";
import type { FoundSheet } from "../../files/index.js";
import { examplesOf } from "./examples.js";
import { error, warning } from "./lint.js";

export function attempt(work: () => Problem[]): Problem[] {
  try {
    return work();
  } catch (refusal) {
    return toProblems(refusal);
  }
}

function sourceFaults(catalog: Catalog, name: string, { about, depth, place }: TableSource): Problem[] {
  const file = catalog.files.get(`tables/${name}.csv`);
  if (file === undefined) {
    const advice = advise(name, catalog.namesIn("tables", ".csv"));
    return [error("unknown-table", `There is no table ${quote(name)}. ${advice}`, place())];
  }
  if (file.depth < depth) return [];
  const sheet = file.sheet();
  return [...(about.cells ?? []), ...(about.errata ?? [])]
    .filter(
      (note) =>
        findColumn(sheet, note.column ?? (sheet.header[0] as string)) < 0 ||
        !sheet.rows.some((row) => noteCoversRow(sheet, note, row)),
    )
    .map(({ row, column }) =>
      error("unknown-key", `A note on ${name} names no cell of it: ${JSON.stringify({ row, column })}.`, place()),
    );
}

export function checkSources(catalog: Catalog): Problem[] {
  return catalog
    .namesIn("formulas/sources", ".json")
    .flatMap((name) =>
      attempt(() =>
        catalog.sourcesIn(name).flatMap(([table, source]) => attempt(() => sourceFaults(catalog, table, source))),
      ),
    );
}

/** A row that the reader took for a footnote would otherwise be missed without a word. */
export function checkTable(catalog: Catalog, name: string): Problem[] {
  return attempt(() => {
    const { file, footer, problems } = catalog.file("tables", name, ".csv", "unknown-table").sheet() as FoundSheet;
    const setAside = footer.map(({ line }) =>
      warning("not-a-row", "This line is read as a footnote, not as a row.", { file, line }),
    );
    return [...problems, ...setAside];
  });
}

/** Only the handbook's own files: what it inherits and no longer reads is not its fault. */
export function findUnusedFiles(catalog: Catalog, models: readonly Model[]): Problem[] {
  const used = new Set(
    [
      ...catalog.manifests.map(({ value }) => `tables/${value.environments}.csv`),
      ...models.flatMap(({ definitions, includes, document }) => [
        ...definitions.map(({ spec }) => `tables/${spec.table}.csv`),
        ...includes.map((name) => `formulas/shared/${name}.json`),
        ...(document.value.examples ?? []).map(({ file }) => `tables/examples/${file?.replace(/\.csv$/i, "")}.csv`),
      ]),
      ...models.flatMap((model) =>
        examplesOf(catalog, model, []).map(({ spec }) => `tables/examples/${spec.profile}.csv`),
      ),
    ].map((name) => name.toLowerCase()),
  );
  return [...catalog.files]
    .filter(
      ([name, { depth }]) =>
        depth === 0 &&
        !used.has(name) &&
        /^(?:tables(?:\/examples)?\/[^/]+\.csv|formulas\/shared\/[^/]+\.json)$/.test(name),
    )
    .map(([name, { path }]) => {
      const kind = name.startsWith("tables/") ? "table" : "file";
      const advice = "If it should replace an inherited one, give it the same name; else use it or remove it.";
      return warning(`unused-${kind}`, `No model reads this ${kind}. ${advice}`, { file: path, line: 1 });
    });
}
