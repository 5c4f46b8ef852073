/** The tables by which a line of a bill of materials is classified, read into rules. */
import { advise, type Handbook, PifactorError, type Problem, quote, readNumber, type Value } from "../core/index.js";
import { FOUND_NUMBER } from "./pattern.js";
import { NOTATIONS, type Notation, readUnit } from "./quantities.js";
import { DESCRIBING, type LineField, type Rule, RuleSet, readRule } from "./rule-set.js";
import { readPlausible, readSettings, type Setting } from "./settings.js";
import { listIn, oneOf, type RuleRow, readTable, refuseRepeat } from "./tables.js";
import { readWeights, type Weights } from "./weights.js";

const MEANINGS = ["not-fitted", "fitted", "yes", "no", "condition", "second-source", "aside"] as const;
/** The tables of clues, and where each looks unless a row says otherwise. */
const CLUE_TABLES = {
  prefixes: ["prefix"],
  descriptions: ["description", "device", "value", "footprint", "prefix"],
  "part-numbers": ["part_number", "value", "device", "description", "footprint"],
  footprints: ["footprint"],
  values: ["unit"],
} as const satisfies Record<string, readonly LineField[]>;

export type Meaning = (typeof MEANINGS)[number];

export interface PartKind {
  source: RuleRow;
  /** `family`, or `family/variety`. */
  name: string;
  family: string;
  /** Where clues point to several kinds of one family, the earliest is taken. */
  order: number;
  model: string;
  settings: Setting[];
  /** The usual number, where the line does not tell. */
  pins: number | undefined;
  reason: string;
  standIn: string;
  skip: string;
}

export interface Clue extends Rule {
  table: string;
  kind: PartKind;
  weight: number;
}

export interface Marker extends Rule {
  meaning: Meaning;
}

export interface InputRule extends Rule {
  /** Names of kinds or families. With none, the rule is for every kind. */
  kinds: string[];
  input: string;
  notation: Notation | "pins" | undefined;
  unit: string;
  value: string;
  plausible: Value[] | undefined;
  reason: string;
}

interface PackageRule extends Rule {
  kinds: string[];
  pins: number | typeof FOUND_NUMBER | undefined;
  mounting: string;
}

export interface BomRules {
  kinds: Map<string, PartKind>;
  clues: RuleSet<Clue>;
  markers: RuleSet<Marker>;
  inputs: InputRule[];
  packages: RuleSet<PackageRule>;
  weights: Weights;
}

function readKinds(handbook: Handbook, problems: Problem[]): Map<string, PartKind> {
  const kinds = new Map<string, PartKind>();
  let order = 0;
  readTable(handbook, "kinds", problems, (row) => {
    const name = row.cell("kind").toLowerCase();
    const earlier = kinds.get(name);
    refuseRepeat(name, row, earlier?.source);
    // A row that replaces another takes its place in the order.
    if (earlier !== undefined) {
      earlier.order = order++;
      return;
    }
    const kind: PartKind = {
      source: row,
      name,
      family: name.split("/")[0] as string,
      order: order++,
      model: row.cell("model"),
      settings: [],
      pins: undefined,
      reason: row.cell("reason"),
      standIn: row.cell("stand_in"),
      skip: row.cell("skip"),
    };
    // It is known before its cells are read, so that one fault here is not also a fault in each of its clues.
    kinds.set(name, kind);
    kind.settings = row.read("inputs", (cell) => readSettings(cell, kind.reason));
    if (row.cell("pins") !== "") kind.pins = row.amount("pins", "whole number");
    if (name === "" || kind.model + kind.reason + kind.skip === "")
      throw new PifactorError("missing-model", "A kind needs a name, and a model, a skip or a reason for neither.");
  });
  for (const { name, family, source } of kinds.values()) {
    if (kinds.has(family)) continue;
    const message = `${quote(name)} is of no known family. Add a row ${quote(family)}, or correct the name.`;
    problems.push({ severity: "error", code: "unknown-key", message, file: source.file, line: source.line });
  }
  return kinds;
}

