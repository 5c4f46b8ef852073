/** Swaps ajv and the imported schemas for ajv's standalone code, which starts sooner and needs no `eval`. */
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import type { Plugin } from "esbuild";
import { AJV_OPTIONS } from "../../engine/core/index.js";

const exportNameOf = (file: string): string => `${basename(file, ".schema.json").replaceAll("-", "_")}Schema`;

/** Standalone code carries its schema along, and has no use for the words in it. */
const withoutWords = (key: string, value: unknown): unknown =>
  ["title", "description"].includes(key) && typeof value === "string" ? undefined : value;

/** One module for all, so that schemas which refer to each other share code. */
function standaloneValidators(): string {
  const sources = readdirSync("engine", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const imports = sources.flatMap(
    (name) => readFileSync(`engine/${name}`, "utf8").match(/[\w-]+\.schema\.json(?=" with)/g) ?? [],
  );
  const ajv = new Ajv({ ...AJV_OPTIONS, inlineRefs: false, code: { source: true, esm: true } });
  const files = [...new Set(imports)];
  for (const file of files) ajv.addSchema(JSON.parse(readFileSync(`schemas/${file}`, "utf8"), withoutWords), file);
  return standalone.default(ajv, Object.fromEntries(files.map((file) => [exportNameOf(file), file])));
}

export function schemasPlugin(): Plugin {
  const validators = standaloneValidators();
  return {
    name: "schemas",
    setup(build): void {
      build.onLoad({ filter: /engine[\\/]core[\\/]ajv\.ts$/ }, () => ({
        contents: "export const validatorOf = (validator) => validator;",
      }));
      build.onResolve({ filter: /\.schema\.json$/ }, ({ path }) => ({ path: exportNameOf(path), namespace: "schema" }));
      build.onLoad({ filter: /./, namespace: "schema" }, ({ path }) => ({
        contents: `export { ${path} as default } from "validators";`,
      }));
      build.onResolve({ filter: /^validators$/, namespace: "schema" }, () => ({
        path: "all",
        namespace: "validators",
      }));
      build.onLoad({ filter: /./, namespace: "validators" }, () => ({
        contents: validators,
        resolveDir: process.cwd(),
      }));
    },
  };
}
