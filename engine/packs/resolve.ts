/** Finds a handbook among packs, and lays its files over those of the handbooks that it extends and the folders that it borrows. */

import {
  advise,
  at,
  type HandbookFiles,
  handbookSchema,
  type JsonDocument,
  lazily,
  type ManifestSpec,
  orElse,
  type PackFile,
  PifactorError,
  type Problem,
  quote,
  refuseIfAny,
  validate,
  warningAt,
} from "../core/index.js";
import { type DecodedText, readJson, readTextSheet } from "../files/index.js";
import { CONVENTIONS } from "./conventions.js";
import { digestOf, isData, type Sha256 } from "./digest.js";
import { type StrayFile, strayProblems } from "./strays.js";

const DEEPEST_REVISIONS = 32;
export const MANIFEST = "formulas/handbook.json";
const FORMAT = 1;

export interface SourceFile {
  /** Without the handbook's id, such as `tables/fan-base.csv`. */
  name: string;
  /** As messages show it. */
  path: string;
  knownHash?: PackFile["knownHash"];
  read(): DecodedText;
}

/** A folder on disk, or files in memory. */
export interface Pack {
  handbookIds: readonly string[];
  /** Of any kind. */
  filesOf(id: string): SourceFile[];
  /** The files that belong to none of its handbooks. The shipped pack, which is checked beforehand, has no such function. */
  looseFiles?(): StrayFile[];
}

function toPackFile({ path, read, knownHash }: SourceFile, depth: number): PackFile {
  const text = lazily(() => read().text);
  const sheet = lazily(() => {
    const found = readTextSheet(text(), path);
    refuseIfAny(found.problems);
    return found;
  });
  return { path, depth, knownHash, text, sheet, json: lazily(() => readJson(text(), path)) };
}

interface Layer {
  pack: Pack;
  files: Map<string, PackFile>;
  /** All that might be meant for it. */
  candidates(): StrayFile[];
  guessedEncodings(): Problem[];
}

function layerIn(pack: Pack, all: readonly SourceFile[], depth: number): Layer {
  const files = new Map<string, PackFile>();
  const data = all.filter(({ name }) => /\.(?:json|csv)$/i.test(name));
  for (const file of data) {
    if (files.has(file.name.toLowerCase())) {
      const message = "Another file has this name in other letter case. Keep one.";
      throw new PifactorError("duplicate-file", message, { file: file.path });
    }
    files.set(file.name.toLowerCase(), toPackFile(file, depth));
  }
  const { looseFiles } = pack;
  if (looseFiles === undefined) return { pack, files, candidates: () => [], guessedEncodings: () => [] };
  return {
    pack,
    files,
    candidates: () => [...all, ...looseFiles()].map(({ name, path }) => ({ name: name.toLowerCase(), path })),
    guessedEncodings: () => data.flatMap(({ read }) => orElse([], () => read().problems)),
  };
}

function layerOf(packs: readonly Pack[], id: string, depth: number): Layer {
  for (const pack of packs) {
    const found = pack.handbookIds.find((candidate) => candidate.toLowerCase() === id.toLowerCase());
    if (found !== undefined) return layerIn(pack, pack.filesOf(found), depth);
  }
  const allowed = [...new Set(packs.flatMap(({ handbookIds }) => handbookIds))];
  const message = `There is no handbook ${quote(id)}. ${advise(id, allowed)} A handbook of your own needs its pack.`;
  throw new PifactorError("unknown-handbook", message, { id, allowed });
}

function borrowedLayer(packs: readonly Pack[], folder: string, depth: number): Layer | undefined {
  for (const pack of packs) {
    const all = pack.filesOf(folder).filter(({ name }) => name !== MANIFEST && isData(name));
    if (all.length === 0) continue;
    const layer = layerIn(pack, all, depth);
    for (const file of layer.files.values()) file.borrowedFrom = folder;
    return layer;
  }
  return undefined;
}

const pathsOf = ({ files }: Layer): string[] => [...files.values()].map(({ path }) => path);

function manifestOf(file: PackFile, id: string): JsonDocument<ManifestSpec> {
  const document = file.json();
  const { format } = (document.value ?? {}) as { format?: unknown };
  if (typeof format === "number" && format > FORMAT) {
    const message = `This handbook has format ${format}, and this pifactor reads up to ${FORMAT}. Upgrade pifactor.`;
    throw new PifactorError("newer-format", message, { ...document.placeOf(["format"]) });
  }
  const manifest = validate<ManifestSpec>(handbookSchema, document);
  if (manifest.value.id.toLowerCase() === id.toLowerCase()) return manifest;
  const message = `The id is ${quote(manifest.value.id)}, but the folder is named ${id}. Make them the same.`;
  throw new PifactorError("wrong-id", message, { ...document.placeOf(["id"]) });
}

/** Where two packs hold the same handbook, the first wins. */
export function resolveHandbook(packs: readonly Pack[], id: string, sha256: Sha256): HandbookFiles {
  const files = new Map<string, PackFile>();
  const manifests: JsonDocument<ManifestSpec>[] = [];
  const layers: Layer[] = [];
  for (let next: string | undefined = id; next !== undefined; next = manifests.at(-1)?.value.extends) {
    const name = next;
    const chain = manifests.map(({ value }) => value.id.toLowerCase());
    const layer = at(
      () => manifests.at(-1)?.placeOf(["extends"]) ?? {},
      () => {
        if (!chain.includes(name.toLowerCase()) && chain.length < DEEPEST_REVISIONS)
          return layerOf(packs, name, chain.length);
        const message = `Handbooks extend each other in a circle, or over ${DEEPEST_REVISIONS} deep: ${[...chain, name].join(" -> ")}.`;
        throw new PifactorError("cycle", message);
      },
    );
    manifests.push(manifestOf(layer.files.get(MANIFEST) as PackFile, name));
    layers.push(layer);
  }
  const missing: Problem[] = [];
  for (const [depth, { value, placeOf }] of manifests.entries()) {
    for (const folder of value.borrows ?? []) {
      const layer = borrowedLayer([(layers[depth] as Layer).pack, ...packs], folder, depth);
      // Only what needs those files is refused, since a program may have left them out.
      const message = `No pack has a folder ${folder} in tables/ or formulas/, so nothing is borrowed from it.`;
      if (layer === undefined) missing.push(warningAt("missing-folder", message, placeOf(["borrows"])));
      else layers.push(layer);
    }
  }
  for (const layer of layers) for (const [key, file] of layer.files) if (!files.has(key)) files.set(key, file);
  const problems = (): Problem[] => {
    const borrowed = new Set(layers.slice(manifests.length).flatMap(pathsOf));
    const all = layers.flatMap(({ candidates }, depth) => {
      // A table that a revision no longer reads is no fault of the handbook that it extends.
      const own = candidates().filter(({ name, path }) => !borrowed.has(path) && (depth === 0 || !files.has(name)));
      return strayProblems(manifests[depth]?.value.id ?? id, files, own);
    });
    const guesses = layers.flatMap(({ guessedEncodings }) => guessedEncodings());
    return [...missing, ...new Map(all.map((problem) => [problem.file, problem])).values(), ...guesses];
  };
  return { files, manifests, conventions: CONVENTIONS, digest: () => digestOf(files, manifests, sha256), problems };
}
