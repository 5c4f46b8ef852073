import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeInBrowser } from "../support/browser.js";
import { FANS, MARKUP, report } from "./support.js";

const column = (page, number) =>
  page.locator(`#parts tbody > tr:first-child > td:nth-child(${number})`).allInnerTexts();

describeInBrowser("the prediction page", (open) => {
  const show = async (list, ...flags) => open((await report("page.html", list, ...flags)).file);

  test("gives the figures, the charts and what they were made from, and loads nothing", async () => {
    const { page, requests, errors } = await show(FANS, "--temp", 40, "--hours", 1000, "--target-mtbf", 5000);
    expect(await page.locator(".headline b").allInnerTexts()).toEqual(["7843 h", "127.5", "0.8803", "5", "0.0%"]);
    expect(await page.locator(".banner").allInnerTexts()).toEqual([expect.stringContaining("Target met")]);
    expect(await page.locator("figure svg").count()).toBe(3);
    const text = await page.locator("body").innerText();
    expect(text).toContain(createHash("sha256").update(FANS).digest("hex"));
    expect(text).toMatch(/Handbook digest\s+[0-9a-f]{64}/);
    expect(text).toContain(`pifactor ${JSON.parse(readFileSync("package.json", "utf8")).version}`);
    expect(await page.locator("#skipped-lines").innerText()).toContain("M9");
    expect([requests, errors]).toEqual([[], []]);
  });

  test("says where a curve leaves lines out, or leaves them unchanged", async () => {
    const { page } = await show(FANS, "--temp", 40);
    const [temperature, environment] = await page.locator("#temperature-and-environment figure").all();
    expect(await temperature.textContent()).toContain("cannot be rated at 0, 10, 90, 100 °C");
    expect(await temperature.textContent()).toContain("Unchanged: 2 lines (78.8% of the total)");
    // 10^6 / (100.5 + 9), and 10^6 / 100.5 without the fans.
    expect(await environment.locator("text").allTextContents()).toEqual(
      expect.arrayContaining(["9132", "at most 9950"]),
    );
  });

  test("sorts numbers as numbers and designators in natural order, with empty cells last", async () => {
    const { page } = await show(FANS);
    const sortBy = (name) => page.locator("#parts th", { hasText: name }).getByRole("button").click();
    await sortBy("Rate");
    expect(await column(page, 9)).toEqual(["100", "15", "12", "0.5", "skipped"]);
    await sortBy("Rate");
    expect(await column(page, 9)).toEqual(["0.5", "12", "15", "100", "skipped"]);
    await sortBy("Ref");
    expect((await column(page, 3)).filter((ref) => ref.startsWith("M"))).toEqual(["M1 M2", "M9", "M10"]);
  });

  test("opens a row to its trace, by mouse or keyboard, and keeps it with the row", async () => {
    const { page } = await show(FANS);
    const row = page.locator("#parts tbody", { hasText: "M10" });
    expect(await row.locator(".trace").isVisible()).toBe(false);
    await row.getByRole("cell", { name: "M10", exact: true }).click();
    await page.locator("#parts").getByRole("button", { name: "Share" }).click();
    expect(await row.innerText()).toContain('tables/acme/fan-base.csv:3, row "sleeve"');
    expect(await row.locator(".assumed").innerText()).toContain("ambient_temp = 40 degC");
    await row.getByRole("button").press("Enter");
    expect(await row.locator(".trace").isVisible()).toBe(false);
    await page.getByRole("button", { name: "Open all" }).click();
    expect(await page.locator(".trace:visible").count()).toBe(5);
  });

  test("shows markup in a cell as text", async () => {
    const { page, requests, errors } = await show(FANS);
    expect(await column(page, 4)).toContain(MARKUP);
    expect(await page.locator("svg text").allTextContents()).toContain("<b>X1</b>");
    expect([await page.locator("script").count(), await page.locator("img").count()]).toEqual([1, 0]);
    expect(await page.title()).toBe("list.csv: Reliability prediction");
    expect([requests, errors]).toEqual([[], []]);
  });

  test("cannot be mistaken for complete when a line is unrated", async () => {
    const { page } = await show(`${FANS}M3,fan,1,magnetic,0,,,\n`, "--target-mtbf", 10);
    expect(await page.title()).toContain("Incomplete");
    expect(await page.locator(".banner.bad strong").allInnerTexts()).toEqual(["INCOMPLETE.", "TARGET NOT MET."]);
    expect(await page.locator(".headline em").allInnerTexts()).toEqual(["at most", "at least"]);
    expect(await page.locator("#unrated-lines").innerText()).toContain('"magnetic" is no choice of bearing');
  });

  test("shows no figures when nothing is rated", async () => {
    const { page } = await show("ref,model\nM1,pump\n");
    expect(await page.locator(".headline, svg").count()).toBe(0);
    expect(await page.locator(".banner.bad").innerText()).toContain("there is no total");
  });

  test("lists claims, those that differ first", async () => {
    const { page } = await show("ref,model,bearing,speed,claimed\nM1,fan,ball,0,6.0\nM2,fan,ball,0,9.0\n");
    expect(await page.locator("#claims tbody td:last-child").allInnerTexts()).toEqual(["DIFFERS", "agrees"]);
  });

  test("lists the 1000 largest lines of a long list, and totals them all", async () => {
    const { page } = await show(`ref,rate\n${Array.from({ length: 1200 }, (_, n) => `U${n + 1},${n + 1}\n`).join("")}`);
    expect(await page.locator("#parts tbody").count()).toBe(1000);
    expect(await page.locator("#parts .banner").innerText()).toContain(
      "1000 lines with the largest rates are listed, of 1200",
    );
    expect(await page.locator("#parts tbody td:nth-child(3)").first().innerText()).toBe("U201");
    expect(await page.locator(".headline").innerText()).toContain("720,600");
  });

  test("fits the width of A4 in print, without its controls", async () => {
    const { page } = await show(FANS);
    await page.getByRole("button", { name: "Open all" }).click();
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 695, height: 1000 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(695);
    expect(await page.getByText("Open all").isVisible()).toBe(false);
    expect(await page.locator(".trace:visible").count()).toBe(5);
  });
});
