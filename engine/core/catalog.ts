/** Finds a handbook's models, tables and shared files by name. Each is read and compiled when it is first used. */
import { at, orElse, PifactorError, type Place, type Problem } from "./errors.js";
import { compileModel } from "./model/compile.js";
import type { Model, ModelSources } from "./model/types.js";
import type { Conventions, HandbookFiles, JsonDocument, PackFile } from "./pack.js";
import { modelSchema, sharedSchema, sourcesSchema } from "./schemas/index.js";
import {
  ENVIRONMENT,
  type ManifestSpec,
  type ModelSpec,
  type SharedSpec,
  type SourcesSpec,
  type TableSourceSpec,
} from "./spec.js";
import { advise, nearest, quote } from "./suggest.js";
import { columnOf, findColumn, type Table } from "./table/table.js";
import { refuseIfAny, validate } from "./validators.js";

const DEEPEST_MODELS = 8;

export interface TableSource {
  about: TableSourceSpec;
  depth: number;
  place: () => Place;
}

export class Catalog implements ModelSources {
  readonly files: HandbookFiles["files"];
  /** The handbook's own first. */
  readonly manifests: readonly JsonDocument<ManifestSpec>[];
  readonly conventions: Conventions;
  private readonly made = new Map<string, unknown>();
  private readonly models = new Map<string, Model>();
  private readonly compiling: string[] = [];

  constructor({ files, manifests, conventions }: HandbookFiles) {
    this.conventions = conventions;
    this.files = files;
    this.manifests = manifests as readonly JsonDocument<ManifestSpec>[];
  }

  /** A refusal is kept too: a long list must not compile a faulty model for every line. */
  private once<T>(key: string, make: () => T): T {
    if (!this.made.has(key)) {
      try {
        this.made.set(key, make());
      } catch (error) {
        if (!(error instanceof PifactorError) || error.details.file === undefined) throw error;
        this.made.set(key, error);
      }
    }
    const made = this.made.get(key);
    if (made instanceof PifactorError) throw made;
    return made as T;
  }

  /** The lower-case names, without the extension, of the files directly in a folder such as `formulas/shared`. */
  namesIn(folder: string, extension: string): string[] {
    return this.once(`names ${folder}`, () =>
      [...this.files.keys()]
        .filter((key) => key.startsWith(`${folder}/`) && key.endsWith(extension))
        .map((key) => key.slice(folder.length + 1, -extension.length))
        .filter((name) => !name.includes("/"))
        .sort(),
    );
  }

  file(folder: string, name: string, extension: string, code: string): PackFile {
    const file = this.files.get(`${folder}/${name.toLowerCase()}${extension}`);
    if (file !== undefined) return file;
    const path = `${folder.replace(/^\w+/, `$&/${this.manifests[0]?.value.id}`)}/${name}${extension}`;
    const guess = nearest(name, this.namesIn(folder, extension));
    const message = `There is no ${path}. ${guess === undefined ? "Create it." : `Did you mean "${guess}"? If not, create it.`}`;
    throw new PifactorError(code, message, { name });
  }

  modelIds(): string[] {
    return this.namesIn("formulas", ".json").filter((name) => name !== "handbook");
  }

  /** Without those that are borrowed, which have a baseline and a reference page where they come from. */
  ownModelIds(): string[] {
    return this.modelIds().filter((id) => this.files.get(`formulas/${id}.json`)?.borrowedFrom === undefined);
  }

  modelDocument(id: string): JsonDocument<ModelSpec> {
    return this.once(`document ${id}`, () => {
      const document = validate<ModelSpec>(modelSchema, this.file("formulas", id, ".json", "unknown-model").json());
      if (document.value.id.toLowerCase() === id) return document;
      const message = `The id is ${quote(document.value.id)}, but the file is named ${id}.json. Make them the same.`;
      throw new PifactorError("wrong-id", message, { ...document.placeOf(["id"]) });
    });
  }

