/** Records what an evaluation did, when a trace is asked for. It computes nothing, so it cannot drift from the result. */
import { formatNumber } from "../numbers.js";
import type { Reading } from "../table/interpolate.js";
import { evidenceOf, findColumn } from "../table/table.js";
import type { Evaluation } from "./evaluation.js";
import type { Trace, TracePart, TraceStep, TraceTable } from "./result.js";
import type { Definition, Node, TableRead, Term } from "./types.js";

interface Notes {
  /** Outermost first. */
  definitions: Definition[];
  conditions: string[];
  terms?: Reading["terms"];
  parts?: TracePart[];
}

/** JSON leaves undefined fields out, and the objects that the API returns should read the same. */
export function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

export class Recorder {
  private readonly evaluation: Evaluation;
  private readonly notes = new Map<Node, Notes>();
  private readonly order: Node[] = [];

  constructor(evaluation: Evaluation) {
    this.evaluation = evaluation;
  }

  private notesOf(node: Node): Notes {
    const notes = this.notes.get(node) ?? { definitions: [], conditions: [] };
    this.notes.set(node, notes);
    return notes;
  }

  define(node: Node, definition: Definition): void {
    this.notesOf(node).definitions.push(definition);
  }

  choose(node: Node, condition: Term | undefined): void {
    if (condition !== undefined) this.notesOf(node).conditions.push(condition.text);
  }

  read(node: Node, terms: Reading["terms"]): void {
    this.notesOf(node).terms = terms;
  }

  include(node: Node, parts: TracePart[]): void {
    this.notesOf(node).parts = parts;
  }

  finish(node: Node): void {
    this.order.push(node);
  }

  private substitute({ text, reads }: Term): string {
    return text.replace(/'[^']*'|"[^"]*"|given\([^)]*\)|[\d.]+(?:e[+-]?\d+)?|[a-z_]\w*(?!\w*\s*\()/gi, (word) => {
      const node = reads.find(({ name }) => name === word);
      if (node === undefined || !this.evaluation.isKnown(node)) return word;
      const value = this.evaluation.valueOf(node);
      if (typeof value !== "number") return typeof value === "string" ? `'${value}'` : String(value);
      return value < 0 ? `(${formatNumber(value)})` : formatNumber(value);
    });
  }

  private tableOf(node: Node, { lookup, keys }: TableRead, terms: Reading["terms"]): TraceTable {
    const { table, axes, spec } = lookup;
    const description = findColumn(table.sheet, "description");
    return withoutUndefined({
      name: table.name,
      file: table.sheet.file,
      title: table.about?.title,
      source: table.about?.source,
      note: table.about?.note,
      by: Object.fromEntries(keys.map((key, index) => [axes[index]?.name, this.evaluation.valueOfTerm(key)])),
      interpolate: spec.interpolate,
      cells: terms.map(({ cell, weight }) =>
        withoutUndefined({
          line: cell.row.line,
          column: cell.column,
          keys: [...cell.keys],
          value: node.type === "text" ? this.evaluation.textOf(cell.value as number) : (cell.value as number),
          weight: spec.interpolate && weight,
          description: cell.row.cells[description] || undefined,
          ...evidenceOf(table, cell.row, cell.column),
        }),
      ),
    });
  }

  private originOf(node: Node, isAssumed: boolean): TraceStep["origin"] {
    const { evaluation } = this;
    if (isAssumed) return "assumed";
    if (node.kind !== "input") return evaluation.isStated(node) ? "overridden" : "computed";
    if (evaluation.isStated(node)) return evaluation.isOwn(node) ? "given" : "set";
    return "derived";
  }

  private stepOf(node: Node): TraceStep {
    const { definitions, conditions, terms, parts } = this.notesOf(node);
    const { formula, read } = definitions.at(-1) ?? {};
    const said = <K extends "source" | "note" | "evidence">(field: K): Definition["spec"][K] =>
      definitions.findLast(({ spec }) => spec[field] !== undefined)?.spec[field];
    const reason = this.evaluation.assumptions?.find(({ input }) => input === node.name)?.reason;
    return withoutUndefined({
      name: node.name,
      kind: node.kind,
      value: this.evaluation.valueOf(node),
      unit: node.spec.unit,
      description: node.spec.description,
      origin: this.originOf(node, reason !== undefined),
      reason,
      conditions: conditions.length > 0 ? conditions : undefined,
      formula: formula?.text,
      substituted: formula && this.substitute(formula),
      table: read && this.tableOf(node, read, terms ?? []),
      parts,
      source: said("source"),
      note: said("note"),
      evidence: said("evidence"),
    });
  }

  trace(): Trace {
    const { evaluation } = this;
    const { id, title = id, source, evidence } = evaluation.model.document.value;

    const unused = evaluation.model.nodes.filter((node) => evaluation.isOwn(node) && !evaluation.isKnown(node));
    // What only a limit read comes before the rate too.
    const steps = this.order.toSorted((a, b) => Number(a.kind === "rate") - Number(b.kind === "rate"));
    return withoutUndefined({
      model: id,
      title,
      source,
      evidence,
      steps: steps.map((node) => this.stepOf(node)),
      unused: unused.map(({ name }) => name),
    });
  }
}
