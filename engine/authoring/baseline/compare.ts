/** Works out every result of a baseline again, and says which have moved and what the baseline does not know of. */
import {
  baselineSchema,
  type Catalog,
  findNode,
  type Inputs,
  type Model,
  type PackFile,
  type Problem,
  toProblems,
  type Value,
  validate,
  withoutUndefined,
} from "../../core/index.js";
import { isSame, movementOf } from "../diff/movement.js";
import type { Movement } from "../diff/types.js";
import {
  byRow,
  cellsOf,
  contentOf,
  idOfCell,
  namedCellsOf,
  placeOfCell,
  type RowCells,
  type TableCell,
} from "./cells.js";
import { observe } from "./observe.js";
import {
  BASELINE_FOLDER,
  FORMAT,
  fingerprintOf,
  readLabel,
  rounded,
  type Snapshot,
  type SnapshotPart,
  TOLERANCE,
} from "./snapshot.js";

export interface MovedResult {
  model: string;
  /** An input, a factor or `rate`; or the column of a cell that is guarded by its value. */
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
  /** Cells that the baseline does not guard. */
  newRows: RowCells[];
  unreadable: RowCells[];
  /** Models whose equations, limits or keys have changed, though none of their results has moved. */
  editedModels: string[];
  newModels: string[];
  removedModels: string[];
}

function movementSince(before: Value | undefined, after: Value | undefined): Movement | undefined {
  if (isSame(before, after, TOLERANCE)) return undefined;
  return movementOf(before, after === undefined ? undefined : rounded(after));
}

class Replay {
  readonly moved: MovedResult[] = [];
  /** By `cellId`: the cells that a result reads, or whose value is recorded. */
  readonly guarded = new Set<string>();
  readonly unreadable = new Map<string, TableCell>();
  results = 0;

  private replayPart(model: Model, { results, inputs: base, children }: SnapshotPart): void {
    for (const [label, [oldValue, oldRate]] of Object.entries(results)) {
      const { name, changes } = readLabel(label);
      const part = { inputs: { ...base, ...changes }, children };
      const node = name === "rate" ? model.rate : findNode(model, name);
      const observed = node && observe(model, part, node);
      for (const id of observed?.cells ?? []) this.guarded.add(id);
      const newRate = oldRate === undefined ? undefined : observe(model, part, "whole").value;
      const value = movementSince(oldValue, observed?.value);
      const rate = movementSince(oldRate, newRate);
      this.results++;
      if (value === undefined && rate === undefined) continue;
      const inputs = Object.fromEntries(Object.entries(part.inputs).filter(([, stated]) => stated !== ""));
      const place = observed?.source === undefined ? { file: model.document.file } : placeOfCell(observed.source);
      this.moved.push(withoutUndefined({ model: model.id, name, inputs, value, rate, ...place }));
    }
  }

  private compareCell(model: Model, found: TableCell, before: Value): void {
    this.guarded.add(idOfCell(found));
    const after = contentOf(found);
    if (isSame(before, after)) return;
    const value = movementOf(before, after);
    this.moved.push({ model: model.id, name: found.cell.column, inputs: {}, value, ...placeOfCell(found) });
  }

  replay(model: Model, { parts, cells, unreadable }: Snapshot): void {
    for (const part of parts) this.replayPart(model, part);
    if (cells === undefined && unreadable === undefined) return;
    const named = namedCellsOf(model);
    for (const [name, before] of Object.entries(cells ?? {})) {
      const found = named.get(name);
      this.results++;
      if (found !== undefined) this.compareCell(model, found, before);
      else this.moved.push({ model: model.id, name, inputs: {}, value: { before }, file: model.document.file });
    }
    for (const [name, found] of named) {
      const before = unreadable?.[name];
      if (before === undefined || this.unreadable.has(idOfCell(found))) continue;
      this.unreadable.set(idOfCell(found), found);
      this.compareCell(model, found, before);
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
    const document = file.json();
    const format = (document.value as { format?: unknown } | null)?.format;
    if (typeof format !== "number" || format <= FORMAT) return validate<Snapshot>(baselineSchema, document).value;
    const message = `This baseline has format ${format}, and this pifactor reads up to ${FORMAT}. Upgrade pifactor, or write it again with check --update-baseline.`;
    problems.push({ severity: "error", code: "baseline-damaged", message, ...document.placeOf(["format"]) });
  } catch (error) {
    const [first] = toProblems(error) as [Problem];
    const message = `The baseline cannot be read: ${first.message} Restore it, or write it again with check --update-baseline.`;
    problems.push({ ...first, code: "baseline-damaged", message });
  }
  return undefined;
}

/** `models` are those that compile. New rows can be told only if they are all of the handbook's. */
export function compareBaseline(catalog: Catalog, models: readonly Model[], problems: Problem[]): BaselineReport {
  const files = baselineFilesOf(catalog);
  const [first] = files.values();
  const lists = { newRows: [], unreadable: [], editedModels: [], newModels: [], removedModels: [] };
  if (first === undefined) return { state: "none", results: 0, moved: [], ...lists };

  const replay = new Replay();
  const editedModels: string[] = [];
  const newModels: string[] = [];
  const recorded: Model[] = [];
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
  const ids = catalog.ownModelIds();
  const cells = recorded.length + newModels.length === ids.length ? [...cellsOf(recorded)] : [];
  return {
    state: first.depth === 0 ? "own" : "inherited",
    of: catalog.manifests[first.depth]?.value.id,
    results: replay.results,
    moved: replay.moved,
    newRows: byRow(cells.filter(([id]) => !replay.guarded.has(id)).map(([, cell]) => cell)),
    unreadable: byRow(replay.unreadable.values()),
    editedModels,
    newModels,
    removedModels: [...files.keys()].filter((id) => !ids.includes(id)),
  };
}