  /** Each alias with its model. A file with a fault has none here; using its model reports the fault. */
  private aliases(): Map<string, string> {
    const aliasesOf = (id: string): [string, string][] =>
      orElse([], () => this.modelDocument(id).value.aliases ?? []).map((alias) => [alias.toLowerCase(), id]);
    return this.once("aliases", () => new Map(this.modelIds().flatMap(aliasesOf)));
  }

  /** The lower-case id that a name or an alias stands for. */
  findModelId(name: string): string | undefined {
    const id = name.trim().toLowerCase();
    return id !== "handbook" && !id.includes("/") && this.files.has(`formulas/${id}.json`)
      ? id
      : this.aliases().get(id);
  }

  model(name: string): Model {
    const known = this.models.get(name);
    if (known !== undefined) return known;
    const id = this.findModelId(name);
    if (id === undefined) {
      const allowed = this.modelIds();
      const message = `The handbook ${this.manifests[0]?.value.id} has no model ${quote(name)}. ${advise(name, allowed)}`;
      throw new PifactorError("unknown-model", message, { key: name, allowed, nearest: nearest(name, allowed) });
    }
    const model = this.once(`model ${id}`, () => {
      const { model: compiled, problems } = this.compile(id);
      refuseIfAny(problems);
      return compiled;
    });
    this.models.set(name, model);
    return model;
  }

  /** The model as far as it compiles, with its faults. Only a check of the handbook may look at one that has errors. */
  compile(id: string): { model: Model; problems: Problem[] } {
    if (this.compiling.includes(id) || this.compiling.length >= DEEPEST_MODELS) {
      const chain = [...this.compiling, id].join(" -> ");
      throw new PifactorError("cycle", `Models use each other in a circle, or over ${DEEPEST_MODELS} deep: ${chain}.`);
    }
    this.compiling.push(id);
    try {
      return compileModel(this.modelDocument(id), this);
    } finally {
      this.compiling.pop();
    }
  }

  shared(name: string): JsonDocument<SharedSpec> {
    return this.once(`shared ${name.toLowerCase()}`, () =>
      validate<SharedSpec>(sharedSchema, this.file("formulas/shared", name, ".json", "unknown-name").json()),
    );
  }

  sourcesIn(name: string): [table: string, source: TableSource][] {
    const file = this.file("formulas/sources", name, ".json", "unknown-name");
    const document = validate<SourcesSpec>(sourcesSchema, file.json());
    return Object.entries(document.value.tables).map(([table, about]) => [
      table.toLowerCase(),
      { about, depth: file.depth, place: () => document.placeOf(["tables", table]) },
    ]);
  }

  private sources(): Map<string, TableSource> {
    return this.once("sources", () => {
      const all = this.namesIn("formulas/sources", ".json").flatMap((name) => this.sourcesIn(name));
      return new Map(all.sort(([, a], [, b]) => b.depth - a.depth));
    });
  }

  table(name: string): Table {
    const id = name.toLowerCase();
    return this.once(`table ${id}`, () => {
      const file = this.file("tables", name, ".csv", "unknown-table");
      const source = this.sources().get(id);
      const isReplaced = source !== undefined && source.depth > file.depth;
      const { title: revisedBy, revision } = this.manifests[file.depth]?.value ?? {};
      const revised = { title: source?.about.title, source: `${revisedBy}, revision ${revision}` };
      return { name, sheet: file.sheet(), about: isReplaced ? revised : source?.about };
    });
  }

  environments(): Map<string, string> | undefined {
    return this.once("environments", () => {
      const manifest = this.manifests.find(({ value }) => value.environments !== undefined);
      if (manifest === undefined) return undefined;
      const { sheet } = at(manifest.placeOf(["environments"]), () => this.table(manifest.value.environments as string));
      const code = columnOf(sheet, ENVIRONMENT);
      const name = findColumn(sheet, "name");
      return new Map(sheet.rows.map(({ cells }) => [cells[code] as string, cells[name] ?? ""]));
    });
  }
}
