import { createHash } from "node:crypto";
import { join } from "node:path";
import { expect, it } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { loadHandbook, predictSystem } from "../../engine/index.js";
import { expectClose, folderWith } from "../support/index.js";
import { codesOf, LAB, refusalOf, resultOf, systemFile } from "./cli-support.js";
import { fails } from "./support.js";

const PAIR = { parallel: [{ parts: "unit.csv", quantity: 2 }] };

it("gives a program what the command prints", async () => {
  const file = systemFile({ temperature: 20, block: PAIR });
  const result = await predictSystem(undefined, file, { settings: { environment: "car" }, hours: 500 });
  expectClose(result.unreliability, fails(50, 500) ** 2);
  const { status, ...printed } = await resultOf("system", file, "--env", "car", "--hours", "500");
  expect(result).toEqual(printed);
});

it("rates by the program's handbook, and says that the file's is not used", async () => {
  const file = systemFile({ handbook: "other", ...LAB, block: PAIR });
  const result = await predictSystem(loadHandbook("plain", { packs: [join(file, "..")] }), file);
  expectClose(result.mttf, 1.5e6 / 10);
  expect(result.problems).toMatchObject([
    { severity: "warning", message: expect.stringContaining("other is not used") },
  ]);
});

it.each([-1, Number.NaN, Number.POSITIVE_INFINITY, "ten"])("refuses a program's hours of %s", async (hours) => {
  const solving = predictSystem(undefined, systemFile({ block: { rate: 1 } }), { hours });
  await expect(solving).rejects.toMatchObject({ code: "bad-number" });
});

it("has the hash of a library among the inputs", async () => {
  const text = "part_number,fit\nXY-1,700\n";
  const library = join(folderWith({ "known.csv": text }), "known.csv");
  const file = systemFile({ block: { parts: "bought.csv" } }, { "bought.csv": "ref,part_number\nU1,XY-1\n" });
  const result = await resultOf("system", file, "--library", library);
  expectClose(result.equivalentRate, 0.7);
  expect(result.inputs).toContainEqual({ file: library, sha256: createHash("sha256").update(text).digest("hex") });
});

it("reads comments, leaves strings alone and keeps the line numbers", async () => {
  const text = (rate) => `// A "pair\n{ "format": 1, "hours": 10, /* of\n supplies */ "name": "a \\" // b",
    "block": { "rate": ${rate} } } // done`;
  const file = (rate) => systemFile({}, { "system.json": text(rate) });
  expect(await resultOf("system", file(20))).toMatchObject({ name: 'a " // b', mttf: 50000 });
  expect(await refusalOf("system", file(-1))).toContain("system.json:4:");
});

it("takes each block's list from its own sheet of a workbook", async () => {
  const block = { series: ["Radio", "Mast"].map((sheet) => ({ parts: "all.xlsx", sheet })) };
  const file = systemFile({ block });
  const sheetOf = (sheet, fit) => ({
    sheet,
    data: [
      ["ref", "fit"],
      ["U1", fit],
    ],
  });
  await writeXlsxFile([sheetOf("Radio", 300), sheetOf("Mast", 50)]).toFile(join(file, "../all.xlsx"));
  const { blocks } = await resultOf("system", file);
  for (const [index, rate] of [0.35, 0.3, 0.05].entries()) expectClose(blocks[index].equivalentRate, rate);
});

it("multiplies the availabilities of blocks that state their own mttr, and lumps those that inherit one", async () => {
  const own = { mtbf: 1000, mttr: 10 };
  const availability = async (block) => (await resultOf("system", systemFile({ block }))).availability;
  expectClose(await availability({ series: [own, { ...own, quantity: 2 }] }), 1.01 ** -3);
  expectClose(await availability({ series: [{ mtbf: 1000, quantity: 3 }], mttr: 10 }), 1 / 1.03);
  const mixed = { series: [{ series: [own, own] }, { mtbf: 1000 }, { mtbf: 500 }], mttr: 10 };
  expectClose(await availability(mixed), 1.01 ** -2 / 1.03);
  expect(await availability({ series: [own, { mtbf: 1000 }] })).toBeNull();
});

it("solves repaired channels that hold many blocks and a redundant pair", async () => {
  const blocks = Array.from({ length: 20 }, (_, index) => ({ rate: index + 1 }));
  const channel = { series: [...blocks, { parallel: [{ rate: 500, quantity: 2 }] }], quantity: 2 };
  const result = await resultOf("system", systemFile({ block: { parallel: [channel], mttr: 4 } }));
  const down = (rate) => (rate * 4) / (1e6 + rate * 4);
  expectClose(result.unavailability, (1 - (1 - down(210)) * (1 - down(500) ** 2)) ** 2);
  expect(codesOf(result.notes)).toContain("series-repair");
});

it("adds no board to a parts list, and says so", async () => {
  const result = await resultOf("system", systemFile({ ...LAB, block: { parts: "unit.csv" } }), "--with-board");
  expectClose(result.equivalentRate, 10);
  expect(result.notes.map(({ message }) => message).join()).toContain("no board is added");
});

it("says that the hours end before the phases", async () => {
  const file = systemFile({ phases: [{ name: "all", hours: 2000 }], block: { rate: 1 } });
  expect(codesOf((await resultOf("system", file)).notes)).toContain("phases-cut");
  expect(codesOf((await resultOf("system", file, "--hours", "2000")).notes)).not.toContain("phases-cut");
});

it.each([
  ["MTTR=2,4", [625_075_000, 312_575_000]],
  ["unit.MTBF=1000,2000", [251_500, 1_003_000]],
  ["Unit.quantity=1..2", [50_000, 625_075_000]],
])("sweeps %s", async (variable, expected) => {
  const file = systemFile({ block: { parallel: [{ name: "Unit", rate: 20, quantity: 2 }], mttr: 2 } });
  const { points } = await resultOf("sweep", file, "--vary", variable);
  expect(points).toHaveLength(expected.length);
  for (const [index, mttf] of expected.entries()) expectClose(points[index].mtbf, mttf);
});
