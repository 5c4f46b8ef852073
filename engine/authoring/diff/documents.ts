/** Compares two JSON files of a pack by what they mean: layout, field order and shorthand do not count. */
import type { JsonPath, Value } from "../../core/index.js";
import type { ChangeKind } from "./types.js";

type JsonObject = Record<string, unknown>;

interface FieldChange {
  path: JsonPath;
  before?: Value;
  after?: Value;
}

/** The fields whose own keys are names that the pack's author chose. */
const NAMED = ["inputs", "factors", "functions", "cases", "choices", "aliases", "set", "defaults"];
const FOR_PEOPLE = "$schema title description source note notes errata evidence reason message".split(" ");
const UNORDERED = ["limits", "warnings", "examples", "notes", "errata", "synonyms", "aliases", "restated"];
const EXPRESSIONS = ["formula", "when", "require"];
const RANGE = ["min", "max", "above", "below", "integer", "warnOutside", "usual"];
const ASSUMED = ["default", "derive", "assumption", "plausible"];
const KIND_OF_SECTION = new Map<unknown, ChangeKind>([
  ["limits", "limit"],
  ["warnings", "warning"],
  ["aliases", "model"],
]);

const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The format's own fields along a path, with "*" for each name or position. */
function shapeOf(path: JsonPath): string[] {
  const shape: string[] = [];
  for (const step of path) shape.push(typeof step === "number" || NAMED.includes(shape.at(-1) ?? "") ? "*" : step);
  return shape;
}

const isForPeople = (shape: readonly string[]): boolean =>
  shape.some((field) => FOR_PEOPLE.includes(field)) || (shape.at(-1) === "assumption" && shape.length === 3);

export function kindOf({ path, before, after }: FieldChange): ChangeKind {
  const shape = shapeOf(path);
  const [section, , field = ""] = shape;
  if (section === "examples") return "example";
  const isReworded =
    before !== undefined && after !== undefined && (field === "choices" || shape.includes("assumption"));
  if (isForPeople(shape) || (isReworded && typeof path.at(-1) === "string" && shape.length > 3)) return "text";
  if (section !== "inputs") return KIND_OF_SECTION.get(section) ?? "equation";
  if (RANGE.includes(field)) return "limit";
  return ASSUMED.includes(field) ? "default" : "input";
}

function isDefinition(shape: readonly string[]): boolean {
  if (shape[0] === "examples") return false;
  const holder = shape.at(-2) ?? "";
  const last = shape.at(-1);
  return last === "*" ? ["factors", "cases", "derive"].includes(holder) : last === "rate" || last === "otherwise";
}

/** Writes each definition out in full, and an equation that is just a number as that number. */
function expand(value: unknown, path: JsonPath): unknown {
  if (Array.isArray(value)) return value.map((item, index) => expand(item, [...path, index]));
  if (isJsonObject(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, expand(item, [...path, key])]));
  const shape = shapeOf(path);
  if (isDefinition(shape)) return expand({ formula: value }, path);
  const isNumber = shape.at(-1) === "formula" && /^\s*-?[\d.]/.test(String(value)) && Number.isFinite(Number(value));
  return isNumber ? Number(value) : value;
}

function canonical(value: unknown, path: JsonPath, keepsText: boolean): unknown {
  if (Array.isArray(value)) return value.map((item, index) => canonical(item, [...path, index], keepsText));
  if (isJsonObject(value)) {
    const isWording = (key: string): boolean => isForPeople(shapeOf([...path, key]));
    const keys = Object.keys(value).filter((key) => keepsText || !isWording(key));
    return Object.fromEntries(keys.sort().map((key) => [key, canonical(value[key], [...path, key], keepsText)]));
  }
  const shape = shapeOf(path);
  if (!keepsText && (shape.at(-1) === "assumption" || (shape.at(-2) === "choices" && typeof path.at(-1) === "string")))
    return "";
  if (typeof value !== "string" || !EXPRESSIONS.includes(shape.at(-1) ?? "")) return value;
  return value.replace(/('[^']*'|"[^"]*")|\s+/g, "$1");
}

/** All of a model or shared file that can bear on a result, in one spelling. */
export function logicOf(document: object): string {
  return JSON.stringify(canonical(expand(document, []), [], false));
}

function show(value: unknown, path: JsonPath): Value | undefined {
  if (typeof value !== "object") return value as Value | undefined;
  if (!isJsonObject(value)) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([key]) => !isForPeople(shapeOf([...path, key])));
  const [name, only] = fields[0] ?? [];
  if (fields.length === 1 && EXPRESSIONS.includes(name as string)) return only as Value;
  return JSON.stringify(fields.length > 0 ? Object.fromEntries(fields) : value);
}

function compare(before: unknown, after: unknown, path: JsonPath): FieldChange[] {
  const spell = (value: unknown, where = path): string => JSON.stringify(canonical(value, where, true));
  if (spell(before) === spell(after)) return [];
  if (isJsonObject(before) && isJsonObject(after)) {
    const olds = new Map(Object.entries(before));
    const news = new Map(Object.entries(after));
    const keys = new Set([...news.keys(), ...olds.keys()]);
    return [...keys].flatMap((key) => compare(olds.get(key), news.get(key), [...path, key]));
  }
  const olds = before ?? [];
  const news = after ?? [];
  const isUnordered = UNORDERED.includes(shapeOf(path).at(-1) ?? "");
  if (!Array.isArray(olds) || !Array.isArray(news) || !(isUnordered || [...olds, ...news].some(isJsonObject)))
    return [{ path, before: show(before, path), after: show(after, path) }];

  const oldTexts = olds.map((item) => spell(item, [...path, 0]));
  const newTexts = news.map((item) => spell(item, [...path, 0]));
  const unmatched = (own: string[], other: string[]): number[] =>
    [...own.keys()].filter((index) => !isUnordered || !other.includes(own[index] as string));
  const from = unmatched(oldTexts, newTexts);
  const to = unmatched(newTexts, oldTexts);
  return Array.from({ length: Math.max(from.length, to.length) }).flatMap((_, index) =>
    compare(olds[from[index] ?? -1], news[to[index] ?? -1], [...path, (to[index] ?? from[index]) as number]),
  );
}

export function diffDocuments(before: unknown, after: unknown): FieldChange[] {
  return compare(expand(before, []), expand(after, []), []);
}
