/** Starts a pack or a revision. If any file is in the way, nothing is written. */
import { existsSync, lstatSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { type Handbook, isWeak, PifactorError, quote, type TableSourceSpec } from "../../core/index.js";
import { writeAtomically } from "../../files/disk/index.js";
import { handbookIdsIn, listHandbooks, loadHandbook, packageRoot } from "../../packs/disk/index.js";
import { MANIFEST } from "../../packs/index.js";
import { STARTER_FILES } from "./starter.js";

const ID = /^[a-z0-9][a-z0-9._-]{0,79}$/;
const BYTE_ORDER_MARK = "\ufeff";

export interface ScaffoldOptions {
  id?: string;
  title?: string;
  revision?: string;
  extends?: string;
  /** What to copy out of the handbook that is extended. */
  tables?: readonly string[];
  models?: readonly string[];
  shared?: readonly string[];
  packs?: readonly string[];
}

interface Scaffold {
  id: string;
  extends: string | undefined;
  files: string[];
}

type Files = Record<string, (typeof STARTER_FILES)[string]>;

const usage = (message: string, file?: string): PifactorError => new PifactorError("usage", message, { file });

/** What was doubtful stays so, and nothing is corroborated until the analyst says that it is. */
function sourceToFillIn(base: Handbook, name: string): TableSourceSpec {
  const { title, source = base.title, evidence = "single", cells = [] } = base.catalog.table(name).about ?? {};
  const doubts = cells.filter((note) => isWeak(note.evidence));
  return {
    title,
    source: `Revised from ${source}`,
    evidence: isWeak(evidence) ? evidence : "single",
    note: "To be filled in: which cells differ, and on what evidence.",
    ...(doubts.length > 0 && { cells: doubts }),
  };
}

function copiesOf(base: Handbook, { tables = [], models = [], shared = [] }: ScaffoldOptions): Files {
  const { catalog } = base;
  const files: Files = {};
  for (const name of tables.map((table) => table.toLowerCase().replace(/\.csv$/, ""))) {
    const text = catalog.file("tables", name, ".csv", "unknown-table").text();
    // Without the mark, a spreadsheet may take the text for a legacy code page.
    files[`tables/${name}.csv`] =
      /[^\t-~]/.test(text) && !text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK + text : text;
    if (name.includes("/")) continue;
    const value = { tables: { [name]: sourceToFillIn(base, name) } };
    files[`formulas/sources/${name}.json`] = { schema: "sources", value };
  }
  for (const { id } of models.map((name) => catalog.model(name.replace(/\.json$/i, "")))) {
    const name = id.toLowerCase();
    files[`formulas/${name}.json`] = catalog.file("formulas", name, ".json", "unknown-model").text();
  }
  for (const name of shared.map((file) => file.toLowerCase().replace(/\.json$/, ""))) {
    files[`formulas/shared/${name}.json`] = catalog.file("formulas/shared", name, ".json", "unknown-name").text();
  }
  return files;
}

/** `$schema` leads from the new file to the installed schemas, so that an editor finds them. */
function textOf(content: Files[string], path: string): string {
  const link = (file: string): string =>
    relative(dirname(resolve(path)), join(packageRoot(), "schemas", file)).replaceAll("\\", "/");
  if (typeof content !== "string")
    return `${JSON.stringify({ $schema: link(`${content.schema}.schema.json`), ...content.value }, null, 2)}\n`;
  if (!path.endsWith(".json")) return content;
  return content.replace(/(?<="\$schema":\s*)"[^"]*?(\w+\.schema\.json)"/, (_, file) => JSON.stringify(link(file)));
}

function idOf(folder: string, given: string | undefined): string {
  const named = basename(resolve(folder))
    .replace(/[^\w.]+/g, "-")
    .replace(/^[-_.]+|-$/g, "");
  const id = (given ?? named).toLowerCase();
  if (ID.test(id)) return id;
  throw usage(`${quote(given ?? folder)} cannot be an id. Give --id one of letters, digits and hyphens.`);
}

function isTaken(path: string): boolean {
  try {
    return lstatSync(path) !== undefined;
  } catch {
    return false;
  }
}

/** In a revision that exists, it copies out more files. */
export function scaffold(folder: string, options: ScaffoldOptions = {}): Scaffold {
  const { packs: others = [], tables = [], models = [], shared = [] } = options;
  const present = existsSync(join(folder, "formulas")) ? handbookIdsIn([folder]) : [];
  const packs = present.length > 0 ? [...others, folder] : others;
  const id = options.id === undefined && present.length === 1 ? (present[0] as string) : idOf(folder, options.id);
  const existing = present.includes(id) ? loadHandbook(id, { packs }) : undefined;
  const manifest = existing?.catalog.manifests[0];
  const isCopying = tables.length + models.length + shared.length > 0;
  if (manifest === undefined && listHandbooks({ packs }).some((other) => other.toLowerCase() === id))
    throw usage(`A handbook ${id} exists, and this one would hide it. Choose another --id.`);
  const differs = (field: "extends" | "title" | "revision"): boolean =>
    options[field] !== undefined && options[field] !== manifest?.value[field];
  if (manifest !== undefined && (!isCopying || (["extends", "title", "revision"] as const).some(differs))) {
    const message =
      "This handbook exists, and nothing was written. Edit it, copy more into it with --table, or choose another --id.";
    throw new PifactorError("exists", message, { file: manifest.file });
  }
  const baseId = manifest?.value.extends ?? options.extends;
  if (isCopying && baseId === undefined)
    throw usage("Only a revision can copy files out. Name the handbook with --extends.");

  const base = baseId === undefined ? undefined : loadHandbook(baseId, { packs });
  const { title = base ? `${base.title}, as revised in ${id}` : id, revision = "draft" } = options;
  const files: Files = {
    ...(manifest === undefined && {
      [MANIFEST]: { schema: "handbook", value: { format: 1, id, title, revision, extends: base?.id } },
    }),
    ...(base === undefined ? STARTER_FILES : copiesOf(base, options)),
  };
  const targets = Object.entries(files).map(([name, content]) => ({
    path: join(folder, name.replace("/", `/${id}/`)),
    isOwned: existing?.catalog.files.get(name)?.depth === 0,
    content,
  }));
  const taken = targets.find(({ path, isOwned }) => isOwned || isTaken(path));
  if (taken !== undefined)
    throw new PifactorError("exists", "This file exists, and nothing was written. Edit it, or move it away.", {
      file: taken.path,
    });
  for (const { path, content } of targets) writeAtomically(path, textOf(content, path));
  return { id, extends: base?.id, files: targets.map(({ path }) => path) };
}
