import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect } from "vitest";
import { folderWith, pifactor } from "../support/index.js";

const SCHEMAS = { system: "system-result", sweep: "sweep", spares: "spares" };
const ajv = new Ajv({
  allowUnionTypes: true,
  schemas: Object.values(SCHEMAS).map((name) => JSON.parse(readFileSync(`schemas/${name}.schema.json`, "utf8"))),
});

/** The command's JSON, checked against its schema, with its exit status. */
export async function resultOf(command, ...args) {
  const run = await pifactor(command, ...args, "--format", "json");
  expect(run.stdout, run.stderr).not.toBe("");
  expect(ajv.validate(`${SCHEMAS[command]}.schema.json`, run.json()), ajv.errorsText()).toBe(true);
  return { ...run.json(), status: run.status };
}

/** What a command says when it refuses its input. */
export async function refusalOf(...args) {
  const { status, stdout, stderr } = await pifactor(...args);
  expect([status, stdout], stderr).toEqual([2, ""]);
  expect(stderr).not.toMatch(/internal error|NaN|Infinity|undefined/);
  return stderr;
}

/** A handbook whose one model is easy to work by hand: size x pi_E x 2 ^ ((T - 20) / 10). */
const PACK = {
  "formulas/plain/handbook.json": { format: 1, id: "plain", title: "Plain", revision: "1", environments: "places" },
  "formulas/plain/lump.json": {
    id: "lump",
    title: "Lump",
    source: "Invented",
    inputs: { size: { default: 1, min: 0 }, environment: {}, ambient_temp: { unit: "degC", max: 100 } },
    factors: { pi_E: { table: "places", by: ["environment"] } },
    rate: "size * pi_E * 2 ^ ((ambient_temp - 20) / 10)",
  },
  "tables/plain/places.csv": "environment,name,description,pi_E\nlab,Lab,,1\ncar,Car,,5\njet,Jet,,20\n",
  "unit.csv": "ref,model,size,assembly\nA1,lump,1,radio/psu\nA2 A3,lump,2,radio/rf\nA4,lump,5,mast\n",
};

/** Writes a system file beside that handbook and a list of total size 10, and returns its path. */
export function systemFile(fields, files = {}) {
  const system = { format: 1, hours: 1000, handbook: "plain", packs: ["."], ...fields };
  return join(folderWith({ ...PACK, "system.json": system, ...files }), "system.json");
}

export const LAB = { environment: "lab", temperature: 20 };
export const named = (result, name) => result.blocks.find((block) => block.name === name);
export const codesOf = (items) => items.map(({ code }) => code);
