import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cellsOf } from "../../engine/authoring/baseline/cells.js";
import { compareBaseline } from "../../engine/authoring/baseline/compare.js";
import { recordBaseline } from "../../engine/authoring/baseline/record.js";
import { formatSnapshot } from "../../engine/authoring/baseline/snapshot.js";
import { checkHandbook } from "../../engine/authoring/check/check.js";
import { diffHandbooks } from "../../engine/authoring/diff/diff.js";
import { referencePage } from "../../engine/authoring/reference/page.js";
import { handbookIdsIn, loadHandbook } from "../../engine/packs/disk/index.js";
import { createHandbook } from "../../engine/packs/memory.js";
import { csvOf, rowsOf, shippedFiles } from "./support.js";

const MUTATIONS = Number(process.env.MUTATIONS ?? 60);

const numbers = (rows, write) =>
  rows.map((row) => row.map((cell) => (/^-?\d*\.?\d+(e-?\d+)?$/i.test(cell) ? write(Number(cell)) : cell)));
const capitals = (rows) =>
  rows.map((row) => row.map((cell) => cell.replace(/^(true|false)$/, (word) => word.toUpperCase())));
const scientific = (value) =>
  value !== 0 && Math.abs(value) < 0.001 ? value.toExponential().replace(/e-(\d)$/, "E-0$1") : String(value);
const reversed = ([header, ...rows]) => [header, ...rows.reverse()];
const padded = (rows) => [...rows, rows[0].map(() => ""), rows[0].map(() => "")].map((row) => [...row, "", ""]);
const commas = (rows) => numbers(capitals(rows), (value) => scientific(value).replace(".", ","));

const SAVES = {
  "in English, sorted and padded": (rows) =>
    `\ufeff${csvOf(padded(reversed(numbers(capitals(rows), scientific))), ",", "\r\n")}`,
  "with semicolons and decimal commas": (rows) => csvOf(commas(rows), ";", "\r\n"),
  "with decimal commas in quotes": (rows) => csvOf(commas(rows), ",", "\n", true),
  "as UTF-16 with tabs and decimal commas": (rows) =>
    Buffer.from(`\ufeff${csvOf(commas(rows), "\t", "\r\n")}`, "utf16le"),
};

describe.each(handbookIdsIn())("%s", (id) => {
  const [handbook, files] = [loadHandbook(id), shippedFiles(id)];
  const modelsOf = ({ catalog }) => catalog.ownModelIds().map((name) => catalog.model(name));

  test("passes check, with a baseline that reads every cell", () => {
    const { problems, baseline, modelsWithoutExample } = checkHandbook(handbook);
    expect(problems).toEqual([]);
    expect(modelsWithoutExample).toEqual([]);
    expect(baseline).toMatchObject({ state: "own", moved: [], newRows: [], unreadable: [] });
  });

  test("has a reference page that is up to date", () => {
    const isCurrent = referencePage(handbook) === readFileSync(`docs/handbooks/${id}.md`, "utf8");
    expect(isCurrent, "Run: npx tsx scripts/reference.ts").toBe(true);
  });

  const freshBaseline = () =>
    Object.fromEntries(
      recordBaseline(handbook.catalog).map((snapshot) => [
        `formulas/${id}/baseline/${snapshot.model}.json`,
        formatSnapshot(snapshot),
      ]),
    );

  test.each([
    ["its stored baseline", () => ({})],
    ["a fresh baseline", freshBaseline],
  ])("shows an edit to a random cell as a result that moved, by %s", (_, baselineFiles) => {
    const baseline = baselineFiles();
    const unedited = createHandbook(id, { ...files, ...baseline }).catalog;
    expect(compareBaseline(unedited, modelsOf(handbook), [])).toMatchObject({
      moved: [],
      newRows: [],
      editedModels: [],
    });
    const cells = modelsOf(handbook).flatMap((model) =>
      [...cellsOf([model]).values()].map((found) => ({ ...found, model })),
    );
    const tables = [...new Set(cells.map(({ lookup }) => lookup.table.sheet.file))];
    // The table is drawn first, so that the largest does not take most of the draws.
    const draws = fc.tuple(fc.constantFrom(...tables), fc.noBias(fc.nat()), fc.constantFrom(1.000001, 0.9, 10));
    for (const [file, draw, by] of fc.sample(fc.noBias(draws), { seed: 217, numRuns: MUTATIONS })) {
      const within = cells.filter(({ lookup }) => lookup.table.sheet.file === file);
      const { cell, lookup } = within[draw % within.length];
      const { header, rows } = lookup.table.sheet;
      const column = header.indexOf(cell.column);
      const old = cell.row.cells[column];
      const other = rows.map((row) => row.cells[column]).find((text) => text !== old) ?? "1";
      const text = Number.isFinite(Number(old)) ? String(Number(old) * by || 0.5) : other;
      const edited = rows.map((row) => (row === cell.row ? row.cells.with(column, text) : row.cells));
      const { catalog } = createHandbook(id, { ...files, ...baseline, [file]: csvOf([header, ...edited]) });
      const readers = new Set(within.map(({ model }) => model.id));
      const moved = [...readers].some((name) =>
        compareBaseline(catalog, [catalog.model(name)], []).moved.some(
          (result) => result.value && result.file === file,
        ),
      );
      expect(moved, `${file}:${cell.row.line} ${cell.column}: ${old} to ${text}`).toBe(true);
    }
  });

  test.each(Object.entries(SAVES))("is the same when its tables are saved again %s", (_, save) => {
    const tables = Object.keys(files).filter((path) => /^tables\/[^/]+\/(examples\/)?[^/]+$/.test(path));
    const saved = createHandbook(id, {
      ...files,
      ...Object.fromEntries(tables.map((path) => [path, save(rowsOf(files[path]))])),
    });
    const { changes, remarks, problems } = diffHandbooks(handbook, saved);
    expect([...problems, ...changes, ...remarks]).toEqual([]);
    expect(checkHandbook(saved).problems).toEqual([]);
  });
});
