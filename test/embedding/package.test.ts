/** The packed tarball, installed offline in an empty project, as a user would have it. */
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { loadHandbook } from "../../engine/index.js";
import { expectClose, folderWith } from "../support/index.js";
import { run } from "./support.js";

const CRYSTAL = 0.013 * 10 ** 0.23 * 2.1 * 3;
const PART = '"crystal", { frequency: 10, quality: "lower", environment: "GF" }';
const project = mkdtempSync(join(tmpdir(), "pifactor-user-"));
const installed = (path) => join(project, "node_modules/pifactor", path);
const write = (name, text) => writeFileSync(join(project, name), text);
const command = (...args) => run(project, join(project, "node_modules/.bin/pifactor"), ...args);
let shipped = [];

beforeAll(() => {
  // From a copy without scripts: some versions of npm run `prepare` in spite of --ignore-scripts, and so rebuild dist/.
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const copy = join(project, "source");
  for (const name of [...manifest.files, "LICENSE"]) cpSync(name, join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const [{ filename, files }] = JSON.parse(run(copy, "npm", "pack", "--json", "--pack-destination", project));
  rmSync(copy, { recursive: true });
  shipped = files.map(({ path }) => path);
  write("package.json", '{ "type": "module", "private": true }');
  run(project, "npm", "install", "--offline", "--no-audit", "--no-fund", `./${filename}`);
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

/** Strictly, with the libraries' types checked too, and with no types of Node at hand. */
function compile(name, source, options) {
  write(`${name}.ts`, source);
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    types: [],
    target: "ES2022",
    resolveJsonModule: true,
    ...options,
  };
  write("tsconfig.json", JSON.stringify({ compilerOptions, files: [`${name}.ts`] }));
  run(project, process.execPath, resolve("node_modules/typescript/bin/tsc"));
}

describe("the installed package", () => {
  it("depends on nothing, and runs its command with the data inside", () => {
    expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["pifactor"]);
    write("one.csv", "ref,model,frequency,quality\nY1,crystal,10,lower\n");
    const { total, handbook } = JSON.parse(command("predict", "one.csv", "--env", "GF", "--format", "json"));
    expectClose(total.rate, CRYSTAL);
    expect(handbook.digest).toBe(loadHandbook().digest);
  });

  it.each(readdirSync("scripts/commands").map((file) => file.replace(".ts", "")))("has the command %s", (name) => {
    expect(command(name, "--help")).toContain(`Usage: pifactor ${name}`);
  });

  it("serves a TypeScript program through both entries, with one error class", () => {
    const source = `import { type Handbook, loadHandbook, PifactorError, predict } from "pifactor";
      import * as browser from "pifactor/browser";
      import bundle from "pifactor/handbooks/mil-hdbk-217f-n2.json" with { type: "json" };
      const handbooks: Handbook[] = [loadHandbook(), browser.loadBundle(bundle)];
      const rates: (number | undefined)[] = handbooks.map((handbook) => handbook.evaluate(${PART}).rate);
      const codes = handbooks.flatMap((handbook) =>
        [predict, browser.predict].map((rate) => rate(handbook, [{ model: "none" }]).problems.at(-1)?.code));
      // @ts-expect-error The catalog is internal.
      handbooks[0].catalog;
      console.log(JSON.stringify({ rates, codes, isOneClass: PifactorError === browser.PifactorError }));`;
    compile("both", source, { module: "NodeNext" });
    const { rates, ...rest } = JSON.parse(run(project, process.execPath, "both.js"));
    for (const rate of rates) expectClose(rate, CRYSTAL);
    expect(rest).toEqual({ codes: Array(4).fill("unknown-model"), isOneClass: true });
  });

  it("serves a TypeScript program that is written for a bundler", () => {
    const source = `import { loadBundle, type Result } from "pifactor/browser";
      import bundle from "pifactor/handbooks/mil-hdbk-217f-n2.json" with { type: "json" };
      const result: Result = loadBundle(bundle).evaluate(${PART});
      console.log(result.rate);`;
    compile("page", source, { module: "ESNext", moduleResolution: "Bundler" });
    const { outputFiles } = buildSync({ entryPoints: [join(project, "page.js")], bundle: true, write: false });
    write("bundled.js", outputFiles[0].text);
    expectClose(Number(run(project, process.execPath, "bundled.js")), CRYSTAL);
  });

  it("serves an application that bundles the Node entry, or tells it of loadBundle", () => {
    write("app.js", `import { loadHandbook } from "pifactor"; console.log(loadHandbook().evaluate(${PART}).rate);`);
    const apart = folderWith();
    for (const outfile of [join(project, "out/app.mjs"), join(apart, "app.mjs")]) {
      buildSync({ entryPoints: [join(project, "app.js")], bundle: true, platform: "node", format: "esm", outfile });
    }
    expectClose(Number(run(project, process.execPath, "out/app.mjs")), CRYSTAL);
    expect(() => run(apart, process.execPath, "app.mjs")).toThrow(/pass that to loadBundle/);
  });

  it("ships only the types that its entries reach, and no source", () => {
    const types = shipped.filter((path) => path.endsWith(".ts"));
    expect(types.sort()).toEqual(["dist/browser.d.ts", "dist/chunks/types.d.ts", "dist/index.d.ts"]);
    for (const path of types)
      expect(readFileSync(installed(path), "utf8")).not.toMatch(/from ['"][^.]|import\(|Catalog|<reference/);
  });

  it("has the licences of the code in each bundle", () => {
    const licenses = readFileSync(installed("dist/THIRD-PARTY-LICENSES.txt"), "utf8");
    for (const name of ["commander", "mathjs", "csv-parse", "ajv", "@noble/hashes", "uplot"])
      expect(licenses).toMatch(new RegExp(`^${name} \\d`, "m"));
    expect(shipped).toContain("LICENSE");
    command("calculator", "--out", "licensed.html");
    expect(readFileSync(join(project, "licensed.html"), "utf8")).toMatch(/^uplot \d/m);
  });
});

describe.each(["api", "embedding"])("the examples in docs/%s.md", (name) => {
  const blocks = [...readFileSync(`docs/${name}.md`, "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)];

  it("print what their comments say, and write what they name", () => {
    expect(blocks.length).toBeGreaterThan(2);
    for (const [, language, text] of blocks) {
      if (language === "csv") write("parts.csv", text);
      else if (language === "sh") {
        const [, ...args] = text.trim().split(" ");
        command(...args);
        expect(readFileSync(join(project, args.at(-1)), "utf8")).toContain('"format":');
      } else {
        write("example.js", text);
        const said = [...text.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => line);
        expect(run(project, process.execPath, "example.js").trimEnd().split("\n")).toEqual(said);
      }
    }
  });
});
