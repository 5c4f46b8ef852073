import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSheetFile } from "../../engine/files/disk/read.js";
import { expandDesignators } from "../../engine/parts/designators.js";
import { folderWith } from "../support/index.js";
import { hint } from "./support.js";

const SAMPLES = "test/fixtures/boms";
const expected = JSON.parse(readFileSync(`${SAMPLES}/expected.json`, "utf8"));

test.each([
  ["altium-strain-bridge.csv", "Designator"],
  ["digikey-cart-bell-clock.csv", "Customer Reference"],
  ["eagle-parts-fan-dimmer.csv", "Part"],
  ["easyeda-soil-probe.tsv", "Designator"],
  ["kicad-board-bus-node.csv", "Designator"],
  ["kicad-fields-valve-driver.csv", "Reference"],
  ["orcad-kiln-timer.BOM", "Reference"],
  ["spreadsheet-clock-buffer.xlsx", "Reference"],
])("%s yields every designator, with or without known names", async (name, column) => {
  const { family, skipped } = expected[name];
  for (const options of [hint, {}]) {
    const { header, rows } = await readSheetFile(`${SAMPLES}/${name}`, options);
    const found = rows.flatMap((row) => expandDesignators(row.cells[header.indexOf(column)]));
    expect(found.sort()).toEqual([...Object.keys(family), ...skipped].sort());
    expect(rows.filter((row) => row.problem)).toEqual([]);
  }
});

test("the hash is the SHA-256 of the bytes (FIPS 180-2, appendix B.1)", async () => {
  const { hash } = await readSheetFile(join(folderWith({ a: "abc" }), "a"));
  expect(hash).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
});

test("what cannot be read is refused by its cause", async () => {
  const folder = folderWith({ "old.xls": Buffer.from("d0cf11e0a1b11ae1", "hex"), "huge.csv": "", "empty.csv": "" });
  truncateSync(join(folder, "huge.csv"), 257 * 2 ** 20);
  const codes = {
    none: "missing-file",
    ".": "not-a-file",
    "old.xls": "bad-workbook",
    "huge.csv": "too-large",
    "empty.csv": "empty-file",
  };
  for (const [name, code] of Object.entries(codes)) {
    const file = join(folder, name);
    await expect(readSheetFile(file)).rejects.toMatchObject({ code, details: { file } });
  }
});

test("a sheet asked of a text file is declared", async () => {
  const { problems } = await readSheetFile(`${SAMPLES}/orcad-kiln-timer.BOM`, { sheet: "2" });
  expect(problems).toMatchObject([{ code: "sheet-ignored" }]);
});
