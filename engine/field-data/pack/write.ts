/** Where `fit --write` puts its model. Nothing is written until the model has passed `check` in memory. */
import { existsSync } from "node:fs";
import { basename, join, parse, resolve } from "node:path";
import { type Handbook, PifactorError, type Problem, quote } from "../../core/index.js";
import { writeAtomically } from "../../files/disk/index.js";
import { handbookIdsIn, listHandbooks, loadHandbook } from "../../packs/disk/index.js";
import { checkDraft } from "./draft.js";
import { formatPack } from "./files.js";
import { type FitEvidence, specifyManifest, specifyModel } from "./model.js";

const ID = /^[a-z0-9][a-z0-9._-]{0,79}$/;

export interface WriteFlags {
  write?: string;
  id?: string;
  extends?: string;
  revision?: string;
  force?: boolean;
  model?: string;
  pack?: string[];
}

export interface Destination {
  pack: string;
  id: string;
  model: string;
  revision: string;
  force: boolean;
  /** The handbook that is already in the folder under this id. */
  existing: Handbook | undefined;
  extended: Handbook | undefined;
}

export interface Written {
  pack: string;
  handbook: string;
  model: string;
  files: string[];
}

function idFrom(given: string | undefined, fallback: string, flag: string): string {
  const id =
    given?.toLowerCase() ??
    fallback
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, "");
  if (ID.test(id) && id !== "handbook") return id;
  throw new PifactorError(
    "usage",
    `${quote(given ?? fallback)} cannot be an id. Give ${flag} one of letters, digits and hyphens.`,
  );
}

export function findDestination(file: string, flags: WriteFlags): Destination | undefined {
  const { write: pack, pack: packs = [], force = false } = flags;
  if (pack === undefined) {
    const stray = (["id", "extends", "revision", "force"] as const).find((name) => flags[name] !== undefined);
    if (stray === undefined) return undefined;
    throw new PifactorError("usage", `--${stray} is about the pack that is written. Add --write DIR.`);
  }
  const present = existsSync(join(pack, "formulas")) ? handbookIdsIn([pack]) : [];
  const id = idFrom(flags.id, (present.length === 1 && present[0]) || basename(resolve(pack)), "--id");
  const sources = { packs: present.length > 0 ? [...packs, pack] : packs };
  const existing = present.includes(id) ? loadHandbook(id, sources) : undefined;
  if (existing === undefined && listHandbooks(sources).includes(id)) {
    throw new PifactorError(
      "usage",
      `A handbook ${id} exists, and this one would hide it. Choose another --id, with --extends ${id} to revise it.`,
    );
  }
  const manifest = existing?.catalog.manifests[0];
  const clash = (["extends", "revision"] as const).find(
    (name) => manifest && flags[name] !== undefined && flags[name] !== manifest.value[name],
  );
  if (clash !== undefined) {
    const message = `This handbook exists, and its "${clash}" is not ${quote(flags[clash])}. Edit it here, or choose another --id.`;
    throw new PifactorError("usage", message, { file: manifest?.file });
  }
  const extendedId = manifest?.value.extends ?? flags.extends;
  const extended = extendedId === undefined ? undefined : loadHandbook(extendedId, sources);
  const name = idFrom(flags.model, parse(file).name, "--model");
  const revision = flags.revision ?? new Date().toISOString().slice(0, 10);
  return { pack, id, model: extended?.catalog.findModelId(name) ?? name, revision, force, existing, extended };
}

export function writeFittedPack(
  destination: Destination,
  evidence: FitEvidence,
): { written?: Written; problems?: Problem[] } {
  const { pack, id, model, revision, force, existing, extended } = destination;
  const draft = specifyModel(model, evidence, extended, (existing ?? extended)?.environments());
  const manifest = existing === undefined ? specifyManifest(id, revision, extended) : undefined;
  const files = formatPack(draft, manifest);
  const problems = [...draft.problems, ...checkDraft(files, existing ?? extended)];
  const targets = [...files].map(([name, text]) => [join(pack, name.replace("/", `/${id}/`)), text] as const);
  const taken = targets.find(([path]) => existsSync(path));
  if (taken !== undefined && !force) {
    throw new PifactorError(
      "exists",
      "This file exists, and nothing was written. Add --force to replace it, or choose another --model.",
      { file: taken[0] },
    );
  }
  for (const [path, text] of targets) writeAtomically(path, text, [evidence.table.file]);
  return { written: { pack, handbook: id, model, files: targets.map(([path]) => path) }, problems };
}
