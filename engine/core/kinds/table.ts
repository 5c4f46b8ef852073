/** `{ "table": "fan-base", "by": ["bearing"] }`. No match and N/A are refusals, never 0. */
import { at, PifactorError } from "../errors.js";
import type { Evaluation } from "../evaluator/evaluation.js";
import type { TraceCell, TraceStep, TraceTable } from "../evaluator/result.js";
import { act, Operation, type Step, step } from "../evaluator/steps.js";
import { formatValue, sentence } from "../evaluator/variable.js";
import type { Calculation, Expression, InputUse, Kind, Node } from "../model/types.js";
import { isWeak, type Value } from "../spec.js";
import { advise, listSome, nearest, quote } from "../suggest.js";
import { blend, type Interpolation, interpolate, planInterpolation } from "../table/interpolate.js";
import { alternativesOf, foldKey } from "../table/keys.js";
import { type Axis, buildLookup, type Cell, findCell, gridColumns, keysOf, type Lookup } from "../table/lookup.js";
import { findColumn } from "../table/table.js";

const MOST_MODEL_CELLS = 100_000;

const inputOf = (key: Expression | undefined): string | undefined =>
  key?.node?.kind === "input" ? key.node.name : undefined;

export class TableRead implements Calculation {
  readonly kind = "table";
  readonly reads: Node[];

  /** There is one key for each axis of the lookup. */
  constructor(
    readonly lookup: Lookup,
    readonly keys: Expression[],
    readonly isText: boolean,
    private readonly owner: Node,
    private readonly evaluation: Evaluation,
    readonly interpolation: Interpolation | undefined,
  ) {
    this.reads = keys.flatMap(({ reads }) => reads);
  }

  describe(): string[] {
    const { table, column, interpolate: method } = this.lookup.spec;
    const what = column === undefined ? table : `${table}, column ${column},`;
    const how = method === undefined ? "" : ` (${method} interpolation)`;
    return [`table ${what} by ${this.keys.map(({ text }) => text).join(", ")}${how}`];
  }

  link(next: Step): Step {
    const { interpolation, lookup, owner } = this;
    const action = interpolation === undefined ? () => this.readCell() : () => this.readBetween(interpolation);
    let read = act(action, next);
    const [axis, other] = lookup.axes;
    if (axis?.type === "text" && other === undefined) {
      // The usual table is one step, for the cells that need no refusal and no caution.
      const plainValue = (cell?: Cell): number => (isWeak(cell?.evidence) ? undefined : cell?.value) ?? Number.NaN;
      const values = Float64Array.from(lookup.root.next, (branch) => plainValue(branch?.entries[0]?.cell));
      read = step(Operation.Pick, next, { target: owner.register, a: axis.register, values, action });
    }
    return this.keys.reduceRight((rest, key) => key.link(rest), read);
  }

  private readCell(): void {
    const cell = findCell(this.lookup);
    if (cell === undefined) throw this.noMatch();
    this.owner.register.value = this.useCell(cell);
  }

  private readBetween(interpolation: Interpolation): void {
    const { lookup, owner } = this;
    const { outside = "refuse", interpolate: method } = lookup.spec;
    const reading = interpolate(lookup, interpolation);
    if (reading === undefined || (reading.outside.length > 0 && outside === "refuse")) throw this.noMatch();
    for (const { name } of reading.outside) {
      const effect = outside === "clamp" ? "the value at its edge is used" : "the value is an extrapolation";
      this.evaluation.warn(`${name} is beyond the table ${lookup.table.name}, so ${effect}.`);
    }
    const values = reading.terms.map(({ cell }) => this.useCell(cell));
    const value = blend(reading, method === "log");
    if (!Number.isFinite(value) || (value <= 0 && values.every((each) => each > 0))) {
      const message = `${owner.name} has no sound value at ${this.listKeys()}, so far beyond its table.`;
      throw new PifactorError("out-of-range", message, { factor: owner.name });
    }
    owner.register.value = value;
  }

  private useCell(cell: Cell): number {
    this.evaluation.request.onCell?.(this.lookup, cell, this.owner.register);
    if (cell.value === undefined) throw this.notApplicable(cell);
    if (isWeak(cell.evidence)) {
      const { table, axes } = this.lookup;
      const row = cell.keys.filter((_, index) => !axes[index]?.isAcross).join(", ");
      this.evaluation.caution(
        cell.evidence,
        cell.evidence === table.about?.evidence ? table.name : `${table.name} ${quote(row)}`,
      );
    }
    return cell.value;
  }

  private listKeys(): string {
    const { axes } = this.lookup;
    return this.keys
      .map((key, index) => `${axes[index]?.name} = ${formatValue(this.evaluation.valueOf(key))}`)
      .join(", ");
  }

  private notApplicable({ notes, row }: Cell): PifactorError {
    const { name, sheet } = this.lookup.table;
    const cause = `The table ${name} has N/A for ${this.listKeys()}: the handbook gives no rate there.`;
    const details = { column: inputOf(this.keys.at(-1)), table: sheet.file, row: row.line };
    return new PifactorError("not-applicable", [cause, ...notes.map(sentence)].join(" "), details);
  }

