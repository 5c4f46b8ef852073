/** The built command as a process, with real pipes. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/index.js";

const LINES = 20_000;
const longList = () => join(folderWith({ "list.csv": `rate\n${"2\n".repeat(LINES)}` }), "list.csv");

test("a slow reader gets all of a long result", async () => {
  const child = spawn(process.execPath, ["dist/cli.js", "predict", longList(), "--format", "json"]);
  const closed = once(child, "close");
  const pieces = [];
  for await (const piece of child.stdout) {
    pieces.push(piece);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  expect(JSON.parse(Buffer.concat(pieces).toString()).parts).toHaveLength(LINES);
  expect(await closed).toEqual([0, null]);
});

test("a closed pipe ends quietly", async () => {
  const child = spawn(process.execPath, ["dist/cli.js", "predict", longList()]);
  let stderr = "";
  child.stderr.on("data", (piece) => {
    stderr += piece;
  });
  child.stdout.once("data", () => child.stdout.destroy());
  expect([await once(child, "close"), stderr]).toEqual([[0, null], ""]);
});

test("a list on standard input is read, and an unrated line sets the exit status", () => {
  const { status, stdout } = spawnSync(process.execPath, ["dist/cli.js", "predict", "-"], {
    input: "ref,rate\nA,2\nB,x\n",
  });
  expect([status, stdout.includes("at least 2 per")]).toEqual([1, true]);
});
