import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/index.js";
import { codeOf, manifest, packWith, ratesOf } from "./support.js";

const TABLE = "kind,k\nplain,2\n";
const reading = (table) => ({
  inputs: { kind: { default: "plain" } },
  factors: { k: { table, by: ["kind"] } },
  rate: "k",
});

describe("a name cannot be a path", () => {
  test.each([
    ["a table", reading("../../t")],
    ["a table, with backslashes", reading("..\\..\\t")],
    ["a table, from the root", reading("/t")],
    ["an include", { include: ["../m"], rate: 1 }],
    ["a model", { rate: { model: "../a/m" } }],
  ])("of %s", async (_, m) => {
    expect(await codeOf(packWith({ m }, { "t.csv": TABLE }))).toBe("schema");
  });

  test("of a handbook that is extended", async () => {
    const files = { "formulas/a/handbook.json": manifest("a", { extends: "../a" }) };
    expect(await codeOf(packWith({ m: { rate: 1 } }, files))).toBe("schema");
  });

  test("of a model in a list", async () => {
    const files = { "list.csv": "ref,model\nX1,../a/m\n" };
    expect(await codeOf(packWith({ m: { rate: 1 } }, files))).toBe("unknown-model");
  });
});

describe.skipIf(process.platform === "win32")("links", () => {
  test.each([
    ["tables", {}],
    ["tables/a", { "tables/keep.txt": "" }],
    ["tables/a/t.csv", { "tables/a/keep.txt": "" }],
  ])("%s may not lead out of the pack", async (path, files) => {
    const [folder, outside] = [packWith({ m: reading("t") }, files), folderWith({ "tables/a/t.csv": TABLE })];
    symlinkSync(join(outside, path), join(folder, path));
    expect(await codeOf(folder)).toBe("outside-pack");
  });

  test("a folder whose name starts like the pack's is outside it", async () => {
    const parent = folderWith({
      "pack/formulas/a/handbook.json": manifest("a"),
      "pack/list.csv": "ref,model\nX1,m\n",
      "pack-old/m.json": { id: "m", title: "Part", source: "Invented", rate: 1 },
    });
    symlinkSync(join(parent, "pack-old/m.json"), join(parent, "pack/formulas/a/m.json"));
    expect(await codeOf(join(parent, "pack"))).toBe("outside-pack");
  });

  test("one that stays inside is followed", async () => {
    const folder = packWith({ m: reading("t") }, { "tables/a/real.csv": TABLE });
    symlinkSync("real.csv", join(folder, "tables/a/t.csv"));
    expect(await ratesOf(folder)).toEqual([2]);
  });

  test.each([
    ["its own folder", ".", "too-large"],
    ["itself", "x.json", "unreadable"],
    ["nothing", "absent.json", "unreadable"],
  ])("one to %s is refused", async (_, target, code) => {
    const folder = packWith({ m: { rate: 1 } });
    symlinkSync(target, join(folder, "formulas/a/x.json"));
    expect(await codeOf(folder)).toBe(code);
  });
});

test("a folder is no manifest", async () => {
  const folder = folderWith({ "formulas/a/handbook.json/keep.txt": "", "list.csv": "ref,model\nX1,m\n" });
  expect(await codeOf(folder)).toBe("not-a-pack");
});
