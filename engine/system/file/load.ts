/** A system file with the handbooks and parts lists that its blocks need, each read once. */

import { loadParts, type PartsOptions } from "../../bom/index.js";
import { type Handbook, PifactorError, type Problem, refuseIfAny, toProblems } from "../../core/index.js";
import { loadOneOf, unusedPacks } from "../../packs/disk/index.js";
import type { PartsList } from "../../parts/index.js";
import { loadProfile } from "../../prediction/disk/index.js";
import type { Profile } from "../../prediction/index.js";
import { cached } from "../cached.js";
import { type BlockPlace, type Diagram, everyBlock, placed, type SystemFile, warningAt, within } from "./diagram.js";
import { readSystem } from "./read.js";

interface SourceOptions extends PartsOptions {
  /** In place of the handbooks that the files name. */
  handbook?: string | Handbook;
  packs?: readonly string[];
}

export interface BlockSource {
  handbook: Handbook;
  list?: PartsList;
}

export interface LoadedSystem extends Diagram {
  /** For the blocks with `parts` or `model`, by their place. */
  sources: ReadonlyMap<BlockPlace, BlockSource>;
  /** By their paths. */
  profiles: ReadonlyMap<string, Profile>;
  /** The system files, their profiles, and the library if a list was read with one. */
  inputs: { file: string; sha256: string }[];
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
function replacedHandbooks({ files }: Diagram, id: string | undefined): Problem[] {
  return files.flatMap(({ spec, placeOf }) => {
    if (id === undefined || (spec.handbook ?? id) === id) return [];
    return warningAt(placeOf(["handbook"]), "no-effect", `${spec.handbook} is not used: ${id} was given in its place.`);
  });
}

function idleOptions(
  { main, files }: Diagram,
  options: SourceOptions,
  hasModels: boolean,
  hasLists: boolean,
): Problem[] {
  const { sheet, columns = {}, library, method, withBoard, skip, handbook, packs } = options;
  const ofLists = {
    sheet,
    column: Object.keys(columns)[0],
    library,
    method,
    skip,
    "with-board": withBoard || undefined,
  };
  const ofFile = (field: "handbook" | "packs"): unknown => files.find(({ spec }) => spec[field])?.spec[field];
  // A program has to pass a handbook, whether or not the system needs one.
  const ofModels = { handbook: typeof handbook === "string" || ofFile("handbook"), packs: packs ?? ofFile("packs") };
  const stated = Object.entries({ ...(!hasLists && ofLists), ...(!hasModels && ofModels) });
  const names = stated.flatMap(([name, value]) => (value === undefined ? [] : name));
  const message = `No block has ${hasModels ? "parts" : "parts or a model"}, so these have no effect: ${names.join(", ")}.`;
  return names.length === 0 ? [] : [{ severity: "warning", code: "no-effect", message, file: main.file }];
}

async function loadProfiles({ files, root }: Diagram): Promise<Map<string, Profile>> {
  const named = [
    ...files.map(({ spec, resolve, placeOf }) => ({
      path: spec.profile && resolve(spec.profile),
      place: placeOf(["profile"]),
    })),
    ...everyBlock(root).map(({ fields, place }) => ({ path: fields.profile, place })),
  ];
  const profiles = new Map<string, Profile>();
  for (const { path, place } of named) {
    if (path === undefined || profiles.has(path)) continue;
    profiles.set(path, await loadProfile(path).catch((error) => Promise.reject(placed(error, place))));
  }
  return profiles;
}

export async function loadSystem(source: string | object, options: SourceOptions = {}): Promise<LoadedSystem> {
  const diagram = readSystem(source);
  const { handbook: given, packs: givenPacks = [], ...reading } = options;
  const handbooks = new Map<string, Handbook>();
  const lists = new Map<string, PartsList>();
  const sources = new Map<BlockPlace, BlockSource>();
  const problems = new Map<string, Problem>();

  const handbookOf = (files: readonly SystemFile[]): [key: string, handbook: Handbook] => {
    if (typeof given === "object") return [given.id, given];
    const id = given ?? files.findLast(({ spec }) => spec.handbook !== undefined)?.spec.handbook;
    const packs = [...files.flatMap((file) => (file.spec.packs ?? []).map(file.resolve)), ...givenPacks];
    const key = JSON.stringify([id, packs]);
    return [key, cached(handbooks, key, () => loadOneOf(id, packs))];
  };

  for (const { kind, fields, files, place } of everyBlock(diagram.root)) {
    if (kind !== "parts" && kind !== "model") continue;
    const [handbookKey, handbook] = within(place, () => handbookOf(files));
    const { parts, sheet = reading.sheet } = fields;
    const file = parts && (files.at(-1) as SystemFile).resolve(parts);
    const key = JSON.stringify([handbookKey, file, sheet]);
    if (problems.has(key)) continue;
    try {
      if (file && !lists.has(key)) lists.set(key, await readList(file, handbook, { ...reading, sheet }));
      sources.set(place, { handbook, list: lists.get(key) });
    } catch (error) {
      problems.set(key, toProblems(placed(error, place))[0] as Problem);
    }
  }
  refuseIfAny([...problems.values()]);
  const inputs = diagram.files.map(({ file, sha256 }) => ({ file, sha256 }));
  const profiles = await loadProfiles(diagram);
  for (const [file, { hash = "" }] of profiles) inputs.push({ file, sha256: hash });
  const library = [...lists.values()].find((list) => list.library)?.library;
  if (library !== undefined) inputs.push({ file: library.file, sha256: library.hash });
  const replaced = replacedHandbooks(diagram, typeof given === "object" ? given.id : given);
  const packs = [...diagram.files.flatMap((file) => (file.spec.packs ?? []).map(file.resolve)), ...givenPacks];
  const manifests = [...sources.values()].flatMap(({ handbook }) => handbook.catalog.manifests);
  const idle = [
    ...idleOptions(diagram, options, sources.size > 0, lists.size > 0),
    ...(sources.size > 0 ? unusedPacks(packs, manifests) : []),
  ];
  return { ...diagram, problems: [...diagram.problems, ...replaced, ...idle], sources, profiles, inputs };
}
