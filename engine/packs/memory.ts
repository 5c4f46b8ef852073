/** Handbooks from files in memory. No Node imports. */
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils";
import { addTo, type Handbook, openHandbook, PifactorError } from "../core/index.js";
import { type DecodedText, decodeText } from "../files/index.js";
import { MANIFEST, type Pack, resolveHandbook, type SourceFile } from "./resolve.js";
import type { StrayFile } from "./strays.js";

/** By path within a pack, such as `tables/acme/fan-base.csv`. A JSON file may be given as its value. */
export type PackFiles = Readonly<Record<string, string | Uint8Array | object>>;

function textOf(content: PackFiles[string], path: string): DecodedText {
  if (typeof content === "string") return { text: content, problems: [] };
  if (content instanceof Uint8Array || content instanceof ArrayBuffer) return decodeText(new Uint8Array(content), path);
  if (/\.json$/i.test(path) && content !== undefined) return { text: JSON.stringify(content, null, 2), problems: [] };
  throw new PifactorError("not-text", "Give this file as a string or a Uint8Array.", { file: path });
}

function packOf(files: PackFiles): Pack {
  const handbooks = new Map<string, SourceFile[]>();
  const all: StrayFile[] = [];
  for (const [path, content] of Object.entries(files)) {
    // A revision's table that was passed over for the spelling of its path would leave the old values in force.
    const plain = path.replaceAll("\\", "/").replace(/^\.?\//, "");
    const [, folder, id, rest] = /^(formulas|tables)\/([^/]+)\/(.+)$/i.exec(plain) ?? [];
    if (/(?:^|\/)[.~]/.test(plain)) continue;
    all.push({ name: `/${plain}`, path });
    if (id !== undefined) addTo(handbooks, id, { name: `${folder}/${rest}`, path, read: () => textOf(content, path) });
  }
  const filesOf = (id: string): SourceFile[] => handbooks.get(id) ?? [];
  const handbookIds = [...handbooks.keys()].filter((id) => filesOf(id).some(({ name }) => name === MANIFEST));
  const placed = new Set(handbookIds.flatMap(filesOf).map(({ path }) => path));
  return { handbookIds, filesOf, looseFiles: () => all.filter(({ path }) => !placed.has(path)) };
}

/** `files` holds the handbook and any that it extends. */
export function createHandbook(id: string, files: PackFiles): Handbook {
  return openHandbook(resolveHandbook([packOf(files)], id, (text) => bytesToHex(sha256(utf8ToBytes(text)))));
}
