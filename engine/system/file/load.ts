/** A system file with the handbooks and parts lists that its blocks need, each read once. */

import { loadParts, type PartsOptions } from "../../bom/index.js";
import { type Handbook, PifactorError, type Problem, refuseIfAny, toProblems } from "../../core/index.js";
import { loadHandbook } from "../../packs/disk/index.js";
import type { PartsList } from "../../parts/index.js";
import { type Design, type DesignBlock, placed, type SystemFile, warningAt, within } from "./design.js";
import { readSystem } from "./read.js";

export interface SourceOptions extends PartsOptions {
  /** In place of the handbooks that the files name. */
  handbook?: string | Handbook;
  packs?: readonly string[];
}

export interface Source {
  handbook: Handbook;
  list?: PartsList;
}

export interface LoadedSystem extends Design {
  /** For the blocks with `parts` or `model`, by their place. */
  sources: ReadonlyMap<DesignBlock["place"], Source>;
  /** The system files, and the library if a list was read with one. */
  inputs: { file: string; sha256: string }[];
}

export function designBlocks(block: DesignBlock, found: DesignBlock[] = []): DesignBlock[] {
  found.push(block);
  for (const each of block.blocks) designBlocks(each, found);
  return found;
}

/** A system may mix bills of materials, which can be given a board, with parts lists, which state their own. */
async function readList(file: string, handbook: Handbook, options: PartsOptions): Promise<PartsList> {
  try {
    return await loadParts(file, handbook, options);
  } catch (error) {
    if (!(error instanceof PifactorError && error.code === "not-a-bom")) throw error;
    const list = await loadParts(file, handbook, { ...options, withBoard: false });
    return { ...list, notes: [...(list.notes ?? []), "This is a parts list, so no board is added to it."] };
  }
}

/** A file's own choice of handbook must not give way unseen. */
function replacedHandbooks({ files }: Design, id: string | undefined): Problem[] {
  return files.flatMap(({ spec, placeOf }) => {
    if (id === undefined || (spec.handbook ?? id) === id) return [];
    return warningAt(placeOf(["handbook"]), "no-effect", `${spec.handbook} is not used: ${id} was given in its place.`);
  });
}

export async function loadSystem(path: string, options: SourceOptions = {}): Promise<LoadedSystem> {
  const design = readSystem(path);
  const { handbook: given, packs: givenPacks = [], ...reading } = options;
  const handbooks = new Map<string, Handbook>();
  const lists = new Map<string, Promise<PartsList>>();
  const sources = new Map<DesignBlock["place"], Source>();
  const problems = new Map<string, Problem>();

  const handbookOf = (files: readonly SystemFile[]): [key: string, handbook: Handbook] => {
    if (typeof given === "object") return [given.id, given];
    const id = given ?? files.findLast(({ spec }) => spec.handbook !== undefined)?.spec.handbook;
    const packs = [...files.flatMap((file) => (file.spec.packs ?? []).map(file.resolve)), ...givenPacks];
    const key = JSON.stringify([id, packs]);
    const handbook = handbooks.get(key) ?? loadHandbook(id, { packs });
    handbooks.set(key, handbook);
    return [key, handbook];
  };

  for (const { kind, fields, files, place } of designBlocks(design.root)) {
    if (kind !== "parts" && kind !== "model") continue;
    const [handbookKey, handbook] = within(place, () => handbookOf(files));
    const { parts, sheet = reading.sheet } = fields;
    const file = parts && (files.at(-1) as SystemFile).resolve(parts);
    const key = JSON.stringify([handbookKey, file, sheet]);
    if (file && !lists.has(key)) lists.set(key, readList(file, handbook, { ...reading, sheet }));
    try {
      sources.set(place, { handbook, list: await lists.get(key) });
    } catch (error) {
      if (!problems.has(key)) problems.set(key, toProblems(placed(error, place))[0] as Problem);
    }
  }
  refuseIfAny([...problems.values()]);
  const library = [...sources.values()].find(({ list }) => list?.library)?.list?.library;
  return {
    ...design,
    problems: [...design.problems, ...replacedHandbooks(design, typeof given === "object" ? given.id : given)],
    sources,
    inputs: [
      ...design.files.map(({ file, sha256 }) => ({ file, sha256 })),
      ...(library === undefined ? [] : [{ file: library.file, sha256: library.hash }]),
    ],
  };
}
