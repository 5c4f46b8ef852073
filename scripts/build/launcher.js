#!/usr/bin/env node
// Becomes dist/cli.js. It runs the command's CommonJS chunks with V8's code cache, which spares compiling them on each run.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { fileURLToPath } = require("node:url");
const { Script } = require("node:vm");

const folder = fileURLToPath(new URL("cli/", import.meta.url));
const loaded = new Map();

/** @type {(name: string) => object} */
function load(name) {
  if (!name.startsWith("./")) return require(name);
  if (loaded.has(name)) return loaded.get(name);
  const filename = folder + name.slice(2);
  // A cache suits only the Node that made it. Any other compiles the chunk as usual.
  const cache = `${filename}.${process.version}-${process.arch}.cache`;
  const script = new Script(`(function (exports, require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
    filename,
    cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
  });
  // At the end, since a function is compiled only when it is first called.
  if (process.env.PIFACTOR_WRITE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
  const exports = {};
  loaded.set(name, exports);
  script.runInThisContext()(exports, load, filename);
  return exports;
}

load("./cli.cjs");
