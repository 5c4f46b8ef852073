/** Classified parts as a parts list that a person can edit, and that reads back as the same parts. */
import { FIT_PER_RATE, PifactorError, type Problem, type Value } from "../core/index.js";
import { formatGuesses, type PartsList } from "../parts/index.js";
import type { CsvCell } from "../render/index.js";
import type { BomPart } from "./reader.js";

type Cells = Record<string, CsvCell>;

/** Written even when empty, so that there is a place to fill them in. */
const ALWAYS = ["ref", "qty", "model", "fit", "assumed", "skip", "part_number"];

/** 1.500 would be in doubt beside a value such as "4,7u", which shows decimal commas. */
function cellOf(value: Value | undefined): CsvCell {
  if (typeof value === "number") return /^[1-9]\d{0,2}\.\d{3}$/.test(String(value)) ? `${value}0` : value;
  return value === undefined ? value : String(value);
}

function leadingCells({ refs, quantity, description, model, rate, source, problem, assembly }: BomPart): Cells {
  const isRated = problem === undefined;
  return {
    ref: refs?.join(", "),
    qty: quantity,
    description,
    assembly,
    model: isRated ? model : undefined,
    fit: cellOf(isRated && rate !== undefined ? Number((rate * FIT_PER_RATE).toPrecision(15)) : undefined),
    source,
  };
}

function inputCells({ inputs = {}, assumptions = [], modes = {}, claims = [], problem }: BomPart): Cells {
  if (problem !== undefined) return {};
  const values = [
    ...assumptions.filter(({ input }) => input !== "model").map(({ input, value }) => [input, value] as const),
    ...Object.entries(inputs),
    ...Object.entries(modes).map(([mode, share]) => [`mode:${mode}`, share] as const),
    ...claims.map(({ rate, perUnit }) => [perUnit ? "claimed_unit" : "claimed", rate] as const),
  ];
  return Object.fromEntries(values.map(([name, value]) => [name, cellOf(value)]));
}

function trailingCells(part: BomPart): Cells {
  const { assumptions = [], skip, family, value, footprint, partNumber, rule, problem } = part;
  const standIn = assumptions.find(({ input }) => input === "model");
  return {
    assumed: formatGuesses(assumptions),
    skip,
    family,
    value,
    footprint,
    part_number: partNumber,
    doubt: part.doubt,
    note: problem?.message ?? standIn?.reason,
    rule,
  };
}

function tableOf(parts: readonly BomPart[]): { header: string[]; rows: CsvCell[][] } {
  const groups = [leadingCells, inputCells, trailingCells].map((cellsOf) => parts.map(cellsOf));
  const rows = parts.map((_, index): Cells => Object.assign({}, ...groups.map((group) => group[index])));
  const names = new Set(groups.flatMap((group) => [...new Set(group.flatMap(Object.keys))]));
  const header = [...names].filter((name) => ALWAYS.includes(name) || rows.some((row) => (row[name] ?? "") !== ""));
  return { header, rows: rows.map((row) => header.map((name) => row[name])) };
}

/** The parts list for a classified bill of materials, and why any of its lines has no model. */
export function importBom(list: PartsList, file: string): { header: string[]; rows: CsvCell[][]; unrated: Problem[] } {
  if (!("isClassified" in list)) {
    const message = "This is a parts list already, so there is nothing to import. Give it to pifactor predict.";
    throw new PifactorError("not-a-bom", message, { file });
  }
  const unrated = list.parts.flatMap(({ problem, line }) => (problem === undefined ? [] : { file, line, ...problem }));
  return { ...tableOf(list.parts), unrated };
}
