import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createHandbook, listHandbooks, loadBundle, loadHandbook, parseParts, predict } from "../../engine/index.js";
import { examplesOf, outcome, revisedFanFiles } from "../embedding/support.js";
import { fanFiles } from "../support/fan.js";
import { expectClose, folderWith, pifactor, refusal } from "../support/index.js";

const FAN = { bearing: "ball", speed: 3000, environment: "GF" };
const bundleOf = async (...args) => (await pifactor("bundle", ...args)).json();

describe("pifactor bundle", () => {
  it.each(listHandbooks())("gives the digest, results and traces of %s on disk", async (id) => {
    const [disk, bundled] = [loadHandbook(id), loadBundle(await bundleOf("--handbook", id))];
    expect(bundled.digest).toBe(disk.digest);
    const examples = examplesOf(disk);
    expect(examples.length).toBeGreaterThan(10);
    for (const example of examples)
      expect(outcome(() => bundled.evaluate(...example))).toEqual(outcome(() => disk.evaluate(...example)));
  });

  it("holds what a revision inherits, but not what it replaces, nor the pack's folder", async () => {
    const pack = folderWith(revisedFanFiles());
    const bundle = await bundleOf("--pack", pack, "--handbook", "acme-2");
    expect(Object.keys(bundle.files)).toContain("formulas/acme/fan.json");
    expect(Object.keys(bundle.files)).not.toContain("tables/acme/fan-base.csv");
    expect(JSON.stringify(bundle)).not.toContain(pack);
    const { rate, trace, handbook } = loadBundle(bundle).evaluate("fan", FAN, { trace: true });
    expectClose(rate, (4 * 3 * 10) / 9);
    expect(handbook.digest).toBe(loadHandbook("acme-2", { packs: [pack] }).digest);
    const { table } = trace.steps.find(({ name }) => name === "lambda_b");
    expect([table.file, table.cells[0].line]).toEqual(["tables/acme-2/Fan-Base.csv", 3]);
  });

  it("holds a shipped handbook that a pack extends", async () => {
    const manifest = { format: 1, id: "ours", title: "Ours", revision: "1", extends: "mil-hdbk-217f-n2" };
    const pack = folderWith({ "formulas/ours/handbook.json": manifest });
    const handbook = loadBundle(await bundleOf("--pack", pack, "--handbook", "ours"));
    const { rate } = handbook.evaluate("crystal", { frequency: 10, quality: "lower", environment: "GF" });
    expectClose(rate, 0.013 * 10 ** 0.23 * 2.1 * 3);
    expect(handbook.digest).toBe(loadHandbook("ours", { packs: [pack] }).digest);
  });

  it.each(["formulas/acme/handbook.json", "tables/acme/fan-speed.csv"])("does not write over %s", async (name) => {
    const pack = folderWith(revisedFanFiles());
    const before = readFileSync(join(pack, name), "utf8");
    const { status, stderr } = await pifactor(
      "bundle",
      "--pack",
      pack,
      "--handbook",
      "acme-2",
      "--out",
      join(pack, name),
    );
    expect([status, readFileSync(join(pack, name), "utf8")]).toEqual([2, before]);
    expect(stderr).toContain("overwrites-input");
  });
});

describe("loadBundle", () => {
  it.each([
    [undefined, "not-a-bundle"],
    ['{"format":1}', "not-a-bundle"],
    [{ default: { format: 1 } }, "not-a-bundle"],
    [{ format: 2, parts: [] }, "newer-format"],
    [{ format: 1, id: "acme" }, "schema"],
    [{ format: 1, id: "acme", files: { "tables/acme/a.csv": 1 } }, "schema"],
    [{ format: 1, id: "acme", files: {} }, "unknown-handbook"],
  ])("refuses %j", (bundle, code) => {
    expect(refusal(() => loadBundle(bundle)).code).toBe(code);
  });
});

describe("createHandbook", () => {
  const table = "bearing,lambda_b\nball,4\n";
  const revised = (files) => {
    const { "tables/acme-2/Fan-Base.csv": _, ...others } = revisedFanFiles();
    return createHandbook("acme-2", { ...others, ...files }).evaluate("fan", FAN).rate;
  };

  it.each(["./tables/acme-2/fan-base.csv", "/tables/acme-2/fan-base.csv", "tables\\acme-2\\fan-base.csv"])(
    "does not pass over a revised table at %s",
    (path) => expectClose(revised({ [path]: table }), 40 / 3),
  );

  it("reads bytes, and refuses a table that is neither text nor bytes", () => {
    expectClose(revised({ "tables/acme-2/fan-base.csv": new TextEncoder().encode(table).buffer }), 40 / 3);
    expect(refusal(() => revised({ "tables/acme-2/fan-base.csv": [["ball", 4]] })).code).toBe("not-text");
  });
});

describe("parseParts", () => {
  const handbook = createHandbook("acme", fanFiles());
  const list = '\ufeffFan tray\r\nref;model;bearing;speed\r\n"M1; M2";fan;ball;3000\r\n';

  it.each([list, new Uint8Array(Buffer.from(list, "utf16le"))])("reads a list as a spreadsheet saves it", (content) => {
    const { total, parts } = predict(handbook, parseParts(content, handbook), { settings: { environment: "GF" } });
    expectClose(total.rate, 40 / 3);
    expect(parts).toMatchObject([{ line: 3, refs: ["M1", "M2"] }]);
  });

  it.each([
    ["ref,qty\nM1,1\n", "missing-column"],
    ["ref,model\n", "empty-list"],
    [undefined, "not-text"],
  ])("refuses %j", (text, code) => {
    expect(refusal(() => parseParts(text, handbook, { file: "a.csv" }))).toMatchObject({
      code,
      details: { file: "a.csv" },
    });
  });
});
