/** The rule itself: add something to an example, or change what it states, and the result changes or the output names it. */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { parse as parseJson } from "jsonc-parser";
import { expect, test } from "vitest";
import { checkHandbook, loadHandbook, loadParts, predict, predictSystem } from "../../engine/index.js";
import { formatCsv } from "../../engine/render/index.js";
import { folderWith } from "../support/index.js";
import { IN_GF, input, resultOf } from "./support.js";

const handbook = loadHandbook();
const RUNS = { seed: 11, numRuns: 12 };
const NUMBER = /^\d+(?:\.\d+)?$/;
const word = fc.stringMatching(/^zq[a-z]{3,8}$/);
const value = fc.constantFrom("7", "0.25", "40 V", "yes", "some words");

const LISTS = [
  "examples/transmitter-monitor/parts.csv",
  "examples/laser-designators.csv",
  "examples/boms/pump-controller.csv",
  input("list-stress-and-rating.csv"),
  input("bom-stress-and-rating.csv"),
  input("vendor-source.csv"),
];
const RECORDS = [
  ["estimate", "examples/field-data/fuse-life-tests.csv"],
  ["estimate", input("life-test.csv")],
  ["weibull", "examples/field-data/helium-cadmium-lives.csv"],
  ["weibull", input("lives-by-inspection.csv")],
  ["merge-test", "examples/field-data/helium-neon-by-source.csv", "--by", "source"],
];
const SYSTEMS = [
  "examples/rf-receiver/site.json",
  "examples/rf-receiver/repaired.json",
  "examples/ferrite/circulator.json",
];

const tableOf = (file) =>
  parse(readFileSync(file), { bom: true, comment: "# ", comment_no_infix: true, relax_column_count: true });
const saved = (rows) => join(folderWith({ "a.csv": formatCsv(rows) }), "a.csv");

function copyOf(file) {
  const folder = folderWith();
  cpSync(dirname(file), folder, { recursive: true });
  return join(folder, "changed.json");
}

/** Without what differs between any two files. */
const essenceOf = (result) =>
  JSON.stringify(result, (key, each) => (/^(?:file|hash|sha256|printed|input)$/.test(key) ? undefined : each));

/** Another number of the same sort. */
const changed = (number) => (Number.isInteger(number) ? number + 1 : number * 0.9);

function numericCells([header, ...rows]) {
  return rows.flatMap((cells, index) =>
    cells.flatMap((cell, column) =>
      NUMBER.test(cell) && header[column] !== "source" ? { row: index + 1, column, name: header[column] } : [],
    ),
  );
}

const withCell = (table, { row, column }) =>
  table.with(row, table[row].with(column, String(changed(Number(table[row][column])))));

const isNamedIdle = (columns, name) => columns.some(({ header, status }) => header === name && status !== "used");

function pathsIn(node, path = []) {
  const inner = typeof node === "object" && node !== null ? Object.entries(node) : [];
  return [{ path, node }, ...inner.flatMap(([key, each]) => pathsIn(each, [...path, key]))];
}

function edited(system, path, edit) {
  const copy = structuredClone(system);
  edit(path.reduce((node, key) => node[key], copy));
  return copy;
}

test.each([...LISTS.map((file) => ["predict", file, ...IN_GF]), ...RECORDS])(
  "%s names a column that is added to %s",
  async (command, file, ...flags) => {
    const table = tableOf(file);
    const property = fc.asyncProperty(word, value, fc.nat(table.length - 2), async (name, text, filled) => {
      const added = (index) => (index === 0 ? name : index === filled + 1 ? text : "");
      const rows = table.map((cells, index) => [added(index), ...cells]);
      const { columns, data } = await resultOf(command, saved(rows), ...flags);
      expect(columns ?? data.columns).toContainEqual({ header: name, status: "unused" });
    });
    await fc.assert(property, { ...RUNS, numRuns: 4 });
  },
);

