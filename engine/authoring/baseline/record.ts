/** Takes the snapshot of a sound handbook: results of the models' examples, and the value of every cell that those miss. */
import {
  alternativesOf,
  type Catalog,
  type Cell,
  definitionsOf,
  evaluateModel,
  findNode,
  type Inputs,
  type Interval,
  type Model,
  type Node,
  PifactorError,
  readInterval,
  type TableRead,
  type TraceStep,
} from "../../core/index.js";
import { examplesOf, partsOfExample } from "../check/examples.js";
import { contentOf, idOfCell, namedCellsOf } from "./cells.js";
import { observe, type SamplePart } from "./observe.js";
import { FORMAT, fingerprintOf, labelOf, rounded, type Snapshot, type SnapshotPart } from "./snapshot.js";

/** None for a part that is refused, as when its example states only what one factor needs. */
function stepsOf(model: Model, { inputs, children }: SamplePart): TraceStep[] {
  try {
    const { trace } = evaluateModel(model, inputs, { children, trace: true });
    return trace?.steps.filter(({ origin }) => origin !== "given" && origin !== "overridden") ?? [];
  } catch (error) {
    if (error instanceof PifactorError) return [];
    throw error;
  }
}

/** The first number in a band, so that a move of its lower edge shows too. */
function numberIn({ low, high, includesLow }: Interval, { spec }: Node): number {
  if (low === -Infinity) return high;
  if (includesLow) return low;
  return spec.integer ? Math.floor(low) + 1 : Number((low + (Math.abs(low) || 1) * 1e-6).toPrecision(9));
}

/** The cell's keys, where they are directly inputs. */
function keyInputsOf({ lookup, keys }: TableRead, cell: Cell): Inputs {
  const inputs: Record<string, string> = {};
  for (const [axis, { node }] of keys.entries()) {
    if (node?.kind !== "input") continue;
    const [key = ""] = alternativesOf(cell.keys[axis] as string);
    const band = node.type === "number" ? readInterval(key, lookup.table.sheet.decimal) : undefined;
    inputs[node.name] = band === undefined ? key : String(numberIn(band, node));
  }
  return inputs;
}

/** Adds a result to the part. With `cell`, only if the part is rated and has its value from there. */
function record(model: Model, part: SnapshotPart, node: Node, changes: Inputs, cell?: Cell): boolean {
  const changed = { inputs: { ...part.inputs, ...changes }, children: part.children };
  const own = observe(model, changed, node);
  if (own.isRefused || (cell !== undefined && own.source?.cell !== cell)) return false;
  const whole = observe(model, changed, "whole");
  if (whole.isRefused) return false;
  const differing = Object.entries(changes).filter(([name, value]) => value !== String(part.inputs[name] ?? ""));
  const hasRate = model.rate !== undefined && node !== model.rate;
  const label = labelOf(node.name, Object.fromEntries(differing));
  part.results[label] = hasRate ? [rounded(own.value), rounded(whole.value)] : [rounded(own.value)];
  return true;
}

/** An example is kept if it takes a branch that none before it does. Its keys are then changed to reach more cells. */
function resultsOf(catalog: Catalog, model: Model): { parts: SnapshotPart[]; cellsRead: Set<Cell> } {
  const parts: SnapshotPart[] = [];
  const cellsRead = new Set<Cell>();
  const branches = new Set<string>();
  // An interpolated value is no one cell's.
  const reads = definitionsOf(model, "table").filter(({ interpolation }) => interpolation === undefined);
  for (const example of examplesOf(catalog, model, []).flatMap(({ spec }) => partsOfExample(model, spec))) {
    const part: SnapshotPart = { ...example, results: {} };
    for (const { name, kind, origin, conditions, formula, table } of stepsOf(model, part)) {
      const branch = JSON.stringify([name, origin, conditions, formula, table?.name]);
      if (branches.has(branch)) continue;
      branches.add(branch);
      const node = (kind === "rate" ? model.rate : findNode(model, name)) as Node;
      if (table === undefined) record(model, part, node, {});
      for (const read of reads.filter(({ lookup }) => lookup.table.name === table?.name)) {
        for (const cell of read.lookup.cells.filter((other) => !cellsRead.has(other))) {
          if (record(model, part, node, keyInputsOf(read, cell), cell)) cellsRead.add(cell);
        }
      }
    }
    if (Object.keys(part.results).length > 0) parts.push(part);
  }
  return { parts, cellsRead };
}

/** Whether a key of the cell is a band beyond the range of its input. */
function isOutOfRange({ lookup, keys, interpolation }: TableRead, cell: Cell): boolean {
  if (interpolation !== undefined) return false;
  return keys.some(({ node }, axis) => {
    if (node?.kind !== "input" || lookup.axes[axis]?.type !== "number") return false;
    const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = node.spec;
    const bands = alternativesOf(cell.keys[axis] as string).flatMap(
      (key) => readInterval(key, lookup.table.sheet.decimal) ?? [],
    );
    return bands.every(({ low, high, includesLow, includesHigh }) => {
      const isAbove = low >= below || (includesLow ? low > max : low >= max);
      const isBelow = high <= above || (includesHigh ? high < min : high <= min);
      return isAbove || isBelow;
    });
  });
}

export function recordBaseline(catalog: Catalog, onProgress?: (done: number, total: number) => void): Snapshot[] {
  const models = catalog.ownModelIds().map((id) => catalog.model(id));
  const inRange = new Set<string>();
  for (const read of models.flatMap((model) => definitionsOf(model, "table"))) {
    const { lookup } = read;
    for (const cell of lookup.cells) if (!isOutOfRange(read, cell)) inRange.add(idOfCell({ lookup, cell }));
  }
  return models.map((model, index) => {
    onProgress?.(index, models.length);
    const { parts, cellsRead } = resultsOf(catalog, model);
    const snapshot: Snapshot = { format: FORMAT, model: model.id, fingerprint: fingerprintOf(catalog, model), parts };
    for (const [name, found] of namedCellsOf(model)) {
      if (cellsRead.has(found.cell)) continue;
      const list = inRange.has(idOfCell(found)) ? "cells" : "unreadable";
      snapshot[list] ??= {};
      snapshot[list][name] = contentOf(found);
    }
    return snapshot;
  });
}
