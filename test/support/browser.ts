import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, beforeEach, describe, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const ABSENT = "Chromium is not on PATH. Install it, or set CHROMIUM to its path.";

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return (process.env.CHROMIUM ? [process.env.CHROMIUM] : onPath).find((path) => existsSync(path));
}

/**
 * A suite that needs a browser. Without one it is skipped, or fails if CI is set.
 * `define` gets `open(file)`, which gives the Playwright `page`, its `errors`, and the `requests` for anything but the file.
 */
export function describeInBrowser(title, define) {
  const executablePath = findChromium();
  let browser: Browser;

  async function open(file, options = {}) {
    const context = await browser.newContext({ viewport: { width: 1200, height: 900 }, offline: true, ...options });
    onTestFinished(() => context.close());
    const page = await context.newPage();
    const address = pathToFileURL(file).href;
    const [requests, errors] = [[], []];
    page.on("request", (request) => request.url() !== address && requests.push(request.url()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(address);
    return { page, requests, errors };
  }

  describe(title, () => {
    beforeAll(async () => {
      if (executablePath !== undefined) browser = await chromium.launch({ executablePath, args: FLAGS });
      else if (process.env.CI) throw new Error(ABSENT);
      else console.warn(`Skipping "${title}": ${ABSENT}`);
    });
    beforeEach(({ skip }) => skip(executablePath === undefined, ABSENT));
    afterAll(() => browser?.close());
    define(open);
  });
}
