/** Builds dist/: the command line, both libraries with their types, the calculator, the handbooks and the licences. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { buildSync } from "esbuild";
import { KNOWN_HASHES, knownHashesOf, listHandbooks, loadHandbook } from "../../engine/packs/disk/index.js";
import { createBundle } from "../../engine/packs/index.js";
import { browserLibrary, calculatorScript, commandLine, nodeLibrary, VALIDATORS } from "./bundles.js";
import { bundledLicenses } from "./licenses.js";
import { declarations } from "./types.js";
import { standaloneValidators } from "./validators.js";

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

write(VALIDATORS, standaloneValidators());
const [types, calculator, ...others] = await Promise.all([
  declarations(["index", "browser"]),
  calculatorScript(),
  commandLine(),
  nodeLibrary(),
  browserLibrary(),
]);
const chunks = [...calculator, ...others.flat()];
const handbooks = listHandbooks().map((id) => loadHandbook(id));

// Only now, so that a build that fails leaves the last one in place.
rmSync("dist", { recursive: true, force: true });
for (const { fileName, code } of [...chunks, ...types]) write(`dist/${fileName}`, code);
for (const handbook of handbooks) write(`dist/handbooks/${handbook.id}.json`, JSON.stringify(createBundle(handbook)));
write(KNOWN_HASHES, JSON.stringify(knownHashesOf(handbooks)));
write("dist/calculator/licenses.txt", bundledLicenses(calculator));
buildSync({
  entryPoints: ["engine/workbench/calculator/app.css"],
  bundle: true,
  minify: true,
  outdir: "dist/calculator",
});
write("dist/cli.js", readFileSync("scripts/build/launcher.js", "utf8"));

// The code cache holds what this run compiles, so it is the run that users wait for most often. It may fail.
spawnSync(process.execPath, ["dist/cli.js", "predict", "scripts/bench/board.csv", "--env", "GF", "--temp", "40"], {
  env: { ...process.env, PIFACTOR_WRITE_CACHE: "1" },
});

// Written last: its time tells ensure.js that the build is whole and current.
write("dist/THIRD-PARTY-LICENSES.txt", bundledLicenses(chunks));
