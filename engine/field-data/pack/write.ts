/** Writes a fitted model into a pack. Nothing is written until the model has passed `check` in memory. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { checkHandbook } from "../../authoring/index.js";
import { type Handbook, openHandbook, PifactorError, type Problem } from "../../core/index.js";
import { writeAtomically } from "../../files/disk/index.js";
import { resolveHandbook } from "../../packs/index.js";
import { formatCsv } from "../../render/index.js";
import type { PackDestination } from "./destination.js";
import { type DraftModel, type FitEvidence, specifyModel } from "./model.js";

const DRAFT = "draft";

const formatJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** The files by their names without the handbook's id. The manifest is last, so that a new handbook does not exist until it is whole. */
function formatPack({ spec, tables }: DraftModel, destination: PackDestination): Map<string, string> {
  const { id, revision, existing, extended } = destination;
  const files = new Map(tables.map(({ name, rows }) => [`tables/${name}.csv`, formatCsv(rows)]));
  if (tables.length > 0) {
    const sources = Object.fromEntries(tables.map(({ name, about }) => [name, about]));
    files.set(`formulas/sources/${spec.id}-fit.json`, formatJson({ tables: sources }));
  }
  files.set(`formulas/${spec.id}.json`, formatJson(spec));
  if (existing !== undefined) return files;
  const title = extended === undefined ? "Models fitted to field data" : `${extended.id}, revised from field data`;
  return files.set("formulas/handbook.json", formatJson({ format: 1, id, title, revision, extends: extended?.id }));
}

/** Checks the files, laid over the handbook that they will join. A fault in them is refused; one that they cause elsewhere is a warning. */
function checkDraft(texts: ReadonlyMap<string, string>, under: Handbook | undefined): Problem[] {
  const manifest = JSON.stringify({ format: 1, id: DRAFT, title: DRAFT, revision: DRAFT });
  const sources = [...new Map(texts).set("formulas/handbook.json", manifest)].map(([name, text]) => {
    return { name, path: `${DRAFT}:${name}`, read: () => ({ text, problems: [] }) };
  });
  const own = resolveHandbook([{ handbookIds: [DRAFT], filesOf: () => sources }], DRAFT, () => "");
  const { files = [], manifests = [] } = under?.catalog ?? {};
  const inherited = [...files].map(([name, file]) => [name, { ...file, depth: file.depth + 1 }] as const);
  const draft = openHandbook({
    ...own,
    files: new Map([...inherited, ...own.files]),
    manifests: [...own.manifests, ...manifests],
  });
  const errors = checkHandbook(draft).problems.filter(({ severity }) => severity === "error");
  const fault = errors.find(({ file }) => file?.startsWith(`${DRAFT}:`));
  if (fault !== undefined) {
    const message = `The fitted model would not pass check, so nothing was written. ${fault.message} To rename a column, use --column.`;
    throw new PifactorError(fault.code, message);
  }
  return errors.map((error) => ({
    ...error,
    severity: "warning",
    message: `With the fitted model, check will report: ${error.message}`,
  }));
}

export function writeFittedPack(
  destination: PackDestination,
  evidence: FitEvidence,
): { written: { pack: string; handbook: string; model: string; files: string[] }; problems: Problem[] } {
  const { pack, id, model, force, existing, extended } = destination;
  const joined = existing ?? extended;
  const environments = joined?.environments().map(({ code }) => code) ?? [];
  const draft = specifyModel(model, evidence, extended?.catalog, environments);
  const files = formatPack(draft, destination);
  const problems = [...draft.problems, ...checkDraft(files, joined)];
  const targets = [...files].map(([name, text]) => ({ path: join(pack, name.replace("/", `/${id}/`)), text }));
  const taken = targets.find(({ path }) => existsSync(path));
  if (taken !== undefined && !force) {
    const message = "This file exists, and nothing was written. Add --force to replace it, or choose another --model.";
    throw new PifactorError("exists", message, { file: taken.path });
  }
  for (const { path, text } of targets) writeAtomically(path, text, [evidence.table.file]);
  return { written: { pack, handbook: id, model, files: targets.map(({ path }) => path) }, problems };
}
