/** Takes the snapshot of a sound handbook. */
import type { Catalog, Handbook, Model } from "../../core/index.js";
import { Bench, specimenOf } from "./bench.js";
import { cellsOf, contentOf, nameOf } from "./cells.js";
import { observe, type Specimen } from "./observe.js";
import { type Finding, Search } from "./search.js";
import { fingerprintOf, labelOf, rounded, type Snapshot, type SnapshotPart } from "./snapshot.js";

const EFFORTS = ["keys", "conditions", "overrides"] as const;
/** Finding its branches, each effort, and working out its results. */
const STEPS_A_MODEL = EFFORTS.length + 2;

function partsOf(catalog: Catalog, model: Model, findings: readonly Finding[]): SnapshotPart[] {
  const parts = new Map<Specimen, SnapshotPart>();
  for (const { trial, node, withRate } of findings) {
    const part = parts.get(trial.base) ?? { ...trial.base, results: {} };
    parts.set(trial.base, part);
    const differing = Object.entries(trial.changes).filter(
      ([name, value]) => String(value) !== String(trial.base.inputs[name] ?? ""),
    );
    const value = rounded(observe(catalog, model, specimenOf(trial), node).value);
    part.results[labelOf(node.name, Object.fromEntries(differing))] = withRate
      ? [value, rounded(observe(catalog, model, specimenOf(trial), "whole").value)]
      : [value];
  }
  return [...parts.values()];
}

export function recordBaseline({ catalog }: Handbook, onProgress?: (done: number, total: number) => void): Snapshot[] {
  const models = catalog.modelIds().map((id) => catalog.model(id));
  let done = 0;
  const step = (): void => onProgress?.(done++, STEPS_A_MODEL * models.length);
  const searches = models.map((model) => {
    step();
    return new Search(new Bench(catalog, model));
  });
  // Each model reads what it easily can of a shared table. The costly searches stop once any model has read the cell.
  const isRead = (id: string): boolean => searches.some(({ cellsRead }) => cellsRead.has(id));
  for (const effort of EFFORTS) {
    for (const search of searches) {
      step();
      search.readCells(effort, effort === "keys" ? (id) => search.cellsRead.has(id) : isRead);
    }
  }
  return models.map((model, index) => {
    step();
    const left = [...cellsOf([model])].filter(([id]) => !isRead(id));
    return {
      format: 1,
      model: model.id,
      fingerprint: fingerprintOf(catalog, model),
      parts: partsOf(catalog, model, (searches[index] as Search).findings),
      ...(left.length > 0 && {
        unreadable: Object.fromEntries(left.map(([, cell]) => [nameOf(cell), contentOf(cell)])),
      }),
    };
  });
}
