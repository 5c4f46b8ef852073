/** A table from disk or standard input. */

import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { PifactorError, quote } from "../../core/index.js";
import { readContent, type SheetFileOptions } from "../content.js";
import { decodeText } from "../decode.js";
import { checkLimit } from "../limits.js";
import type { FoundSheet } from "../table/types.js";
import { hashOf } from "./hash.js";

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 2 ** 16;
const PAUSE_MILLISECONDS = 5;

export interface SheetFile extends FoundSheet {
  /** SHA-256 of the file's bytes, in hexadecimal. For a schematic in several files, that of their hashes. */
  hash: string;
  /** The name of the sheet that was read, if the file is a workbook. */
  sheet?: string;
}

function readChunk(descriptor: number, chunk: Uint8Array): number {
  for (;;) {
    try {
      return readSync(descriptor, chunk);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with an error, and a pipe that does not block has nothing yet.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
    }
  }
}

function readAll(descriptor: number, file: string): Uint8Array {
  const stats = fstatSync(descriptor);
  if (stats.isFile()) {
    checkLimit("fileBytes", stats.size, { file });
    return readFileSync(descriptor);
  }
  // A pipe has no size to check beforehand, and may never end.
  const chunks: Uint8Array[] = [];
  const chunk = new Uint8Array(CHUNK_BYTES);
  let total = 0;
  for (let size = readChunk(descriptor, chunk); size > 0; size = readChunk(descriptor, chunk)) {
    total += size;
    checkLimit("fileBytes", total, { file });
    chunks.push(chunk.slice(0, size));
  }
  return Buffer.concat(chunks);
}

function refusalOf(error: unknown, file: string): PifactorError {
  if (error instanceof PifactorError) return error;
  const { code } = error as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR") {
    return new PifactorError("missing-file", "There is no such file. Check its name and its folder.", { file });
  }
  if (code === "EISDIR") return new PifactorError("not-a-file", "This is a folder. Name a file in it.", { file });
  const message = `Cannot read this file (${code}). Check that you may read it, and that no program has locked it.`;
  return new PifactorError("unreadable", message, { file });
}

/** The bytes of a file, or of standard input for "-". */
export function readBytes(path: string): Uint8Array {
  try {
    if (path === "-") return readAll(STANDARD_INPUT, path);
    const descriptor = openSync(path, "r");
    try {
      return readAll(descriptor, path);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw refusalOf(error, path);
  }
}

/** A sheet that a schematic names. Nothing outside the folder of the top sheet is read, even through a link. */
function pathOfSheet(name: string, from: string, top: string): string {
  const sheet = `The sheet ${quote(name)}`;
  if (top === "-")
    throw new PifactorError("missing-file", `${sheet} cannot be found from standard input. Name the file.`);
  const written = name.replaceAll("\\", "/");
  const [, inProject] = /^\$\{KIPRJMOD\}\/(.*)/.exec(written) ?? [];
  const path = inProject === undefined ? resolve(dirname(from), written) : resolve(dirname(top), inProject);
  const isInside = (real: (path: string) => string): boolean => real(path).startsWith(join(real(dirname(top)), sep));
  if (!isInside(resolve) || (existsSync(path) && !isInside(realpathSync))) {
    const message = `${sheet} lies outside the project's folder, and is not read. Copy it in, or export a bill of materials.`;
    throw new PifactorError("outside-project", message);
  }
  if (existsSync(path) && statSync(path).isFile()) return join(dirname(top), relative(dirname(top), path));
  throw new PifactorError("missing-file", `${sheet} is missing, so the board is not whole. Put it beside this file.`);
}

export async function readSheetFile(path: string, options: SheetFileOptions = {}): Promise<SheetFile> {
  const bytes = readBytes(path);
  const hashes = [hashOf(bytes)];
  const textOf = (file: string): string => {
    const inner = readBytes(file);
    hashes.push(hashOf(inner));
    return decodeText(inner, file).text;
  };
  const sheet = await readContent(bytes, path, options, (name, from) => {
    const file = pathOfSheet(name, from, path);
    return { path: file, text: () => textOf(file) };
  });
  return { ...sheet, hash: hashes.length === 1 ? (hashes[0] as string) : hashOf(hashes.join("\n")) };
}
