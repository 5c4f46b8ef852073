/** The handbooks that come with the package. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type Handbook, lazily, PifactorError } from "../../core/index.js";
import { hashOf } from "../../files/disk/index.js";
import { canonicalText } from "../digest.js";
import type { Pack } from "../resolve.js";
import { openPack, reading } from "./folders.js";

/** Found by the package's name, so that an application which has bundled this code finds the installed package. */
export const packageRoot = lazily((): string => {
  try {
    // A bundle in CommonJS has no import.meta.url.
    return dirname(createRequire(import.meta.url ?? __filename).resolve("pifactor/package.json"));
  } catch {
    const message =
      'The shipped handbooks are not found, since pifactor is not installed beside this program. Install it there, or import "pifactor/handbooks/<id>.json" and pass that to loadBundle.';
    throw new PifactorError("no-shipped-handbooks", message);
  }
});

/** The build writes it, to spare each run the parsing of every shipped file for the digest. */
export const KNOWN_HASHES = "dist/known-hashes.json";

function hashAsWritten(path: string): string {
  // Node reads a small file three times as fast as text than as bytes.
  return hashOf(reading(path, () => readFileSync(`${packageRoot()}/${path}`, "utf8")));
}

/** The hash of each file's canonical form, by the hash of its text. An edited file is not found here, and so is parsed. */
export function knownHashesOf(handbooks: readonly Handbook[]): Record<string, string> {
  const files = handbooks.flatMap(({ catalog }) => [...catalog.files]);
  return Object.fromEntries(files.map(([name, file]) => [hashAsWritten(file.path), hashOf(canonicalText(name, file))]));
}

const knownHashes = lazily((): Record<string, string> => {
  const file = join(packageRoot(), KNOWN_HASHES);
  return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
});

/** Opened only when it is searched, since a pack that extends no shipped handbook works without it. */
export function shippedPack(): Pack {
  const pack = lazily(() => openPack(packageRoot(), ""));
  return {
    get handbookIds(): readonly string[] {
      return pack().handbookIds;
    },
    filesOf: (id) =>
      pack()
        .filesOf(id)
        .map(({ name, path, read }) => ({ name, path, read, knownHash: () => knownHashes()[hashAsWritten(path)] })),
  };
}
