/** The inputs that a table gives a model, as in `type=mosfet; rated_power=50 [5..150]`. A range marks a guess. */
import {
  contains,
  foldKey,
  type Interval,
  PifactorError,
  quote,
  readInterval,
  readNumber,
  type Value,
} from "../core/index.js";
import type { Part } from "../parts/index.js";
import { listIn } from "./tables.js";

export interface Setting {
  input: string;
  value: Value;
  /** Of a number that is not yet in the input's unit, and of its plausible values. */
  unit?: string;
  plausible?: Value[] | undefined;
  /** Why it is assumed. A setting without one is stated. */
  reason?: string | undefined;
  /** A warning that the line also gives another value. */
  clash?: string;
}

export function toValue(text: string): Value {
  return readNumber(text) ?? text;
}

/** `low..high`, or choices set off by `|`. */
export function readPlausible(text: string): Value[] | undefined {
  if (!text.includes("..")) return text === "" ? undefined : listIn(text).map(toValue);
  const [low, high, more] = text.split("..").map((edge) => readNumber(edge.trim()) ?? Number.NaN);
  if (low !== undefined && high !== undefined && more === undefined && low <= high) return [low, high];
  throw new PifactorError("bad-interval", `${quote(text)} is not a range. Write the lower number first, as in 1..5.`);
}

/** The `name=text` items of a cell, set off by `;`. */
export function readPairs(cell: string): [name: string, text: string][] {
  return (cell === "" ? [] : cell.split(";")).map((item) => {
    const [name = "", text = "", more] = item.split("=").map((side) => side.trim());
    if (name !== "" && text !== "" && more === undefined) return [name, text];
    throw new PifactorError("bad-setting", `${quote(item.trim())} is not name=value. Set several off with ";".`);
  });
}

export interface Condition {
  name: string;
  choices: string[];
  interval: Interval | undefined;
}

/** As in `package=0603 | 0805; pins=[8, inf)`. */
export function readConditions(cell: string): Condition[] {
  return readPairs(cell).map(([name, text]) => ({
    name,
    choices: listIn(text).map(foldKey),
    interval: readInterval(text),
  }));
}

export function holds({ choices, interval }: Condition, value: Value | undefined): boolean {
  if (interval === undefined) return choices.includes(foldKey(String(value)));
  return typeof value === "number" && contains(interval, value);
}

/** The fact that a value such as `{capacitance}` stands for. */
export function factNamedBy(value: Value): string | undefined {
  return /^\{(\w{2,})\}$/.exec(String(value))?.[1];
}

export function readSettings(cell: string, reason: string): Setting[] {
  return readPairs(cell).map(([input, text]) => {
    const bracket = text.indexOf("[");
    if (bracket < 0) return { input, value: toValue(text) };
    if (!text.endsWith("]") || reason === "") {
      const message = `${quote(text)} is an assumed value. Write it as in 50 [5..150], and give the row a reason.`;
      throw new PifactorError("bad-setting", message);
    }
    const plausible = readPlausible(text.slice(bracket + 1, -1));
    return { input, value: toValue(text.slice(0, bracket).trim()), plausible, reason };
  });
}

/** A model with its inputs and assumptions. Of two settings for one input, the first holds. */
export function toModelled(model: string, settings: readonly Setting[], standIn = ""): Part {
  const first = settings.filter(({ input }, at) => settings.findIndex((other) => other.input === input) === at);
  const stated = first.filter(({ reason }) => reason === undefined);
  const assumed = first.flatMap(({ input, value, plausible, reason }) =>
    reason === undefined ? [] : [{ input, value, reason, ...(plausible && { plausible: [...plausible] }) }],
  );
  return {
    model,
    inputs: Object.fromEntries(stated.map(({ input, value }) => [input, value])),
    assumptions: standIn === "" ? assumed : [{ input: "model", value: model, reason: standIn }, ...assumed],
  };
}
