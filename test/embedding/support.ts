import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { examplesOf as listedExamples, partsOfExample } from "../../engine/authoring/check/examples.js";
import { fanFiles } from "../support/fan.js";

/** Runs a program that must succeed, and gives its standard output. */
export function run(cwd, program, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 26 });
  expect(status, `${program} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** The fan handbook, and a revision of it in which a ball bearing has twice the base rate. */
export function revisedFanFiles() {
  return {
    ...fanFiles(),
    "formulas/acme-2/handbook.json": {
      format: 1,
      id: "acme-2",
      title: "Acme, revised",
      revision: "2",
      extends: "acme",
    },
    "tables/acme-2/Fan-Base.csv": "bearing;lambda_b\r\n\r\nball;4,0\r\nsleeve;5,5\r\n",
  };
}

/** The examples that a handbook's models state in JSON, as `[model, inputs, options]`. */
export function examplesOf({ catalog }) {
  return catalog.modelIds().flatMap((id) =>
    listedExamples(catalog, catalog.model(id), [])
      .filter(({ spec }, position) => spec.file === undefined || position < 2)
      .flatMap(({ spec }) => partsOfExample(catalog.model(id), spec))
      .map(({ inputs, children }) => [id, inputs, { children, trace: true }]),
  );
}

/** The result, or the refusal as data. */
export function outcome(work) {
  try {
    return work();
  } catch ({ code, message, details }) {
    return { code, message, details };
  }
}
