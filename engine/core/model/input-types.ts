/** Decides an input's type and choices, from its own fields or else from the way that the model uses it. */
import { PifactorError } from "../errors.js";
import { nodesOf, type Tree } from "../expression/parse.js";
import { readNumber } from "../numbers.js";
import { AMBIENT, type DefinitionFields, ENVIRONMENT, type InputSpec, type ValueType } from "../spec.js";
import { alternativesOf, foldKey, looksLikeInterval } from "../table/keys.js";
import { gridColumns } from "../table/lookup.js";
import { findColumn } from "../table/table.js";
import type { Library, Node } from "./types.js";

/** The keys against which one part of a model holds an input. */
export interface Use {
  keys: [key: string, description: string][];
  /** No other key can get past it. */
  isComplete: boolean;
  /** The input of another model that it is handed to. */
  target?: Node;
}

function tableUses(name: string, definition: DefinitionFields, library: Library): Use[] {
  const table = library.table(definition.table as string);
  const { sheet } = table;
  const by = (definition.by ?? []).map((key) => (typeof key === "string" ? { column: key, value: key } : key));
  const description = by.length === 1 ? findColumn(sheet, "description") : -1;
  const keysOf = (cell = "", text = ""): Use["keys"] => alternativesOf(cell).map((key) => [key, text]);
  const uses = by
    .filter(({ value, column }) => value === name && findColumn(sheet, column) >= 0)
    .map(({ column }) => findColumn(sheet, column))
    .map((index) => sheet.rows.flatMap(({ cells }) => keysOf(cells[index], cells[description])));
  if (definition.columnBy === name) {
    uses.push(gridColumns(table, definition).flatMap((index) => keysOf(sheet.header[index])));
  }
  return uses.map((keys) => ({ keys: keys.filter(([key]) => key !== ""), isComplete: true }));
}

function modelUses(name: string, { model, inputs = {} }: DefinitionFields, library: Library): Use[] {
  const names = Object.keys(inputs).filter((key) => inputs[key] === name);
  if (name === ENVIRONMENT || name === AMBIENT) names.push(name);
  return names.flatMap((key) => {
    const target = library.model(model as string).byName.get(key.toLowerCase());
    if (target === undefined) return [];
    return [{ keys: [...(target.choices ?? [])], isComplete: target.choices !== undefined, target }];
  });
}

export function usesIn(name: string, definition: DefinitionFields, library: Library): Use[] {
  try {
    if (definition.table !== undefined) {
      const isKey = definition.by?.some((key) => (typeof key === "string" ? key : key.value) === name);
      return isKey || definition.columnBy === name ? tableUses(name, definition, library) : [];
    }
    if (definition.model !== undefined) return modelUses(name, definition, library);
  } catch (error) {
    // Compiling the definition reports this fault, with its place.
    if (error instanceof PifactorError) return [];
    throw error;
  }
  if (definition.switch !== name) return [];
  const keys = Object.keys(definition.cases ?? {}).flatMap(alternativesOf);
  return [{ keys: keys.map((key) => [key, ""]), isComplete: definition.otherwise === undefined }];
}

/** The texts with which an expression compares `name`. */
export function textsComparedWith(name: string, tree: Tree): string[] {
  const texts: string[] = [];
  for (const node of nodesOf(tree)) {
    if (!("args" in node) || !["==", "!=", "equalText"].includes(node.name)) continue;
    if (!node.args.some((arg) => arg.kind === "name" && arg.name === name)) continue;
    for (const arg of node.args) if (arg.kind === "text") texts.push(arg.value);
  }
  return texts;
}

export function declaredType(name: string, spec: InputSpec): ValueType | undefined {
  if (spec.type !== undefined) return spec.type;
  if (spec.list !== undefined || spec.aliases !== undefined || name === ENVIRONMENT) return "text";
  if (typeof spec.default === "boolean") return "boolean";
  const { unit, min, max, above, below, integer, warnOutside, choices } = spec;
  if ([unit, min, max, above, below, integer, warnOutside].some((field) => field !== undefined)) return "number";
  if (choices === undefined) return undefined;
  return Array.isArray(choices) && choices.every((choice) => typeof choice === "number") ? "number" : "text";
}

export function typeFromUses(uses: readonly Use[]): ValueType | undefined {
  const handedTo = uses.find(({ target }) => target !== undefined)?.target;
  if (handedTo !== undefined) return handedTo.type;
  const keys = uses.flatMap((use) => use.keys.map(([key]) => key));
  if (keys.length === 0) return undefined;
  if (keys.every((key) => ["true", "false"].includes(foldKey(key)))) return "boolean";
  const isNumber = (key: string): boolean => readNumber(key.replace(",", ".")) !== undefined;
  return keys.some(looksLikeInterval) || keys.every(isNumber) ? "number" : "text";
}

/** Undefined if nothing limits the input to a list. */
export function choicesOf(spec: InputSpec, uses: readonly Use[]): Map<string, string> | undefined {
  const { choices } = spec;
  if (choices === undefined && !uses.some(({ isComplete }) => isComplete)) return undefined;
  const found = new Map<string, [string, string]>();
  for (const [key, description] of uses.flatMap(({ keys }) => keys)) {
    const [firstKey = key, firstDescription] = found.get(foldKey(key)) ?? [];
    found.set(foldKey(key), [firstKey, firstDescription || description]);
  }
  if (choices === undefined) return new Map(found.values());
  if (!Array.isArray(choices)) return new Map(Object.entries(choices));
  return new Map(choices.map(String).map((choice) => [choice, found.get(foldKey(choice))?.[1] ?? ""]));
}
