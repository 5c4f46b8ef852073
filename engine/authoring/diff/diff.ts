/** What differs between two handbooks, file by file, and which models each difference reaches. */
import {
  type Catalog,
  type Handbook,
  identityOf,
  type JsonPath,
  type PackFile,
  withoutUndefined,
} from "../../core/index.js";
import { diffDocuments, kindOf } from "./documents.js";
import { actionOf, movementOf } from "./movement.js";
import { Reach } from "./reach.js";
import { diffSheets } from "./sheets.js";
import type { Change, HandbookDiff } from "./types.js";

const FILE = /^(formulas|formulas\/shared|tables(?:\/.+)?)\/([^/]+)\.(?:json|csv)$/;
const REMARKS = ["example", "source", "text"];

type Pair<T> = readonly [T, T];

function labelOf(path: JsonPath): string {
  const steps = path.at(-1) === "formula" ? path.slice(0, -1) : path;
  return steps.map((step) => (typeof step === "number" ? step + 1 : step)).join(".");
}

class HandbookComparison {
  readonly reaches: Pair<Reach>;
  private readonly catalogs: Pair<Catalog>;

  constructor(before: Catalog, after: Catalog) {
    this.catalogs = [before, after];
    this.reaches = [new Reach(before), new Reach(after)];
  }

  private reached(ask: (reach: Reach) => string[]): string[] {
    return [...new Set(this.reaches.flatMap(ask))].sort();
  }

  private ofSheets(file: string, table: string, [before, after]: Pair<PackFile>): Change[] {
    const keys = this.reaches.flatMap((reach) => reach.keyColumns(table));
    const readers = new Map<string | undefined, string[]>();
    // A table with a faulty cell has no readers that compile, so none of its columns is known to be for people.
    const isRead = this.reaches.every((reach) => reach.keyColumns(table).length > 0);
    const isExamples = table.startsWith("examples/");
    return diffSheets(before.sheet(), after.sheet(), keys, table.includes("/") && !isExamples).map((change) => {
      const { column } = change;
      const models = readers.get(column) ?? this.reached((reach) => reach.ofTable(table, column));
      readers.set(column, models);
      const isText = models.length === 0 && (isRead || /^(?:description|notes?)$/i.test(column ?? ""));
      const kind = isText ? "text" : change.kind;
      return { ...change, kind: isExamples ? "example" : kind, file, models };
    });
  }

  private ofDocuments(file: string, files: Pair<PackFile>, ask: (reach: Reach, path: JsonPath) => string[]): Change[] {
    const before = files[0].json();
    const after = files[1].json();
    return diffDocuments(before.value, after.value)
      .filter(({ path }) => path[0] !== "$schema" && path[0] !== "id")
      .map((change) => {
        const kind = kindOf(change);
        const action = actionOf(change.before, change.after);
        const { line } = (action === "removed" ? before : after).placeOf(change.path);
        const models = REMARKS.includes(kind) ? [] : this.reached((reach) => ask(reach, change.path));
        const item = labelOf(change.path);
        return { kind, action, file, item, line, ...movementOf(change.before, change.after), models };
      });
  }

  private ofSource(file: string, table: string): Change[] {
    const [before, after] = this.catalogs.map((catalog) => catalog.table(table).about);
    if (diffDocuments(before ?? {}, after ?? {}).length === 0) return [];
    const [was, is] = [before, after].map(
      (about) => about && [about.source, about.evidence].filter(Boolean).join("; "),
    );
    return [{ kind: "source", action: actionOf(was, is), file, ...(was !== is && movementOf(was, is)), models: [] }];
  }

  ofFile(file: string): Change[] {
    const [, folder, name = ""] = FILE.exec(file) ?? [];
    if (folder === undefined || file === "formulas/handbook.json") return [];
    const isTable = folder.startsWith("tables");
    if (isTable !== file.endsWith(".csv")) return [];
    const table = file.slice("tables/".length, -".csv".length);
    const ask = (reach: Reach, path: JsonPath): string[] => {
      if (isTable) return reach.ofTable(table);
      return folder === "formulas" ? reach.ofModel(name) : reach.ofShared(name, path);
    };
    const [before, after] = this.catalogs.map(({ files }) => files.get(file));
    if (before === undefined || after === undefined) {
      const kinds = { formulas: "model", "formulas/shared": "shared", "tables/examples": "example" } as const;
      const kind = kinds[folder as keyof typeof kinds] ?? "table";
      return [{ kind, action: actionOf(before, after), file, models: this.reached((reach) => ask(reach, [])) }];
    }
    const sources = folder === "tables" ? this.ofSource(file, table) : [];
    if (before.text() === after.text()) return sources;
    return isTable
      ? [...this.ofSheets(file, table, [before, after]), ...sources]
      : this.ofDocuments(file, [before, after], ask);
  }

  /** The rest of a manifest only names the handbook. */
  ofManifests(): Change[] {
    const [before, after] = this.catalogs.map(
      ({ manifests }) => manifests.find(({ value }) => value.environments !== undefined)?.value.environments,
    );
    if (before === after) return [];
    const place = { file: "formulas/handbook.json", item: "environments" };
    return [{ kind: "input", action: actionOf(before, after), ...place, before, after, models: [] }];
  }
}

export function diffHandbooks(before: Handbook, after: Handbook): HandbookDiff {
  const comparison = new HandbookComparison(before.catalog, after.catalog);
  const files = [...new Set([...before.catalog.files.keys(), ...after.catalog.files.keys()])].sort();
  const all = [...comparison.ofManifests(), ...files.flatMap((file) => comparison.ofFile(file))].map(withoutUndefined);
  const changes = all.filter(({ kind }) => !REMARKS.includes(kind));
  const [rootBefore, rootAfter] = [before, after].map(({ catalog }) => catalog.manifests.at(-1)?.value.id);
  const problems = [before, after, ...comparison.reaches].flatMap((each) => each.problems);
  return {
    before: identityOf(before),
    after: identityOf(after),
    related: rootBefore === rootAfter,
    changes,
    remarks: all.filter(({ kind }) => REMARKS.includes(kind)),
    models: [...new Set(changes.flatMap(({ models }) => models))].sort(),
    problems: [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()],
  };
}
