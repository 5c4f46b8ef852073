import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { folderWith, pifactor } from "../support/index.js";
import { LAB, systemFile } from "./cli-support.js";

async function pageOf(file) {
  const out = join(folderWith(), "system.html");
  await pifactor("system", file, "--format", "html", "--out", out);
  return out;
}

it("never shows a bare 1 for what can fail", async () => {
  expect((await pifactor("system", "examples/ferrite/phase-shifter.json")).stdout).toMatch(
    /Reliability +1 - 2\.085e-35/,
  );
});

it("keeps a block's name as text in a spreadsheet", async () => {
  const { stdout } = await pifactor("system", systemFile({ block: { name: "=1+1", rate: 4 } }), "--format", "csv");
  expect(stdout).toMatch(/^id,depth,name,.*\n0,0,'=1\+1,rate,1,/);
});

describeInBrowser("a system's page", (open) => {
  it("has the diagram, the curves, the tables and the hashes, and loads nothing", async () => {
    const { page, errors, requests } = await open(await pageOf("examples/rf-receiver/site.json"));
    expect(await page.locator(".diagram .box").count()).toBe(10);
    expect(await page.locator("#reliability-over-time svg").count()).toBe(2);
    expect(await page.locator("#blocks tbody tr").count()).toBe(12);
    expect(await page.locator("#phases tbody tr").count()).toBe(2);
    expect(await page.locator("#data code").allTextContents()).toEqual(
      Array(3).fill(expect.stringMatching(/^[\da-f]{64}$/)),
    );
    const overlaps = await page.locator(".diagram .box").evaluateAll((boxes) => {
      const all = boxes.map((box) => box.getBoundingClientRect());
      const touch = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      return all.filter((a) => all.some((b) => touch(a, b))).length;
    });
    expect([overlaps, errors, requests]).toEqual([0, [], []]);
  });

  it("keeps markup as text, says that it is incomplete, and folds a wide group", async () => {
    const name = '<img src=x onerror="alert(1)">';
    const parallel = [{ name, parts: "bad.csv" }, ...Array.from({ length: 40 }, (_, rate) => ({ rate }))];
    const file = systemFile({ ...LAB, name, block: { parallel, need: 39 } }, { "bad.csv": "model\n<b>\n" });
    const { page, errors } = await open(await pageOf(file));
    expect(await page.locator("h1").textContent()).toBe(name);
    expect(await page.locator(".banner.bad").textContent()).toContain("Incomplete");
    expect(await page.locator("#problems").textContent()).toContain(join(dirname(file), "bad.csv:2"));
    expect(await page.locator(".diagram").textContent()).toContain("34 more");
    expect([await page.locator("img").count(), errors]).toEqual([0, []]);
  });
});
