import { join } from "node:path";
import { expect, test } from "vitest";
import { expectClose, folderWith, pifactor } from "../support/index.js";
import { acme, expectSchema, FAN, revision, WEAR } from "./support.js";

const LIST = "ref,model,qty,bearing,speed\nM1,fan,1,ball,3000\nM2,fan,2,sleeve,6000\nT1,tray,1,,\n";

async function diff(edits, ...flags) {
  const run = await pifactor("diff", folderWith(acme()), folderWith(acme(edits)), "--format", "json", ...flags);
  expectSchema("diff", run.json());
  return { ...run.json(), status: run.status };
}

const listFile = () => join(folderWith({ "parts.csv": LIST }), "parts.csv");

test("matches rows by key, and names the models that a cell reaches", async () => {
  const table = "description,lambda_b,bearing\nFluid,1,fluid\nPlain,5.0,SLEEVE\nBall,2.5,ball\n";
  const { changes, remarks, status } = await diff({ "tables/acme/fan-base.csv": table });
  expect(status).toBe(0);
  expect(changes).toMatchObject([
    {
      kind: "cell",
      item: "ball",
      column: "lambda_b",
      line: 4,
      before: 2,
      after: 2.5,
      percent: 25,
      models: ["fan", "tray"],
    },
    { kind: "row", action: "removed", item: "magnetic" },
    { kind: "row", action: "added", item: "fluid" },
  ]);
  expect(remarks).toMatchObject([{ kind: "text", before: "Sleeve", after: "Plain", models: [] }]);
});

test("shows a moved band edge as a changed key", async () => {
  const { changes } = await diff({ "tables/acme/fan-speed.csv": 'speed,pi_S\n"[0,3000.0]",1\n"(3000, 8000]",1.5\n' });
  expect(changes).toMatchObject([{ kind: "key", before: "(3000, 9000]", after: "(3000, 8000]" }]);
});

test("tells equations, defaults and limits apart, and passes over shorthand", async () => {
  const inputs = { ...FAN.inputs, speed: { min: 0, max: 8500, default: 2000 } };
  const limits = [{ require: "speed <= 7000", reason: "The study ends there" }];
  const { changes, remarks } = await diff({
    "formulas/acme/fan.json": { ...FAN, title: "Fan", inputs, limits, rate: { formula: "lambda_b*pi_S*pi_W*pi_E" } },
    "formulas/acme/shared/wear.json": { factors: { pi_W: "1 + speed / 6000", spare: 8 } },
  });
  expect(changes.map(({ kind, item, before, after, models }) => [kind, item, before, after, models.join()])).toEqual([
    ["limit", "inputs.speed.max", 9000, 8500, "fan,tray"],
    ["default", "inputs.speed.default", 3000, 2000, "fan,tray"],
    ["limit", "limits.1.require", "speed <= 8000", "speed <= 7000", "fan,tray"],
    ["equation", "factors.pi_W", "1 + speed / 3000", "1 + speed / 6000", "fan,tray"],
    ["equation", "factors.spare", 7, 8, ""],
  ]);
  expect(remarks).toMatchObject([{ item: "title" }]);
});

test("counts the order of rows only in a table of rules", async () => {
  const rules = (rows) => folderWith(acme({ "tables/acme/bom/prefixes.csv": `pattern,kind\n${rows}` }));
  const run = await pifactor("diff", rules("a,x\nb,y\n"), rules("b,y\na,x\n"), "--format", "json");
  expect(run.json().changes).toMatchObject([{ kind: "order" }]);
});

test("gives each line's change, with the factor that caused it", async () => {
  const edits = {
    "tables/acme/fan-base.csv": "bearing,lambda_b\nball,3\nsleeve,5\n",
    "formulas/acme/shared/wear.json": WEAR,
  };
  const { parts } = await diff(edits, listFile(), "--env", "GF");
  expect(parts.lines).toMatchObject([
    { status: "changed", before: 12, after: 18, causes: [{ name: "lambda_b", before: 2, after: 3 }] },
    { status: "same", before: 135, causes: [] },
    { status: "changed", before: 48, after: 72, causes: [{ name: "fan.lambda_b" }] },
  ]);
  expect(parts.common).toMatchObject({ lines: 3, before: 195, after: 225 });
});

