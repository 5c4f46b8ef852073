/** The quick way to a prepared model's rate: one flat program for each set of input names. NaN means "ask an Evaluation". */
import { type Machine, run } from "../expression/program.js";
import { findCell } from "../table/lookup.js";
import { findNode } from "./bind.js";
import { type FlatProgram, flatten } from "./flatten.js";
import type { Inputs } from "./result.js";
import type { Model, Node } from "./types.js";

const MOST_SHORTCUTS = 32;
const OTHER_NAMES = -1;

interface Slot {
  name: string;
  register: number;
  /** For a text input. */
  accepted: Map<string, number> | undefined;
  low: number;
  high: number;
  isWhole: boolean;
}

function slotOf(name: string, { kind, register, type, accepted, quietLow, quietHigh, spec, choices }: Node): Slot {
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

class Shortcut implements Machine {
  readonly registers: Float64Array;
  readonly knownAt: Int32Array;
  readonly statedAt: Int32Array;
  readonly epoch = 1;
  private readonly slots: Slot[];
  private readonly program: FlatProgram;

  constructor(slots: Slot[], program: FlatProgram) {
    this.slots = slots;
    this.program = program;
    this.registers = program.registers;
    this.knownAt = this.statedAt = new Int32Array(program.reads.length);
  }

  need(index: number): boolean {
    const read = this.program.reads[index];
    const value = read && findCell(read.lookup, this.registers)?.value;
    if (read === undefined || value === undefined) return false;
    this.registers[read.target] = value;
    return true;
  }

  rateOf(inputs: Inputs): number {
    const { slots, registers, program } = this;
    let count = 0;
    for (const name in inputs) {
      const value = inputs[name];
      if (value === undefined) continue;
      const slot = slots[count++];
      if (slot === undefined || slot.name !== name) return OTHER_NAMES;
      if (typeof value === "number") {
        if (!(value >= slot.low && value <= slot.high) || (slot.isWhole && !Number.isInteger(value))) return Number.NaN;
        registers[slot.register] = value;
      } else {
        const symbol = slot.accepted?.get(value as string);
        if (symbol === undefined) return Number.NaN;
        registers[slot.register] = symbol;
      }
    }
    if (count < slots.length) return OTHER_NAMES;
    let isSound = run(program, this);
    const rate = registers[program.result] as number;
    const { unchecked } = program;
    for (let index = 0; index < unchecked.length; index++) {
      if (Number.isFinite(registers[unchecked[index] as number])) continue;
      // Cleared, since the next part may take a branch that does not write it.
      registers[unchecked[index] as number] = 0;
      isSound = false;
    }
    return isSound ? rate : Number.NaN;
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
    const nodes = new Set(names.flatMap((name) => findNode(model, name) ?? []));
    if (nodes.size < names.length || model.rate === undefined) return undefined;
    const slots = [...nodes].map((node, index) => slotOf(names[index] as string, node));
    return new Shortcut(slots, flatten(model, model.rate, nodes));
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
