/** Changes a part so that the keys of a table lead to a chosen cell. */
import {
  alternativesOf,
  type Cell,
  contains,
  foldKey,
  type Inputs,
  type Interval,
  type Node,
  readInterval,
  readTruth,
  type TableRead,
  type Term,
  type Value,
} from "../../core/index.js";
import { type Bench, changed, specimenOf, type Trial } from "./bench.js";
import { inputsBehind, variationsOf } from "./branches.js";

const MOST_VARIATIONS = 400;
const DOUBLINGS = 40;
const HALVINGS = 40;

/** Where in a band a key is put. */
export type Spot = "low" | "high" | "middle";

const tidy = (value: number): number => Number(value.toPrecision(9));

/** Within the band, and within the input's own range. */
function numberIn(band: Interval, node: Node | undefined, spot: Spot): number {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity, integer } = node?.spec ?? {};
  const step = (edge: number): number => (integer ? 0.5 : Math.abs(edge) * 1e-6 || 1e-6);
  const inward = (edge: number, by: number): number => (Number.isFinite(edge) ? tidy(edge + by * step(edge)) : edge);
  let low = Math.max(band.includesLow ? band.low : inward(band.low, 1), min, inward(above, 1));
  let high = Math.min(band.includesHigh ? band.high : inward(band.high, -1), max, inward(below, -1));
  if (integer) [low, high] = [Math.ceil(low), Math.floor(high)];
  if (low === -Infinity) low = high === Infinity ? 1 : tidy(high > 0 && !integer ? high / 2 : high - 1);
  if (high === Infinity) high = Number((low + Math.abs(low) + 1).toPrecision(3));
  if (spot !== "middle" || low === high) return spot === "low" ? low : high;
  return integer ? Math.floor((low + high) / 2) : tidy((low + high) / 2);
}

interface Wanted {
  value: Value;
  matches(found: Value): boolean;
}

function wantedAt({ lookup, keys }: TableRead, cell: Cell, axis: number, spot: Spot): Wanted {
  const [node, texts] = [keys[axis]?.node, alternativesOf(cell.keys[axis] as string)];
  const type = lookup.axes[axis]?.type;
  if (type === "number") {
    const bands = texts.map((text) => readInterval(text, lookup.table.sheet.decimal) as Interval);
    const matches = (found: Value): boolean => bands.some((band) => contains(band, Number(found)));
    return { value: numberIn(bands[0] as Interval, node, spot), matches };
  }
  const values = type === "text" ? texts : texts.map((text) => readTruth(text) === 1);
  const value = values.find((text) => node?.accepted.has(foldKey(String(text)))) ?? (values[0] as Value);
  return { value, matches: (found) => values.some((other) => foldKey(String(other)) === foldKey(String(found))) };
}

export class Aim {
  private readonly bench: Bench;
  private readonly read: TableRead;
  private readonly controls: readonly Node[];
  private readonly surveys = new Map<Term, { changes: Inputs; value: Value }[]>();

  /** `controls` are the inputs that choose the branch which reads the table. */
  constructor(bench: Bench, read: TableRead, controls: readonly Node[]) {
    this.controls = controls;
    this.bench = bench;
    this.read = read;
  }

  private valueOf(trial: Trial, key: Term): Value | undefined {
    const { seen } = this.bench.run(trial, key);
    return seen.refusal === undefined ? seen.value : undefined;
  }

  /** What a computed key comes to under small changes of the inputs behind it. */
  private survey(trial: Trial, key: Term): { changes: Inputs; value: Value }[] {
    const found =
      this.surveys.get(key) ??
      [...variationsOf(this.bench, inputsBehind(key.reads), [], MOST_VARIATIONS)].flatMap((changes) => {
        const value = this.valueOf(changed(trial, changes), key);
        return value === undefined ? [] : [{ changes, value }];
      });
    this.surveys.set(key, found);
    return found;
  }

  /** Brackets the wanted value of a computed key by doubling or halving one input, and then bisects. */
  private solve(trial: Trial, key: Term, input: Node, wanted: Wanted): Trial | undefined {
    const at = (x: number): Trial => changed(trial, { [input.name]: input.spec.integer ? Math.round(x) : tidy(x) });
    const missBy = (x: number): number => Number(this.valueOf(at(x), key)) - Number(wanted.value);
    const start = Number(specimenOf(trial).inputs[input.name]) || Number(this.bench.sampleOf(input)) || 1;
    const side = Math.sign(missBy(start));
    for (const by of [2, 1 / 2]) {
      let [near, far] = [start, start * by];
      for (let step = 0; step < DOUBLINGS && Math.sign(missBy(far)) === side; step++) [near, far] = [far, far * by];
      for (let step = 0; step < HALVINGS; step++) {
        const middle = Number(((near + far) / 2).toPrecision(3 + Math.floor(step / 3)));
        const miss = missBy(middle);
        if (wanted.matches(miss + Number(wanted.value))) return at(middle);
        [near, far] = Math.sign(miss) === side ? [middle, far] : [near, middle];
      }
      // Between the rows of an interpolated table, near is near enough.
      if (this.read.interpolation !== undefined && Math.abs(missBy(near)) <= 1e-6 * Math.abs(Number(wanted.value)))
        return at(near);
    }
    return undefined;
  }

  private steer(trial: Trial, key: Term, wanted: Wanted): Trial {
    if (wanted.matches(this.valueOf(trial, key) ?? Number.NaN)) return trial;
    const all = inputsBehind(key.reads);
    // Moving a control may lead the part down another branch, so those are tried last.
    for (const inputs of [all.filter((input) => !this.controls.includes(input)), all]) {
      const isFree = (name: string): boolean => inputs.some((input) => input.name === name);
      const known = this.survey(trial, key).find(
        ({ value, changes }) => wanted.matches(value) && Object.keys(changes).every(isFree),
      );
      if (known !== undefined) return changed(trial, known.changes);
      for (const input of key.isText ? [] : inputs) {
        const solved = input.type === "number" && input.choices === undefined && this.solve(trial, key, input, wanted);
        if (solved) return solved;
      }
    }
    return trial;
  }

  /** With `overrides`, a key that is a factor is stated outright, as a parts list may do. */
  at(start: Trial, cell: Cell, spot: Spot, overrides: boolean): Trial {
    const { keys } = this.read;
    const isStated = ({ node }: Term): boolean => node !== undefined && (overrides || node.kind === "input");
    const stated = keys.flatMap((key, axis) =>
      isStated(key) ? [[key.node?.name, wantedAt(this.read, cell, axis, spot).value]] : [],
    );
    const inputs: Inputs = Object.fromEntries(stated);
    let trial = changed(start, inputs);
    for (const [axis, key] of keys.entries()) {
      if (!isStated(key)) trial = this.steer(trial, key, wantedAt(this.read, cell, axis, "middle"));
    }
    return changed(trial, inputs);
  }
}