test("blames a default, and not the factors that follow from it", async () => {
  const inputs = { ...FAN.inputs, speed: { ...FAN.inputs.speed, default: 6000 } };
  const { parts } = await diff({ "formulas/acme/fan.json": { ...FAN, inputs } }, listFile(), "--env", "GB");
  expect(parts.lines[2]).toMatchObject({ before: 16, after: 36, causes: [{ name: "fan.speed", reason: "default" }] });
});

test("does not blame a choice that comes to the same value", async () => {
  const pack = (bearing, harsh) =>
    folderWith(
      acme({
        "formulas/acme/fan.json": { ...FAN, inputs: { ...FAN.inputs, bearing: { default: bearing } } },
        "tables/acme/fan-base.csv": "bearing,lambda_b\nball | roller,2\nsleeve,5\n",
        "tables/acme/fan-environment.csv": `environment,pi_E\nGF,${harsh}\n`,
      }),
    );
  const list = join(folderWith({ "parts.csv": "ref,model\nM1,fan\n" }), "parts.csv");
  const causes = async (after) => {
    const run = await pifactor("diff", pack("ball", 3), after, list, "--env", "GF", "--format", "json");
    return run.json().parts.lines[0].causes.map(({ name }) => name);
  };
  expect(await causes(pack("roller", 4))).toEqual(["pi_E"]);
  expect(await causes(pack("sleeve", 4))).toEqual(["bearing", "pi_E"]);
});

test("compares totals only over the lines that both handbooks rate", async () => {
  const [before, after] = [folderWith(acme()), folderWith(acme({ "formulas/acme/tray.json": undefined }))];
  const args = ["diff", before, after, listFile(), "--env", "GF"];
  const run = await pifactor(...args, "--format", "json");
  expect(run.status).toBe(1);
  expect(run.json().parts).toMatchObject({
    common: { lines: 2, before: 147, after: 147 },
    before: { rate: 195, complete: true },
    after: { rate: 147, complete: false },
  });
  expect((await pifactor(...args)).stdout).toMatch(/rated only by the first.*at least 147 after/s);
  expect((await pifactor(...args, "--format", "csv")).stdout).toContain("4,T1,tray,only-before,48,,");
});

test("compares unrelated handbooks on a model that both have", async () => {
  const list = join(
    folderWith({ "parts.csv": "ref,model,frequency,pi_Q,pi_E\nY1,crystal,10,1,1\nY2,crystal,10,1,2\n" }),
    "parts.csv",
  );
  const pack = folderWith({
    "formulas/other/handbook.json": { format: 1, id: "other", title: "Other", revision: "1" },
    "formulas/other/crystal.json": {
      id: "crystal",
      inputs: { frequency: {} },
      factors: { lambda_b: "0.01 * frequency", pi_Q: 1, pi_E: 1 },
      rate: "lambda_b * pi_Q * pi_E",
    },
  });
  const result = (await pifactor("diff", "mil-hdbk-217f-n2", pack, list, "--env", "GB", "--format", "json")).json();
  expectSchema("diff", result);
  expect(result.related).toBe(false);
  expectClose(result.parts.common.before, 3 * 0.013 * 10 ** 0.23);
  expect(result.parts.lines[0].causes).toMatchObject([{ name: "lambda_b", after: 0.1 }]);
});

test("finds nothing in an empty revision, and asks which handbook a folder means", async () => {
  const pack = folderWith(acme(revision()));
  expect((await pifactor("diff", "acme", "next", "--pack", pack)).stdout).toContain(
    "No cell, equation or limit differs.",
  );
  expect(await pifactor("diff", pack, pack)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--handbook"),
  });
  expect((await pifactor("diff", join(pack, "formulas/acme"), pack, "--handbook", "next")).status).toBe(0);
});

test("reports a faulty cell as a change and as an error", async () => {
  const { changes, problems, status } = await diff({
    "tables/acme/fan-environment.csv": "environment,pi_E\nGB,1\nGF,3.l\n",
  });
  expect(status).toBe(1);
  expect(changes).toMatchObject([{ kind: "cell", before: 3, after: "3.l" }]);
  expect(problems).toMatchObject([{ code: "bad-number", line: 3 }]);
});
