/** A handbook as one JSON value. Files are kept as text, so that traces and errors give the same lines as from disk. */
import { bundleSchema, type Handbook, PifactorError, validate } from "../core/index.js";
import { isData } from "./digest.js";
import { createHandbook } from "./memory.js";
import { MANIFEST } from "./resolve.js";

const FORMAT = 1;

export interface Bundle {
  format: number;
  /** The handbook to open. */
  id: string;
  /** The text of each file, by its path in a pack. */
  files: Record<string, string>;
}

/** Holds what the handbook inherits, but not what it replaces. It names no folder outside the packs. */
export function createBundle({ id, catalog: { files, manifests } }: Handbook): Bundle {
  const entries = [...files]
    .filter(([name]) => name !== MANIFEST && isData(name))
    .map(([name, { path, depth, text, borrowedFrom }]): [string, string] => {
      const [folder, ...rest] = name.split("/");
      const asWritten = path.split(/[\\/]/).slice(-rest.length);
      return [[folder, borrowedFrom ?? manifests[depth]?.value.id, ...asWritten].join("/"), text()];
    });
  for (const { value } of manifests)
    entries.push([`formulas/${value.id}/handbook.json`, JSON.stringify(value, null, 2)]);
  return { format: FORMAT, id, files: Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))) };
}

/** Takes the parsed JSON of a bundle, and checks its shape. */
export function loadBundle(bundle: Bundle): Handbook {
  if (typeof bundle?.format !== "number") {
    const message = "This is not a bundle. Pass the parsed JSON of a file that `pifactor bundle` made.";
    throw new PifactorError("not-a-bundle", message);
  }
  if (bundle.format > FORMAT) {
    const message = `This bundle has format ${bundle.format}, and this pifactor reads up to ${FORMAT}. Upgrade pifactor.`;
    throw new PifactorError("newer-format", message);
  }
  validate(bundleSchema, { file: "bundle", value: bundle, placeOf: () => ({ file: "bundle" }) });
  return createHandbook(bundle.id, bundle.files);
}
