/** Spares each run the parsing of every shipped file for the digest. An edited file has other bytes, so it is parsed. */
import { readFileSync } from "node:fs";
import { hashOf } from "../../engine/files/disk/index.js";
import { listHandbooks, loadHandbook } from "../../engine/packs/disk/index.js";
import { canonicalText } from "../../engine/packs/index.js";

export function knownHashes(): string {
  const files = listHandbooks().flatMap((id) => [...loadHandbook(id).catalog.files]);
  const pairs = files.map(([name, file]) => [hashOf(readFileSync(file.path)), hashOf(canonicalText(name, file))]);
  return JSON.stringify(Object.fromEntries(pairs));
}
