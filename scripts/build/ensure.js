// Installs and builds what a checkout lacks. Plain JavaScript, since it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";

/** @type {(path: string) => number} */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @type {(command: string) => void} */
function run(command) {
  // Standard output is kept for the result.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  // `npm install -g .` and `npm pack --dry-run` hand their flags down to this script.
  run("npm ci --global=false --location=project --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund");
}
const sources = ["engine", "scripts", "schemas", "formulas", "tables"].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
);
const builtAt = changedAt("dist/THIRD-PARTY-LICENSES.txt");
if (["package.json", "package-lock.json", ...sources].some((path) => changedAt(path) > builtAt))
  run("npm run --silent build");
