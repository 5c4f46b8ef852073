/** A user's own facts by part number: a table like a parts list, whose rows beat every rule. */
import {
  at,
  checkValue,
  findNode,
  type Handbook,
  listSome,
  PifactorError,
  type Problem,
  quote,
  refuseIfAny,
  type Sheet,
  type SheetRow,
  toProblem,
  warningAt,
} from "../core/index.js";
import type { FoundSheet } from "../files/index.js";
import type { ColumnUse } from "./account.js";
import { columnOfHeader, columnsOf } from "./columns.js";
import { nearMissFinder } from "./near-misses.js";
import { overlay, type Part, type PartsList } from "./part.js";
import { type ListReading, readParts } from "./read-list.js";

export const PART_NUMBER = "part_number";

/** The columns that speak of one line of a list. */
const OF_A_LINE = ["ref", "qty", "assembly", "parent", "claimed", "claimed_unit"];

const fold = (number: string): string => number.toLowerCase().replace(/\s+/g, " ");

/** The sheet with a column `model`, which holds what `modelOf` gives where it gives anything. */
export function withModels(sheet: Sheet, modelOf: (row: SheetRow, index: number) => string | undefined): Sheet {
  const found = sheet.header.findIndex((cell) => columnOfHeader(cell).name === "model");
  const column = found >= 0 ? found : sheet.header.length;
  const rows = sheet.rows.map((row, index) => {
    const cells = [...row.cells];
    cells[column] = modelOf(row, index) ?? cells[column] ?? "";
    return { ...row, cells };
  });
  return { ...sheet, header: found >= 0 ? sheet.header : [...sheet.header, "model"], rows };
}

export class PartsLibrary {
  readonly source: { file: string; hash: string };
  private readonly handbook: Handbook;
  private readonly sheet: Sheet;
  private readonly rows = new Map<string, SheetRow>();
  /** Each row as it reads by itself. */
  private readonly alone: Map<SheetRow, Part>;
  /** Each row that was used, as it reads for each model. */
  private readonly used = new Map<string, Part>();
  private readonly warnings: Problem[];
  private readonly key: number;
  private readonly matched = new Set<SheetRow>();
  /** The numbers of the parts that have no row. */
  private readonly missed = new Set<string>();

  /** `key` is the column of part numbers, or -1. */
  constructor(handbook: Handbook, sheet: FoundSheet & { hash: string }, key: number) {
    if (key < 0) {
      const place = { file: sheet.file, line: sheet.headerLine };
      throw new PifactorError("missing-column", `A library needs a column "${PART_NUMBER}". Add one.`, place);
    }
    this.source = { file: sheet.file, hash: sheet.hash };
    this.handbook = handbook;
    this.sheet = { ...sheet, header: sheet.header.with(key, PART_NUMBER) };
    this.warnings = [...sheet.problems];
    this.key = key;
    const { parts, columns } = readParts(this.sheet, handbook);
    for (const { header, as = "" } of columns.filter(({ as = "" }) => OF_A_LINE.includes(as))) {
      const message = `A library says what a part is, so ${as} has no effect here. State it in the list.`;
      this.warnings.push(
        warningAt("ignored-input", message, { file: sheet.file, line: sheet.headerLine, column: header }),
      );
    }
    const faults = parts.flatMap(({ problem }) => problem ?? []);
    this.alone = new Map(sheet.rows.map((row, index) => [row, parts[index] as Part]));
    for (const row of sheet.rows) {
      const number = row.cells[key] as string;
      const earlier = this.rows.get(fold(number));
      const place = { severity: "error", file: sheet.file, line: row.line, column: PART_NUMBER } as const;
      if (number === "") faults.push({ ...place, code: "missing-key", message: "The row has no part number." });
      else if (earlier === undefined) this.rows.set(fold(number), row);
      else if (earlier.cells.some((cell, column) => column !== key && cell !== row.cells[column])) {
        const message = `${quote(number)} is also on line ${earlier.line}, with other values. Keep one.`;
        faults.push({ ...place, code: "duplicate-key", message });
      }
    }
    for (const { model, line } of parts) {
      try {
        if (model !== undefined) handbook.catalog.model(model);
      } catch (error) {
        faults.push(toProblem(error, { file: sheet.file, line, column: "model" }));
      }
    }
    refuseIfAny(faults);
  }

  /** The row for the first of these numbers that has one. */
  find(numbers: readonly string[]): SheetRow | undefined {
    const found = numbers.map((number) => this.rows.get(fold(number))).find((row) => row !== undefined);
    if (found === undefined) for (const number of numbers) this.missed.add(number);
    else this.matched.add(found);
    return found;
  }

  modelOf(row: SheetRow | undefined): string | undefined {
    return row && this.alone.get(row)?.model;
  }

