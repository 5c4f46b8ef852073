/** The built browser entry. It has the standalone code of ajv and the browser build of csv-parse, so it is compared with the source. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as source from "../../engine/browser.js";
import { listHandbooks, loadHandbook } from "../../engine/index.js";
import { describeInBrowser } from "../support/browser.js";
import { fanFiles } from "../support/fan.js";
import { expectClose, folderWith } from "../support/index.js";
import { examplesOf, outcome } from "./support.js";

const code = readFileSync("dist/browser.js", "utf8");
const bundleText = (id) => readFileSync(`dist/handbooks/${id}.json`, "utf8");
const asJson = (work) => JSON.stringify(outcome(work));

/** With no Node global, and no way to make code from text. */
function loadInSandbox() {
  const context = createContext({ TextEncoder, TextDecoder, structuredClone }, { codeGeneration: { strings: false } });
  return runInContext(`${transformSync(code, { format: "iife", globalName: "entry" }).code};entry`, context);
}

describe("pifactor/browser", () => {
  const built = loadInSandbox();

  it("is under 130 kB gzipped, and imports nothing", () => {
    expect(gzipSync(code).length).toBeLessThan(130_000);
    const { metafile } = buildSync({
      stdin: { contents: code },
      bundle: true,
      external: ["*"],
      write: false,
      metafile: true,
    });
    expect(metafile.inputs["<stdin>"].imports).toEqual([]);
  });

  it.each(listHandbooks())("gives the results of %s on disk", (id) => {
    const [disk, bundled] = [loadHandbook(id), built.loadBundle(JSON.parse(bundleText(id)))];
    for (const { id: model } of disk.models()) expect(bundled.describe(model)).toEqual(disk.describe(model));
    for (const example of examplesOf(disk))
      expect(asJson(() => bundled.evaluate(...example))).toBe(asJson(() => disk.evaluate(...example)));
  });

  it("reads or refuses any expression as the source does", () => {
    const words =
      "speed 2 .5 1e3 1e999 0x1F 0b1.1 0xFFi8 NaN true null 'a' exp f ( ) [ ] { } , . : ; = ? + - * / ^ ! < == and not";
    const expressions = fc.array(fc.constantFrom(...words.split(" ")), { minLength: 1, maxLength: 5 });
    const inputs = { speed: 3 };
    const property = fc.property(expressions, (tokens) => {
      const files = fanFiles({ rate: tokens.join(" "), factors: {} });
      const [ours, theirs] = [built, source].map((entry) =>
        asJson(() => entry.createHandbook("acme", files).prepare("fan")(inputs)),
      );
      expect(ours).toBe(theirs);
    });
    const examples = ["0x1F", "0b1.1", "0xFFi8", "f(x) = 2", "speed[1]", "{a: 1}", "1;2", "1:3"].map((text) => [
      [text],
    ]);
    fc.assert(property, { seed: 7, numRuns: 600, examples });
  });

  it("reads quoted cells as the source does", () => {
    const pieces = fc.constantFrom('"', '""', ",", "\n", " ", "a", "µ", "😀", "\ufeff", "\0", "x".repeat(150));
    const cells = fc.array(pieces, { maxLength: 8 }).map((parts) => parts.join(""));
    const readers = [built, source].map((entry) => {
      const handbook = entry.createHandbook("acme", fanFiles());
      return (text) => asJson(() => entry.parseParts(text, handbook));
    });
    const property = fc.property(cells, cells, (first, second) => {
      const text = `ref,rate,description\nU1,1,"${first.replaceAll('"', '""')}"\nU2,2,${second}\n`;
      expect(readers[0](text)).toBe(readers[1](text));
    });
    fc.assert(property, { seed: 7, numRuns: 500 });
  });
});

describeInBrowser("pifactor/browser in Chromium", (open) => {
  it("predicts under a policy that forbids eval", async () => {
    const served = {
      "/": `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="default-src 'self'">
        <script type="module" src="app.js"></script><body>`,
      "/browser.js": code,
      "/bundle.json": bundleText("mil-hdbk-217f-n2"),
      "/app.js": `import { loadBundle, parseParts, predict } from "./browser.js";
        const handbook = loadBundle(await (await fetch("bundle.json")).json());
        const list = new TextEncoder().encode('ref,model,frequency,quality\\n"Y1, Y2",crystal,10 MHz,lower');
        const { total } = predict(handbook, parseParts(list, handbook), { settings: { environment: "GF" } });
        let canEvaluate = true;
        try { new Function(""); } catch { canEvaluate = false; }
        document.body.textContent = JSON.stringify({ total, digest: handbook.digest, canEvaluate });`,
    };
    const { page } = await open(join(folderWith({ "blank.html": "" }), "blank.html"));
    // A module cannot be imported from a file: address, so the test answers every request itself.
    await page.route("**/*", (route) => {
      const { pathname } = new URL(route.request().url());
      return route.fulfill({
        body: served[pathname] ?? "",
        contentType: pathname === "/" ? "text/html" : "text/javascript",
      });
    });
    await page.goto("https://embedding.test/");
    const { total, ...rest } = JSON.parse(await page.getByText("digest").textContent());
    expectClose(total.rate, 2 * 0.013 * 10 ** 0.23 * 2.1 * 3);
    expect(rest).toEqual({ digest: loadHandbook().digest, canEvaluate: false });
  });
});
