/** The kinds of part: what each is, by families.csv, and how the handbook rates it, by its kinds.csv. */
import { advise, type Handbook, PifactorError, type Problem, quote } from "../core/index.js";
import { readSettings, type Setting } from "./settings.js";
import { listIn, type RuleRow, readTable, refuseRepeat } from "./tables.js";

/** A row of kinds.csv. */
interface Treatment {
  source: RuleRow;
  model: string;
  settings: Setting[];
  reason: string;
  standIn: string;
  skip: string;
}

export interface PartKind {
  /** `family`, or `family/variety`. */
  name: string;
  family: string;
  /** Where clues point to several kinds of one class, the earliest is taken. */
  order: number;
  /** Varieties of different classes exclude each other. */
  class: string | undefined;
  /** The kind whose rows hold for this one too. */
  like: string;
  /** The usual number, where the line does not tell. */
  pins: number | undefined;
  /** What a line of this kind leaves open, and the kind that it may be instead. */
  doubt: string;
  or: string;
  /** Undefined if the handbook says nothing of it. */
  treatment: Treatment | undefined;
}

export type Kinds = ReadonlyMap<string, PartKind>;

const familyOf = (name: string): string => name.split("/")[0] as string;

/** The row for each name, in the table's order. A row that replaces another takes its place. */
function rowsByName(handbook: Handbook, table: "families" | "kinds", problems: Problem[]): Map<string, RuleRow> {
  const rows = new Map<string, RuleRow>();
  readTable(handbook, table, problems, (row) => {
    const names = listIn(row.cell("kind").toLowerCase());
    if (names.length === 0) throw new PifactorError("missing-model", "The row names no kind.", { column: "kind" });
    for (const name of names) {
      const earlier = rows.get(name);
      refuseRepeat(name, row, earlier);
      rows.delete(name);
      rows.set(name, earlier ?? row);
    }
  });
  return rows;
}

/** The handbook's own order, with each kind that it lacks behind the one that it follows in families.csv. */
function mergeOrders(own: Iterable<string>, shared: Iterable<string>): string[] {
  const order = [...own];
  let next = 0;
  for (const name of shared) {
    if (order.includes(name)) next = order.indexOf(name) + 1;
    else order.splice(next++, 0, name);
  }
  return order;
}

function readTreatment(source: RuleRow): Treatment {
  const [model, reason, skip] = [source.cell("model"), source.cell("reason"), source.cell("skip")];
  if (model + reason + skip === "")
    throw new PifactorError("missing-model", "A kind needs a model, a skip or a reason for neither.");
  const settings = source.read("inputs", (cell) => readSettings(cell, reason));
  return { source, model, settings, reason, standIn: source.cell("stand_in"), skip };
}

export function kindNamed(kinds: Kinds, name: string): PartKind {
  const kind = kinds.get(name.toLowerCase());
  if (kind !== undefined) return kind;
  const message = `${quote(name)} is in neither families.csv nor kinds.csv. ${advise(name, [...kinds.keys()])}`;
  throw new PifactorError("unknown-key", message);
}

function treatmentOfFamily(kinds: Kinds, { name, family }: PartKind): Treatment | undefined {
  const { treatment } = kinds.get(family) ?? {};
  const standIn = treatment?.standIn || `The handbook has no row for ${name}; that of its family stands in`;
  return treatment && { ...treatment, standIn };
}

export function readKinds(handbook: Handbook, problems: Problem[]): Kinds {
  const shared = rowsByName(handbook, "families", problems);
  const own = rowsByName(handbook, "kinds", problems);
  const kinds = new Map<string, PartKind>();
  // Each is known before its other cells are read, so that one fault is not also a fault in each of its clues.
  for (const [order, name] of mergeOrders(own.keys(), shared.keys()).entries()) {
    const cell = (column: string): string => shared.get(name)?.cell(column) ?? "";
    kinds.set(name, {
      name,
      family: familyOf(name),
      order,
      class: cell("class") || undefined,
      like: cell("like").toLowerCase(),
      pins: undefined,
      doubt: cell("doubt"),
      or: cell("or").toLowerCase(),
      treatment: undefined,
    });
  }
  for (const [name, row] of [...shared, ...own]) {
    row.attempt(problems, () => {
      const kind = kindNamed(kinds, name);
      if (row.cell("pins") !== "") kind.pins = row.amount("pins", "whole number");
      for (const column of ["like", "or"]) row.read(column, (other) => other && kindNamed(kinds, other));
      if (row === own.get(name) || row.cell("skip") !== "") kind.treatment = readTreatment(row);
      if (kinds.has(kind.family)) return;
      const message = `${quote(name)} is of no known family. Add a row ${quote(kind.family)}, or correct the name.`;
      throw new PifactorError("unknown-key", message);
    });
  }
  const untreated = [...kinds.values()].filter(({ treatment }) => treatment === undefined);
  const treatments = untreated.map((kind) => kinds.get(kind.like)?.treatment ?? treatmentOfFamily(kinds, kind));
  for (const [index, kind] of untreated.entries()) kind.treatment = treatments[index];
  return kinds;
}

/** A row that names no kinds is for all. */
export function isFor({ name, family, like }: PartKind, { kinds }: { kinds: readonly string[] }): boolean {
  return kinds.length === 0 || kinds.includes(name) || kinds.includes(family) || kinds.includes(like);
}
