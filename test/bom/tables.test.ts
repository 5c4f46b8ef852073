import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkBomTables } from "../../engine/bom/check.js";
import { byPartsCount } from "../../engine/bom/parts-count.js";
import { finderOf, readPattern, toWords } from "../../engine/bom/pattern.js";
import { readRules } from "../../engine/bom/rules.js";
import { toModelled } from "../../engine/bom/settings.js";
import { loadHandbook } from "../../engine/packs/disk/index.js";
import { createBundle, loadBundle } from "../../engine/packs/index.js";
import { predict } from "../../engine/prediction/predict.js";
import { assumed, handbook, read, revisionWith } from "./support.js";

const occursIn = (pattern, words) => finderOf(pattern)(words);

describe("patterns", () => {
  test.each([
    ["sot-23", "SOT23", true],
    ["sot-23", "Package:SOT_23", true],
    ["sot-23", "SOT-236", false],
    ["na ?*", "NAND", false],
    ["bc###*", "BC547B", true],
    ["^cap", "end cap", false],
    ["cap$", "end cap", true],
    ["led", "LEDs", true],
    ["led", "sled", false],
    ["a*z", "a z", false],
    ["电容", "贴片电容", true],
  ])("%s in %s: %s", (pattern, text, found) => {
    expect(occursIn(readPattern(pattern), toWords(text))).toBe(found);
  });

  test("agree with the regular expressions that they stand for", () => {
    const word = (letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 7 });
    fc.assert(
      fc.property(word("ab1*?#@"), fc.array(word("ab1"), { minLength: 1, maxLength: 3 }), (pattern, words) => {
        fc.pre(/[^*]/.test(pattern));
        const source = pattern.replace(/[*?#@]/g, (mark) => ({ "*": ".*", "?": ".", "#": "\\d", "@": "[a-z]" })[mark]);
        expect(occursIn(readPattern(pattern), words.join(" "))).toBe(
          words.some((each) => new RegExp(`^${source}$`).test(each)),
        );
      }),
      { seed: 4, numRuns: 2000 },
    );
  });

  test("one that would hang a backtracking matcher comes to an end", () => {
    expect(occursIn(readPattern(`${"a*".repeat(45)}b`), toWords("a".repeat(5000)))).toBe(false);
  });
});

describe("the shipped tables", () => {
  test("have no fault", () => {
    expect(checkBomTables(handbook)).toEqual([]);
  });

  test("have rows short enough to edit and to review", () => {
    const files = [...handbook.catalog.files].filter(([name]) => name.startsWith("tables/bom/"));
    const long = files.flatMap(([, { path }]) =>
      readFileSync(path, "utf8")
        .split("\n")
        .flatMap((row, index) => (row.length > 220 ? `${path}:${index + 1}` : [])),
    );
    expect(files.length).toBeGreaterThan(10);
    expect(long).toEqual([]);
  });

  test("say whose or what each part number is", () => {
    const { header, rows } = handbook.catalog.files.get("tables/bom/part-numbers.csv").sheet();
    expect(rows.filter(({ cells }) => cells[header.indexOf("note")] === "")).toEqual([]);
  });

  function unratedKinds(by, convert = (list) => list) {
    const kinds = [...readRules(by, []).kinds.values()].filter(({ treatment }) => treatment?.model);
    const parts = kinds.map(({ name, treatment: { model, settings } }) => ({
      ...toModelled(
        model,
        settings.filter(({ value }) => !String(value).startsWith("{")),
      ),
      description: name,
    }));
    expect(parts.length).toBeGreaterThan(15);
    return predict(by, convert({ parts }, by), { settings: { environment: "GF" } })
      .parts.filter(({ status }) => status !== "rated")
      .map(({ description }) => description);
  }

  test("rate every kind that has a model with no further input, by both methods", () => {
    expect(unratedKinds(handbook)).toEqual([]);
    expect(unratedKinds(handbook, byPartsCount)).toEqual(["other/tube", "other/neon"]);
    expect(unratedKinds(loadHandbook("radc-tr-83-108"))).toEqual([]);
  });

  test("give any line a result or a coded refusal", async () => {
    const cell = fc.oneof(
      fc.string({ maxLength: 12 }),
      fc.constantFrom("R1", "C1-C3", "1e999uF", "0W", "0uF", "DNP", "1,500", "LQFP-0", "9999999Hz"),
    );
    const rows = fc.sample(fc.array(cell, { minLength: 5, maxLength: 5 }), { seed: 4, numRuns: 1500 });
    const text = rows
      .map((cells) => ["R", ...cells].map((each) => `"${each.replaceAll('"', '""')}"`).join(","))
      .join("\n");
    const list = await read(`Item,Designator,Value,Footprint,Notes,Qty\n${text}\n`, { withBoard: true });
    const { parts, total } = predict(handbook, list, { settings: { environment: "GF" } });
    expect(total.rate).toBeLessThan(Number.POSITIVE_INFINITY);
    expect(parts.length).toBeGreaterThan(1400);
    expect(parts.filter(({ status, rate, reason }) => (status === "rated" ? !(rate > 0) : !reason))).toEqual([]);
  });
});

describe("a pack", () => {
  test("extends a table, and its rows win", async () => {
    const acme = revisionWith({
      "prefixes.acme.csv": "pattern,kind,weight\nR,relay,3\n",
      "part-numbers.acme.csv": "pattern,kind,weight\nAC-77##,ic/acme-asic,10\n",
      "kinds.acme.csv": "kind,model,inputs\nic/acme-asic,ic-logic,gates=9000\n",
      "columns.acme.csv": "header,role\nArtikel,part_number\n",
    });
    const { parts } = await read("Ref,Artikel\nR1,ZZ9\nU1,AC-7712\nC1,ZZ8\n", {}, acme);
    expect(parts.map(({ model }) => model)).toEqual(["relay", "ic-logic", "capacitor"]);
    expect(parts[1].rule).toContain("part-numbers.acme.csv:2");
    expect(checkBomTables(acme)).toEqual([]);
  });

  test("replaces a table of the same name", async () => {
    const acme = revisionWith({ "markers.csv": "pattern,meaning,in\nspare,not-fitted,value\n" });
    const { parts } = await read("Ref,Value\nR1,DNP\nR2,spare\n", {}, acme);
    expect(parts.map(({ skip }) => skip !== undefined)).toEqual([false, true]);
  });

  test("ranks the rows of one group as one row", async () => {
    const pinsBy = async (group) => {
      const acme = revisionWith({ "packages.csv": `pattern,pins,group\naa,8,${group}\nbb,14,${group}\n` });
      return assumed((await read("Ref,Value,Description,Footprint\nU1,LM358,aa,bb\n", {}, acme)).parts[0]).pins;
    };
    // Within one row, the footprint comes before the description.
    expect([await pinsBy(""), await pinsBy("ours")]).toEqual([8, 14]);
  });

  test("sets a weight", async () => {
    const acme = revisionWith({ "weights.acme.csv": "name,value\nleading-word,0.1\n" });
    const familyBy = async (by) => (await read("Ref,Description\nR1,Fuse\n", {}, by)).parts[0].family;
    expect([await familyBy(handbook), await familyBy(acme)]).toEqual(["fuse", "resistor"]);
  });

  test("without a table of weights has those of the first release", () => {
    const { files, ...bundle } = createBundle(handbook);
    const others = Object.entries(files).filter(([path]) => !path.endsWith("/weights.csv"));
    expect(readRules(loadBundle({ ...bundle, files: Object.fromEntries(others) }), []).weights).toEqual({
      "leading-word": 2.5,
      "part-number-in-footprint": 0.4,
      "close-runner-up": 0.85,
      "contradicting-runner-up": 0.85,
      outvoted: 1,
      "sure-skip": 5,
      "least-pins-in-use": 0.75,
      "usual-pins": 2,
      "least-joints": 0.8,
      "most-joints": 3,
    });
  });

  const FAULTS = [
    ["weights", "name,value\nleading-wrod,2", "unknown-key"],
    ["weights", "name,value\nusual-pins,2.5", "bad-number"],
    ["weights", "name,value\nleast-joints,2", "out-of-range"],
    ["descriptions", "pattern,kind,weight\n(a+)+,ic,1", "bad-pattern"],
    ["descriptions", "pattern,kind,weight\nx,resistr,1", "unknown-key"],
    ["descriptions", "pattern,kind,weight\nx,ic,much", "bad-number"],
    ["kinds", "kind,model\nic/a,ic-linaer", "unknown-model"],
    ["kinds", "kind,model\nwidget/x,fuse", "unknown-key"],
    ["kinds", "kind,model,inputs\nic/b,ic-logic,gats=5", "unknown-input"],
    ["kinds", "kind,model,inputs\ndiode/x,diode,type=zenner", "unknown-key"],
    ["kinds", "kind,model,inputs,reason\nic/x,ic-logic,gates=5 [1..99999],guess", "out-of-range"],
    ["inputs", "kinds,input,notation,unit\ncapacitor,capacitance,unit,W", "bad-unit"],
    ["columns", "header,role\nx,valeu", "unknown-key"],
    ["packages", "pattern,pins\nxyz,{n}", "bad-pattern"],
    ["parts-count", "model,count_model,inputs\nfuse,parts-count,type=fuze", "unknown-key"],
  ];

  test("has each fault found once, in its own file", () => {
    const faults = FAULTS.map(([table, text, code], index) => ({ name: `${table}.acme${index}.csv`, text, code }));
    const problems = checkBomTables(
      revisionWith(Object.fromEntries(faults.map(({ name, text }) => [name, `${text}\n`]))),
    );
    for (const { name, code } of faults)
      expect(
        problems.filter(({ file }) => file.endsWith(name)),
        name,
      ).toMatchObject([{ code, line: 2 }]);
    expect(problems).toHaveLength(faults.length);
  });

  test("with a faulty table stops a bill of materials, and not a parts list", async () => {
    const acme = revisionWith({ "columns.acme.csv": "header,role\n(x,value\n" });
    await expect(read("Ref,Value\nR1,1k\n", {}, acme)).rejects.toMatchObject({ code: "bad-pattern" });
    expect((await read("ref,model\nF1,fuse\n", {}, acme)).parts).toHaveLength(1);
  });
});
