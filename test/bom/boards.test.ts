/** Invented boards in the forms of real exporters. The expected families are model-labelled. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { importBom } from "../../engine/bom/list-csv.js";
import { loadParts } from "../../engine/bom/load.js";
import { predict } from "../../engine/prediction/predict.js";
import { formatCsv } from "../../engine/render/index.js";
import { expectClose, folderWith, pifactor } from "../support/index.js";
import { handbook, read } from "./support.js";

const folders = ["", "further", "varied", "held-out"].map((name) => join("test/fixtures/boms", name));
const boards = folders.flatMap((folder) =>
  Object.entries(JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"))).map(([name, expected]) => [
    join(folder, name),
    expected,
  ]),
);
const predicted = (list) => predict(handbook, list, { settings: { environment: "GF", ambient_temp: 40 } });

describe.each(boards)("%s", (file, expected) => {
  test.each(["part-stress", "parts-count"])("accounts for every designator by %s", async (method) => {
    const { parts } = predicted(await loadParts(file, handbook, { method }));
    const counted = parts.filter(({ status }) => status !== "skipped");
    const names = ({ refs, line }) => (refs.length > 0 ? refs : [`line ${line}`]);
    expect(Object.fromEntries(counted.flatMap((part) => names(part).map((ref) => [ref, part.family])))).toEqual(
      expected.family,
    );
    const skipped = parts.filter(({ status }) => status === "skipped").flatMap(({ refs }) => refs);
    expect(skipped.sort()).toEqual([...expected.skipped].sort());
    expect(counted.reduce((sum, { quantity }) => sum + quantity, 0)).toBe(expected.fitted);
    expect(counted.filter(({ status, family }) => status !== "rated" && family !== "other")).toEqual([]);
    expect(parts.filter(({ status, reason, rule }) => !rule || (status !== "rated" && !reason))).toEqual([]);
  });

  test("rates each part of a known family at 85 degC", async () => {
    const { parts } = predict(handbook, await loadParts(file, handbook), {
      settings: { environment: "GF", ambient_temp: 85 },
    });
    expect(parts.filter(({ status, family }) => status === "unrated" && family !== "other")).toEqual([]);
  });

  test.each([{ withBoard: true }, { method: "parts-count" }])(
    "imports to the same prediction with %j",
    async (options) => {
      const list = await loadParts(file, handbook, options);
      const { header, rows } = importBom(list, file);
      const [raw, imported] = [predicted(list), predicted(await read(formatCsv([header, ...rows])))];
      expectClose(imported.total.rate, raw.total.rate, 1e-12);
      const outline = ({ parts }) =>
        parts.map(({ refs, quantity, status, family, assumed }) => [
          refs,
          quantity,
          status,
          family,
          assumed?.toSorted(),
        ]);
      expect(outline(imported)).toEqual(outline(raw));
      expect(imported.problems.filter(({ code }) => !["missing-model", "model-warning"].includes(code))).toEqual([]);
    },
  );
});

test("the example and its library go through import and predict", async () => {
  const bom = ["examples/boms/pump-controller.csv", "--library", "examples/boms/library.csv"];
  const list = join(folderWith(), "list.csv");
  const run = async (...args) => (await pifactor("predict", ...args, "--env", "GF", "--format", "json")).json();
  expect((await pifactor("import", ...bom, "--out", list)).status).toBe(0);
  const [raw, imported] = [await run(...bom), await run(list)];
  expect([raw.complete, raw.problems]).toEqual([true, []]);
  expect(raw.parts.find(({ refs }) => refs[0] === "U1").rate).toBe(0.012);
  expectClose(imported.total.rate, raw.total.rate, 1e-12);
});
