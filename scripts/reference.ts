/** Writes docs/handbooks/<id>.md for each shipped handbook. With --check, it only tells whether a page is stale. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { referencePage } from "../engine/authoring/index.js";
import { handbookIdsIn, loadHandbook, packageRoot } from "../engine/packs/disk/index.js";
import { deliver, EXIT, printNote } from "./terminal.js";

const { check } = new Command("reference")
  .option("--check", "write nothing, and fail if a page is stale")
  .parse()
  .opts<{ check?: boolean }>();

for (const id of handbookIdsIn()) {
  const path = join(packageRoot(), "docs", "handbooks", `${id}.md`);
  const page = referencePage(loadHandbook(id));
  if (existsSync(path) && readFileSync(path, "utf8") === page) continue;
  if (check) {
    printNote(`${path} is stale. Run: npx tsx scripts/reference.ts`);
    process.exitCode = EXIT.failed;
  } else deliver(page, path, []);
}
