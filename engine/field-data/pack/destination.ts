/** Where `fit --write` puts its model. */
import { existsSync } from "node:fs";
import { basename, join, parse, resolve } from "node:path";
import { type Handbook, PifactorError, quote } from "../../core/index.js";
import { handbookIdsIn, listHandbooks, loadHandbook } from "../../packs/disk/index.js";

const ID = /^[a-z0-9][a-z0-9._-]{0,79}$/;

export interface WritePackOptions {
  write?: string;
  id?: string;
  extends?: string;
  revision?: string;
  force?: boolean;
  model?: string;
  pack?: string[];
}

export interface PackDestination {
  pack: string;
  id: string;
  model: string;
  revision: string;
  force: boolean;
  /** The handbook that is already in the folder under this id. */
  existing: Handbook | undefined;
  extended: Handbook | undefined;
}

function idFrom(given: string | undefined, fallback: string, flag: string): string {
  const hyphenated = fallback.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  const id = given?.toLowerCase() ?? hyphenated.replace(/^-|-$/g, "");
  if (ID.test(id) && id !== "handbook") return id;
  const message = `${quote(given ?? fallback)} cannot be an id. Give ${flag} one of letters, digits and hyphens.`;
  throw new PifactorError("usage", message);
}

export function findDestination(file: string, options: WritePackOptions): PackDestination | undefined {
  const { write: pack, pack: packs = [], force = false } = options;
  if (pack === undefined) {
    const stray = (["id", "extends", "revision", "force"] as const).find((name) => options[name] !== undefined);
    if (stray === undefined) return undefined;
    throw new PifactorError("usage", `--${stray} is about the pack that is written. Add --write DIR.`);
  }
  const present = existsSync(join(pack, "formulas")) ? handbookIdsIn([pack]) : [];
  const id = idFrom(options.id, present.length === 1 ? (present[0] as string) : basename(resolve(pack)), "--id");
  const sources = { packs: present.length > 0 ? [...packs, pack] : packs };
  const existing = present.includes(id) ? loadHandbook(id, sources) : undefined;
  if (existing === undefined && listHandbooks(sources).includes(id)) {
    const message = `A handbook ${id} exists, and this one would hide it. Choose another --id, with --extends ${id} to revise it.`;
    throw new PifactorError("usage", message);
  }
  const manifest = existing?.catalog.manifests[0];
  const clash = (["extends", "revision"] as const).find(
    (name) => manifest && options[name] !== undefined && options[name] !== manifest.value[name],
  );
  if (clash !== undefined) {
    const message = `This handbook exists, and its "${clash}" is not ${quote(options[clash])}. Edit it here, or choose another --id.`;
    throw new PifactorError("usage", message, { file: manifest?.file });
  }
  const extendedId = manifest?.value.extends ?? options.extends;
  const extended = extendedId === undefined ? undefined : loadHandbook(extendedId, sources);
  const name = idFrom(options.model, parse(file).name, "--model");
  const revision = options.revision ?? new Date().toISOString().slice(0, 10);
  return { pack, id, model: extended?.catalog.findModelId(name) ?? name, revision, force, existing, extended };
}
