/** Finds parts that between them take every branch of a model and read every cell of its tables. */
import type { Cell, Inputs, Node, TableRead } from "../../core/index.js";
import { Aim, type Spot } from "./aim.js";
import { type Bench, changed, type Trial } from "./bench.js";
import { type Branch, branchesOf, controlsOf, inputsBehind, variationsOf } from "./branches.js";
import { cellId, type Observation } from "./observe.js";

const MOST_VARIATIONS = 1500;
const MOST_FOR_A_CELL = 150;
/** How many more parts are tried, after one that reads the target, for one whose rate depends on it. */
const PATIENCE = 30;

/** A result to record: the value of `node` for this part, and its rate too if that depends on the value. */
export interface Finding {
  trial: Trial;
  node: Node;
  withRate: boolean;
}

/** First the inputs that choose the cell, then those that choose the branch too, and last an overridden factor. */
export type Effort = "keys" | "conditions" | "overrides";

export class Search {
  readonly findings: Finding[] = [];
  /** By `cellId`. */
  readonly cellsRead = new Set<string>();
  private readonly bench: Bench;
  private readonly tables: { branch: Branch; read: TableRead; aim: Aim; starts: Trial[] }[] = [];

  constructor(bench: Bench) {
    this.bench = bench;
    const { rate, outputs } = bench.model;
    for (const trial of bench.bases) {
      for (const node of rate === undefined ? outputs : [rate, ...outputs])
        this.findings.push({ trial, node, withRate: false });
    }
    for (const branch of branchesOf(bench.model)) this.take(branch);
  }

  private best(
    node: Node,
    trials: Iterable<Trial>,
    hits: (seen: Observation) => boolean,
    isRefused: boolean,
  ): Finding | undefined {
    let found: Finding | undefined;
    let patience = PATIENCE;
    for (const start of trials) {
      if (found !== undefined && --patience < 0) break;
      const own = this.bench.run(start, node);
      if (!hits(own.seen) || (own.seen.refusal !== undefined) !== isRefused) continue;
      found ??= { trial: own.trial, node, withRate: false };
      if (isRefused || node.kind === "rate" || this.bench.model.rate === undefined) break;
      const { trial, seen } = this.bench.run(own.trial, "whole");
      if (seen.refusal === undefined && hits(seen)) return { trial, node, withRate: true };
    }
    return found;
  }

  private *varied(starts: readonly Trial[], branch: Branch, nodes: readonly Node[], most: number): Generator<Trial> {
    for (const changes of variationsOf(this.bench, nodes, branch.conditions, most))
      yield changed(starts[0] as Trial, changes);
  }

  private *approaches(starts: readonly Trial[], branch: Branch): Generator<Trial> {
    const controls = controlsOf(branch);
    const inputs = inputsBehind(controls).filter((node) => node !== branch.owner);
    const direct = controls.filter(({ kind }) => kind === "input");
    yield* starts;
    yield* this.varied(starts, branch, direct, MOST_VARIATIONS);
    if (inputs.length > direct.length) yield* this.varied(starts, branch, inputs, MOST_VARIATIONS);
    if (controls.length > direct.length) yield* this.varied(starts, branch, controls, MOST_VARIATIONS);
  }

  private take(branch: Branch): void {
    const { owner, definition } = branch;
    const absent: Inputs = owner.kind === "input" ? { [owner.name]: "" } : {};
    const starts = this.bench.bases.map((trial) => changed(trial, absent));
    const hits = ({ visited }: Observation): boolean => visited.has(definition ?? owner);
    const found = this.best(owner, this.approaches(starts, branch), hits, definition?.refusal !== undefined);
    const read = definition?.read;
    if (read !== undefined) {
      const aim = new Aim(this.bench, read, inputsBehind(controlsOf(branch)));
      this.tables.push({ branch, read, aim, starts: found === undefined ? starts : [found.trial, ...starts] });
    } else if (found !== undefined) this.findings.push(found);
  }

  private *aimed(table: Search["tables"][number], cell: Cell, spot: Spot, effort: Effort): Generator<Trial> {
    const { branch, read, aim, starts } = table;
    for (const start of starts) yield aim.at(start, cell, spot, effort === "overrides");
    if (effort === "keys") return;
    const controls = effort === "overrides" ? controlsOf(branch) : inputsBehind(controlsOf(branch));
    const free = controls.filter((node) => node !== branch.owner && !read.keys.some((key) => key.node === node));
    for (const start of this.varied(starts, branch, free, MOST_FOR_A_CELL))
      yield aim.at(start, cell, spot, effort === "overrides");
  }

  /** Looks for a part for each cell that is not yet read. A band is read at both its edges, if it can be. */
  readCells(effort: Effort, isRead: (id: string) => boolean): void {
    for (const table of this.tables) {
      const { lookup } = table.read;
      for (const cell of lookup.cells) {
        const id = cellId(lookup, cell);
        if (isRead(id)) continue;
        const hits = ({ cells }: Observation): boolean => cells.has(id);
        const find = (spot: Spot): Finding[] => {
          const trials = this.aimed(table, cell, spot, effort);
          const found = this.best(table.branch.owner, trials, hits, cell.value === undefined);
          return found === undefined ? [] : [found];
        };
        const atEdges = lookup.numberAxes.length > 0 && effort === "keys" ? [...find("low"), ...find("high")] : [];
        const found = atEdges.length > 0 ? atEdges : find("middle");
        this.findings.push(...found);
        if (found.length > 0) this.cellsRead.add(id);
      }
    }
  }
}
