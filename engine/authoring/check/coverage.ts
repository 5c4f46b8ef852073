/** Which cells an example with a source reads. The baseline shows that a cell has not changed; only these, that it is right. */
import { type ExampleSpec, findNode, type Model, type Node } from "../../core/index.js";
import { byRow, cellsOf, type RowCells, type TableCell } from "../baseline/cells.js";
import { observe } from "../baseline/observe.js";
import { expectationsOf, partsOfExample } from "./examples.js";

export interface Coverage {
  cells: number;
  reached: number;
  /** Only if it is asked for. */
  unreached?: RowCells[];
}

function cellsReadBy(model: Model, spec: ExampleSpec, cells: Map<string, TableCell>): string[] {
  const targets = expectationsOf(spec).map(([name]) => findNode(model, name) ?? "whole");
  const parts = partsOfExample(model, spec);
  const cellsFor = (target: Node | "whole"): string[] => parts.flatMap((part) => observe(model, part, target).cells);
  if (spec.refused === undefined) return targets.flatMap(cellsFor);
  // A refusal vouches for an N/A cell, and not for the values that were read on the way to it.
  const read = cellsFor(targets[0] ?? "whole");
  return read.filter((id) => cells.get(id)?.cell.value === undefined);
}

/** `passed` are the examples that came out as their source has them. */
export function coverageOf(
  models: readonly Model[],
  passed: readonly [Model, ExampleSpec][],
  listsCells: boolean,
): Coverage {
  const cells = cellsOf(models);
  const sourced = passed.filter(([, { source }]) => source !== undefined);
  const reached = new Set(sourced.flatMap(([model, spec]) => cellsReadBy(model, spec, cells)));
  const unreached = [...cells].filter(([id]) => !reached.has(id)).map(([, cell]) => cell);
  return {
    cells: cells.size,
    reached: cells.size - unreached.length,
    ...(listsCells && { unreached: byRow(unreached) }),
  };
}
