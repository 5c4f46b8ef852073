import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PifactorError } from "../../engine/core/errors.js";
import { decodeText } from "../../engine/files/decode.js";
import { splitDelimited } from "../../engine/files/table/delimited.js";
import { cellsOf, faultsOf, linesOf, readList, readTable } from "./support.js";

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 60, size: "max" });

function expectSheetOrRefusal(read) {
  try {
    const sheet = read();
    for (const row of sheet.rows) expect(row.cells).toHaveLength(sheet.header.length);
    const lines = [sheet.headerLine, ...linesOf(sheet.rows)];
    expect(lines).toEqual([...new Set(lines)].sort((a, b) => a - b));
  } catch (error) {
    if (!(error instanceof PifactorError)) throw error;
  }
}

test("any bytes give a sheet or a coded error", () => {
  const property = fc.property(fc.uint8Array({ maxLength: 80 }), (bytes) =>
    expectSheetOrRefusal(() => readList(decodeText(bytes, "a").text)),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("any text gives a sheet or a coded error", () => {
  const text = textOf(..."\",;\t|\n\r ='.(1:", "\n", "  ", "ref", "qty", "R1", "Total", "sep=", "---", "# ", "1,500");
  const property = fc.property(text, fc.constantFrom(readList, readTable), (text, read) =>
    expectSheetOrRefusal(() => read(text)),
  );
  fc.assert(property, { seed: 2, numRuns: 3000 });
});

test.each([
  ["without quotes", textOf(..."ab1 ,;\t\n")],
  ["with quotes", textOf(..."ab1,,\n", '"x"', '"x,y"', '"')],
])("splitting agrees with csv-parse %s", (_, texts) => {
  fc.assert(
    fc.property(texts, (text) => {
      let found: ReturnType<typeof splitDelimited>;
      try {
        found = splitDelimited(text.split("\n"), ",", "a");
      } catch (error) {
        expect([error.code, text.includes('"')]).toEqual(["unclosed-quote", true]);
        return;
      }
      const records = parse(text, { relax_column_count: true, relax_quotes: true });
      const expected = records.map((cells) => cells.map((cell) => cell.trim())).filter((cells) => cells.some(Boolean));
      expect(found.map((row) => row.cells)).toEqual(expected);
    }),
    { seed: 3, numRuns: 1000 },
  );
});

test("a list that was written out is read back", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1µ ,;\t"|') }).map((text) => text.trim().replace(/^\|/, "a"));
  const rows = fc.array(fc.tuple(cell, cell), { minLength: 1 });
  fc.assert(
    fc.property(rows, fc.constantFrom(",", ";", "\t"), fc.constantFrom("\n", "\r\n", "\r"), (rows, mark, end) => {
      const cells = [["ref", "value", "description"], ...rows.map((row, index) => [`R${index}`, ...row])];
      const write = (text) => (text.includes(mark) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text);
      const sheet = readList(cells.map((row) => row.map(write).join(mark)).join(end));
      expect(cellsOf(sheet)).toEqual(cells);
      expect(faultsOf(sheet)).toEqual([]);
    }),
    { seed: 4, numRuns: 1000 },
  );
});
