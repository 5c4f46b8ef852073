/** A sheet of an .xlsx workbook. Loaded only when a file is one. */
import { strToU8, zipSync } from "fflate";
import readExcelFile from "read-excel-file/universal";
import { advise, listSome, PifactorError, type Problem, quote, type SheetRow } from "../../core/index.js";
import { addRow, plainText } from "../table/cells.js";
import { findHeader, knownNames } from "../table/header.js";
import { findTable } from "../table/layout.js";
import type { FoundSheet, SheetOptions } from "../table/types.js";
import { unzipWorkbook } from "./unzip.js";
import {
  attributeOf,
  columnLetters,
  numberText,
  prepareWorksheet,
  readFormats,
  tagsOf,
  UNCALCULATED,
  type Worksheet,
} from "./worksheet.js";

interface Tab extends Omit<Worksheet, "xml"> {
  name: string;
  isHidden: boolean;
  records: SheetRow[];
}

function textOf(value: unknown): string {
  if (typeof value === "number") return numberText(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (!(value instanceof Date)) return plainText(String(value ?? "")).replace(/\r\n?/g, "\n");
  if (Number.isNaN(value.getTime())) return "#DATE!";
  return value.toISOString().replace(/T00:00:00\.000Z$|\.\d+Z$/, "");
}

function toRecords(data: readonly (readonly unknown[])[], file: string): SheetRow[] {
  const records: SheetRow[] = [];
  for (const [index, values] of data.entries()) {
    const row: SheetRow = { line: index + 1, cells: values.map(textOf) };
    const column = row.cells.indexOf(UNCALCULATED);
    if (column !== -1) {
      const message = `Cell ${columnLetters(column + 1)}${row.line} holds a formula with no stored result. Open the workbook in a spreadsheet program and save it again.`;
      row.problem = { severity: "error", code: "uncalculated-formula", message, file, line: row.line };
      row.cells = row.cells.map((cell) => (cell === UNCALCULATED ? "" : cell));
    }
    addRow(records, row, file);
  }
  return records;
}

function refuseArchive(names: readonly string[], file: string): never {
  const kind = names.includes("content.xml")
    ? "an OpenDocument file (.ods)"
    : names.includes("xl/workbook.bin")
      ? "a binary workbook (.xlsb)"
      : undefined;
  const message =
    kind === undefined
      ? "This is a zip archive, but no .xlsx workbook. Unpack it, and name the table inside."
      : `This is ${kind}, which is not read. Open it in your spreadsheet program, and save it as .xlsx or "CSV UTF-8".`;
  throw new PifactorError("unsupported-format", message, { file });
}

async function readTabs(bytes: Uint8Array, file: string): Promise<Tab[]> {
  const { names, parts } = unzipWorkbook(bytes, file);
  const listed = tagsOf(parts.get("xl/workbook.xml") ?? refuseArchive(names, file), "sheet");
  const relations = tagsOf(parts.get("xl/_rels/workbook.xml.rels") ?? "", "Relationship");
  const formats = readFormats(parts.get("xl/styles.xml") ?? "");
  const worksheets = listed.map((tag) => {
    const relation = relations.find((other) => attributeOf(other, "Id") === attributeOf(tag, "\\w+:id"));
    const path = `xl/${attributeOf(relation ?? "", "Target")?.replace(/^\/(?:xl\/)?/, "")}`;
    const { xml, ...facts } = prepareWorksheet(parts.get(path) ?? "", formats, file);
    if (parts.has(path)) parts.set(path, xml);
    return { ...facts, isHidden: (attributeOf(tag, "state") ?? "visible") !== "visible" };
  });
  const entries = Object.fromEntries([...parts].map(([path, xml]) => [path, strToU8(xml)]));
  const sheets = await readExcelFile(zipSync(entries, { level: 0 }).buffer as ArrayBuffer);
  return worksheets.flatMap((facts, index) => {
    const read = sheets[index];
    return read === undefined ? [] : [{ ...facts, name: read.sheet, records: toRecords(read.data ?? [], file) }];
  });
}

function namedTab(tabs: readonly Tab[], wanted: string, file: string): Tab {
  const tab =
    tabs.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
    (/^\d+$/.test(wanted) ? tabs[Number(wanted) - 1] : undefined);
  if (tab !== undefined) return tab;
  const names = tabs.map(({ name }) => name);
  throw new PifactorError("unknown-sheet", `The workbook has no sheet ${quote(wanted)}. ${advise(wanted, names)}`, {
    file,
    allowed: names,
  });
}

/** Of the sheets in sight, the first with the most known names in its header, or else the first that holds a table. */
function bestTab(tabs: readonly Tab[], options: SheetOptions): Tab | undefined {
  const scoreOf = ({ records }: Tab): number => {
    const index = findHeader(records, options);
    const cells = records[index]?.cells ?? [];
    return index === records.length - 1 ? 0 : 1 + knownNames(cells, options) + (cells.length > 1 ? 0.5 : 0);
  };
  const inSight = tabs.filter((tab) => !tab.isHidden);
  const candidates = inSight.length > 0 ? inSight : tabs;
  const scores = candidates.map(scoreOf);
  return candidates[scores.indexOf(Math.max(...scores))];
}

function warningsOf({ hiddenRows, tallMerges }: Tab, { rows, file }: FoundSheet): Problem[] {
  const warnings: Problem[] = [];
  const hidden = rows.map((row) => row.line).filter((line) => hiddenRows.has(line));
  if (hidden.length > 0) {
    const message = `Hidden rows are read like the others: ${listSome(hidden.map(String), 5)}. Delete them to leave them out.`;
    warnings.push({ severity: "warning", code: "hidden-rows", message, file, line: hidden[0] });
  }
  const merged = rows.map((row) => row.line).filter((line) => tallMerges.has(line));
  if (merged.length > 0) {
    const ranges = merged.map((line) => tallMerges.get(line) as string);
    const message = `A merged cell counts in its first row only: ${listSome(ranges, 5)}. If its value is meant for every row, unmerge it and fill it down.`;
    warnings.push({ severity: "warning", code: "merged-cells", message, file, line: merged[0] });
  }
  return warnings;
}

export async function readWorkbookSheet(
  bytes: Uint8Array,
  file: string,
  options: SheetOptions & { sheet?: string | undefined },
): Promise<FoundSheet & { sheet: string }> {
  const tabs = await readTabs(bytes, file).catch((error: unknown) => {
    if (error instanceof PifactorError) throw error;
    const message = "This workbook is damaged or cut short. Open it in a spreadsheet program and save it again.";
    throw new PifactorError("bad-workbook", message, { file, cause: String(error) });
  });
  const filled = tabs.filter((tab) => tab.records.length > 0);
  const tab = options.sheet === undefined ? bestTab(filled, options) : namedTab(tabs, options.sheet, file);
  if (tab === undefined || tab.records.length === 0) {
    const message = `${tab === undefined ? "Every sheet" : `The sheet ${quote(tab.name)}`} of this workbook is empty.`;
    throw new PifactorError("empty-file", message, { file });
  }
  const found = findTable(tab.records, file, options);
  const problems = [...found.problems, ...warningsOf(tab, found)];
  if (options.sheet === undefined && filled.length > 1) {
    const others = filled.filter((other) => other !== tab).map(({ name }) => quote(name));
    const message = `Only the sheet ${quote(tab.name)} is read, not ${listSome(others)}. Choose a sheet with --sheet.`;
    problems.unshift({ severity: "warning", code: "sheet-chosen", message, file });
  }
  return { ...found, problems, sheet: tab.name };
}
