/** The flags that several commands share, so that each is spelt and read the same everywhere. */
import { type Command, InvalidArgumentError } from "commander";
import type { ReadOptions } from "../engine/bom/index.js";
import {
  AMBIENT,
  ENVIRONMENT,
  type Handbook,
  PifactorError,
  pointForComma,
  RATE_UNIT,
  readNumber,
  readQuantity,
  type Value,
  warningAt,
} from "../engine/core/index.js";
import { DEFAULT_HANDBOOK, loadHandbook } from "../engine/packs/disk/index.js";
import { doubtOfFigure } from "../engine/parts/index.js";
import { printProblems } from "./terminal.js";

export interface HandbookFlags {
  handbook?: string;
  pack?: string[];
}

export interface ConditionFlags {
  env?: string;
  temp?: number;
  set?: [string, string][];
  strict?: boolean;
}

export interface ReadingFlags {
  sheet?: string;
  column?: [string, string][];
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function readPair(text: string): [string, string] {
  const equals = text.indexOf("=");
  const name = text.slice(0, equals).trim();
  const value = text.slice(equals + 1).trim();
  if (equals < 0 || name === "" || value === "") throw new InvalidArgumentError("Write a name, = and a value.");
  return [name, value];
}

export function collectPair(text: string, earlier: [string, string][] = []): [string, string][] {
  return [...earlier, readPair(text)];
}

/** Reads a flag's value in `unit`; it may carry another unit, as in `10years` or `5%`. */
export function quantity(unit: string, isValid: (value: number) => boolean = (value) => value > 0, rule = "above 0") {
  return (text: string): number => {
    try {
      const value = readQuantity(text, unit);
      const read = pointForComma(text);
      if (read !== undefined) printProblems([warningAt("decimal-comma", `${text} is read as ${read}, not as a list.`)]);
      if (isValid(value)) return value;
    } catch (error) {
      if (error instanceof PifactorError) throw new InvalidArgumentError(error.message);
      throw error;
    }
    throw new InvalidArgumentError(`It must be ${rule}.`);
  };
}

function figureFlag(name: "rate" | "mtbf", unit: string): (text: string) => number {
  return (text) => {
    const value = quantity(unit)(text);
    const doubt = doubtOfFigure(name, readNumber(text));
    if (doubt !== undefined) printProblems([warningAt("unusual-value", `${text}: ${doubt}`)]);
    return value;
  };
}

export const failureRate = figureFlag("rate", RATE_UNIT);
export const meanTime = figureFlag("mtbf", "h");

/** In a sweep, -40,85 is a list. Here it would pass for -40.85. */
function refuseSeveralTemperatures(text: string): void {
  if (!/\d\D{0,5}(?:,\s*[-+]?\d\d|,\s*[-+]|\.\.|\s*to\b)|,.*,/.test(text)) return;
  const sweep = `pifactor sweep FILE --vary temp=${text.includes(",") ? text.replaceAll(" ", "") : "20..80:10"}`;
  throw new PifactorError(
    "usage",
    `${text} is not one temperature. Write one, with a decimal point. For several, use: ${sweep}`,
  );
}

function temperature(text: string): number {
  refuseSeveralTemperatures(text);
  return quantity("degC", (value) => value > -273, "above -273")(text);
}

export function addExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  pifactor ${command.name()} ${example}`);
  return command.addHelpText("after", ["\nExamples:", ...lines].join("\n"));
}

/** Puts the flags that `add` adds under a heading of the help. */
export function underHeading(heading: string, command: Command, add: () => void): Command {
  const earlier = command.options.length;
  add();
  for (const option of command.options.slice(earlier)) option.helpGroup(heading);
  return command;
}

export function addPackOption(command: Command): Command {
  return command.option("--pack <dir>", "a folder with handbooks of your own (repeatable)", collect);
}

export function addHandbookOptions(command: Command): Command {
  return addPackOption(command.option("--handbook <id>", `the handbook to use (default: ${DEFAULT_HANDBOOK})`));
}

export function addConditionOptions(command: Command): Command {
  return underHeading("Conditions:", command, () =>
    command
      .option("--env <code>", "the environment, where a line states none (see: pifactor models)")
      .option("--temp <degC>", "the ambient temperature, where a line states none", temperature)
      .option(
        "--set <name=value>",
        "any input, where a line states none; model.name=value for one model (repeatable)",
        collectPair,
      )
      .option("--strict", "refuse any assumption"),
  );
}

export function addReadingOptions(command: Command): Command {
  return underHeading("Reading the file:", command, () =>
    command
      .option("--sheet <name>", "the sheet of a workbook, by name or number")
      .option("--column <header=name>", "read a column of the file under another name (repeatable)", collectPair),
  );
}

export function handbookFrom({ handbook, pack: packs }: HandbookFlags): Handbook {
  return loadHandbook(handbook, { packs });
}

export function settingsFrom({ env, temp, set = [] }: ConditionFlags): Record<string, Value> {
  const settings = new Map<string, Value>();
  for (const [written, value] of [...set, [ENVIRONMENT, env] as const, [AMBIENT, temp] as const]) {
    if (value === undefined) continue;
    const name = written.toLowerCase().replaceAll(" ", "_");
    if (name === AMBIENT) refuseSeveralTemperatures(String(value));
    if (String(settings.get(name) ?? value) !== String(value)) {
      throw new PifactorError("usage", `${name} is set to both ${settings.get(name)} and ${value}. Keep one.`);
    }
    settings.set(name, value);
  }
  return Object.fromEntries(settings);
}

export function readingFrom({ sheet, column = [] }: ReadingFlags): ReadOptions {
  return { sheet, columns: Object.fromEntries(column) };
}
