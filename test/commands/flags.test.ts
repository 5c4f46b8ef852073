import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectClose, folderWith, pifactor } from "../support/index.js";

const LIST = "examples/rf-receiver/parts.csv"; // 2965 FIT
const SYSTEM = "examples/rf-receiver/active.json";

test.each([
  ["2966FIT", 0],
  ["2964 fit", 1],
  ["2.966", 0],
  ["2.964", 1],
  ["5%", 2],
  ["FIT", 2],
  ["0FIT", 2],
])("--target-rate %s gives status %i", async (rate, status) => {
  expect((await pifactor("predict", LIST, "--target-rate", rate)).status).toBe(status);
});

test("a rate in FIT is per 10^9 h", async () => {
  const { stdout } = await pifactor("spares", "--rate", "500FIT", "--hours", "1e7", "--format", "json");
  expectClose(JSON.parse(stdout).items[0].rate, 0.5);
});

test.each([
  ["report.pdf", ["predict", LIST]],
  ["system.xlsx", ["system", SYSTEM]],
  ["trace.HTML", ["explain", LIST]],
  ["chart.png", ["sweep", SYSTEM, "--vary", "hours=1,2"]],
])("text is not written as %s", async (name, args) => {
  const folder = folderWith();
  const { status, stderr } = await pifactor(...args, "--out", join(folder, name));
  expect(status).toBe(2);
  expect(stderr).toContain("Its formats are: text, json");
  expect(readdirSync(folder)).toEqual([]);
});

test.each([
  ["--plot", ["sweep", SYSTEM, "--vary", "hours=1,2", "--plot", "rate"]],
  ["--template", ["models", "crystal", "--template", "--format", "json"]],
])("%s is refused with a format that cannot show it", async (flag, args) => {
  expect(await pifactor(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(flag) });
});
