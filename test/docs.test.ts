import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { expectClose, folderWith, pifactor } from "./support/index.js";

const pages = ["docs", "examples"].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

test.each(["README.md", ...pages])("the links of %s lead to files", (page) => {
  const prose = readFileSync(page, "utf8").replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\(([^)#:]+)(?:#[^)]*)?\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});

test.each(["README.md", "docs/which-figure.md"])("the commands of %s run, and print what it shows", async (page) => {
  const sessions = [...readFileSync(page, "utf8").matchAll(/```console\n([\s\S]*?)```/g)];
  const steps = sessions.flatMap(([, session]) => session.split("$ pifactor ").slice(1));
  expect(steps.length).toBeGreaterThan(2);
  for (const step of steps) {
    const [command, ...shown] = step.trim().split("\n");
    const { status, stdout } = await pifactor(
      ...command.replace("board.html", join(folderWith(), "board.html")).split(" "),
    );
    expect(status, command).toBe(0);
    for (const line of shown.filter((text) => text !== "...")) expect(stdout).toContain(line);
  }
});

test("the parts list of its page is rated in full", async () => {
  const [, list] = /```csv\n([\s\S]*?)```/.exec(readFileSync("docs/parts-list.md", "utf8"));
  const result = await pifactor(
    "predict",
    join(folderWith({ "board.csv": list }), "board.csv"),
    "--env",
    "GF",
    "--temp",
    "40",
  );
  expect(result).toMatchObject({ status: 0, stderr: "" });
});

test("the page on vendors' figures gives the rates of the closed form", async () => {
  const page = readFileSync("docs/vendor-figures.md", "utf8");
  const [, list] = /```csv\n([\s\S]*?)```/.exec(page);
  const file = join(folderWith({ "board.csv": list }), "board.csv");
  const { stdout, stderr } = await pifactor("predict", file, "--temp", "40", "--format", "json");
  const arrhenius = (from, to) => Math.exp((0.7 / 8.617e-5) * (1 / (from + 273.15) - 1 / (to + 273.15)));
  const fits = [10 * arrhenius(55, 90), ((-Math.log(0.4) * 1e9) / 240_000) * arrhenius(125, 55)];
  expect(stderr).toBe("");
  for (const [index, fit] of fits.entries()) {
    expectClose(JSON.parse(stdout).parts[index].rate, fit / 1000, 1e-6);
    expect(page).toContain(fit.toPrecision(4));
  }
});

test("the pack on the page about the format passes its check", async () => {
  const page = readFileSync("docs/pack-format.md", "utf8");
  const [manifest, model, base, environment] = [...page.matchAll(/```(?:json|csv)\n([\s\S]*?)```/g)].map(
    ([, text]) => text,
  );
  const folder = folderWith({
    "formulas/acme/handbook.json": manifest,
    "formulas/acme/fan.json": model,
    "tables/acme/fan-base.csv": base,
    "tables/acme/fan-environment.csv": environment,
  });
  expect(await pifactor("check", "--pack", folder, "--model", "fan")).toMatchObject({ status: 0, stderr: "" });
});
