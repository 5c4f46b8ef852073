import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { listHandbooks } from "../../engine/index.js";
import { describeInBrowser } from "../support/browser.js";
import { fanFiles } from "../support/fan.js";
import { folderWith, pifactor } from "../support/index.js";

const FAN = "bearing=ball&speed=3000&environment=GF";

async function calculator(...args) {
  const file = join(folderWith(), "calculator.html");
  const { status, stderr } = await pifactor("calculator", "--out", file, ...args);
  expect(status, stderr).toBe(0);
  return file;
}

const fanCalculator = (files = fanFiles()) => calculator("--pack", folderWith(files), "--handbook", "acme");
const field = (page, name) => page.locator(".field", { has: page.locator(`[name="${name}"]`) });

async function visit(page, address) {
  await page.goto(`${page.url().split("#")[0]}#${address}`);
  await page.reload();
}

it("allows only its own script and styles", async () => {
  const [, policy] = /Content-Security-Policy" content="([^"]*)"/.exec(readFileSync(await fanCalculator(), "utf8"));
  expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^' ]+'; style-src 'sha256-[^' ]+';/);
  expect(policy).not.toContain("unsafe");
});

it("refuses a handbook with a file that is no model, and names it", async () => {
  const pack = folderWith({ ...fanFiles(), "formulas/acme/pump.json": "{" });
  const { status, stderr } = await pifactor(
    "calculator",
    "--pack",
    pack,
    "--handbook",
    "acme",
    "--out",
    join(pack, "a.html"),
  );
  expect(status).toBe(2);
  expect(stderr).toContain("pump.json:1");
});

describeInBrowser("the calculator", (open) => {
  it("asks for what is needed, and follows each key", async () => {
    const { page, errors, requests } = await open(await fanCalculator());
    expect(await field(page, "bearing").getAttribute("data-role")).toBe("needed");
    await page.getByLabel("bearing", { exact: true }).selectOption({ label: "ball: Ball race" });
    await page.getByLabel("environment", { exact: true }).selectOption("GF");
    expect(await page.textContent("#result")).toBe("No rate yet. Fill in speed.");
    await page.getByLabel("speed", { exact: true }).pressSequentially("900");
    // 2 x (1 + 0.1^2) x 3, and with one more 0, 2 x 1.5 x 2 x 3.
    expect(await page.textContent("#rate")).toBe("6.06");
    await page.keyboard.press("0");
    expect(await page.locator("#rate, #fit, #mtbf").allTextContents()).toEqual(["18", "18,000", "55,560"]);
    expect(await page.textContent("#result")).toContain("Rests on 1 assumption: ambient_temp = 40 degC");
    expect(await page.getAttribute('[name="ambient_temp"]', "placeholder")).toBe("40");
    expect(await page.textContent("#trace")).toContain("= 2 * 1.5 * 1 * 2 * 3");
    expect(await page.textContent("#trace")).toContain("tables/acme/fan-speed.csv:3");

    await page.fill('[name="ambient_temp"]', "176 degF");
    expect(await field(page, "ambient_temp").textContent()).toContain("Read as 80 degC");
    await page.reload();
    expect(await page.textContent("#rate")).toBe("72");
    expect(await page.textContent("#result")).not.toContain("assumption");
    expect([errors, requests]).toEqual([[], []]);
  });

  it("shows a refusal in place of the last rate", async () => {
    const { page } = await open(await fanCalculator());
    await visit(page, `fan?${FAN}`);
    for (const [text, cause] of [
      ["9001", "at most 9000"],
      ["3,000", "could be 3000 or 3"],
      ["fast", "fast"],
    ]) {
      await page.fill('[name="speed"]', text);
      expect(await page.textContent("#result")).toContain(cause);
      expect(await field(page, "speed").getAttribute("data-role")).toBe("refused");
      expect(await page.locator("#rate, #trace tr").count()).toBe(0);
    }
  });

  it("refuses what a link gets wrong, and keeps it in sight", async () => {
    const { page, errors } = await open(await fanCalculator());
    await visit(page, `fan?${FAN}&ambient_tmp=80`);
    expect(await field(page, "ambient_tmp").getAttribute("data-role")).toBe("refused");
    await visit(page, "fan?bearing=air&speed=1&environment=GF");
    expect(await page.inputValue('[name="bearing"]')).toBe("air");
    expect(await page.textContent("#result")).toContain("no choice of bearing");
    await visit(page, "pump");
    expect(await page.textContent("#result")).toContain('no model "pump"');
    expect(errors).toEqual([]);
  });

  it("plots against numbers and choices, and says where there is no rate or a warning", async () => {
    const warnings = [{ when: "speed > 8000", message: "Loud" }];
    const { page, errors } = await open(await fanCalculator(fanFiles({ warnings })));
    await visit(page, `fan?${FAN}`);
    const valuesAtMiddle = async () => {
      await page.hover(".u-over");
      await page.waitForFunction(() => /\d/.test(document.querySelector(".u-value").textContent));
      return (await page.locator(".u-value").allTextContents()).slice(0, 2).map(Number);
    };
    expect(await page.textContent("#remarks")).toContain("Some values have no rate, as at ambient_temp = 0");
    await page.selectOption("#against", "speed");
    expect(await page.textContent("#remarks")).toContain("Loud");
    expect(await valuesAtMiddle()).toEqual([4500, 11.25]);
    await page.selectOption('[name="bearing"]', "sleeve");
    await page.fill("#to", "1800");
    await page.check("#logarithmic");
    expect(await valuesAtMiddle()).toEqual([900, 15.15]);
    await page.fill("#from", "5000");
    expect([await page.locator("canvas").count(), await page.textContent("#remarks")]).toEqual([
      0,
      expect.stringContaining("lower value"),
    ]);
    await page.selectOption("#against", "environment");
    expect(await page.locator(".bars tr").allTextContents()).toEqual(["GB5.556", "GF16.67", "CLno rate"]);
    await page.fill('[name="speed"]', "8500");
    expect(await page.textContent("#result")).toContain("Warning. Loud");
    expect(errors).toEqual([]);
  });

  it("keeps a pack's words as text", async () => {
    const words = '</script><!--<script>"><img src=x><b id="made">';
    const files = fanFiles({ title: words, description: words, notes: [words] });
    Object.assign(files["formulas/acme/handbook.json"], { title: words, provenance: words });
    files["tables/acme/fan-base.csv"] = `bearing,lambda_b,description\nball,2,"${words.replaceAll('"', '""')}"\n`;
    files["formulas/acme/fan.json"].inputs.speed.unit = "<b>";
    const { page, errors, requests } = await open(await fanCalculator(files));
    await page.getByText("Fill in an example").click();
    await page.selectOption("#against", "speed");
    expect(await page.textContent("#rate")).toBe("6.667");
    for (const place of ["h1", "#model", '[name="bearing"]', "#trace", "footer"])
      expect(await page.textContent(place)).toContain(words);
    expect(await page.textContent(".u-legend")).toContain("speed (<b>)");
    expect([await page.locator("img, #made").count(), errors, requests]).toEqual([0, [], []]);
  });

  it("marks the inputs that matter, overrides a factor, and keeps the conditions for the next model", async () => {
    const { page } = await open(await calculator(), { viewport: { width: 380, height: 800 } });
    await visit(page, "resistor?style=RM&environment=GF&power=50mW");
    const roles = ["style", "quality", "case_temp", "rated_power", "rated_temp"].map((name) =>
      field(page, name).getAttribute("data-role"),
    );
    expect(await Promise.all(roles)).toEqual(["given", "assumed", "derived", "optional", "unneeded"]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);
    await page.selectOption("#model", "crystal");
    await page.fill('[name="frequency"]', "1");
    await page.getByText("Override a factor").click();
    await page.fill('[name="pi_Q"]', "2");
    expect(await page.textContent("#rate")).toBe("0.078");
    expect(await page.textContent('#trace [data-role="overridden"] th')).toBe("pi_Q");
    await page.selectOption("#model", "hybrid");
    expect(await page.textContent(".part")).toContain("it needs a parts list");
  });

  it.each(listHandbooks())("opens every model of %s, rates its example and plots each input", async (id) => {
    const { page, errors } = await open(await calculator("--handbook", id));
    const faults = await page.evaluate(() => {
      const choose = (select, value, event) =>
        Object.assign(select, { value }).dispatchEvent(new Event(event, { bubbles: true }));
      const picker = document.querySelector("#model");
      return [...picker.options].flatMap(({ value: model }) => {
        choose(picker, model, "change");
        const example = [...document.querySelectorAll("button")].find(({ textContent }) =>
          textContent.includes("example"),
        );
        if (example === undefined) return [];
        example.click();
        const against = document.querySelector("#against");
        const isShown = () => document.querySelector(".headline") && document.querySelector("#plot *, #remarks *");
        return [...against.options]
          .filter(({ value }) => choose(against, value, "input") && !isShown())
          .map(({ value }) => `${model}.${value}`);
      });
    });
    expect([faults, errors]).toEqual([[], []]);
  });
});
