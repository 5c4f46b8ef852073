/** Builds dist/: the command line and the library as tree-shaken bundles, their types, and the bundled licences. */
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { bundledLicenses } from "./licenses.js";
import { schemasPlugin } from "./schemas-plugin.js";

const common = {
  bundle: true,
  minify: true,
  format: "esm",
  outdir: "dist",
  metafile: true,
  legalComments: "none",
  plugins: [schemasPlugin()],
} satisfies BuildOptions;

rmSync("dist", { recursive: true, force: true });
const node = await build({
  ...common,
  entryPoints: { cli: "scripts/cli.ts", index: "engine/index.ts" },
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  // Bundled CommonJS packages still require Node's own modules.
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
});
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], { stdio: "inherit" });
// Written last: its time tells scripts/build/ensure.js that the build is whole and current.
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", bundledLicenses([node.metafile]));
