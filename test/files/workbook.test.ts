import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, test, vi } from "vitest";
import { PifactorError } from "../../engine/core/errors.js";
import { readSheetFile } from "../../engine/files/disk/read.js";
import { LIMITS } from "../../engine/files/limits.js";
import { readWorkbookSheet } from "../../engine/files/workbook/workbook.js";
import { folderWith } from "../support/index.js";
import { cellsOf, faultsOf, hint, linesOf } from "./support.js";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const TYPES = "http://schemas.openxmlformats.org/package/2006/content-types";
const STYLES_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml";
const STYLES =
  '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/><numFmt numFmtId="165" formatCode="0&quot;%&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="14"/></cellXfs></styleSheet>';

const cell = (text) => (text.startsWith("<") ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`);
const row = (line, ...cells) => `<row r="${line}">${cells.map(cell).join("")}</row>`;
const LIST = row(1, "ref", "value") + row(2, "R1", "1k");

function workbook(sheets, { after = "", hidden = "" } = {}) {
  const names = Object.keys(sheets);
  const each = (write) => names.map(write).join("");
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${TYPES}"><Override PartName="/xl/styles.xml" ContentType="${STYLES_TYPE}"/></Types>`,
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><sheets>${each((name, at) => `<sheet name="${name}" sheetId="${at + 1}" state="${name === hidden ? "hidden" : "visible"}" r:id="s${at}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, at) => `<Relationship Id="s${at}" Type="${RELATIONS}/worksheet" Target="worksheets/s${at}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": STYLES,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/s${at}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData>${after}</worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}

const read = (bytes, sheet?) => readWorkbookSheet(bytes, "book.xlsx", { ...hint, sheet });

test.each([
  ["<c><v>0.30000000000000004</v></c>", "0.3"],
  ["<c><v>4.7E-9</v></c>", "4.7e-9"],
  ['<c s="1"><v>0.07</v></c>', "7%"],
  ['<c s="1"><f>1/2</f><v>0.5</v></c>', "50%"],
  ['<c s="2"><v>603</v></c>', "0603"],
  ['<c s="3"><v>5</v></c>', "5%"],
  ['<c s="4"><v>45292</v></c>', "2024-01-01"],
  ['<c t="b"><v>0</v></c>', "FALSE"],
  ['<c t="str"><f>"0402"</f><v>0402</v></c>', "0402"],
  ['<c t="str"><f>""</f><v></v></c>', ""],
  ['<c><f t="shared" si="0"/><v>4</v></c>', "4"],
  ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"],
  ['<c s="1"/>', ""],
])("%s reads as %j", async (xml, text) => {
  const sheet = await read(workbook({ A: row(1, "ref", "value", "qty") + row(2, "R1", xml, "1") }));
  expect(sheet.rows).toEqual([{ line: 2, cells: ["R1", text, "1"] }]);
});

test.each(["<c><f>1+1</f></c>", "<c><f>1+1</f><v/></c>", "<c><f>1+1</f><v></v></c>"])(
  "%s has no result",
  async (xml) => {
    const sheet = await read(workbook({ A: LIST + row(3, "R2", xml) }));
    expect(faultsOf(sheet)).toEqual([[3, "uncalculated-formula"]]);
    expect(sheet.rows[1].problem.message).toContain("B3");
  },
);

test("lines are the sheet's row numbers, and hidden or merged rows are declared", async () => {
  const rows =
    row(2, "Board 7") +
    row(5, "ref", "value") +
    row(6, "R1", "1k") +
    row(7, "R2") +
    row(9, "R3", "2k").replace(">", ' hidden="1">');
  const after = '<mergeCells><mergeCell ref="A2:B3"/><mergeCell ref="B6:B7"/></mergeCells>';
  const sheet = await read(workbook({ A: rows }, { after }));
  expect([sheet.headerLine, ...linesOf(sheet.rows)]).toEqual([5, 6, 7, 9]);
  expect(sheet.problems).toMatchObject([
    { code: "hidden-rows", line: 9 },
    { code: "merged-cells", line: 7 },
  ]);
});

test("a sheet is chosen by its header, its name or its number", async () => {
  const bytes = workbook(
    { Cover: row(1, "a", "b") + row(2, "1", "2"), Old: LIST, Parts: LIST, Blank: "" },
    { hidden: "Old" },
  );
  expect(await read(bytes)).toMatchObject({ sheet: "Parts", problems: [{ code: "sheet-chosen" }] });
  expect(await read(bytes, "cover")).toMatchObject({ sheet: "Cover", problems: [] });
  expect((await read(bytes, "2")).sheet).toBe("Old");
  await expect(read(bytes, "Prats")).rejects.toMatchObject({
    code: "unknown-sheet",
    message: expect.stringMatching(/Did you mean "Parts"/),
  });
  await expect(read(bytes, "Blank")).rejects.toMatchObject({ code: "empty-file" });
});

test("a workbook is known by its content", async () => {
  const sheet = await readSheetFile(join(folderWith({ "a.csv": workbook({ A: LIST }) }), "a.csv"));
  expect(cellsOf(sheet)).toEqual([
    ["ref", "value"],
    ["R1", "1k"],
  ]);
});

test("other archives and damaged workbooks are refused", async () => {
  await expect(read(zipSync({ "content.xml": strToU8("<a/>") }))).rejects.toMatchObject({ code: "bad-workbook" });
  await expect(read(zipSync({ "a.csv": strToU8("a") }))).rejects.toThrow(/Unpack/);
  await expect(read(workbook({ A: LIST }).slice(0, 300))).rejects.toMatchObject({ code: "bad-workbook" });
});

test("a cell in the far corner is refused before the rows are padded", async () => {
  const bytes = workbook({ A: LIST + row(1_000_000, '<c r="XFD1000000"><v>1</v></c>') });
  await expect(read(bytes)).rejects.toMatchObject({ code: "too-large", details: { limit: "cells" } });
});

test("the unzipped size is measured, not taken from the archive", async () => {
  const bytes = Buffer.from(workbook({ A: LIST + " ".repeat(200_000) }));
  const UNZIPPED_SIZE_OFFSET = 24;
  bytes.writeUInt32LE(10, bytes.lastIndexOf("PK\x01\x02") + UNZIPPED_SIZE_OFFSET);
  const limit = vi.spyOn(LIMITS.unzippedBytes, "most", "get").mockReturnValue(100_000);
  await expect(read(bytes)).rejects.toMatchObject({ code: "too-large", details: { limit: "unzippedBytes" } });
  limit.mockRestore();
});

test("a workbook with any byte changed gives a sheet or a coded error", async () => {
  const sample = readFileSync("test/fixtures/boms/spreadsheet-clock-buffer.xlsx");
  await fc.assert(
    fc.asyncProperty(fc.nat(sample.length - 1), fc.nat(255), async (position, byte) => {
      const outcome = await read(new Uint8Array(sample).with(position, byte)).catch((error) => error);
      expect(outcome instanceof PifactorError || Array.isArray(outcome.rows)).toBe(true);
    }),
    { seed: 5, numRuns: 150 },
  );
});
