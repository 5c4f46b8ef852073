/** The tables by which a line of a bill of materials is classified, read into rules. */
import { type Handbook, PifactorError, type Problem, readNumber, type Value } from "../core/index.js";
import { type Kinds, kindNamed, type PartKind, readKinds } from "./kinds.js";
import { FOUND_NUMBER } from "./pattern.js";
import { NOTATIONS, type Notation, readUnit } from "./quantities.js";
import { DESCRIBING, type LineField, type Rule, RuleSet, readRule } from "./rule-set.js";
import { type Condition, readConditions, readPlausible } from "./settings.js";
import { listIn, oneOf, type RuleRow, readTable } from "./tables.js";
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

export interface Clue extends Rule {
  table: string;
  kind: PartKind;
  weight: number;
}

export interface Marker extends Rule {
  meaning: Meaning;
}

/** A row of facts.csv, or of a handbook's inputs.csv. */
export interface ValueRule extends Rule {
  /** Names of kinds or families. With none, the rule is for every kind. */
  kinds: string[];
  isFact: boolean;
  /** Of the fact or the input. */
  name: string;
  /** On the line's facts. */
  when: Condition[];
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
  kinds: Kinds;
  clues: RuleSet<Clue>;
  markers: RuleSet<Marker>;
  /** Where a kind may be found without being told by it. */
  compatible: RuleSet<Rule & { kinds: PartKind[] }>;
  values: RuleSet<ValueRule>;
  packages: RuleSet<PackageRule>;
  weights: Weights;
}

function kindsIn(row: RuleRow, kinds: Kinds): string[] {
  return row.read("kinds", (cell) => listIn(cell).map((name) => kindNamed(kinds, name).name));
}

function readSearch(row: RuleRow, usualFields: readonly LineField[], isWhole = false): Rule {
  if (row.cell("pattern") !== "") return readRule(row, usualFields, isWhole);
  throw new PifactorError("bad-pattern", "The row has no pattern. Give it one.", { column: "pattern" });
}

function readClue(row: RuleRow, table: keyof typeof CLUE_TABLES, kinds: Kinds): Clue {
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

function readValueRule(row: RuleRow, kinds: Kinds, column: "fact" | "input"): ValueRule {
  const rule = readRule(row, ["rating", ...DESCRIBING]);
  const value = row.cell("value");
  const notation = row.read("notation", (cell) =>
    cell === "" ? undefined : oneOf(cell, [...NOTATIONS, "pins"] as const, "notation"),
  );
  if ((notation === undefined) === (value === ""))
    throw new PifactorError("bad-setting", "The row needs either a notation or a value.", { column: "value" });
  if (value === FOUND_NUMBER) requireNumberIn(rule);
  const hasUnit = notation === undefined ? column === "fact" && row.cell("unit") !== "" : notation !== "pins";
  if (hasUnit) row.read("unit", readUnit);
  return {
    ...rule,
    kinds: kindsIn(row, kinds),
    isFact: column === "fact",
    name: row.cell(column),
    when: row.read("when", readConditions),
    notation,
    unit: hasUnit ? row.cell("unit") : "",
    value: String(readNumber(value, row.decimal) ?? value),
    plausible: row.read("plausible", readPlausible),
    reason: row.cell("reason"),
  };
}

function readPackageRule(row: RuleRow, kinds: Kinds): PackageRule {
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
  const compatible = readTable(handbook, "compatible", problems, (row) => ({
    ...readSearch(row, []),
    kinds: kindsIn(row, kinds).map((name) => kindNamed(kinds, name)),
  }));
  return {
    kinds,
    clues: new RuleSet(clues),
    markers: new RuleSet(markers),
    compatible: new RuleSet(compatible),
    values: new RuleSet([
      ...readTable(handbook, "facts", problems, (row) => readValueRule(row, kinds, "fact")),
      ...readTable(handbook, "inputs", problems, (row) => readValueRule(row, kinds, "input")),
    ]),
    packages: new RuleSet(readTable(handbook, "packages", problems, (row) => readPackageRule(row, kinds))),
    weights: readWeights(handbook, problems),
  };
}
