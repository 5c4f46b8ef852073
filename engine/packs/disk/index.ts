/** Handbooks from folders. */
import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { type Handbook, openHandbook } from "../../core/index.js";
import { hashOf } from "../../files/disk/index.js";
import { resolveHandbook } from "../resolve.js";
import { openPack } from "./folders.js";
import { packageRoot, shippedPack } from "./shipped.js";

export { KNOWN_HASHES, knownHashesOf, packageRoot } from "./shipped.js";

export const DEFAULT_HANDBOOK: string = manifest.pifactor.defaultHandbook;

export interface LoadOptions {
  /** Folders to look in before the shipped handbooks. Where two hold the same handbook, the later wins. */
  packs?: readonly string[];
}

/** The ids of the handbooks in these packs, or of the shipped ones. */
export function handbookIdsIn(packs: readonly string[] = [packageRoot()]): string[] {
  return [...new Set(packs.flatMap((folder) => openPack(folder).handbookIds))];
}

export function loadHandbook(id: string = DEFAULT_HANDBOOK, { packs = [] }: LoadOptions = {}): Handbook {
  const own = packs.map((folder) => openPack(folder)).reverse();
  return openHandbook(resolveHandbook([...own, shippedPack()], id, hashOf));
}

/** The ids of the shipped handbooks and of those in the packs. */
export function listHandbooks({ packs = [] }: LoadOptions = {}): string[] {
  return handbookIdsIn([packageRoot(), ...packs]);
}

/** The handbook's files, which no output may replace. A shipped file's path starts at the package. */
export function handbookInputs({ catalog }: Handbook): string[] {
  const paths = [...[...catalog.files.values()].map(({ path }) => path), ...catalog.manifests.map(({ file }) => file)];
  return paths.flatMap((path) => [path, join(packageRoot(), path)]);
}
