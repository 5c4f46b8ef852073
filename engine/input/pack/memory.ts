/** Handbooks from files in memory. No Node imports. */
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils";
import { type Handbook, openHandbook } from "../../core/handbook.js";
import { decodeText } from "../table/decode.js";
import { MANIFEST, type Pack, resolveHandbook, type SourceFile } from "./resolve.js";

/** By path within a pack, such as `tables/acme/fan-base.csv`. A JSON file may be given as its value. */
export type PackFiles = Readonly<Record<string, string | Uint8Array | object>>;

function textOf(content: PackFiles[string], path: string): string {
  if (typeof content === "string") return content;
  return content instanceof Uint8Array ? decodeText(content, path) : JSON.stringify(content, null, 2);
}

function packOf(files: PackFiles): Pack {
  const handbooks = new Map<string, SourceFile[]>();
  for (const [path, content] of Object.entries(files)) {
    const [, folder, id, rest] = /^(formulas|tables)\/([^/]+)\/(.+\.(?:json|csv))$/i.exec(path) ?? [];
    if (id === undefined) continue;
    const file = { name: `${folder}/${rest}`, path, text: () => textOf(content, path) };
    if (handbooks.get(id)?.push(file) === undefined) handbooks.set(id, [file]);
  }
  const filesOf = (id: string): SourceFile[] => handbooks.get(id) ?? [];
  return {
    handbookIds: [...handbooks.keys()].filter((id) => filesOf(id).some(({ name }) => name === MANIFEST)),
    filesOf,
  };
}

/** `files` holds the handbook and any that it extends. */
export function createHandbook(id: string, files: PackFiles): Handbook {
  return openHandbook(resolveHandbook([packOf(files)], id, (text) => bytesToHex(sha256(utf8ToBytes(text)))));
}
