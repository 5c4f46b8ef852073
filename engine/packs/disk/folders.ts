/** Handbooks from folders. Nothing outside a pack's folder is read, even through a link. */

import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../../../package.json" with { type: "json" };
import { type Handbook, openHandbook, PifactorError } from "../../core/index.js";
import { hashOf } from "../../files/disk/index.js";
import { decodeText } from "../../files/index.js";
import { type Pack, resolveHandbook, type SourceFile } from "../resolve.js";

export const DEFAULT_HANDBOOK: string = manifest.pifactor.defaultHandbook;
export const LARGEST_PACK_FILE = 16 * 2 ** 20;
export const MOST_PACK_FILES = 10_000;
const DEEPEST_FOLDERS = 4;

export interface LoadOptions {
  /** Folders to look in before the shipped handbooks. Where two hold the same handbook, the later wins. */
  packs?: readonly string[];
}

/** The folder that holds the shipped data: above the source in a checkout, and above the bundle once built. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "formulas")) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof PifactorError) throw error;
    const message = `Cannot read this (${(error as NodeJS.ErrnoException).code}). Check its name, and that you may read it.`;
    throw new PifactorError("unreadable", message, { file: path });
  }
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** The build writes it: for each shipped file, the hash of its canonical form by the hash of its bytes. */
export const KNOWN_HASHES = "dist/known-hashes.json";
let knownHashes: Record<string, string> | undefined;

function sourceFile(name: string, path: string, real: string): SourceFile {
  const bytes = (): Uint8Array =>
    reading(path, () => {
      if (statSync(real).size <= LARGEST_PACK_FILE) return readFileSync(real);
      throw new PifactorError("too-large", `A pack's file may have ${LARGEST_PACK_FILE / 2 ** 20} MB. Split it.`, {
        file: path,
      });
    });
  const knownHash = (): string | undefined => {
    if (knownHashes === undefined) {
      const list = join(packageRoot(), KNOWN_HASHES);
      knownHashes = isFile(list) ? JSON.parse(readFileSync(list, "utf8")) : {};
    }
    return knownHashes?.[hashOf(bytes())];
  };
  return { name, path, knownHash, text: () => decodeText(bytes(), path) };
}

/** `shown` is the folder as messages name it. */
function openPack(folder: string, shown: string): Pack {
  const root = reading(folder, () => realpathSync(folder));
  const inside = (relative: string): string => {
    const real = reading(join(shown, relative), () => realpathSync(join(root, relative)));
    if (real.startsWith(join(root, sep))) return real;
    const message = "This is a link that leaves the pack's folder. Copy the file into the pack.";
    throw new PifactorError("outside-pack", message, { file: join(shown, relative) });
  };
  let seen = 0;
  const walk = (relative: string, name: string, depth: number): SourceFile[] => {
    const directory = inside(relative);
    const entries = reading(join(shown, relative), () => readdirSync(directory, { withFileTypes: true }));
    seen += entries.length;
    if (seen > MOST_PACK_FILES || depth > DEEPEST_FOLDERS) {
      const message = `A handbook may have ${MOST_PACK_FILES} files, in folders ${DEEPEST_FOLDERS} deep.`;
      throw new PifactorError("too-large", message, { file: join(shown, relative) });
    }
    // Editors and spreadsheets leave lock files such as .~lock.a.csv# and ~$a.csv.
    return entries
      .filter((entry) => !/^[.~]/.test(entry.name))
      .flatMap((entry) => {
        const [child, childName] = [`${relative}/${entry.name}`, `${name}/${entry.name}`];
        const real = entry.isSymbolicLink() ? inside(child) : `${directory}${sep}${entry.name}`;
        const kind = entry.isSymbolicLink() ? statSync(real) : entry;
        if (kind.isDirectory()) return walk(child, childName, depth + 1);
        const path = shown === "" ? child : join(shown, child);
        return kind.isFile() && /\.(?:json|csv)$/i.test(child) ? [sourceFile(childName, path, real)] : [];
      });
  };
  const ids = existsSync(join(root, "formulas")) ? reading(folder, () => readdirSync(inside("formulas"))) : [];
  const handbookIds = ids.filter((id) => isFile(join(root, "formulas", id, "handbook.json")));
  if (handbookIds.length === 0) {
    const message = "This is not a pack. Name the folder that holds formulas/<id>/handbook.json.";
    throw new PifactorError("not-a-pack", message, { file: folder });
  }
  const filesOf = (id: string): SourceFile[] => {
    seen = 0;
    return ["formulas", "tables"]
      .filter((top) => existsSync(join(root, top, id)))
      .flatMap((top) => walk(`${top}/${id}`, top, 0));
  };
  return { handbookIds, filesOf };
}

/** The ids of the handbooks in these packs, or of the shipped ones. */
export function handbookIdsIn(packs: readonly string[] = [packageRoot()]): string[] {
  return [...new Set(packs.flatMap((folder) => openPack(folder, folder).handbookIds))];
}

export function loadHandbook(id: string = DEFAULT_HANDBOOK, { packs = [] }: LoadOptions = {}): Handbook {
  const all = [...packs.map((folder) => openPack(folder, folder)).reverse(), openPack(packageRoot(), "")];
  return openHandbook(resolveHandbook(all, id, hashOf));
}

/** The ids of the shipped handbooks and of those in the packs. */
export function listHandbooks({ packs = [] }: LoadOptions = {}): string[] {
  return handbookIdsIn([packageRoot(), ...packs]);
}
