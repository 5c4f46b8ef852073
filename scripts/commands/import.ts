import type { Command } from "commander";
import { importBom } from "../../engine/bom/index.js";
import { formatCsv } from "../../engine/render/index.js";
import { addHandbookOptions, type HandbookFlags, handbookFrom } from "../options.js";
import { formatFor } from "../output.js";
import { addPartsOptions, type PartsFlags, partsFrom, partsInputs } from "../parts.js";
import { deliverList, EXIT, isFileName, printAccount, printProblems } from "../terminal.js";

interface ImportFlags extends HandbookFlags, PartsFlags {
  out?: string;
}

async function run(file: string, flags: ImportFlags): Promise<void> {
  const format = formatFor(flags.out, ["csv", "xlsx"], "import");
  const handbook = handbookFrom(flags);
  const list = await partsFrom(file, handbook, flags);
  const { header, rows, unrated } = importBom(list, file);
  printProblems([...handbook.problems, ...(list.problems ?? []), ...unrated]);
  printAccount(list.columns, list.notes ?? []);
  const inputs = partsInputs(file, flags);
  if (format === "xlsx") {
    const { formatWorkbook } = await import("../../engine/render/workbook/index.js");
    const columns = header.map((title) => ({ title }));
    deliverList(await formatWorkbook([{ name: "Parts", columns, rows }]), flags.out, inputs);
  } else {
    // The mark also makes a spreadsheet program save as UTF-8 whatever is typed in later.
    deliverList((isFileName(flags.out) ? "\ufeff" : "") + formatCsv([header, ...rows]), flags.out, inputs);
  }
  if (unrated.length > 0) process.exitCode = EXIT.failed;
}

export function define(command: Command): void {
  command
    .description("write a bill of materials as a parts list that you can edit")
    .argument("<file>", "a CSV or text file, a workbook, or - for standard input");
  addPartsOptions(addHandbookOptions(command))
    .option("--out <file>", "write the parts list to a file: CSV or .xlsx")
    .action(run);
}
