/** What the commands that copy a whole handbook into one file share. */
import { join } from "node:path";
import type { Handbook } from "../../core/index.js";
import { packageRoot } from "./folders.js";

/** The handbook's files, which no output may replace. A shipped file's path starts at the package. */
export function handbookInputs({ catalog }: Handbook): string[] {
  const paths = [...[...catalog.files.values()].map(({ path }) => path), ...catalog.manifests.map(({ file }) => file)];
  return paths.flatMap((path) => [path, join(packageRoot(), path)]);
}
