/** What `check` writes into a handbook's own folder when it is asked to: the baseline, and restated examples. */
import { existsSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { join, sep } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import { foldKey, type Handbook, type PackFile, PifactorError, type RestatementSpec } from "../../core/index.js";
import { writeAtomically } from "../../files/disk/index.js";
import { handbookIdsIn, packageRoot } from "../../packs/disk/index.js";
import { MANIFEST } from "../../packs/index.js";
import { formatSnapshot, type Snapshot } from "../baseline/snapshot.js";

/** The folder formulas/<id> that the handbook was loaded from. */
function folderOf({ id }: Handbook, packs: readonly string[]): string {
  const [folder] = [packageRoot(), ...packs].reverse().flatMap((pack) =>
    handbookIdsIn([pack])
      .filter((other) => other.toLowerCase() === id.toLowerCase())
      .map((other) => join(pack, "formulas", other)),
  );
  return folder as string;
}

function writeWithin(folder: string, path: string, text: string): void {
  if (existsSync(path) && !realpathSync(path).startsWith(realpathSync(folder) + sep)) {
    const message = "This is a link that leaves the handbook's folder. Copy the file into it.";
    throw new PifactorError("outside-pack", message, { file: path });
  }
  writeAtomically(path, text);
}

/** The files of models that are gone are removed. Returns the baseline's folder. */
export function writeBaseline(handbook: Handbook, packs: readonly string[], snapshots: readonly Snapshot[]): string {
  const own = folderOf(handbook, packs);
  const folder = join(own, "baseline");
  const files = new Map(snapshots.map((snapshot) => [`${snapshot.model.toLowerCase()}.json`, snapshot]));
  for (const [name, snapshot] of files) writeWithin(own, join(folder, name), formatSnapshot(snapshot));
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    if (name.endsWith(".json") && !files.has(name)) rmSync(join(folder, name), { force: true });
  }
  return folder;
}

/** Each takes the place of an earlier restatement of its example. The rest of the manifest stays as it is written. */
export function writeRestatements(
  handbook: Handbook,
  packs: readonly string[],
  added: readonly RestatementSpec[],
): string {
  const { catalog } = handbook;
  const keyOf = ({ model, example }: RestatementSpec): string =>
    `${catalog.findModelId(model)} ${foldKey(String(example))}`;
  const all = new Map(
    [...(catalog.manifests[0]?.value.restated ?? []), ...added].map((entry) => [keyOf(entry), entry]),
  );
  const text = (catalog.files.get(MANIFEST) as PackFile).text();
  const edits = modify(text, ["restated"], [...all.values()], {
    formattingOptions: { insertSpaces: true, tabSize: 2 },
  });
  const folder = folderOf(handbook, packs);
  const path = join(folder, "handbook.json");
  writeWithin(folder, path, applyEdits(text, edits));
  return path;
}
