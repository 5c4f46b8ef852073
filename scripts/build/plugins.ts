/** Small changes that the bundles need to the code that goes into them. */
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";
import manifest from "../../package.json" with { type: "json" };

/** Each entry has its own copy of the engine. The first to load lends its error class, so `instanceof` holds across them. */
export const oneErrorClassPlugin: Plugin = {
  name: "one-error-class",
  setup(build): void {
    const key = `Symbol.for("${manifest.name}@${manifest.version} PifactorError")`;
    build.onLoad({ filter: /engine[\\/]core[\\/]errors\.ts$/ }, ({ path }) => ({
      contents: `${readFileSync(path, "utf8")}\nPifactorError = globalThis[${key}] ??= PifactorError;`,
      loader: "ts",
    }));
  },
};

/** mathjs's nodes can print themselves as LaTeX. We only parse, so the tables for that are left out. */
export const noLatexPlugin: Plugin = {
  name: "no-latex",
  setup(build): void {
    build.onLoad({ filter: /mathjs[\\/].*[\\/]utils[\\/]latex\.js$/ }, ({ path }) => {
      const names = readFileSync(path, "utf8").matchAll(/^export (?:const|var|function) (\w+)/gm);
      return { contents: [...names].map(([, name]) => `export const ${name} = undefined;`).join("\n") };
    });
  },
};

export const leanMathjsPlugin: Plugin = {
  name: "lean-mathjs",
  setup(build): void {
    const path = resolve("scripts/build/lean-mathjs.js");
    build.onResolve({ filter: /^mathjs\/number$/ }, ({ importer }) => (importer === path ? undefined : { path }));
  },
};
