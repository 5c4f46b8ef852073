import { expect, test } from "vitest";
import { cellsOf, faultsOf, linesOf, readList, readTable } from "./support.js";

const LIST = "ref,value,qty\nR1,10k,1\nC4 C8,1u,2\n";

test("wrapped lists are joined, also over a page break", () => {
  const page = (number) =>
    `Timer  Revision: B\nBill Of Materials\tPage${number}\n\nItem\tQuantity\tReference\tPart\n_____\n`;
  const sheet = readList(`${page(1)}1\t5\tC1,C2,\t1u\n\t\tC3,C4,\n\f${page(2)}\t\tC5\n2\t1\tR1\t1k\n`);
  expect(cellsOf(sheet).slice(1)).toEqual([
    ["1", "5", "C1,C2,C3,C4,C5", "1u"],
    ["2", "1", "R1", "1k"],
  ]);
  expect(linesOf(sheet.footer)).toEqual([8, 9]);
});

test("a list wrapped without commas is joined only if it makes up the count", () => {
  expect(readList("qty,ref\n4,C1 C2\n,C3 C4\n").rows).toEqual([{ line: 2, cells: ["4", "C1 C2 C3 C4"] }]);
  expect(readList("qty,ref\n2,C1 C2\n,C3 C4\n").rows).toHaveLength(2);
});

test("KiCad's second listing is not counted again", () => {
  const header = '"Item","Qty","Reference(s)","Value"\n';
  const sheet = readList(
    `"Date:","2024"\n"Component Count:","2"\n\n"Individual Components:"\n\n${header}"","","C1","1u"\n"","","C2","1u"\n\n"Collated Components:"\n\n${header}"1","2","C1, C2","1u"\n`,
  );
  expect(sheet.rows.map((row) => row.cells[2])).toEqual(["C1", "C2"]);
  expect(linesOf(sheet.relisted)).toEqual([10, 12, 13]);
  expect(sheet.problems).toMatchObject([{ code: "rows-left-out", line: 10 }]);
});

test("a second table with other columns is marked, and the first is still read", () => {
  const sheet = readList(`${LIST}\nref,qty,value,package\nR7,1,5,0603\n`);
  expect(linesOf(sheet.rows)).toEqual([2, 3, 6]);
  expect(faultsOf(sheet)).toEqual([[6, "second-table"]]);
});

test("a closing section stays among the rows, in order", () => {
  expect(linesOf(readList(`${LIST}\nDO NOT INSTALL THESE PARTS,,\n"R7, R8",,\n`).rows)).toEqual([2, 3, 5, 6]);
});

test("a closing note is handed back and declared", () => {
  const sheet = readList(`${LIST}\nNF(C4 C8)\n`);
  expect(sheet.footer).toEqual([{ line: 5, cells: ["NF(C4 C8)"] }]);
  expect(sheet.problems).toMatchObject([{ severity: "warning", code: "rows-left-out", line: 5 }]);
});

test.each([
  "R9",
  "\nR9 R10",
  ",M3 screw with washer,",
  ",,7",
  "Total,resistor,1",
  "Page turner,motor,1",
  "Printed circuit board,,1",
  "End of line resistor,,1",
  "SUM,,1",
  "PSU:,12V,1",
])("%j could be data", (last) => {
  expect(readList(`${LIST}${last}\n`).rows).toHaveLength(3);
});

test("a record is kept though it happens to be the sum of the others", () => {
  expect(readList("failures,hours\n1,100\n2,200\n3,300\n").rows).toHaveLength(3);
});

test("a label that touches the table is declared, since it could be a part", () => {
  expect(readList(`${LIST}PSU:,12V\n`).problems).toMatchObject([{ code: "rows-left-out", line: 4 }]);
});

test("subtotals are not data", () => {
  const sheet = readList("site,failures,hours\nA,1,100\nSubtotal,1,100\nB,2,200\nTotal,3,300\n");
  expect([linesOf(sheet.rows), linesOf(sheet.footer)]).toEqual([
    [2, 4],
    [3, 5],
  ]);
});

test("a table of reference data keeps its odd rows", () => {
  expect(readTable("kind,pi\npartial,1\nnone,1.5\ntotal,4\nvery long key name\n").rows).toHaveLength(4);
  expect(readTable("kind,pi\npartial,1\nnone,1\ntotal,2\n").rows).toHaveLength(3);
  expect(readTable("word,family,note\nres,resistor,\ncap,capacitor,any kind\n").headerLine).toBe(1);
  expect(readTable("temp,0.1,0.5\n20,1,2\n30,3,4\n").headerLine).toBe(1);
});

test("two header rows make one", () => {
  const sheet = readList("Item,Description,Part,,Price\n,,Value,Package,\n1,Resistor,1k,0603,2\n");
  expect(cellsOf(sheet)).toEqual([
    ["Item", "Description", "Part", "Package", "Price"],
    ["1", "Resistor", "1k", "0603", "2"],
  ]);
});

test.each([",(mV)", ",mV", "-,mV"])("the row of units %j joins the header", (units) => {
  expect(cellsOf(readList(`ref,voltage\n${units}\nC1,50\n`))).toEqual([
    ["ref", "voltage (mV)"],
    ["C1", "50"],
  ]);
});

test("data above the header is declared", () => {
  expect(readList(`R0,1k,1\n${LIST}`).problems).toMatchObject([{ code: "rows-left-out", line: 1 }]);
});
