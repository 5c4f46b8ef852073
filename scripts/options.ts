/** The flags that several commands share, so that each is spelt and read the same everywhere. */
import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ReadOptions } from "../engine/bom/index.js";
import {
  AMBIENT,
  ENVIRONMENT,
  FIT_PER_RATE,
  type Handbook,
  PifactorError,
  readQuantity,
  type Value,
} from "../engine/core/index.js";
import { DEFAULT_HANDBOOK, handbookIdsIn, loadHandbook } from "../engine/packs/disk/index.js";
import { printProblems } from "./terminal.js";

/** Text under one of these endings would be a file that its program cannot open. */
const NEVER_TEXT = ["html", "svg", "xlsx", "xls", "ods", "docx", "pdf", "png", "jpg"];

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

export interface OutputFlags<Format extends string> {
  format: Format;
  out?: string;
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
      if (isValid(value)) return value;
    } catch (error) {
      if (error instanceof PifactorError) throw new InvalidArgumentError(error.message);
      throw error;
    }
    throw new InvalidArgumentError(`It must be ${rule}.`);
  };
}

/** Reads failures per 10^6 h, or FIT where the value says so. */
export function failureRate(text: string): number {
  const number = text.trim().replace(/\s*fits?$/i, "");
  const rule = "Write failures per 10^6 h above 0, as in 2.5, or FIT, as in 2500FIT.";
  if (!/\d\.?$/.test(number)) throw new InvalidArgumentError(rule);
  return quantity("ratio")(number) / (number === text.trim() ? 1 : FIT_PER_RATE);
}

export function addExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  pifactor ${command.name()} ${example}`);
  return command.addHelpText("after", ["\nExamples:", ...lines].join("\n"));
}

/** Puts the flags that `add` adds under a heading of the help. */
function underHeading(heading: string, command: Command, add: () => void): Command {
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
      .option(
        "--temp <degC>",
        "the ambient temperature, where a line states none",
        quantity("degC", (value) => value > -273, "above -273"),
      )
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

/** Without --format, the ending of the --out name decides, or else the first format is used. */
export function addOutputOptions(command: Command, formats: readonly string[]): Command {
  return underHeading("Output:", command, () =>
    command
      .addOption(new Option("--format <format>", "the form of the result").choices(formats).default(formats[0]))
      .option("--out <file>", "write the result to a file; its ending may name the format"),
  ).hook("preAction", () => {
    const ending = extname(command.opts().out ?? "")
      .slice(1)
      .toLowerCase()
      .replace(/^htm$/, "html");
    if (command.getOptionValueSource("format") !== "default") return;
    if (formats.includes(ending)) command.setOptionValue("format", ending);
    else if (NEVER_TEXT.includes(ending)) {
      const message = `pifactor ${command.name()} writes no .${ending} file. Its formats are: ${formats.join(", ")}.`;
      throw new PifactorError("usage", message);
    }
  });
}

export function handbookFrom({ handbook: id, pack: packs = [] }: HandbookFlags): Handbook {
  const handbook = loadHandbook(id, { packs });
  const offered = id === undefined && packs.length > 0 ? handbookIdsIn(packs) : [];
  if (offered.length > 0 && !offered.includes(handbook.id)) {
    const message = `The pack is not used: this is by ${handbook.id}. Add --handbook ${offered.join(" or ")}.`;
    printProblems([{ severity: "warning", code: "pack-not-used", message }]);
  }
  return handbook;
}

export function settingsFrom({ env, temp, set = [] }: ConditionFlags): Record<string, Value> {
  const settings = new Map<string, Value>();
  for (const [written, value] of [...set, [ENVIRONMENT, env] as const, [AMBIENT, temp] as const]) {
    if (value === undefined) continue;
    const name = written.toLowerCase().replaceAll(" ", "_");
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
