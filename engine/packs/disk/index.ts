/** Handbooks from folders. */
import { join, sep } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import {
  type Handbook,
  type HandbookFiles,
  type JsonDocument,
  type ManifestSpec,
  openHandbook,
  type Problem,
  unknownFields,
  warningAt,
} from "../../core/index.js";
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

function findFiles(id: string, packs: readonly string[]): HandbookFiles {
  const own = packs.map((folder) => openPack(folder)).reverse();
  return resolveHandbook([...own, shippedPack()], id, hashOf);
}

/** A warning for each of the packs that has no part in these handbooks. `manifests` are theirs and their ancestors'. */
export function unusedPacks(packs: readonly string[], manifests: readonly JsonDocument[]): Problem[] {
  const isUsed = (pack: string): boolean => manifests.some(({ file }) => file.startsWith(join(pack, "formulas", sep)));
  return [...new Set(packs)]
    .filter((pack) => !isUsed(pack))
    .map((pack) => {
      const { id } = (manifests[0] as JsonDocument<ManifestSpec>).value;
      const message = `The pack is not used: this is by ${id}. Add --handbook ${handbookIdsIn([pack]).join(" or ")}.`;
      return warningAt("pack-not-used", message, { file: pack });
    });
}

/** One of several handbooks that share these packs, so that it need not use them all. */
export function loadOneOf(id: string = DEFAULT_HANDBOOK, packs: readonly string[] = []): Handbook {
  return openHandbook(findFiles(id, packs));
}

export function loadHandbook(id: string = DEFAULT_HANDBOOK, options: LoadOptions = {}): Handbook {
  const { packs = [] } = options;
  const files = findFiles(id, packs);
  const problems = (): Problem[] => [
    ...unknownFields(options, ["packs"], "option of loadHandbook").map((text) => warningAt("unknown-option", text)),
    ...unusedPacks(packs, files.manifests),
    ...files.problems(),
  ];
  return openHandbook({ ...files, problems });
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