test.each(LISTS)("a number that is changed in %s changes the result or its trace, or is named", async (file) => {
  const table = tableOf(file);
  const options = { settings: { environment: "GF", ambient_temp: 40 }, trace: true };
  const outcomeOf = async (rows) => predict(handbook, await loadParts(saved(rows), handbook), options);
  const before = essenceOf(await outcomeOf(table));
  const property = fc.asyncProperty(fc.constantFrom(...numericCells(table)), async (cell) => {
    const after = await outcomeOf(withCell(table, cell));
    const part = after.parts[cell.row - 1];
    const isNamed =
      part.status !== "rated" || part.unused?.includes(cell.name) || isNamedIdle(after.columns, cell.name);
    expect(isNamed || essenceOf(after) !== before).toBe(true);
  });
  await fc.assert(property, { ...RUNS, numRuns: 30 });
});

test.each(RECORDS)("%s changes with a number in %s, or names its column", async (command, file, ...flags) => {
  const table = tableOf(file);
  const before = essenceOf(await resultOf(command, saved(table), ...flags));
  const property = fc.asyncProperty(fc.constantFrom(...numericCells(table)), async (cell) => {
    const after = await resultOf(command, saved(withCell(table, cell)), ...flags);
    expect(essenceOf(after) !== before || isNamedIdle(after.data.columns, cell.name)).toBe(true);
  });
  await fc.assert(property, RUNS);
});

test.each(SYSTEMS)("a field that is added to %s is named, and a number that is changed counts", async (file) => {
  const system = parseJson(readFileSync(file, "utf8"));
  const copy = copyOf(file);
  const solved = (each) => {
    writeFileSync(copy, JSON.stringify(each));
    return resultOf("system", copy);
  };
  const paths = pathsIn(system);
  const objects = paths.filter(({ node }) => node?.constructor === Object).map(({ path }) => path);
  const added = fc.asyncProperty(fc.constantFrom(...objects), word, async (path, name) => {
    expect((await solved(edited(system, path, (node) => Object.assign(node, { [name]: 3 })))).printed).toContain(name);
  });
  await fc.assert(added, RUNS);

  const { inputs: _, ...before } = await solved(system);
  const numbers = paths.filter(({ node }) => typeof node === "number");
  const moved = fc.asyncProperty(fc.constantFrom(...numbers), async ({ path, node }) => {
    const edit = (parent) => Object.assign(parent, { [path.at(-1)]: changed(node) });
    const { inputs: _, ...after } = await solved(edited(system, path.slice(0, -1), edit));
    expect(essenceOf(after)).not.toBe(essenceOf(before));
  });
  await fc.assert(moved, RUNS);
});

test("a file that is added to a pack is named", async () => {
  const place = fc.constantFrom("tables/rf-note", "formulas/rf-note", "tables", "formulas", "formulas/rf-note/shared");
  const ending = fc.constantFrom("csv", "xlsx", "ods", "txt", "yaml", "csv.bak");
  const property = fc.asyncProperty(place, word, ending, async (folder, name, kind) => {
    const pack = folderWith({ [`${folder}/${name}.${kind}`]: "key,value\na,1\n" });
    cpSync("examples/rf-receiver", pack, { recursive: true });
    const revised = loadHandbook("rf-note", { packs: [pack] });
    for (const { problems } of [checkHandbook(revised), predict(revised, [{ rate: 1 }])]) {
      expect(problems.filter(({ file }) => file?.includes(name))).toHaveLength(1);
    }
  });
  await fc.assert(property, { ...RUNS, numRuns: 30 });
});

test("a field or an option that a program adds is named", async () => {
  const property = fc.asyncProperty(word, value, async (name, text) => {
    const extra = { [name]: text };
    const answers = [
      predict(handbook, [{ rate: 1, ...extra }]),
      predict(handbook, [{ rate: 1 }], extra),
      await loadParts(input("vendor-source.csv"), handbook, extra),
      await predictSystem(undefined, { hours: 10, block: { rate: 1 } }, extra),
      loadHandbook(undefined, extra),
    ];
    for (const { problems } of answers) expect(JSON.stringify(problems)).toContain(name);
    expect(() => predict(handbook, [{ rate: 1 }], { settings: extra })).toThrow(name);
    const inputs = { environment: "GF", frequency: 10 };
    expect(handbook.evaluate("crystal", inputs, extra).warnings.join()).toContain(name);
  });
  await fc.assert(property, { ...RUNS, numRuns: 3 });
});
