/** The columns that a bill of materials shares with a parts list, such as `junction_temp` and `fit`. They are read as a list's are. */
import {
  checkValue,
  findNode,
  type Handbook,
  type Node,
  orElse,
  type Problem,
  quote,
  readNumber,
  readNumeric,
  type Sheet,
  warningAt,
  withDecimalPoint,
} from "../core/index.js";
import {
  type ColumnUse,
  columnOfHeader,
  conversionOf,
  FIGURE_UNITS,
  overlay,
  type Part,
  readParts,
  withModels,
} from "../parts/index.js";
import { ROLES } from "./headers.js";
import type { BomColumn } from "./layout.js";

interface StatedColumn extends BomColumn {
  role: string;
  /** The lines whose cell is left out. */
  dropped: Set<number>;
}

export interface Stated<Line extends Part> {
  parts: Line[];
  problems: Problem[];
  /** By the index of the column. */
  uses: Map<number, ColumnUse>;
}

/** The input that a column gives if its cells suit it: the header is its name, or may also mean something else. */
function possibleInput({ role, roles, header }: BomColumn): string | undefined {
  if (role !== undefined && !ROLES.includes(role)) return roles.includes("ignore") ? role : undefined;
  const { name, kind } = columnOfHeader(header);
  const isOpen = role === undefined || (role === "ignore" && roles.some((other) => !ROLES.includes(other)));
  return isOpen && kind === "input" ? name : undefined;
}

function suits(node: Node, text: string, unit: string, { decimal }: Sheet): boolean {
  return orElse(false, () => {
    const plain = withDecimalPoint(text, decimal);
    if (node.type === "text") checkValue(node, text);
    else readNumeric(node, readNumber(plain) === undefined ? plain : `${plain} ${unit}`.trim());
    return true;
  });
}

export function withStated<Line extends Part>(
  parts: Line[],
  sheet: Sheet,
  columns: readonly BomColumn[],
  handbook: Handbook,
): Stated<Line> {
  const { file } = sheet;
  const problems: Problem[] = [];
  const cellsAt = new Map(sheet.rows.map(({ line, cells }) => [line, cells]));
  const cellOf = ({ line = 0 }: Part, { index }: BomColumn): string => cellsAt.get(line)?.[index] ?? "";

  const conversion = conversionOf(handbook);
  const has = (part: Part, ...roles: string[]): boolean =>
    columns.some((column) => roles.includes(column.role ?? "") && cellOf(part, column) !== "");
  /** It has a vendor's figure of its own, and says where that holds. */
  const isConverted = (part: Part): boolean =>
    conversion !== undefined && has(part, conversion.given) && has(part, ...Object.keys(FIGURE_UNITS));
  const modelOf = (part: Part): string | undefined => (isConverted(part) ? conversion?.model : part.model);

  /** A catalogue has ranges and its own words under such headers. Undefined if no cell suits. */
  function ifSuited(column: BomColumn, input: string): StatedColumn | undefined {
    const tried = parts.flatMap((part) => {
      const text = cellOf(part, column);
      const model = modelOf(part);
      if (text === "" || model === undefined || part.skip !== undefined) return [];
      const node = orElse(undefined, () => findNode(handbook.catalog.model(model), input));
      return node === undefined
        ? []
        : { line: part.line as number, text, suits: suits(node, text, column.unit, sheet) };
    });
    if (!tried.some((each) => each.suits)) return undefined;
    const unsuited = tried.filter((each) => !each.suits);
    for (const { line, text } of unsuited) {
      const message = `${quote(text)} is not used, since it is no value of ${input}. Write one value, as on the other lines.`;
      problems.push(warningAt("ignored-input", message, { file, line, column: column.header }));
    }
    return { ...column, role: input, dropped: new Set(unsuited.map(({ line }) => line)) };
  }

  const stated: StatedColumn[] = [];
  for (const column of columns) {
    const { role } = column;
    const input = possibleInput(column);
    if (input === undefined && role !== undefined && !ROLES.includes(role))
      stated.push({ ...column, role, dropped: new Set() });
  }
  for (const column of columns) {
    const input = possibleInput(column);
    const suited = input !== undefined && !stated.some(({ role }) => role === input) && ifSuited(column, input);
    if (suited) stated.push(suited);
  }
  if (stated.length === 0) return { parts, problems, uses: new Map() };

  const header = stated.map(({ role, unit }) => (unit === "" ? role : `${role} (${unit})`));
  const rows = parts.map((part) => {
    const { line = 0, skip } = part;
    const isLeftOut = ({ role, dropped }: StatedColumn): boolean =>
      dropped.has(line) || (skip !== undefined && role !== "assembly");
    return { line, cells: stated.map((column) => (isLeftOut(column) ? "" : cellOf(part, column))) };
  });
  const own = readParts(
    withModels({ ...sheet, header, rows }, (_, index) => parts[index]?.model),
    handbook,
  );
  const asWritten = (problem: Problem): Problem => {
    const column = stated[header.indexOf(problem.column ?? "")];
    return column === undefined ? problem : { ...problem, column: column.header };
  };
  problems.push(...own.problems.filter(({ code }) => code !== "model-not-used").map(asWritten));
  const uses = new Map(
    stated.map((column, position): [number, ColumnUse] => {
      const use = own.columns.find((other) => other.header === header[position]);
      return [column.index, { status: "unused", ...use, header: column.header }];
    }),
  );
  const merged = parts.map((part, index) => {
    const { problem, ...line } = own.parts[index] as Part;
    const hasFigure = line.rate !== undefined || (isConverted(part) && part.skip === undefined);
    const unclassified = {
      problem: undefined,
      inputs: {},
      assumptions: [],
      doubt: undefined,
      alternative: undefined,
      rate: undefined,
    };
    const base =
      hasFigure && part.family !== undefined ? { ...part, ...unclassified, rule: "the line's own figure" } : part;
    // Beside a part that has no figure, this is more likely where it is bought.
    const source = hasFigure ? line.source : undefined;
    return overlay(base, { ...line, refs: undefined, source, problem: problem && asWritten(problem) });
  });
  return { parts: merged, problems, uses };
}
