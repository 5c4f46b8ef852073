import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { listHandbooks, loadHandbook } from "../../engine/index.js";
import { folderWith, pifactor } from "../support/index.js";
import { examplesOf, outcome } from "./support.js";

const schemas = ["bundle", "explain", "models", "prediction"].map((name) =>
  JSON.parse(readFileSync(`schemas/${name}.schema.json`, "utf8")),
);
const ajv = new Ajv({ schemas });

function expectValid(name, value) {
  ajv.validate(`${name}.schema.json`, value);
  expect(ajv.errors).toBeNull();
}

async function printed(command, ...args) {
  const json = (await pifactor(command, ...args, "--format", "json")).json();
  expectValid(command, json);
  return json;
}

describe.each(listHandbooks())("the JSON of %s fits its schema", (id) => {
  it("from models", async () => {
    const { handbook } = await printed("models", "--handbook", id);
    const { models } = await printed("models", "--handbook", id, ...handbook.models.map((model) => model.id));
    expect(models).toHaveLength(handbook.models.length);
  });

  it("from bundle", async () => expectValid("bundle", (await pifactor("bundle", "--handbook", id)).json()));

  it("in the trace of every example", () => {
    const handbook = loadHandbook(id);
    const traces = examplesOf(handbook).flatMap((example) => outcome(() => handbook.evaluate(...example)).trace ?? []);
    expect(traces.length).toBeGreaterThan(Math.min(10, handbook.models().length));
    for (const trace of traces)
      expect(ajv.validate("prediction.schema.json#/definitions/trace", trace), ajv.errorsText()).toBe(true);
  });
});

describe("the JSON of explain fits its schema", () => {
  it("for a result, for outputs alone and for a refusal", async () => {
    expect((await printed("explain", "crystal", "frequency=10", "--env", "GF")).assumptions).toHaveLength(1);
    expect(await printed("explain", "hybrid-layer", "material=silicon")).toHaveProperty("outputs.resistance");
    expect((await printed("explain", "crystal")).problems).toMatchObject([{ code: "missing-input" }]);
  });

  it("for lines of every status", async () => {
    const list = `ref,model,frequency,fit,application,parent,style,capacitance,assembly,description
Y1,crystal,10,,,,,,radio/clock,Main clock
Y2,crystal,-1,,,,,,,
U1,,,50,,,,,,
H1,hybrid,,,digital,,,,,
C1,capacitor,,,,H1,CK,0.1,,`;
    const { parts } = await printed("explain", join(folderWith({ "a.csv": list }), "a.csv"), "--env", "GF");
    expect(parts.map(({ status }) => status)).toEqual(["rated", "unrated", "rated", "rated", "skipped"]);
    expect((await printed("explain", "examples/transmitter-monitor/parts.csv")).parts.length).toBeGreaterThan(1);
  });

  it("and the schema refuses a field that it does not name", async () => {
    const json = await printed("explain", "crystal", "frequency=10", "--env", "GF");
    expect(ajv.validate("explain.schema.json", { ...json, extra: 1 })).toBe(false);
  });
});
