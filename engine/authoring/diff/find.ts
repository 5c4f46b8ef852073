/** Finds the handbook that an argument of `diff` names. */
import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type Handbook, orElse, PifactorError } from "../../core/index.js";
import { handbookIdsIn, listHandbooks, loadOneOf } from "../../packs/disk/index.js";

/** `name` is a handbook's id, a pack's folder, or the folder formulas/<id> in a pack. `choice` picks from a pack of several. */
export function findHandbook(name: string, packs: readonly string[] = [], choice?: string): Handbook {
  if (!existsSync(name) || listHandbooks({ packs }).includes(name)) return loadOneOf(name, packs);
  if (existsSync(join(name, "handbook.json")))
    return loadOneOf(basename(resolve(name)), [...packs, dirname(dirname(resolve(name)))]);
  const ids = handbookIdsIn([name]);
  const id = ids.length === 1 ? ids[0] : ids.find((other) => other.toLowerCase() === choice?.toLowerCase());
  if (id !== undefined) return loadOneOf(id, [...packs, name]);
  const message = `This pack holds several handbooks. Add --handbook ${ids.join(" or ")}.`;
  throw new PifactorError("usage", message, { file: name });
}

export function isPackOfSeveral(name: string): boolean {
  return existsSync(name) && orElse(0, () => handbookIdsIn([name]).length) > 1;
}
