import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

/** The features in the order of the table in the manual, so that the two cannot drift apart. */
const FEATURES = [...readFileSync("docs/architecture.md", "utf8").matchAll(/^\| `engine\/([\w-]+)` \|/gm)].map(
  ([, name]) => name,
);

const sources = ["engine", "scripts"]
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  )
  .filter((file) => /\.tsx?$/.test(file));

function importsOf(file) {
  const paths = readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g);
  return [...paths].map(([, path]) => posix.join(posix.dirname(file), `${path}.ts`));
}

const imports = new Map(sources.map((file) => [file, importsOf(file)]));
const featureOf = (file) => /^engine\/([^/]+)\//.exec(file)?.[1];

/** The public entries and the scripts come after every feature. */
const rankOf = (file) => (featureOf(file) === undefined ? FEATURES.length : FEATURES.indexOf(featureOf(file)));

test("the manual lists every feature", () => {
  expect(new Set(sources.flatMap((file) => featureOf(file) ?? []))).toEqual(new Set(FEATURES));
});

test("a feature is used through an index.ts, and only by those listed after it", () => {
  const breaches = [...imports].flatMap(([file, targets]) =>
    targets
      .filter((target) => featureOf(target) !== featureOf(file))
      .filter((target) => rankOf(target) > rankOf(file) || !target.endsWith("/index.ts"))
      .map((target) => `${file} imports ${target}`),
  );
  expect(breaches).toEqual([]);
});

test("the core has no circle of imports", () => {
  let left = sources.filter((file) => featureOf(file) === "core");
  for (let before = Infinity; left.length < before; ) {
    before = left.length;
    left = left.filter((file) => imports.get(file).some((target) => left.includes(target)));
  }
  expect(left).toEqual([]);
});
