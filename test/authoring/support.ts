import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";

const readSchema = (name) => JSON.parse(readFileSync(`schemas/${name}.schema.json`, "utf8"));

const schemas = ["model", "baseline", "check", "diff"].map(readSchema);
const ajv = new Ajv({ allowUnionTypes: true, strictTypes: false, schemas });

export function expectSchema(name, value) {
  const validate = ajv.getSchema(`${name}.schema.json`);
  expect(validate(value) ? [] : validate.errors).toEqual([]);
}

/** A shipped handbook's files, by path. */
export function shippedFiles(id) {
  const { borrows = [] } = JSON.parse(readFileSync(`formulas/${id}/handbook.json`, "utf8"));
  const folders = [id, ...borrows].flatMap((name) => [`formulas/${name}`, `tables/${name}`]).filter(existsSync);
  const paths = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
  );
  return Object.fromEntries(
    paths.filter((path) => /\.(json|csv)$/.test(path)).map((path) => [path, readFileSync(path, "utf8")]),
  );
}

export const rowsOf = (text) => parse(text, { bom: true, skip_empty_lines: true, relax_column_count: true });

export function csvOf(rows, delimiter = ",", end = "\n", quotesAll = false) {
  const write = (cell) =>
    quotesAll || cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => row.map(write).join(delimiter) + end).join("");
}

export const FAN = {
  id: "fan",
  include: ["wear"],
  inputs: { bearing: {}, speed: { min: 0, max: 9000, default: 3000 }, environment: {} },
  factors: {
    lambda_b: { table: "fan-base", by: ["bearing"] },
    pi_S: { table: "fan-speed", by: ["speed"] },
    pi_E: { table: "fan-environment", by: ["environment"] },
  },
  rate: "lambda_b * pi_S * pi_W * pi_E",
  limits: [{ require: "speed <= 8000", reason: "The study ends there" }],
  examples: [{ source: "2 x 1 x 2 x 3", inputs: { bearing: "ball", speed: 3000, environment: "GF" }, rate: 12 }],
};

export const WEAR = { factors: { pi_W: "1 + speed / 3000", spare: "7" } };

/** A small handbook, with `edits` in place of its files. An edit to undefined removes the file. */
export function acme(edits = {}) {
  const files = {
    "formulas/acme/handbook.json": { format: 1, id: "acme", title: "Acme", revision: "1" },
    "formulas/acme/fan.json": FAN,
    "formulas/acme/shared/wear.json": WEAR,
    "formulas/acme/tray.json": {
      id: "tray",
      factors: { fan: { model: "fan", inputs: { bearing: "'ball'" } } },
      rate: "4 * fan",
      examples: [{ inputs: { environment: "GB" }, rate: 16 }],
    },
    "tables/acme/fan-base.csv": "bearing,lambda_b,description\nball,2,Ball\nsleeve,5,Sleeve\nmagnetic,N/A,No data\n",
    "tables/acme/fan-speed.csv": 'speed,pi_S\n"[0, 3000]",1\n"(3000, 9000]",1.5\n',
    "tables/acme/fan-environment.csv": "environment,pi_E\nGB,1\nGF,3\n",
    ...edits,
  };
  return Object.fromEntries(Object.entries(files).filter(([, content]) => content !== undefined));
}

export const revision = (fields = {}, id = "next") => ({
  [`formulas/${id}/handbook.json`]: { format: 1, id, title: "Next", revision: "2", extends: "acme", ...fields },
});
