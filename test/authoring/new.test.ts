import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, pifactor } from "../support/index.js";
import { acme } from "./support.js";

test("starts a pack that checks clean and predicts", async () => {
  const folder = folderWith({ "parts.csv": "ref,model,grade,load\nA1,sample,standard,0.5\n" });
  const pack = join(folder, "My Parts");
  expect((await pifactor("new", pack)).status).toBe(0);
  expect(await pifactor("check", "--pack", pack)).toMatchObject({ status: 0, stderr: "" });
  const run = await pifactor(
    "predict",
    join(folder, "parts.csv"),
    "--pack",
    pack,
    "--handbook",
    "my-parts",
    "--format",
    "json",
  );
  expect(run.json().total.rate).toBe(0.8 * 1.25);
});

test("starts a revision with only what is named, and copies out more later", async () => {
  const [base, pack] = [folderWith(acme()), join(folderWith(), "next")];
  await pifactor("new", pack, "--extends", "acme", "--table", "fan-base", "--pack", base);
  expect(existsSync(join(pack, "tables/next/fan-speed.csv"))).toBe(false);
  expect(readFileSync(join(pack, "formulas/next/sources/fan-base.json"), "utf8")).toContain("To be filled in");
  expect((await pifactor("new", pack, "--model", "fan", "--shared", "wear", "--pack", base)).status).toBe(0);
  expect(await pifactor("check", "--pack", base, "--pack", pack)).toMatchObject({ status: 0, stderr: "" });
  expect((await pifactor("diff", "acme", pack, "--pack", base, "--format", "json")).json().changes).toEqual([]);
});

test("never overwrites, and writes nothing if a file is in the way", async () => {
  const [base, pack] = [folderWith(acme()), join(folderWith(), "next")];
  const start = (...flags) => pifactor("new", pack, "--extends", "acme", "--pack", base, ...flags);
  await start("--table", "fan-base");
  writeFileSync(join(pack, "tables/next/fan-base.csv"), "mine");
  expect((await start("--table", "fan-speed", "--table", "fan-base")).stderr).toContain("[exists]");
  expect((await start()).status).toBe(2);
  expect(readFileSync(join(pack, "tables/next/fan-base.csv"), "utf8")).toBe("mine");
  expect(existsSync(join(pack, "tables/next/fan-speed.csv"))).toBe(false);
});

test.each([
  [["--extends", "acme", "--table", "fan-bass"], 'Did you mean "fan-base"'],
  [["--table", "fan-base"], "--extends"],
  [["--id", "acme"], "would hide it"],
  [["--id", "two words"], "cannot be an id"],
])("refuses %j", async (flags, message) => {
  const pack = join(folderWith(), "next");
  const run = await pifactor("new", pack, "--pack", folderWith(acme()), ...flags);
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(pack)).toBe(false);
});