  /** Names the first key that leaves no row, with what the keys before it allow. */
  private noMatch(): PifactorError {
    const { table, axes, numberAxes } = this.lookup;
    let { cells } = this.lookup;
    const keysAt = (cell: Cell, index: number): string[] => alternativesOf(cell.keys[index] ?? "");
    const allowedAt = (index: number): string[] => [...new Set(cells.flatMap((cell) => keysAt(cell, index)))];
    const lead = `The table ${table.name} has no value for ${this.listKeys()}.`;
    for (const [index, expression] of this.keys.entries()) {
      if (expression.type !== "text") continue;
      const key = String(this.evaluation.valueOf(expression));
      const left = cells.filter((cell) => keysAt(cell, index).map(foldKey).includes(foldKey(key)));
      if (left.length === 0) {
        const allowed = allowedAt(index);
        const details = { column: inputOf(expression), table: table.sheet.file, key, allowed };
        const message = `${lead} ${advise(key, allowed)}`;
        return new PifactorError("unknown-key", message, { ...details, nearest: nearest(key, allowed) });
      }
      cells = left;
    }
    const covered = numberAxes.map((axis) => `${axis.name} ${listSome(allowedAt(axes.indexOf(axis)))}`).join("; ");
    const column = inputOf(this.keys.find(({ type }) => type !== "text") ?? this.keys[0]);
    return new PifactorError("out-of-range", `${lead} It covers ${covered}.`, { column, table: table.sheet.file });
  }

  private traceCell(cell: Cell, weight?: number): TraceCell {
    const value = this.isText ? this.owner.value : (cell.value as number);
    const traced = { line: cell.row.line, column: cell.column, keys: cell.keys.slice(), value } as TraceCell;
    if (weight !== undefined) traced.weight = weight;
    if (cell.description) traced.description = cell.description;
    if (cell.evidence !== undefined) traced.evidence = cell.evidence;
    traced.notes = cell.notes.slice();
    return traced;
  }

  /** The keys are still in their registers, so they find the same cells again. */
  trace(step: TraceStep): undefined {
    const { lookup, interpolation } = this;
    const { name, sheet, about } = lookup.table;
    const table = { name, file: sheet.file } as TraceTable;
    if (about?.title !== undefined) table.title = about.title;
    if (about?.source !== undefined) table.source = about.source;
    if (about?.note !== undefined) table.note = about.note;
    const by: Record<string, Value> = {};
    for (const axis of lookup.axes) by[axis.name] = this.evaluation.valueOf(axis);
    table.by = by;
    const reading = interpolation && interpolate(lookup, interpolation);
    if (reading !== undefined) table.interpolate = lookup.spec.interpolate;
    table.cells = reading?.terms.map(({ cell, weight }) => this.traceCell(cell, weight)) ?? [
      this.traceCell(findCell(lookup) as Cell),
    ];
    step.table = table;
  }
}

export const table: Kind<TableRead> = {
  compile(spec, site, owner, scope) {
    const source = at(site.at("table").place, () => scope.sources.table(spec.table as string));
    if (scope.cellCount > MOST_MODEL_CELLS) {
      throw new PifactorError("too-large", `The model reads more than ${MOST_MODEL_CELLS} table cells. Split it.`);
    }
    const written = keysOf(spec);
    if (spec.columnBy !== undefined) written.push({ column: spec.columnBy, value: spec.columnBy });
    const keys = written.map(({ value }, index) => scope.expression(value, site.at("by", index), owner.name));
    const axes = keys.map(({ type, node, register }, index): Axis => {
      const name = written[index]?.column as string;
      return { name, isAcross: index === spec.by?.length, type, isComputed: node?.kind !== "input", register };
    });
    const { problems, evaluation } = scope;
    const { symbols } = evaluation;
    const isText = spec.type === "text" || owner.type === "text";
    const valueColumn = spec.column ?? owner.name;
    const lookup = buildLookup({ table: source, spec, axes, valueColumn, isText, symbols, problems });
    scope.cellCount += lookup.cells.length;
    if (isText && spec.interpolate) throw new PifactorError("bad-interpolation", "Text cannot be interpolated.");
    return new TableRead(
      lookup,
      keys,
      isText,
      owner,
      evaluation,
      spec.interpolate && planInterpolation(lookup, problems),
    );
  },

  usesOf(input, spec, sources) {
    const by = keysOf(spec);
    const columns = by.filter(({ value }) => value === input).map(({ column }) => column);
    if (columns.length === 0 && spec.columnBy !== input) return [];
    const { sheet } = sources.table(spec.table as string);
    const description = by.length === 1 ? findColumn(sheet, "description") : -1;
    const keysIn = (cell = "", text = ""): InputUse["keys"] => alternativesOf(cell).map((key) => [key, text]);
    const uses = columns
      .map((column) => findColumn(sheet, column))
      .filter((index) => index >= 0)
      .map((index) => sheet.rows.flatMap(({ cells }) => keysIn(cells[index], cells[description])));
    if (spec.columnBy === input) uses.push(gridColumns(sheet, spec).flatMap((index) => keysIn(sheet.header[index])));
    return uses.map((keys) => ({ keys: keys.filter(([key]) => key !== ""), isComplete: true }));
  },
};
