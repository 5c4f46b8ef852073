/** Which cells an example with a source reads. The baseline shows that a cell has not changed; only these, that it is right. */
import { type Catalog, type ExampleSpec, findNode, type Model } from "../../core/index.js";
import { byRow, cellsOf, type RowCells } from "../baseline/cells.js";
import { type Goal, observe } from "../baseline/observe.js";
import { expectationsOf } from "./examples.js";

export interface Coverage {
  cells: number;
  reached: number;
  /** Only if it is asked for. */
  unreached?: RowCells[];
}

function cellsReadBy(catalog: Catalog, model: Model, spec: ExampleSpec): string[] {
  const goals = expectationsOf(spec).map(([name]): Goal => findNode(model, name) ?? "whole");
  const specimen = { inputs: spec.inputs ?? {}, children: spec.children };
  if (spec.refused === undefined) return goals.flatMap((goal) => [...observe(catalog, model, specimen, goal).cells]);
  // A refusal vouches for an N/A cell, and not for the values that were read on the way to it.
  const { sources, cells } = observe(catalog, model, specimen, goals[0] ?? "whole");
  return [...sources.values()].some(({ cell }) => cell.value === undefined) ? [...cells].slice(-1) : [];
}

/** `passed` are the examples that came out as their source has them. */
export function coverageOf(
  catalog: Catalog,
  models: readonly Model[],
  passed: readonly [Model, ExampleSpec][],
  listsCells: boolean,
): Coverage {
  const sourced = passed.filter(([, { source }]) => source !== undefined);
  const reached = new Set(sourced.flatMap(([model, spec]) => cellsReadBy(catalog, model, spec)));
  const cells = cellsOf(models);
  const unreached = [...cells].filter(([id]) => !reached.has(id)).map(([, cell]) => cell);
  return {
    cells: cells.size,
    reached: cells.size - unreached.length,
    ...(listsCells && { unreached: byRow(unreached) }),
  };
}
