import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { PifactorError } from "../../engine/core/index.js";
import { handbookInputs, packageRoot } from "../../engine/packs/disk/index.js";
import { createBundle } from "../../engine/packs/index.js";
import { calculatorPage } from "../../engine/workbench/index.js";
import { addHandbookOptions, type HandbookFlags, handbookFrom } from "../options.js";
import { formatFor } from "../output.js";
import { deliver, printProblems } from "../terminal.js";

interface CalculatorFlags extends HandbookFlags {
  out: string;
}

function readBuilt(name: string): string {
  const file = join(packageRoot(), "dist", name);
  if (existsSync(file)) return readFileSync(file, "utf8");
  throw new PifactorError("not-built", "This part of the calculator is not built. Run npm run build.", { file });
}

export function define(command: Command): void {
  addHandbookOptions(command.description("write a calculator for a handbook: one HTML file that works offline"))
    .requiredOption("--out <file>", "the HTML file to write")
    .action((flags: CalculatorFlags) => {
      formatFor(flags.out, ["html"], "calculator");
      const handbook = handbookFrom(flags);
      printProblems(handbook.problems);
      // The page opens on the list of models, so a file that is no model is refused here, with its place.
      if (handbook.models().length === 0) throw new PifactorError("no-models", "The handbook has no models. Add one.");
      const built = {
        script: readBuilt("calculator/app.js"),
        styles: readBuilt("calculator/app.css"),
        licenses: readBuilt("calculator/licenses.txt"),
      };
      deliver(calculatorPage(handbook, createBundle(handbook), built), flags.out, handbookInputs(handbook));
    });
}
