/** One model's file in a baseline: a snapshot of its results, as schemas/baseline.schema.json defines it. */
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils";
import { type Catalog, declarationsOf, type Inputs, type Model, type Value } from "../../core/index.js";
import { logicOf } from "../diff/documents.js";
import { cellsOf, nameOf } from "./cells.js";
import type { SamplePart } from "./observe.js";

export const BASELINE_FOLDER = "formulas/baseline";
export const FORMAT = 2;
const DIGITS = 10;
/** Just above what rounding to DIGITS can do. */
export const TOLERANCE = 1e-9;
const SEPARATOR = " | ";

export interface SnapshotPart extends SamplePart {
  /** By `labelOf`: the value, and the part's rate. */
  results: Record<string, [value: Value, rate?: Value]>;
}

export interface Snapshot {
  /** Format 1 has no `cells`: its results read them all. */
  format: 1 | 2;
  model: string;
  fingerprint: string;
  parts: SnapshotPart[];
  /** The cells that no result is read from, by `nameOf`. */
  cells?: Record<string, Value>;
  /** The cells that no part can read, by `nameOf`. */
  unreadable?: Record<string, Value>;
}

export const rounded = (value: Value): Value => (typeof value === "number" ? Number(value.toPrecision(DIGITS)) : value);

/** Such as `pi_E | environment=GF`. */
export function labelOf(name: string, changes: Inputs): string {
  return [name, ...Object.entries(changes).map(([input, value]) => `${input}=${value}`)].join(SEPARATOR);
}

export function readLabel(label: string): { name: string; changes: Record<string, string> } {
  const [name = "", ...pairs] = label.split(SEPARATOR);
  const split = (pair: string): [string, string] => [pair.split("=", 1)[0] ?? "", pair.slice(pair.indexOf("=") + 1)];
  return { name, changes: Object.fromEntries(pairs.map(split)) };
}

/** Covers what a finite set of results can miss: a limit, a threshold, the outer edge of a band. */
export function fingerprintOf(catalog: Catalog, model: Model): string {
  const declared = declarationsOf(model.document, catalog);
  const specs = (items: Iterable<[string, { spec: unknown }]>): object =>
    Object.fromEntries([...items].map(([name, { spec }]) => [name, spec]));
  const isUsed = ([name]: [string, unknown]): boolean => model.byName.has(name);
  const { rate, outputs } = model.document.value;
  const logic = logicOf({
    inputs: specs([...declared.inputs].filter(isUsed)),
    factors: specs([...declared.factors].filter(isUsed)),
    functions: specs(declared.functions),
    outputs,
    ...(rate !== undefined && { rate }),
    limits: declared.limits.map(({ spec }) => spec),
    warnings: declared.warnings.map(({ spec }) => spec),
  });
  const keys = [...cellsOf([model]).values()].map(nameOf).sort();
  return bytesToHex(sha256(utf8ToBytes([logic, ...keys].join("\n")))).slice(0, 16);
}

/** One result a line, so that a change to the file reads as a list of what moved. */
export function formatSnapshot(snapshot: Snapshot): string {
  const text = JSON.stringify(snapshot, null, 2);
  const joined = text.replace(/\[\n {10}([^\s{].*?)(?:,\n {10}(.*))?\n {8}\]/g, (_, value, rate) =>
    rate === undefined ? `[${value}]` : `[${value}, ${rate}]`,
  );
  return `${joined}\n`;
}
