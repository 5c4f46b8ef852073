/** Writes a file whole or not at all, and never over an input. */
import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { PifactorError } from "../../core/index.js";
import { readBytes } from "./read.js";

export type FileContent = string | Uint8Array | Generator<string>;

export function piecesOf(content: FileContent): Iterable<string | Uint8Array> {
  return typeof content === "string" || content instanceof Uint8Array ? [content] : content;
}

function write(path: string, content: FileContent, flag: string, mode?: number): void {
  const descriptor = openSync(path, flag, mode);
  try {
    for (const piece of piecesOf(content)) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function replace(target: string, content: FileContent, mode: number | undefined): void {
  mkdirSync(dirname(target), { recursive: true });
  const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
  try {
    write(draft, content, "wx", mode);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

function refuseIfInput(path: string, inputs: readonly string[]): void {
  const existing = statOf(path);
  const isSame = (other: Stats | undefined): boolean => other?.ino === existing?.ino && other?.dev === existing?.dev;
  if (existing?.isFile() && inputs.map(statOf).some(isSame)) {
    throw new PifactorError("overwrites-input", "This file is an input, and would be lost. Write to another file.", {
      file: path,
    });
  }
}

/** Copies a file that `content` is about to replace, unless they are the same. Gives the name of the copy. */
export function keepCopy(path: string, content: string | Uint8Array, inputs: readonly string[]): string | undefined {
  refuseIfInput(path, inputs);
  if (!statOf(path)?.isFile()) return undefined;
  const old = Buffer.from(readBytes(path));
  if (old.length === 0 || old.equals(Buffer.from(content))) return undefined;
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const copy = join(dir, `${name}.copy-${number}${ext}`);
    if (statOf(copy) === undefined) writeAtomically(copy, old);
    if (statOf(copy)?.isFile() && old.equals(readBytes(copy))) return copy;
  }
}

export function writeAtomically(path: string, content: FileContent, inputs: readonly string[] = []): void {
  refuseIfInput(path, inputs);
  const existing = statOf(path);
  try {
    if (existing === undefined) replace(path, content, undefined);
    else if (existing.isFile()) replace(realpathSync(path), content, existing.mode);
    // A pipe or a device must be written to, not replaced.
    else write(path, content, "w");
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code ?? String(error);
    throw new PifactorError("unwritable", `Cannot write this file (${cause}). Choose another place.`, { file: path });
  }
}
