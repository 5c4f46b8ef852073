/** The quick way to a prepared model's rate: one flat program for each set of input names. NaN means "ask an Evaluation". */
import { link, Register, runLinked, type Source, type Step } from "../expression/linked.js";
import { findCell, type Lookup } from "../table/lookup.js";
import { findNode } from "./bind.js";
import { flatten } from "./flatten.js";
import type { Inputs } from "./result.js";
import type { Model, Node } from "./types.js";

const MOST_SHORTCUTS = 32;
const OTHER_NAMES = -1;

interface Slot {
  name: string;
  register: Register;
  /** For a text input. */
  accepted: Map<string, number> | undefined;
  low: number;
  high: number;
  isWhole: boolean;
}

function slotOf(
  name: string,
  { kind, type, accepted, quietLow, quietHigh, spec, choices }: Node,
  register: Register,
): Slot {
  const isPlain = type === "number" && choices === undefined;
  const low = !isPlain ? Number.NaN : kind === "factor" ? Number.MIN_VALUE : quietLow;
  return {
    name,
    register,
    accepted: type === "text" ? accepted : undefined,
    low,
    high: quietHigh,
    isWhole: spec.integer === true,
  };
}

function sourceOf(
  lookup: Lookup | undefined,
  model: Model,
  registers: readonly Register[],
  keys: Float64Array,
): Source {
  const picked = (symbol: number): number => lookup?.root.next[symbol]?.entries[0]?.cell.value ?? Number.NaN;
  const read = (): number => {
    if (lookup === undefined) return Number.NaN;
    for (const { register } of lookup.axes) keys[register] = (registers[register] as Register).value;
    return findCell(lookup, keys)?.value ?? Number.NaN;
  };
  return { bySymbol: Float64Array.from(model.symbols.texts.keys(), picked), read };
}

class Shortcut {
  private readonly slots: Slot[];
  private readonly first: Step;
  private readonly rate: Register;
  private readonly unchecked: Register[];

  constructor(model: Model, rate: Node, stated: ReadonlyMap<Node, string>) {
    const program = flatten(model, rate, new Set(stated.keys()));
    const registers = program.registers.map((value) => new Register(value));
    const keys = new Float64Array(model.registers.length);
    this.slots = [...stated].map(([node, name]) => slotOf(name, node, registers[node.register] as Register));
    this.first = link(
      program.code,
      registers,
      program.reads.map((lookup) => sourceOf(lookup, model, registers, keys)),
    );
    this.rate = registers[rate.register] as Register;
    this.unchecked = program.unchecked.map((index) => registers[index] as Register);
  }

  rateOf(inputs: Inputs): number {
    const { slots, unchecked } = this;
    let count = 0;
    for (const name in inputs) {
      const value = inputs[name];
      if (value === undefined) continue;
      const slot = slots[count++];
      if (slot === undefined || slot.name !== name) return OTHER_NAMES;
      if (typeof value === "number") {
        if (!(value >= slot.low && value <= slot.high) || (slot.isWhole && !Number.isInteger(value))) return Number.NaN;
        slot.register.value = value;
      } else {
        const symbol = slot.accepted?.get(value as string);
        if (symbol === undefined) return Number.NaN;
        slot.register.value = symbol;
      }
    }
    if (count < slots.length) return OTHER_NAMES;
    let isSound = runLinked(this.first);
    for (let index = 0; index < unchecked.length; index++) {
      const register = unchecked[index] as Register;
      if (Number.isFinite(register.value)) continue;
      // Cleared, since the next part may take a branch that does not write it.
      register.value = 0;
      isSound = false;
    }
    return isSound ? this.rate.value : Number.NaN;
  }
}

export class Shortcuts {
  private readonly model: Model;
  private readonly byNames = new Map<string, Shortcut | undefined>();
  private last: Shortcut | undefined;

  constructor(model: Model) {
    this.model = model;
  }

  private create(names: readonly string[]): Shortcut | undefined {
    const { model } = this;
    const stated = new Map(names.map((name) => [findNode(model, name), name]));
    if (stated.has(undefined) || stated.size < names.length || model.rate === undefined) return undefined;
    return new Shortcut(model, model.rate, stated as Map<Node, string>);
  }

  /** Anything but a number of 0 or more means that there is no shortcut for this part. */
  rateOf(inputs: Inputs): number {
    const rate = this.last === undefined ? OTHER_NAMES : this.last.rateOf(inputs);
    if (rate !== OTHER_NAMES) return rate;
    const names = Object.keys(inputs).filter((name) => inputs[name] !== undefined);
    const key = names.join("\n");
    if (!this.byNames.has(key) && this.byNames.size < MOST_SHORTCUTS) this.byNames.set(key, this.create(names));
    this.last = this.byNames.get(key);
    return this.last === undefined ? Number.NaN : this.last.rateOf(inputs);
  }
}
