/** Reads and checks the value of one input. */
import { PifactorError } from "../errors.js";
import { formatNumber } from "../numbers.js";
import type { InputSpec, Value } from "../spec.js";
import { advise, listSome, nearest, quote } from "../suggest.js";
import { foldKey, readTruth } from "../table/keys.js";
import { readQuantity } from "../units.js";
import type { Node } from "./types.js";

const UNSPOKEN_UNITS = ["ratio", "count"];

export function formatValue(value: Value, unit?: string): string {
  if (typeof value !== "number") return String(value);
  return unit === undefined || UNSPOKEN_UNITS.includes(unit)
    ? formatNumber(value)
    : `${formatNumber(value)} ${unit === "deltaC" ? "degC" : unit}`;
}

export function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}

/** Such as "above 0 and at most 1"; empty if any number will do. */
export function describeRange({ min, max, above, below, integer }: Omit<InputSpec, "choices" | "derive">): string {
  const edges = Object.entries({ "at least": min, above, "at most": max, below })
    .filter(([, edge]) => edge !== undefined)
    .map(([words, edge]) => `${words} ${edge}`);
  return [integer ? "a whole number" : "", edges.join(" and ")].filter(Boolean).join(", ");
}

export function unknownChoice({ name, choices, spec }: Node, value: Value): PifactorError {
  const allowed = [...(choices?.keys() ?? [])];
  // Where the data says why the list ends, a look-alike would be a false lead.
  const advice =
    spec.reason === undefined
      ? advise(String(value), allowed)
      : `${sentence(spec.reason)} Use one of: ${listSome(allowed)}.`;
  const message = `${quote(value)} is no choice of ${name}. ${advice}`;
  const details = { column: name, key: value, allowed, nearest: nearest(String(value), allowed) };
  return new PifactorError("unknown-key", message, details);
}

/** The value of a number or boolean input. */
export function readNumeric({ name, type, spec }: Node, value: Value): number {
  if (type === "boolean") {
    const truth = readTruth(String(value));
    if (truth !== undefined) return truth;
    throw new PifactorError("unknown-key", `${quote(value)} is no choice of ${name}. Write true or false.`, {
      column: name,
    });
  }
  if (typeof value === "number" && Number.isFinite(value)) return value;
  try {
    return readQuantity(typeof value === "number" ? "not finite" : String(value), spec.unit);
  } catch (error) {
    if (error instanceof PifactorError) error.details.column = name;
    throw error;
  }
}

export function checkRange(node: Node, value: number): void {
  const { name, spec, choices } = node;
  if (choices !== undefined && ![...choices.keys()].some((choice) => Number(choice) === value)) {
    throw unknownChoice(node, value);
  }
  const { min = value, max = value, above, below, integer, reason, unit } = spec;
  const isInside =
    value >= min && value <= max && (above === undefined || value > above) && (below === undefined || value < below);
  if (isInside && (!integer || Number.isInteger(value))) return;
  const why = reason === undefined || isInside ? "" : ` ${sentence(reason)}`;
  const hint = unit === "ratio" && value >= 2 && value <= 100 ? ` Write ${value}% if it is a percentage.` : "";
  const message = `${name} is ${formatValue(value, unit)}, but must be ${describeRange(spec)}.${why}${hint}`;
  throw new PifactorError("out-of-range", message, { column: name, value, min: spec.min, max: spec.max, above, below });
}

export function extrapolationWarning({ name, spec }: Node, value: number): string | undefined {
  const [low, high] = spec.warnOutside ?? [value, value];
  if (value >= low && value <= high) return undefined;
  const span = `${formatNumber(low)} to ${formatValue(high, spec.unit)}`;
  return `${name} is outside the ${span} that the source covers, so the rate is an extrapolation.`;
}

const MOST_ITEMS = 1000;

/** The items of a list input, each as the inputs that its fields stand for. */
export function readList({ name, spec }: Node, text: string): Record<string, string>[] {
  const fields = spec.list ?? [];
  // A + that follows @ or an exponent's e is a sign.
  const separator = fields.length === 1 ? /[;,]|(?<!\de)\+/i : /;|(?<!\de|@ ?)\+/i;
  const items = text.split(separator, MOST_ITEMS + 1).filter((item) => item.trim() !== "");
  const refuse = (cause: string): never => {
    const form = fields.join(" @ ");
    throw new PifactorError("bad-list", `${name} ${cause}. Write it as: ${form}; ${form}.`, { column: name });
  };
  if (items.length === 0 || items.length > MOST_ITEMS) refuse(`must have 1 to ${MOST_ITEMS} items`);
  if (spec.unique && new Set(items.map(foldKey)).size < items.length) refuse("names an item twice");
  return items.map((item) => {
    const values = item.split("@").map((value) => value.trim());
    if (values.length > fields.length) refuse(`has too many fields in ${quote(item.trim())}`);
    return Object.fromEntries(values.map((value, index) => [fields[index], value]));
  });
}
