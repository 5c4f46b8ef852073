/** The sheet of a workbook that holds the table. Loaded only when a file is one. */
import { advise, listSome, PifactorError, type Problem, quote, warningAt } from "../../core/index.js";
import { findHeader, knownNames } from "../table/header.js";
import { findTable } from "../table/layout.js";
import type { FoundSheet, SheetOptions } from "../table/types.js";
import { readTabs, type Tab } from "./tabs.js";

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

function warningsOf({ isRowHidden, tallMerges, unreadFormats }: Tab, { rows, file }: FoundSheet): Problem[] {
  const warnings: Problem[] = [];
  const lines = rows.map((row) => row.line);
  const hidden = lines.filter(isRowHidden);
  if (hidden.length > 0) {
    const message = `Hidden rows are read like the others: ${listSome(hidden.map(String), 5)}. Delete them to leave them out.`;
    warnings.push({ severity: "warning", code: "hidden-rows", message, file, line: hidden[0] });
  }
  const merged = lines.filter((line) => tallMerges.has(line));
  if (merged.length > 0) {
    const ranges = merged.map((line) => tallMerges.get(line) as string);
    const message = `A merged cell counts in its first row only: ${listSome(ranges, 5)}. If its value is meant for every row, unmerge it and fill it down.`;
    warnings.push({ severity: "warning", code: "merged-cells", message, file, line: merged[0] });
  }
  const line = lines.find((each) => unreadFormats.has(each));
  if (line !== undefined) {
    const firstCells = new Map<string, string>();
    for (const { words, address } of lines.flatMap((each) => unreadFormats.get(each) ?? [])) {
      if (!firstCells.has(words)) firstCells.set(words, `${quote(words)} in ${address}`);
    }
    const message = `Number formats show words that are no known unit, so the bare numbers are read: ${listSome([...firstCells.values()], 5)}. If they scale the number, type the unit in the cell.`;
    warnings.push(warningAt("unread-format", message, { file, line }));
  }
  return warnings;
}

function refuseUncalculated(tab: Tab, { rows, file, headerLine }: FoundSheet, { isForPeople }: SheetOptions): void {
  const header = tab.records.find(({ line }) => line === headerLine)?.cells ?? [];
  for (const row of rows) {
    const cell = tab.uncalculated.get(row.line)?.find(({ column }) => !isForPeople?.(header[column] ?? ""));
    if (cell === undefined) continue;
    const message = `Cell ${cell.address} holds a formula that was never calculated. Open the workbook in a spreadsheet program, recalculate it and save it.`;
    row.problem = { severity: "error", code: "uncalculated-formula", message, file, line: row.line };
  }
}

export async function readWorkbookSheet(
  bytes: Uint8Array,
  file: string,
  options: SheetOptions & { sheet?: string | undefined },
): Promise<FoundSheet & { sheet: string }> {
  const tabs = await readTabs(bytes, file);
  const filled = tabs.filter((tab) => tab.records.length > 0);
  const tab = options.sheet === undefined ? bestTab(filled, options) : namedTab(tabs, options.sheet, file);
  if (tab === undefined || tab.records.length === 0) {
    const message = `${tab === undefined ? "Every sheet" : `The sheet ${quote(tab.name)}`} of this workbook is empty.`;
    throw new PifactorError("empty-file", message, { file });
  }
  const found = findTable(tab.records, file, options);
  refuseUncalculated(tab, found, options);
  const problems = [...found.problems, ...warningsOf(tab, found)];
  if (options.sheet === undefined && filled.length > 1) {
    const others = filled.filter((other) => other !== tab).map(({ name }) => quote(name));
    const message = `Only the sheet ${quote(tab.name)} is read, not ${listSome(others)}. Choose a sheet with --sheet.`;
    problems.unshift({ severity: "warning", code: "sheet-chosen", message, file });
  }
  return { ...found, problems, sheet: tab.name };
}
