/** A fitted model as the files of a handbook, each by its name without the handbook's id. */
import type { ManifestSpec } from "../../core/index.js";
import { formatCsv } from "../../render/index.js";
import type { DraftModel } from "./model.js";

const formatJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** The manifest comes last, so that a new handbook does not exist until it is whole. */
export function formatPack({ spec, tables }: DraftModel, manifest: ManifestSpec | undefined): Map<string, string> {
  const files = new Map(tables.map(({ name, rows }) => [`tables/${name}.csv`, formatCsv(rows)]));
  if (tables.length > 0) {
    const sources = Object.fromEntries(tables.map(({ name, about }) => [name, about]));
    files.set(`formulas/sources/${spec.id}-fit.json`, formatJson({ tables: sources }));
  }
  files.set(`formulas/${spec.id}.json`, formatJson(spec));
  return manifest === undefined ? files : files.set("formulas/handbook.json", formatJson(manifest));
}
