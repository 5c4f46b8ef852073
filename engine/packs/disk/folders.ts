/** A pack in a folder. Nothing outside the folder is read, even through a link. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, join, posix, sep } from "node:path";
import { PifactorError } from "../../core/index.js";
import { type DecodedText, decodeText } from "../../files/index.js";
import type { Pack, SourceFile } from "../resolve.js";
import type { StrayFile } from "../strays.js";

const LARGEST_FILE_MEGABYTES = 16;
const MOST_FILES = 10_000;
const DEEPEST_FOLDERS = 4;

export function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof PifactorError) throw error;
    const message = `Cannot read this (${(error as NodeJS.ErrnoException).code}). Check its name, and that you may read it.`;
    throw new PifactorError("unreadable", message, { file: path });
  }
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

function readText(realPath: string, file: string): DecodedText {
  const bytes = reading(file, () => {
    if (statSync(realPath).size <= LARGEST_FILE_MEGABYTES * 2 ** 20) return readFileSync(realPath);
    throw new PifactorError("too-large", `A pack's file may have ${LARGEST_FILE_MEGABYTES} MB. Split it.`, { file });
  });
  return decodeText(bytes, file);
}

/** `shown` is the folder as messages name it. */
export function openPack(folder: string, shown: string = folder): Pack {
  const root = reading(folder, () => realpathSync.native(folder));
  const inside = (relative: string): string => {
    const real = reading(join(shown, relative), () => realpathSync.native(join(root, relative)));
    if (real.startsWith(join(root, sep))) return real;
    const message = "This is a link that leaves the pack's folder. Copy the file into the pack.";
    throw new PifactorError("outside-pack", message, { file: join(shown, relative) });
  };
  let seen = 0;
  const walk = (relative: string, name: string, depth: number): SourceFile[] => {
    const directory = inside(relative);
    const entries = reading(join(shown, relative), () => readdirSync(directory, { withFileTypes: true }));
    seen += entries.length;
    if (seen > MOST_FILES || depth > DEEPEST_FOLDERS) {
      const message = `A handbook may have ${MOST_FILES} files, in folders ${DEEPEST_FOLDERS} deep.`;
      throw new PifactorError("too-large", message, { file: join(shown, relative) });
    }
    return entries.flatMap((entry) => {
      // Editors and spreadsheets leave lock files such as .~lock.a.csv# and ~$a.csv.
      if (/^[.~]/.test(entry.name)) return [];
      const child = `${relative}/${entry.name}`;
      const childName = `${name}/${entry.name}`;
      const real = entry.isSymbolicLink() ? inside(child) : `${directory}${sep}${entry.name}`;
      const kind = entry.isSymbolicLink() ? statSync(real) : entry;
      if (kind.isDirectory()) return walk(child, childName, depth + 1);
      if (!kind.isFile()) return [];
      const path = shown === "" ? child : join(shown, child);
      return { name: childName, path, read: () => readText(real, path) };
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
  const namesIn = (relative: string): string[] => {
    const path = join(root, relative);
    const names = existsSync(path) && !isFile(path) ? reading(join(shown, relative), () => readdirSync(path)) : [];
    return names.filter((name) => !/^[.~]/.test(name)).map((name) => posix.join(relative, name));
  };
  const looseFiles = (): StrayFile[] => {
    const beside = [...namesIn("formulas"), ...namesIn("tables")].filter(
      (path) => !handbookIds.includes(basename(path)),
    );
    return [...namesIn(""), ...beside, ...beside.flatMap(namesIn)]
      .filter((path) => isFile(join(root, path)))
      .map((path) => ({ name: `/${path}`, path: join(shown, path) }));
  };
  return { handbookIds, filesOf, looseFiles };
}
