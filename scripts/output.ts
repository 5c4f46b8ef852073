/** The flags that say in which form a result is written, and where. */
import { extname } from "node:path";
import { type Command, Option } from "commander";
import { PifactorError, warningAt } from "../engine/core/index.js";
import { underHeading } from "./options.js";
import { printProblems } from "./terminal.js";

/** Text under one of these endings would be a file that its program cannot open. */
const NEVER_TEXT = ["html", "svg", "xlsx", "xls", "ods", "docx", "pdf", "png", "jpg"];
const KNOWN_ENDINGS = [...NEVER_TEXT, "csv", "json"];

export interface OutputFlags<Format extends string> {
  format: Format;
  out?: string;
}

function endingOf(out = ""): string {
  return extname(out).slice(1).toLowerCase().replace(/^htm$/, "html");
}

export function warnOfEnding(out: string | undefined, format: string): void {
  const ending = endingOf(out);
  const message = `This file holds ${format}, though its name ends in .${ending}. Give it a name that fits.`;
  if (ending !== format && KNOWN_ENDINGS.includes(ending))
    printProblems([warningAt("wrong-ending", message, { file: out })]);
}

/** The format that the name of the file asks for, or else the first. */
export function formatFor<Format extends string>(
  out: string | undefined,
  formats: readonly Format[],
  command: string,
): Format {
  const ending = endingOf(out);
  const format = formats.find((each) => each === ending) ?? (formats[0] as Format);
  if (format !== ending && NEVER_TEXT.includes(ending)) {
    throw new PifactorError(
      "usage",
      `pifactor ${command} writes no .${ending} file. Its formats are: ${formats.join(", ")}.`,
    );
  }
  warnOfEnding(out, format);
  return format;
}

export function addOutputOptions(command: Command, formats: readonly string[]): Command {
  return underHeading("Output:", command, () =>
    command
      .addOption(new Option("--format <format>", "the form of the result").choices(formats).default(formats[0]))
      .option("--out <file>", "write the result to a file; its ending may name the format"),
  ).hook("preAction", () => {
    const { out, format, template } = command.opts();
    if (template) formatFor(out, ["csv"], `${command.name()} --template`);
    else if (command.getOptionValueSource("format") !== "default") warnOfEnding(out, format);
    else command.setOptionValue("format", formatFor(out, formats, command.name()));
  });
}
