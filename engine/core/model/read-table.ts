/** Reads a table for one part. No match and N/A are refusals, never 0. */
import { PifactorError } from "../errors.js";
import { advise, listSome, nearest, quote } from "../suggest.js";
import { blend, interpolate } from "../table/interpolate.js";
import { alternativesOf, foldKey } from "../table/keys.js";
import { type Cell, findCell } from "../table/lookup.js";
import { evidenceOf } from "../table/table.js";
import type { Evaluation } from "./evaluation.js";
import type { Node, TableRead, Term } from "./types.js";
import { formatValue, sentence } from "./values.js";

function describeKeys(evaluation: Evaluation, { lookup, keys }: TableRead): string {
  return keys
    .map((key, index) => `${lookup.axes[index]?.name} = ${formatValue(evaluation.valueOfTerm(key))}`)
    .join(", ");
}

const inputOf = (key: Term | undefined): string | undefined =>
  key?.node?.kind === "input" ? key.node.name : undefined;

/** Names the first key that leaves no row, with what the keys before it allow. */
function noMatch(evaluation: Evaluation, read: TableRead): PifactorError {
  const { table, axes } = read.lookup;
  let { cells } = read.lookup;
  const keysAt = (index: number): string[] => [
    ...new Set(cells.flatMap(({ keys }) => alternativesOf(keys[index] ?? ""))),
  ];
  const lead = `The table ${table.name} has no value for ${describeKeys(evaluation, read)}.`;
  for (const [index, axis] of axes.entries()) {
    if (axis.type !== "text") continue;
    const key = String(evaluation.valueOfTerm(read.keys[index] as Term));
    const left = cells.filter(({ keys }) =>
      alternativesOf(keys[index] ?? "")
        .map(foldKey)
        .includes(foldKey(key)),
    );
    if (left.length === 0) {
      const allowed = keysAt(index);
      const details = { column: inputOf(read.keys[index]), table: table.sheet.file, key, allowed };
      const message = `${lead} ${advise(key, allowed)}`;
      return new PifactorError("unknown-key", message, { ...details, nearest: nearest(key, allowed) });
    }
    cells = left;
  }
  const numbered = [...axes.keys()].filter((index) => axes[index]?.type !== "text");
  const covered = numbered.map((index) => `${axes[index]?.name} ${listSome(keysAt(index))}`).join("; ");
  const details = { column: inputOf(read.keys[numbered[0] ?? 0]), table: table.sheet.file };
  return new PifactorError("out-of-range", `${lead} It covers ${covered}.`, details);
}

function useCell(evaluation: Evaluation, read: TableRead, cell: Cell): number {
  const { table } = read.lookup;
  if (cell.value === undefined) {
    const notes = evidenceOf(table, cell.row, cell.column).notes.map((note) => ` ${sentence(note)}`);
    const cause = `The table ${table.name} has N/A for ${describeKeys(evaluation, read)}`;
    const details = { column: inputOf(read.keys.at(-1)), table: table.sheet.file, row: cell.row.line };
    throw new PifactorError("not-applicable", `${cause}: the handbook gives no rate there.${notes.join("")}`, details);
  }
  if (cell.evidence !== undefined && cell.evidence !== "corroborated") {
    const isWholeTable = cell.evidence === table.about?.evidence;
    const row = cell.keys.filter((_, index) => !read.lookup.axes[index]?.isAcross);
    evaluation.caution(cell.evidence, isWholeTable ? table.name : `${table.name} ${quote(row.join(", "))}`);
  }
  return cell.value;
}

function readBetween(evaluation: Evaluation, read: TableRead, node: Node): number {
  const { lookup, interpolation } = read;
  const { outside = "refuse", interpolate: method } = lookup.spec;
  const reading = interpolation && interpolate(lookup, interpolation, evaluation.registers);
  if (reading === undefined || (reading.outside.length > 0 && outside === "refuse")) throw noMatch(evaluation, read);
  for (const { name } of reading.outside) {
    const effect = outside === "clamp" ? "the value at its edge is used" : "the value is an extrapolation";
    evaluation.warn(`${name} is beyond the table ${lookup.table.name}, so ${effect}.`);
  }
  for (const { cell } of reading.terms) useCell(evaluation, read, cell);
  evaluation.recorder?.read(node, reading.terms);
  const value = blend(reading, method === "log");
  const changesSign = value <= 0 && reading.terms.every(({ cell }) => (cell.value as number) > 0);
  if (Number.isFinite(value) && !changesSign) return value;
  const message = `${node.name} has no sound value at ${describeKeys(evaluation, read)}, so far beyond its table.`;
  throw new PifactorError("out-of-range", message, { factor: node.name });
}

export function readTable(evaluation: Evaluation, read: TableRead, node: Node): boolean {
  const { keys, lookup } = read;
  const { registers } = evaluation;
  for (let index = 0; index < keys.length; index++) {
    if (!evaluation.evaluate(keys[index] as Term, node.name)) return false;
  }
  if (read.interpolation !== undefined) {
    registers[node.register] = readBetween(evaluation, read, node);
    return true;
  }
  const cell = findCell(lookup, registers);
  if (cell === undefined) throw noMatch(evaluation, read);
  registers[node.register] = useCell(evaluation, read, cell);
  evaluation.recorder?.read(node, [{ cell, weight: 1 }]);
  return true;
}
