/** Works out every result of a baseline again, and says which have moved and what the baseline does not know of. */
import baselineSchema from "../../../schemas/baseline.schema.json" with { type: "json" };
import {
  type Catalog,
  findNode,
  type Inputs,
  type Model,
  type PackFile,
  type Problem,
  toProblems,
  validate,
  withoutUndefined,
} from "../../core/index.js";
import { isSame, movementOf } from "../diff/movement.js";
import type { Movement } from "../diff/types.js";
import { byRow, cellsOf, contentOf, nameOf, type RowCells, type TableCell } from "./cells.js";
import { observe } from "./observe.js";
import {
  BASELINE_FOLDER,
  fingerprintOf,
  readLabel,
  rounded,
  type Snapshot,
  type SnapshotPart,
  TOLERANCE,
} from "./snapshot.js";

export interface MovedResult {
  model: string;
  /** An input, a factor or `rate`; or a cell that no part can read. */
  name: string;
  /** All that the part states. */
  inputs: Inputs;
  /** Absent if only the part's rate has moved. */
  value?: Movement;
  rate?: Movement;
  /** The cell that the value is read from, or else the model's file. */
  file: string;
  line?: number;
  row?: string;
}

export interface BaselineReport {
  /** An inherited baseline only tells what a revision moves; it does not fail the check. */
  state: "none" | "own" | "inherited";
  /** The handbook whose baseline it is. */
  of?: string;
  results: number;
  moved: MovedResult[];
  /** Cells that no recorded result reads, though a part might. */
  newRows: RowCells[];
  unreadable: RowCells[];
  /** Models whose equations, limits or keys have changed, though none of their results has moved. */
  editedModels: string[];
  newModels: string[];
  removedModels: string[];
}

class Replay {
  readonly moved: MovedResult[] = [];
  readonly cellsRead = new Set<string>();
  readonly unreadable = new Map<string, TableCell>();
  results = 0;
  private readonly catalog: Catalog;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  private replayPart(model: Model, { results, inputs: base, children }: SnapshotPart): void {
    for (const [label, [oldValue, oldRate]] of Object.entries(results)) {
      const { name, changes } = readLabel(label);
      const specimen = { inputs: { ...base, ...changes }, children };
      const node = name === "rate" ? model.rate : findNode(model, name);
      const seen = node && observe(this.catalog, model, specimen, node);
      const source = node && seen?.sources.get(node);
      for (const id of seen?.cells ?? []) this.cellsRead.add(id);
      const newRate = oldRate === undefined ? undefined : observe(this.catalog, model, specimen, "whole").value;
      const [value, rate] = [
        [oldValue, seen?.value],
        [oldRate, newRate],
      ].map(([before, after]) =>
        isSame(before, after, TOLERANCE) ? undefined : movementOf(before, after === undefined ? after : rounded(after)),
      );
      this.results++;
      if (value === undefined && rate === undefined) continue;
      const inputs = Object.fromEntries(Object.entries(specimen.inputs).filter(([, stated]) => stated !== ""));
      const { file = model.document.file, line, row } = (source && byRow([source])[0]) ?? {};
      this.moved.push(withoutUndefined({ model: model.id, name, inputs, value, rate, file, line, row }));
    }
  }

  replay(model: Model, { parts, unreadable }: Snapshot): void {
    for (const part of parts) this.replayPart(model, part);
    for (const [id, cell] of unreadable === undefined ? [] : cellsOf([model])) {
      const [name, after] = [nameOf(cell), contentOf(cell)];
      const before = unreadable?.[name];
      if (before === undefined || this.unreadable.has(id)) continue;
      this.unreadable.set(id, cell);
      if (isSame(before, after)) continue;
      const { file, line, row } = byRow([cell])[0] as RowCells;
      const value = movementOf(before, after);
      this.moved.push({ model: model.id, name: cell.cell.column, inputs: {}, value, file, line, row });
    }
  }
}

/** A baseline is whole: a revision's own replaces all of the one that it inherits. */
export function baselineFilesOf(catalog: Catalog): Map<string, PackFile> {
  const all = catalog
    .namesIn(BASELINE_FOLDER, ".json")
    .map((name) => [name, catalog.files.get(`${BASELINE_FOLDER}/${name}.json`) as PackFile] as const);
  const nearest = Math.min(...all.map(([, { depth }]) => depth));
  return new Map(all.filter(([, { depth }]) => depth === nearest));
}

function readSnapshot(file: PackFile, problems: Problem[]): Snapshot | undefined {
  try {
    return validate<Snapshot>(baselineSchema, file.json()).value;
  } catch (error) {
    const [first] = toProblems(error) as [Problem];
    const message = `The baseline cannot be read: ${first.message} Restore it, or write it again with check --update-baseline.`;
    problems.push({ ...first, code: "baseline-damaged", message });
    return undefined;
  }
}

/** `models` are those that compile. New rows can be told only if they are all of the handbook's. */
export function compareBaseline(catalog: Catalog, models: readonly Model[], problems: Problem[]): BaselineReport {
  const files = baselineFilesOf(catalog);
  const [first] = files.values();
  const lists = { newRows: [], unreadable: [], editedModels: [], newModels: [], removedModels: [] };
  if (first === undefined) return { state: "none", results: 0, moved: [], ...lists };

  const replay = new Replay(catalog);
  const [editedModels, newModels, recorded]: [string[], string[], Model[]] = [[], [], []];
  for (const model of models) {
    const file = files.get(model.id.toLowerCase());
    const snapshot = file && readSnapshot(file, problems);
    if (file === undefined) newModels.push(model.id);
    if (snapshot === undefined) continue;
    const earlier = replay.moved.length;
    recorded.push(model);
    replay.replay(model, snapshot);
    if (replay.moved.length === earlier && snapshot.fingerprint !== fingerprintOf(catalog, model))
      editedModels.push(model.id);
  }
  const ids = catalog.modelIds();
  const isKnown = (id: string): boolean => replay.cellsRead.has(id) || replay.unreadable.has(id);
  const cells = recorded.length + newModels.length === ids.length ? [...cellsOf(recorded)] : [];
  return {
    state: first.depth === 0 ? "own" : "inherited",
    of: catalog.manifests[first.depth]?.value.id,
    results: replay.results,
    moved: replay.moved,
    newRows: byRow(cells.filter(([id]) => !isKnown(id)).map(([, cell]) => cell)),
    unreadable: byRow(replay.unreadable.values()),
    editedModels,
    newModels,
    removedModels: [...files.keys()].filter((id) => !ids.includes(id)),
  };
}
