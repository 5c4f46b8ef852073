/** Works out one value of a part, and notes the cells that it reads. Only this file knows the evaluator's insides. */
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
  type TracePart,
  type Value,
} from "../../core/index.js";
import { cellId, idOfCell, type TableCell } from "./cells.js";

export interface SamplePart {
  inputs: Inputs;
  children?: readonly ChildPart[];
}

export interface Observed {
  /** For a refusal, "refused: " and its code. */
  value: Value;
  isRefused: boolean;
  /** By `cellId`, in the order of reading, those of inner models too. An N/A cell that refuses the part is the last. */
  cells: string[];
  /** The cell that the target itself is read from; of an interpolation, the last that has any weight. */
  source: TableCell | undefined;
}

class CellRecorder extends Recorder {
  readonly cells: string[] = [];
  readonly sources = new Map<Node | "whole", TableCell>();
  private readonly definitions = new Map<Node, Definition>();

  private note(node: Node, cell: Cell): void {
    const source = { lookup: this.definitions.get(node)?.read?.lookup as Lookup, cell };
    this.cells.push(idOfCell(source));
    this.sources.set(node, source);
  }

  override define(node: Node, definition: Definition): void {
    this.definitions.set(node, definition);
  }

  override read(node: Node, terms: Reading["terms"]): void {
    for (const { cell, weight } of terms) if (weight !== 0) this.note(node, cell);
  }

  override include(node: Node, parts: TracePart[]): void {
    for (const { table, parts: inner = [] } of parts.flatMap(({ trace }) => trace?.steps ?? [])) {
      if (table !== undefined)
        this.cells.push(...table.cells.map(({ line, column }) => cellId(table.name, line, column)));
      this.include(node, inner);
    }
  }

  /** An N/A cell refuses before it is recorded. It belongs to the innermost read that has not finished. */
  noteRefusal(evaluation: Evaluation, { details }: PifactorError): void {
    const node = [...this.definitions.keys()].findLast((other) => !evaluation.isKnown(other));
    const read = node && this.definitions.get(node)?.read;
    if (node === undefined || read === undefined || details.row === undefined) return;
    const cell = findCell(read.lookup, evaluation.registers);
    if (cell !== undefined && cell.value === undefined) this.note(node, cell);
  }
}

function solve(evaluation: Evaluation, target: Node | "whole"): Value {
  const { rate, outputs } = evaluation.model;
  if (target !== "whole" && target !== rate) {
    evaluation.know(target);
    return evaluation.valueOf(target);
  }
  if (rate !== undefined) return solveRate(evaluation);
  evaluation.solve(outputs);
  return true;
}

/**
 * An input or a factor is worked out alone, without the model's limits. The rate is held to them, and so is "whole":
 * the rate, or `true` once the outputs of a model that has no rate are worked out.
 */
export function observe(library: Library, model: Model, part: SamplePart, target: Node | "whole"): Observed {
  const evaluation = begin(model, { library, strict: false, settings: undefined, uses: 0 }, false, 0);
  const recorder = new CellRecorder(evaluation);
  const { cells, sources } = recorder;
  evaluation.recorder = recorder;
  evaluation.children = part.children;
  try {
    stateInputs(evaluation, part.inputs);
    const value = solve(evaluation, target);
    return { value, isRefused: false, cells, source: sources.get(target) };
  } catch (error) {
    if (!(error instanceof PifactorError)) throw error;
    recorder.noteRefusal(evaluation, error);
    return { value: `refused: ${error.code}`, isRefused: true, cells, source: sources.get(target) };
  } finally {
    finish(evaluation);
  }
}