function kindNamed(kinds: Map<string, PartKind>, name: string): PartKind {
  const kind = kinds.get(name.toLowerCase());
  if (kind !== undefined) return kind;
  throw new PifactorError("unknown-key", `${quote(name)} is not in kinds.csv. ${advise(name, [...kinds.keys()])}`);
}

function kindsIn(row: RuleRow, kinds: Map<string, PartKind>): string[] {
  return row.read("kinds", (cell) => listIn(cell).map((name) => kindNamed(kinds, name).name));
}

export function isFor({ name, family }: PartKind, { kinds }: { kinds: readonly string[] }): boolean {
  return kinds.length === 0 || kinds.includes(name) || kinds.includes(family);
}

function readSearch(row: RuleRow, usualFields: readonly LineField[], isWhole = false): Rule {
  if (row.cell("pattern") !== "") return readRule(row, usualFields, isWhole);
  throw new PifactorError("bad-pattern", "The row has no pattern. Give it one.", { column: "pattern" });
}

function readClue(row: RuleRow, table: keyof typeof CLUE_TABLES, kinds: Map<string, PartKind>): Clue {
  const { source, pattern, fields, prefix, unless } = readSearch(row, CLUE_TABLES[table], table === "prefixes");
  const kind = row.read("kind", (name) => kindNamed(kinds, name));
  // Spelt out, since a spread is slow over a thousand rows.
  return { source, pattern, fields, prefix, unless, table, kind, weight: row.amount("weight") };
}

function requireNumberIn({ pattern }: Rule): void {
  if (pattern.length > 0 && pattern.every((alternative) => alternative.includes(FOUND_NUMBER))) return;
  const message = `The row uses ${FOUND_NUMBER}, so each alternative of its pattern needs one.`;
  throw new PifactorError("bad-pattern", message, { column: "pattern" });
}

function readInputRule(row: RuleRow, kinds: Map<string, PartKind>): InputRule {
  const rule = readRule(row, ["rating", ...DESCRIBING]);
  const value = row.cell("value");
  const notation = row.read("notation", (cell) =>
    cell === "" ? undefined : oneOf(cell, [...NOTATIONS, "pins"] as const, "notation"),
  );
  if ((notation === undefined) === (value === ""))
    throw new PifactorError("bad-setting", "The row needs either a notation or a value.", { column: "value" });
  if (value === FOUND_NUMBER) requireNumberIn(rule);
  if (notation !== undefined && notation !== "pins") row.read("unit", readUnit);
  return {
    ...rule,
    kinds: kindsIn(row, kinds),
    input: row.cell("input"),
    notation,
    unit: row.cell("unit"),
    value: String(readNumber(value, row.decimal) ?? value),
    plausible: row.read("plausible", readPlausible),
    reason: row.cell("reason"),
  };
}

function readPackageRule(row: RuleRow, kinds: Map<string, PartKind>): PackageRule {
  const rule = readSearch(row, ["footprint", "description", "value", "device"]);
  let pins: PackageRule["pins"];
  if (row.cell("pins") === FOUND_NUMBER) {
    requireNumberIn(rule);
    pins = FOUND_NUMBER;
  } else if (row.cell("pins") !== "") pins = row.amount("pins", "whole number");
  return { ...rule, pins, kinds: kindsIn(row, kinds), mounting: row.cell("mounting").toLowerCase() };
}

export function readRules(handbook: Handbook, problems: Problem[]): BomRules {
  const kinds = readKinds(handbook, problems);
  const clues = (Object.keys(CLUE_TABLES) as (keyof typeof CLUE_TABLES)[]).flatMap((table) =>
    readTable(handbook, table, problems, (row) => readClue(row, table, kinds)),
  );
  const markers = readTable(handbook, "markers", problems, (row) => ({
    ...readSearch(row, ["note"]),
    meaning: row.read("meaning", (cell) => oneOf(cell, MEANINGS, "meaning of a marker")),
  }));
  return {
    kinds,
    clues: new RuleSet(clues),
    markers: new RuleSet(markers),
    inputs: readTable(handbook, "inputs", problems, (row) => readInputRule(row, kinds)),
    packages: new RuleSet(readTable(handbook, "packages", problems, (row) => readPackageRule(row, kinds))),
    weights: readWeights(handbook, problems),
  };
}
