import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect } from "vitest";
import { folderWith, pifactor } from "../support/index.js";

export const DATA = "examples/field-data";
export const MAGNETRONS = `${DATA}/magnetrons.csv`;
export const PULSED = [MAGNETRONS, "--where", "type!=cw", "--where", "frequency!="];
export const MAGNETRON_TERMS = [
  ...["--log", "frequency", "--log", "rated_power", "--log", "utilization", "--unit", "rated_power=MW"],
  ...["--category", "type=coaxial-pulsed", "--category", "environment=GB"],
];

export function fileWith(content, name = "records.csv") {
  return join(folderWith({ [name]: content }), name);
}

/** The JSON that a command prints, once it has succeeded and the JSON has met the command's schema. */
export async function resultOf(command, ...args) {
  const run = await pifactor(command, ...args, "--format", "json");
  expect(run.status, run.stderr).toBe(0);
  const schemaOf = (name) => JSON.parse(readFileSync(`schemas/${name}.schema.json`, "utf8"));
  const ajv = new Ajv({ schemas: { "field-data.schema.json": schemaOf("field-data") } });
  expect(ajv.validate(schemaOf(command), run.json()), ajv.errorsText()).toBe(true);
  return run.json();
}

/** What a command says when it refuses its input. */
export async function complaintOf(...args) {
  const { status, stdout, stderr } = await pifactor(...args);
  expect({ status, stdout }, stderr).toEqual({ status: 2, stdout: "" });
  expect(stderr).not.toContain("internal error");
  return stderr;
}

export const codesOf = ({ problems }) => problems.map(({ code }) => code);
export const valuesOf = ({ coefficients }) => coefficients.map(({ value }) => value);
