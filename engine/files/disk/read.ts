/** A table from disk or standard input. */

import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { PifactorError } from "../../core/index.js";
import { decodeText, startsWith } from "../decode.js";
import { checkLimit } from "../limits.js";
import { readTextSheet } from "../table/text.js";
import type { FoundSheet, SheetOptions } from "../table/types.js";
import { hashOf } from "./hash.js";

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 2 ** 16;
const ZIP_SIGNATURE = "PK\x03\x04";
const OLD_OFFICE_SIGNATURE = "\xd0\xcf\x11\xe0";
const PAUSE_MILLISECONDS = 5;

export interface SheetFileOptions extends SheetOptions {
  /** The sheet of a workbook, by its name or its number from 1. */
  sheet?: string | undefined;
}

export interface SheetFile extends FoundSheet {
  /** SHA-256 of the file's bytes, in hexadecimal. */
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

/** The content decides how a file is read, whatever its name says. */
async function readContent(bytes: Uint8Array, file: string, options: SheetFileOptions): Promise<FoundSheet> {
  if (startsWith(bytes, ZIP_SIGNATURE) || startsWith(bytes, OLD_OFFICE_SIGNATURE)) {
    const { readWorkbookSheet } = await import("../workbook/workbook.js");
    return readWorkbookSheet(bytes, file, options);
  }
  const { text, problems } = decodeText(bytes, file);
  const sheet = readTextSheet(text, file, options);
  sheet.problems.unshift(...problems);
  if (options.sheet !== undefined) {
    const message = "This is a text file, which has no sheets, so --sheet does not apply to it.";
    sheet.problems.push({ severity: "warning", code: "sheet-ignored", message, file });
  }
  return sheet;
}

export async function readSheetFile(path: string, options: SheetFileOptions = {}): Promise<SheetFile> {
  const bytes = readBytes(path);
  const sheet = await readContent(bytes, path, options);
  return { ...sheet, hash: hashOf(bytes) };
}
