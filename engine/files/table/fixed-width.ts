/** Text aligned with spaces. The header and the gaps that run down the page show where the columns are. */
import type { SheetRow } from "../../core/index.js";
import { checkLimit } from "../limits.js";
import { addRow, isRule } from "./cells.js";
import { roughCells, SAMPLE_LINES } from "./dialect.js";
import { findHeader } from "./header.js";
import type { SheetOptions } from "./types.js";

const MOST_CROSSINGS = 0.1;
const MISALIGNED =
  "The text of this row runs across the edge of a column, so its cells cannot be told apart. Line it up with the header, or save the table as CSV.";

function isInk(line: string, position: number): boolean {
  return position < line.length && line[position] !== " ";
}

/** Just before the next name, unless that column's text starts further left because it is right-aligned or centred. */
function findCut(
  header: string,
  body: readonly string[],
  start: number,
  end: number,
): { position: number; crossings: number } {
  const crossing = (position: number): string[] => body.filter((line) => isInk(line, position));
  const nameEnd = end + header.slice(end).search(/ {2}|$/);
  const early = crossing(end - 1);
  const isRightAligned = early.every(
    (line) => /^\S+$/.test(line.slice(end - 1, nameEnd)) && isInk(line, nameEnd - 1) && !isInk(line, nameEnd),
  );
  let best = { position: end - 1, crossings: early.length };
  if (!isRightAligned && early.length * 2 <= body.length) return best;
  for (let position = end - 2; position >= start && best.crossings > 0; position--) {
    const crossings = crossing(position).length;
    if (crossings < best.crossings) best = { position, crossings };
  }
  return best;
}

/** The position of a space between each two columns. */
function findCuts(header: string, body: readonly string[], { isHeader }: SheetOptions): number[] {
  const cuts: number[] = [];
  for (const { index: start, 0: gap } of header.trimEnd().matchAll(/(?<=\S) +/g)) {
    const best = findCut(header, body, start, start + gap.length);
    // One space may only part the words of a name.
    const name = header.slice(cuts.at(-1) ?? 0, start + 1).trimStart() + header.slice(start + 1).split(" ", 1)[0];
    const partsColumns =
      best.crossings <= body.length * MOST_CROSSINGS &&
      body.some((line) => isInk(line, start + 1)) &&
      (!isHeader?.(name) || body.some((line) => isInk(line, start + 1) && !isInk(line, start - 1)));
    if (gap.length > 1 || partsColumns) cuts.push(best.position);
  }
  return cuts;
}

function cutLine(text: string, line: number, cuts: readonly number[], file: string): SheetRow {
  if (!cuts.some((cut) => isInk(text, cut))) {
    return { line, cells: [0, ...cuts].map((start, index) => text.slice(start, cuts[index])) };
  }
  const problem = { severity: "error", code: "misaligned-row", message: MISALIGNED, file, line } as const;
  return { line, cells: text.trim().split(/ {2,}/), problem };
}

export function splitFixedWidth(lines: readonly string[], file: string, options: SheetOptions): SheetRow[] {
  const sample: SheetRow[] = [];
  for (const [index, text] of lines.slice(0, SAMPLE_LINES).entries()) {
    checkLimit("cellLength", text.length, { file, line: index + 1 });
    addRow(sample, { line: index + 1, cells: roughCells(text, options) }, file);
  }
  const headerLine = sample[findHeader(sample, options)]?.line ?? 1;
  const body = lines
    .slice(headerLine, headerLine + SAMPLE_LINES)
    .filter((text) => /\S {2}/.test(text) && !isRule(text));
  const header = lines[headerLine - 1] as string;
  checkLimit("columns", header.split(/ +/).length, { file, line: headerLine });
  const cuts = findCuts(header, body, options);
  checkLimit("cells", lines.length * cuts.length, { file });

  const rows = sample.filter((row) => row.line < headerLine);
  for (let line = headerLine; line <= lines.length; line++) {
    const text = lines[line - 1] as string;
    if (!isRule(text.trim())) addRow(rows, cutLine(text, line, cuts, file), file);
  }
  return rows;
}
