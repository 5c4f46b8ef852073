/** Runs the commands of the pages on field data. What the pages show of the output is a snapshot; report.test.ts holds the figures. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COLOR } from "../../engine/render/charts/draw.js";
import { folderWith, pifactor } from "../support/index.js";

const EXAMPLE = /```sh\n([^`]*)```(?:\n```text\n([^`]*)```)?/g;

async function runPage(page) {
  const folder = folderWith();
  const commands = [];
  for (const [, script, shown = ""] of readFileSync(`docs/${page}.md`, "utf8").matchAll(EXAMPLE)) {
    let printed = "";
    for (const line of script.replaceAll("\\\n", " ").trim().split("\n")) {
      const [, ...args] = line.replaceAll("'", "").split(/ +/);
      const run = await pifactor(...args.map((arg) => (arg.startsWith("study/") ? join(folder, arg) : arg)));
      expect(run.status, `${line}\n${run.stderr}`).toBe(0);
      printed += run.stdout;
      commands.push(args[0]);
    }
    for (const passage of shown.split("...\n")) expect(printed).toContain(passage.trimEnd());
  }
  return { folder, commands };
}

test("the manual shows what its commands print", async () => {
  expect((await runPage("field-data")).commands).toEqual(
    expect.arrayContaining(["estimate", "merge-test", "fit", "env-factors", "weibull", "ks-test"]),
  );
});

test("the walkthrough goes from the records to a revision, its diff and a prediction", {
  timeout: 60_000,
}, async () => {
  const { folder, commands } = await runPage("magnetron-walkthrough");
  expect(commands.slice(0, 6)).toEqual(["estimate", "validate", "fit", "check", "diff", "predict"]);
  const chart = readFileSync(join(folder, "study/published.svg"), "utf8");
  expect(chart).toMatch(/^<svg /);
  // The chart marks the 31 of the 96 records whose limits miss the prediction.
  expect(chart.match(new RegExp(`fill="${COLOR.accent}"`, "g"))).toHaveLength(31);
});