  /** What the row says of a part, which has this model unless the row names another. */
  entry(row: SheetRow, usualModel: string | undefined): Part {
    const { rate: figure, model: own } = this.alone.get(row) as Part;
    const chosen = own ?? (figure === undefined ? usualModel : undefined);
    const key = `${row.line} ${chosen}`;
    const known = this.used.get(key);
    if (known !== undefined) return known;
    const read = readParts(
      withModels({ ...this.sheet, rows: [row] }, () => chosen),
      this.handbook,
    );
    const isNew = ({ code, message }: Problem): boolean =>
      code !== "unknown-column" || !this.warnings.some((known) => known.message === message);
    this.warnings.push(...read.problems.filter(isNew).map((problem) => ({ ...problem, line: row.line })));
    const { model, inputs, assumptions, rate, source, skip, family, modes, problem } = read.parts[0] as Part;
    const entry = { model, inputs, assumptions, rate, source, skip, family, modes, problem };
    at({ file: this.sheet.file, line: row.line }, () => this.checkValues(entry));
    this.used.set(key, { ...entry, rule: `${this.sheet.file}:${row.line} (library)` });
    return this.used.get(key) as Part;
  }

  /** A bad value is refused here, where it can be mended, and not at each line that takes it. */
  private checkValues({ model, inputs = {} }: Part): void {
    const { catalog } = this.handbook;
    if (model === undefined || catalog.findModelId(model) === undefined) return;
    for (const [name, value = ""] of Object.entries(inputs)) {
      const node = findNode(catalog.model(model), name);
      if (node !== undefined) checkValue(node, value);
    }
  }

  /** A classified part, with the row in place of whatever the rules made of it. */
  correct(part: Part, row: SheetRow): Part {
    const entry = this.entry(row, part.model);
    if (this.modelOf(row) === undefined && entry.rate === undefined && entry.skip === undefined)
      return overlay(part, { ...entry, rule: `${entry.rule}; ${part.rule}` });
    const { catalog } = this.handbook;
    const id = entry.model && catalog.findModelId(entry.model);
    // Numbers such as a pin count hold for any model, and choices only for their own.
    const holds = (input: string): boolean =>
      id !== undefined &&
      input !== "model" &&
      (id === part.model || findNode(catalog.model(id), input)?.type === "number");
    const kept = {
      family: part.skip === undefined ? part.family : "other",
      inputs: Object.fromEntries(Object.entries(part.inputs ?? {}).filter(([input]) => holds(input))),
      assumptions: part.assumptions?.filter(({ input }) => holds(input)),
    };
    return overlay<Part>(kept, entry);
  }

  /** Once every part is looked up: the warnings about rows, and a note on those that matched nothing. */
  account(): { problems: Problem[]; notes: string[] } {
    const { file } = this.sheet;
    const problems = [...this.warnings];
    const unmatched = [...this.rows.values()].filter((row) => !this.matched.has(row));
    const numbers = unmatched.map(({ cells }) => cells[this.key] as string);
    const nearlyIs = nearMissFinder(this.missed);
    for (const [index, number] of numbers.entries()) {
      const near = nearlyIs(number);
      if (near === undefined) continue;
      const message = `No part is ${quote(number)}, so this row is not used, but one is ${quote(near)}. If they are the same part, write the same number.`;
      problems.push(
        warningAt("library-near-miss", message, { file, line: unmatched[index]?.line, column: PART_NUMBER }),
      );
    }
    if (this.used.size === 0) {
      const message = "No part has a part number that is in this library, so it has no effect.";
      return { problems: [...problems, warningAt("library-not-used", message, { file })], notes: [] };
    }
    // A company's library holds more than one board needs, so this is no warning.
    const note = `These rows of ${file} match no part: ${listSome(numbers, 10)}.`;
    return { problems, notes: numbers.length > 0 ? [note] : [] };
  }
}

/** Reads a parts list with a library. The library's model or figure is used; a line's own inputs beat the library's. */
export function readPartsWith(
  library: PartsLibrary,
  sheet: Sheet,
  key: number,
  handbook: Handbook,
  reading: ListReading,
): PartsList {
  if (key < 0) {
    const message = `The list has no column "${PART_NUMBER}" to look up in the library. Add one, or leave out --library.`;
    throw new PifactorError("missing-column", message, { file: sheet.file, line: sheet.headerLine });
  }
  const value = columnsOf(sheet).find(({ name }) => name === "value")?.index ?? key;
  const found = sheet.rows.map(({ cells }) => library.find([cells[key] ?? "", cells[value] ?? ""]));
  const list = readParts(
    withModels({ ...sheet, header: sheet.header.with(key, PART_NUMBER) }, (_, index) => library.modelOf(found[index])),
    handbook,
    reading,
  );
  const parts = list.parts.map((part, index) => {
    const row = found[index];
    if (row === undefined || part.skip !== undefined || part.rate !== undefined) return part;
    const entry = library.entry(row, part.model);
    const isOpen = (input: string): boolean => input !== "model" || library.modelOf(row) === undefined;
    return overlay(entry, { ...part, rule: entry.rule, assumptions: part.assumptions?.filter((a) => isOpen(a.input)) });
  });
  const { problems, notes } = library.account();
  const columns = list.columns
    .map(
      (column): ColumnUse =>
        column.header === PART_NUMBER
          ? { header: sheet.header[key] as string, status: "used", as: PART_NUMBER }
          : column,
    )
    .filter(({ header, as }) => as !== "model" || sheet.header.includes(header));
  return { ...list, columns, parts, problems: [...list.problems, ...problems], notes, library: library.source };
}
