/** The JavaScript of dist/. */
import { resolve } from "node:path";
import { type BuildOptions, build, type OutputChunk } from "rolldown";

export const VALIDATORS = ".generated/validators.js";

async function bundle(options: BuildOptions): Promise<OutputChunk[]> {
  const { output } = await build({
    ...options,
    write: false,
    checks: { ineffectiveChunkOptimization: false },
    resolve: {
      ...options.resolve,
      alias: { [resolve("engine/core/schemas/index.ts")]: resolve(VALIDATORS), ...options.resolve?.alias },
    },
    output: { minify: !process.env.PIFACTOR_DEBUG, comments: false, ...options.output },
  });
  return output.filter((file) => file.type === "chunk");
}

const forNode = {
  platform: "node",
  transform: { target: "node20" },
  resolve: { mainFields: ["module", "main"] },
} satisfies BuildOptions;

const forBrowsers = {
  platform: "browser",
  transform: { target: "es2023" },
  resolve: { alias: { "csv-parse/sync": "csv-parse/browser/esm/sync" } },
} satisfies BuildOptions;

/** CommonJS, since Node 20 has no code cache for ES modules. launcher.js loads it. */
export const commandLine = (): Promise<OutputChunk[]> =>
  bundle({
    ...forNode,
    input: "scripts/cli.ts",
    output: { format: "cjs", entryFileNames: "cli/[name].cjs", chunkFileNames: "cli/[name]-[hash].cjs" },
  });

/** In Node both entries share their chunks, and so have one PifactorError. */
export const nodeLibrary = (): Promise<OutputChunk[]> =>
  bundle({
    ...forNode,
    input: { index: "engine/index.ts", "browser-in-node": "engine/browser.ts" },
    output: { chunkFileNames: "chunks/[name]-[hash].js" },
  });

export const browserLibrary = (): Promise<OutputChunk[]> =>
  bundle({
    ...forBrowsers,
    input: "engine/browser.ts",
    output: {
      postBanner: "/*! pifactor, MIT licence. For the code that it contains, see THIRD-PARTY-LICENSES.txt. */",
    },
  });

export const calculatorScript = (): Promise<OutputChunk[]> =>
  bundle({
    ...forBrowsers,
    input: { "calculator/app": "engine/workbench/calculator/app.ts" },
    output: { format: "iife" },
  });
