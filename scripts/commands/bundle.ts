import type { Command } from "commander";
import { handbookInputs } from "../../engine/packs/disk/index.js";
import { createBundle } from "../../engine/packs/index.js";
import { addHandbookOptions, type HandbookFlags, handbookFrom } from "../options.js";
import { formatFor } from "../output.js";
import { deliver, printProblems, toJson } from "../terminal.js";

interface BundleFlags extends HandbookFlags {
  out?: string;
}

export function define(command: Command): void {
  addHandbookOptions(command.description("write a handbook, with all that it inherits, as one JSON file for embedding"))
    .option("--out <file>", "write the bundle to a file")
    .action((flags: BundleFlags) => {
      formatFor(flags.out, ["json"], "bundle");
      const handbook = handbookFrom(flags);
      printProblems(handbook.problems);
      deliver(toJson(createBundle(handbook)), flags.out, handbookInputs(handbook));
    });
}
