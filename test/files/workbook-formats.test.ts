import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { readSheetFile } from "../../engine/files/disk/read.js";
import { showNumber } from "../../engine/files/workbook/format.js";
import { readWorkbookSheet } from "../../engine/files/workbook/workbook.js";
import { expectClose, folderWith, pifactor } from "../support/index.js";
import { cellsOf, hint } from "./support.js";

const fixture = (name) => `test/fixtures/workbooks/${name}.xlsx`;
const predict = (file) => pifactor("predict", file, "--env", "GF", "--format", "json");

function book(rows, bookType, change = () => {}) {
  const workbook = utils.book_new(utils.aoa_to_sheet(rows), "Parts");
  change(workbook);
  return write(workbook, { bookType, type: "buffer" });
}

test.each([
  [100, '0" nF"', "100 nF"],
  [4.75, '0.0\\ "µF"', "4.75 µF"],
  [25, "General\\V", "25 V"],
  [-40, '0" °C";[Red]-0" °C"', "-40 °C"],
  [4749, '0.0,"k"', "4.749 k"],
  [470, '[<1000]0" Ω";[<1000000]0.0," kΩ";0.0,," MΩ"', "470 Ω"],
  [2_200_000, '[<1000]0" Ω";[<1000000]0.0," kΩ";0.0,," MΩ"', "2.2 MΩ"],
  [36000, '#,##0" h"', "36000 h"],
  [12, '0" FIT"', "12 FIT"],
  [1000 / 24, "[h]:mm", "1000 h"],
  [0.0625, "h:mm", "1.5 h"],
  [0.5, "[mm]:ss", "12 h"],
  [45322, "yyyy\\-mm\\-dd;@", "2024-01-31"],
  [45322.5, "[$-409]d-mmm-yy h:mm AM/PM", "2024-01-31T12:00:00"],
  [0.125, "0.0%", "12.5%"],
  [4.7e-9, "0.00E+00", "4.7e-9"],
  [0.25, "# ?/?", "0.25"],
  [1234.5, "#,##0.00\\ [$€-407]", "1234.5"],
  [1234.5, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\)', "1234.5"],
  [5, '0" pcs"', "5"],
])("%d in the format %s is %s", (value, format, text) => {
  expect(showNumber(value, format, false)).toEqual({ text });
});

test("words in a format that are no unit are named once", async () => {
  const cell = { t: "n", v: 3, z: '0" dozen"' };
  const rows = [
    ["ref", "qty"],
    ["R1", cell],
    ["R2", cell],
  ];
  const sheet = await readWorkbookSheet(book(rows, "xlsx"), "a", hint);
  expect(cellsOf(sheet)[1]).toEqual(["R1", "3"]);
  expect(sheet.problems).toMatchObject([{ code: "unread-format", message: expect.stringContaining('"dozen" in B2.') }]);
});

describe("workbooks as scripts write them", () => {
  // A resistor of section 9.1: lambda_b, pi_T at 85 degC, pi_P at 0.1 W, pi_S at the assumed stress, pi_Q and pi_E.
  const RESISTOR =
    0.0037 * Math.exp((-0.08 / 8.617e-5) * (1 / 358 - 1 / 298)) * 0.1 ** 0.39 * 0.71 * Math.exp(1.1 * 0.5) * 10 * 4;

  test.each(["xlsxwriter-values", "part-name-case", "backslash-paths"])("%s totals 12.63", async (name) => {
    expectClose((await predict(fixture(name))).json().total.rate, 101 * RESISTOR, 1e-3);
  });

  test("formulas with 0 for a result are refused", async () => {
    const run = await predict(fixture("xlsxwriter-formula"));
    expect(run.status).toBe(1);
    expect(run.stderr).toMatch(/:2: .*Cell E2 .*uncalculated-formula[\s\S]*:3: .*Cell D3/);
  });

  test("such a formula in a column of prices does no harm", async () => {
    const rows = [
      ["Designator", "Value", "Footprint", "Total Price"],
      ["R1", "10k", "0603", { t: "n", f: "2*3" }],
    ];
    const run = await predict(join(folderWith({ "a.xlsx": book(rows, "xlsx") }), "a.xlsx"));
    expect(run.status).toBe(0);
  });

  test("a unit in the format counts", async () => {
    expect(cellsOf(await readSheetFile(fixture("unit-in-format")))[1]).toContain("100 nF");
  });

  test("a duration is hours", async () => {
    const run = await pifactor("estimate", fixture("duration-hours"), "--format", "json");
    expect(run.json()).toMatchObject({ failures: 3, hours: 1500 });
  });

  test("dates may count from 1904", async () => {
    expect(cellsOf(await readSheetFile(fixture("date1904-true")))[1]).toContain("2024-01-31");
  });
});

test.each(["xlsx", "xlsb", "biff8", "ods"])("a workbook saved as %s is read, and nothing is printed", async (type) => {
  const rows = [
    ["ref", "value", "stress"],
    ["C1", "Größe", { t: "n", v: 0.5, z: "0%" }],
  ];
  const path = join(folderWith({ book: book(rows, type) }), "book");
  const printed = vi.spyOn(console, "error");
  expect(cellsOf(await readSheetFile(path, hint))).toEqual([rows[0], ["C1", "Größe", "50%"]]);
  expect(printed).not.toHaveBeenCalled();
  printed.mockRestore();
});

describe("OpenDocument", () => {
  const MANIFEST = '<manifest:manifest><manifest:file-entry manifest:full-path="content.xml"/></manifest:manifest>';
  const cell = (text, more = "") =>
    `<table:table-cell office:value-type="string"${more}><text:p>${text}</text:p></table:table-cell>`;
  const row = (cells, more = "") => `<table:table-row${more}>${cells}</table:table-row>`;
  const document = (rows) =>
    zipSync({
      "META-INF/manifest.xml": strToU8(MANIFEST),
      "styles.xml": strToU8(""),
      "content.xml": strToU8(
        `<office:spreadsheet><table:table table:name="A">${row(cell("ref") + cell("value"))}${rows}</table:table></office:spreadsheet>`,
      ),
    });

  test("hidden rows are declared", async () => {
    const rows = row(cell("R1") + cell("1k")) + row(cell("R2") + cell("2k"), ' table:visibility="collapse"');
    expect((await readWorkbookSheet(document(rows), "a", hint)).problems).toMatchObject([
      { code: "hidden-rows", line: 3 },
    ]);
  });

  test("a cell that is repeated a billion times is refused", async () => {
    const rows = row(cell("x", ' table:number-columns-repeated="1000"'), ' table:number-rows-repeated="1000000"');
    await expect(readWorkbookSheet(document(rows), "a", hint)).rejects.toMatchObject({ code: "too-large" });
  });
});
