/** Builds dist/: the command line, both libraries with their types, the calculator, the handbooks and the licences. */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { KNOWN_HASHES, listHandbooks, loadHandbook } from "../../engine/packs/disk/index.js";
import { createBundle } from "../../engine/packs/index.js";
import { knownHashes } from "./known-hashes.js";
import { bundledLicenses } from "./licenses.js";
import { leanMathjsPlugin, noLatexPlugin, oneErrorClassPlugin } from "./plugins.js";
import { schemasPlugin } from "./schemas-plugin.js";
import { declarations } from "./types.js";

const common = {
  bundle: true,
  minify: true,
  format: "esm",
  outdir: "dist",
  write: false,
  metafile: true,
  legalComments: "none",
  plugins: [schemasPlugin(), noLatexPlugin, leanMathjsPlugin, oneErrorClassPlugin],
} satisfies BuildOptions;

const forBrowsers = {
  ...common,
  platform: "browser",
  target: "es2023",
  inject: ["scripts/build/byte-buffer.ts"],
} satisfies BuildOptions;

const [node, browser, calculator, types] = await Promise.all([
  build({
    ...common,
    entryPoints: { cli: "scripts/cli.ts", index: "engine/index.ts" },
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    // Bundled CommonJS packages still require Node's own modules.
    banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
  }),
  build({
    ...forBrowsers,
    entryPoints: ["engine/browser.ts"],
    banner: { js: "/*! pifactor, MIT licence. For the code that it contains, see THIRD-PARTY-LICENSES.txt. */" },
  }),
  build({
    ...forBrowsers,
    entryPoints: ["engine/workbench/calculator/app.ts", "engine/workbench/calculator/app.css"],
    outdir: "dist/calculator",
    format: "iife",
  }),
  declarations(["index", "browser"]),
]);

const files: [path: string, text: string][] = [
  ...[node, browser, calculator].flatMap(({ outputFiles }) =>
    outputFiles.map(({ path, text }): [string, string] => [path, text]),
  ),
  ...types,
  ...listHandbooks().map((id): [string, string] => [
    `handbooks/${id}.json`,
    JSON.stringify(createBundle(loadHandbook(id))),
  ]),
  [resolve(KNOWN_HASHES), knownHashes()],
  ["calculator/licenses.txt", bundledLicenses([calculator.metafile])],
  // Written last: its time tells scripts/build/ensure.js that the build is whole and current.
  ["THIRD-PARTY-LICENSES.txt", bundledLicenses([node.metafile, browser.metafile, calculator.metafile])],
];

// Only now, so that a build that fails leaves the last one in place.
rmSync("dist", { recursive: true, force: true });
for (const [name, text] of files) {
  const path = resolve("dist", name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
