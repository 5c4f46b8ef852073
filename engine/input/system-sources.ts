/** A system file with the handbooks and parts lists that its blocks need, each read once. */
import { type Problem, toProblems } from "../core/errors.js";
import type { Handbook } from "../core/handbook.js";
import { refuseIfAny } from "../core/validators.js";
import { loadHandbook } from "./pack/disk.js";
import type { PartsList } from "./part.js";
import { loadParts } from "./parts-file.js";
import { type Design, type DesignBlock, placed, type SystemFile, within } from "./system-design.js";
import { readSystem } from "./system-file.js";

export interface SourceOptions {
  /** In place of the handbooks that the files name. */
  handbook?: string;
  packs?: readonly string[];
  readList?: (path: string, handbook: Handbook) => Promise<PartsList>;
}

export interface Source {
  handbook: Handbook;
  list?: PartsList;
}

export interface LoadedSystem extends Design {
  /** For the blocks with `parts` or `model`, by their place. */
  sources: ReadonlyMap<DesignBlock["place"], Source>;
}

export function designBlocks(block: DesignBlock, found: DesignBlock[] = []): DesignBlock[] {
  found.push(block);
  for (const each of block.blocks) designBlocks(each, found);
  return found;
}

export async function loadSystem(path: string, options: SourceOptions = {}): Promise<LoadedSystem> {
  const design = readSystem(path);
  const { readList = loadParts } = options;
  const handbooks = new Map<string, Handbook>();
  const lists = new Map<string, Promise<PartsList>>();
  const sources = new Map<DesignBlock["place"], Source>();
  const problems = new Map<string, Problem>();
  for (const { kind, fields, files, place } of designBlocks(design.root)) {
    if (kind !== "parts" && kind !== "model") continue;
    const id = options.handbook ?? files.findLast(({ spec }) => spec.handbook !== undefined)?.spec.handbook;
    const packs = [...files.flatMap((file) => (file.spec.packs ?? []).map(file.resolve)), ...(options.packs ?? [])];
    const key = JSON.stringify([id, packs]);
    const handbook = handbooks.get(key) ?? within(place, () => loadHandbook(id, { packs }));
    handbooks.set(key, handbook);
    const file = fields.parts && (files.at(-1) as SystemFile).resolve(fields.parts);
    if (file && !lists.has(key + file)) lists.set(key + file, readList(file, handbook));
    try {
      sources.set(place, { handbook, list: file ? await lists.get(key + file) : undefined });
    } catch (error) {
      if (!problems.has(key + file)) problems.set(key + file, toProblems(placed(error, place))[0] as Problem);
    }
  }
  refuseIfAny([...problems.values()]);
  return { ...design, sources };
}
