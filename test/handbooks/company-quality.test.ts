/** Expected ratios are those of the handbook's quality factors. What the page shows of the output is a snapshot. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkHandbook, loadHandbook } from "../../engine/index.js";
import { expectClose, folderWith, pifactor } from "../support/index.js";

const PACK = "examples/company-quality";
const BOARD = "examples/boms/pump-controller.csv";
const shipped = loadHandbook("mil-hdbk-217f-n2");
const company = loadHandbook("company-quality", { packs: [PACK] });

const predict = async (...flags) =>
  (await pifactor("predict", BOARD, "--env", "GF", "--temp", 40, "--format", "json", ...flags)).json();

async function expectRatios(ratios, revision, ...flags) {
  const before = await predict(...flags);
  const after = await predict(...revision, ...flags);
  expect(after.problems).toEqual(before.problems);
  for (const [index, { refs, rate, status }] of before.parts.entries()) {
    if (status === "rated") expectClose(after.parts[index].rate, rate * (ratios[refs[0].replace(/\d+$/, "")] ?? 1));
  }
}

function revisionWith(files) {
  const manifest = { format: 1, id: "ours", title: "Ours", revision: "1", extends: "mil-hdbk-217f-n2" };
  return loadHandbook("ours", { packs: [folderWith({ "formulas/ours/handbook.json": manifest, ...files })] });
}

const shippedJson = (name) => JSON.parse(readFileSync(`formulas/mil-hdbk-217f-n2/${name}.json`, "utf8"));

test("the example passes its check", { timeout: 60_000 }, () => {
  expect(checkHandbook(company)).toMatchObject({ passed: true, problems: [] });
});

test.each(["part-stress", "parts-count"])("it moves a raw board by its quality factors alone, by %s", (method) =>
  expectRatios(
    { U: 2 / 10, D: 2.4 / 8, Q: 2.4 / 8, R: 3 / 10, C: 3 / 10 },
    ["--pack", PACK, "--handbook", "company-quality"],
    "--method",
    method,
  ),
);

test("its level is a declared assumption, and yields to the part's own", () => {
  const inputs = { transistors: 60, pins: 8, junction_temp: 60, environment: "GF" };
  expect(company.evaluate("ic-linear", inputs).assumptions).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ input: "quality", value: "B-1", reason: expect.stringContaining("default-quality") }),
      expect.objectContaining({ input: "package", value: "nonhermetic" }),
    ]),
  );
  for (const quality of ["commercial", "B-1"]) {
    const part = { ...inputs, quality };
    expect(company.evaluate("ic-linear", part).rate).toBe(shipped.evaluate("ic-linear", part).rate);
  }
});

test("every model with a quality level reads the table", () => {
  const { catalog } = shipped;
  const has = (name) => catalog.modelIds().filter((id) => catalog.model(id).byName.has(name));
  expect(has("default_quality")).toEqual(has("quality"));
});

test("a default in a revision's own shared file or model still holds", () => {
  const shared = shippedJson("shared/passive-quality");
  shared.inputs.quality.default = "mil-spec";
  const resistor = shippedJson("resistor");
  resistor.inputs.quality = { default: "P" };
  const ours = revisionWith({
    "formulas/ours/shared/passive-quality.json": shared,
    "formulas/ours/resistor.json": resistor,
  });
  expect(ours.evaluate("crystal", { frequency: 10, environment: "GF" }).factors.pi_Q).toBe(1);
  expect(ours.evaluate("resistor", { style: "RM", environment: "GF" }).factors.pi_Q).toBe(0.3);
});

test("a family that a revision adds to the parts count method needs no default level", () => {
  const table = (name) => readFileSync(`tables/mil-hdbk-217f-n2/${name}.csv`, "utf8");
  const ours = revisionWith({
    "tables/ours/parts-count-rates.csv": table("parts-count-rates").replaceAll(",resistor,", ",ours,"),
    "tables/ours/parts-count-quality.csv": `${table("parts-count-quality")}ours,commercial,7\n`,
  });
  expect(ours.evaluate("parts-count", { type: "resistor-rm", environment: "GF" }).factors.pi_Q).toBe(7);
});

/** The page shows only the first two cells of the rows that change. */
function editRows(file, shown) {
  const values = new Map(shown.split("\n").map((row) => row.split(",")));
  const edit = (cells, key) => (values.has(key) ? `${key},${values.get(key)}` : cells);
  writeFileSync(file, readFileSync(file, "utf8").replace(/^([^,\n]+),[^,\n]+/gm, edit));
}

test("the page's commands run, with its edits, and print what it shows", { timeout: 120_000 }, async () => {
  const folder = folderWith();
  const located = (word) => (/^ours(\/|$)/.test(word) ? join(folder, word) : word);
  const blocks = readFileSync("docs/company-factors.md", "utf8").matchAll(/(?:`([^`\n]+)`:\n\n)?```(\w+)\n([^`]*)```/g);
  let printed = "";
  for (const [, file, language, text] of blocks) {
    if (language === "csv") editRows(located(file), text);
    else if (language === "json") writeFileSync(located(file), text);
    else if (language === "text") for (const part of text.split("...\n")) expect(printed).toContain(part.trimEnd());
    else {
      for (const line of text.trim().split("\n")) {
        const [, ...words] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
        const run = await pifactor(
          ...words.map((word, index) => (["new", "--pack"].includes(words[index - 1]) ? located(word) : word)),
        );
        expect(run.status, `${line}\n${run.stderr}`).toBe(0);
        printed = run.stdout;
      }
    }
  }
  await expectRatios({ U: 2 / 10, C: 3 / 10, R: 2 / 10 }, ["--pack", located("ours"), "--handbook", "ours"]);
});
