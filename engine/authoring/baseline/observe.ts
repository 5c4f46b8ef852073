/** Evaluates a part and notes the definitions and cells that it reads, also where that ends in a refusal. */
import {
  begin,
  type Cell,
  type ChildPart,
  type Definition,
  type Evaluation,
  findCell,
  finish,
  type Inputs,
  type Library,
  type Lookup,
  type Model,
  type Node,
  PifactorError,
  type Reading,
  Recorder,
  solveRate,
  stateInputs,
  type Term,
  type TracePart,
  type Value,
} from "../../core/index.js";

export interface Specimen {
  inputs: Inputs;
  children?: readonly ChildPart[];
}

export interface Observation {
  /** For a refusal, "refused: " and its code. */
  value: Value;
  refusal: PifactorError | undefined;
  /** The definitions that were entered, and the inputs that took their default. */
  visited: Set<Definition | Node>;
  /** By `cellId`. */
  cells: Set<string>;
  /** The cell that each input or factor was read from. */
  sources: Map<Node, { lookup: Lookup; cell: Cell }>;
}

/** What to work out. The rate, and "whole" for all the results, are held to the model's limits. */
export type Goal = Node | Term | "whole";

const idOf = (table: string, line: number, column: string): string => `${table.toLowerCase()} ${line} ${column}`;

export const cellId = ({ table }: Lookup, { row, column }: Cell): string => idOf(table.name, row.line, column);

class Witness extends Recorder {
  readonly seen: Omit<Observation, "value" | "refusal"> = { visited: new Set(), cells: new Set(), sources: new Map() };
  private readonly watched: Evaluation;
  private readonly latest = new Map<Node, Definition>();

  constructor(evaluation: Evaluation) {
    super(evaluation);
    this.watched = evaluation;
  }

  private note(node: Node, cell: Cell): void {
    const lookup = this.latest.get(node)?.read?.lookup as Lookup;
    this.seen.cells.add(cellId(lookup, cell));
    this.seen.sources.set(node, { lookup, cell });
  }

  override define(node: Node, definition: Definition): void {
    this.seen.visited.add(definition);
    this.latest.set(node, definition);
  }

  override read(node: Node, terms: Reading["terms"]): void {
    for (const { cell, weight } of terms) if (weight !== 0) this.note(node, cell);
  }

  override include(node: Node, parts: TracePart[]): void {
    for (const { table, parts: inner = [] } of parts.flatMap(({ trace }) => trace?.steps ?? [])) {
      for (const { line, column } of table?.cells ?? []) this.seen.cells.add(idOf(table?.name as string, line, column));
      this.include(node, inner);
    }
  }

  override finish(node: Node): void {
    if (!this.latest.has(node) && !this.watched.isStated(node)) this.seen.visited.add(node);
  }

  /** An N/A cell refuses before it is recorded. It belongs to the innermost read that has not finished. */
  noteRefusal({ details }: PifactorError): void {
    const [node, { read } = { read: undefined }] =
      [...this.latest].findLast(([other]) => !this.watched.isKnown(other)) ?? [];
    if (node === undefined || read === undefined || details.row === undefined) return;
    const cell = findCell(read.lookup, this.watched.registers);
    if (cell !== undefined && cell.value === undefined) this.note(node, cell);
  }
}

function work(evaluation: Evaluation, goal: Goal): Value {
  const { rate, outputs } = evaluation.model;
  if (goal === rate || (goal === "whole" && rate !== undefined)) return solveRate(evaluation);
  if (goal === "whole") {
    evaluation.solve(outputs);
    return true;
  }
  if ("kind" in goal) {
    evaluation.know(goal);
    return evaluation.valueOf(goal);
  }
  evaluation.evaluate(goal, goal.text);
  return evaluation.valueOfTerm(goal);
}

export function observe(library: Library, model: Model, { inputs, children }: Specimen, goal: Goal): Observation {
  const evaluation = begin(model, { library, strict: false, settings: undefined, uses: 0 }, false, 0);
  const witness = new Witness(evaluation);
  evaluation.recorder = witness;
  evaluation.children = children;
  try {
    stateInputs(evaluation, inputs);
    return { value: work(evaluation, goal), refusal: undefined, ...witness.seen };
  } catch (error) {
    if (!(error instanceof PifactorError)) throw error;
    witness.noteRefusal(error);
    return { value: `refused: ${error.code}`, refusal: error, ...witness.seen };
  } finally {
    finish(evaluation);
  }
}
