/** A user's own facts by part number: a table like a parts list, whose rows beat every rule. */
import {
  at,
  checkValue,
  findNode,
  type Handbook,
  PifactorError,
  type Problem,
  quote,
  refuseIfAny,
  type Sheet,
  type SheetRow,
  toProblem,
} from "../core/index.js";
import type { FoundSheet } from "../files/index.js";
import { columnOfHeader, columnsOf } from "./columns.js";
import { overlay, type Part, type PartsList } from "./part.js";
import { readParts } from "./read-list.js";

export const PART_NUMBER = "part_number";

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
    const { parts } = readParts(this.sheet, handbook);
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
    return numbers.map((number) => this.rows.get(fold(number))).find((row) => row !== undefined);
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
    this.warnings.push(...read.problems.map((problem) => ({ ...problem, line: row.line })));
    const { model, inputs, assumptions, rate, skip, family, modes, problem } = read.parts[0] as Part;
    const entry = { model, inputs, assumptions, rate, skip, family, modes, problem };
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

  /** Warnings about the rows that were used, or that none was. */
  problems(): Problem[] {
    if (this.used.size > 0) return this.warnings;
    const message = "No part has a part number that is in this library, so it has no effect.";
    return [...this.warnings, { severity: "warning", code: "library-not-used", message, file: this.sheet.file }];
  }
}

/** Reads a parts list with a library. The library's model or figure is used; a line's own inputs beat the library's. */
export function readPartsWith(library: PartsLibrary, sheet: Sheet, key: number, handbook: Handbook): PartsList {
  if (key < 0) {
    const message = `The list has no column "${PART_NUMBER}" to look up in the library. Add one, or leave out --library.`;
    throw new PifactorError("missing-column", message, { file: sheet.file, line: sheet.headerLine });
  }
  const value = columnsOf(sheet).find(({ name }) => name === "value")?.index ?? key;
  const found = sheet.rows.map(({ cells }) => library.find([cells[key] ?? "", cells[value] ?? ""]));
  const list = readParts(
    withModels({ ...sheet, header: sheet.header.with(key, PART_NUMBER) }, (_, index) => library.modelOf(found[index])),
    handbook,
  );
  const parts = list.parts.map((part, index) => {
    const row = found[index];
    if (row === undefined || part.skip !== undefined || part.rate !== undefined) return part;
    const entry = library.entry(row, part.model);
    const isOpen = (input: string): boolean => input !== "model" || library.modelOf(row) === undefined;
    return overlay(entry, { ...part, rule: entry.rule, assumptions: part.assumptions?.filter((a) => isOpen(a.input)) });
  });
  return { ...list, parts, problems: [...list.problems, ...library.problems()], library: library.source };
}
