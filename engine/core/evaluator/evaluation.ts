/** What a model has found out about the part that it is rating, apart from the values of its variables. */
import type { Evidence, Value, ValueType } from "../spec.js";
import type { Cell, Lookup } from "../table/lookup.js";
import { type Register, Symbols } from "./registers.js";
import type { Assumption, Caution, ChildPart, Inputs, TracePart } from "./result.js";

/** What a model shares with the models inside it. */
export interface PartRequest {
  strict?: boolean;
  trace?: boolean;
  settings?: Inputs;
  /** Gains the name of each setting that a result reads. */
  usedSettings?: Set<string>;
  /** Told of each table cell that is read, also of one that refuses the part. */
  onCell?: (lookup: Lookup, cell: Cell, target: Register) => void;
  /** Counts the uses of other models, which could otherwise multiply without end. */
  modelUses: number;
}

export class Evaluation {
  readonly symbols = new Symbols();
  request: PartRequest = { modelUses: 0 };
  isBusy = false;
  /** Ticks as variables become known. What happened before `startedAt` was another part, so nothing needs clearing. */
  clock = 0;
  startedAt = 0;
  /** How many models this one is inside. */
  depth = 0;
  /** The stated values, less the inputs that have been read. */
  unread = 0;
  /** False while limits and warnings are tested: they pass over what is unknown. */
  mayAssume = true;
  children: readonly ChildPart[] | undefined;
  childRates: TracePart[] | undefined;
  /** Values stated as `prefix.name`, for another model or a child part. */
  nested: Map<string, Inputs> | undefined;
  /** The settings that were handed to this part and are not yet known to be used, with the variables that took them. */
  offered: [setting: string, variable: { isKnown: boolean; isStated: boolean }][] | undefined;
  /** Conditions of use that the part states and the model lacks. */
  idleConditions: string[] | undefined;
  assumptions: Assumption[] = [];
  warnings: string[] = [];
  cautions: Caution[] = [];
  /** Stated text that the model has no symbol for. */
  private otherTexts: Symbols | undefined;

  start(request: PartRequest, depth: number): void {
    this.request = request;
    this.isBusy = true;
    this.startedAt = ++this.clock;
    this.depth = depth;
    this.unread = 0;
    this.mayAssume = true;
    this.children = this.childRates = this.nested = this.offered = this.idleConditions = this.otherTexts = undefined;
    if (this.assumptions.length > 0) this.assumptions = [];
    if (this.warnings.length > 0) this.warnings = [];
    if (this.cautions.length > 0) this.cautions = [];
  }

  symbolOf(text: string): number {
    this.otherTexts ??= new Symbols();
    return this.symbols.find(text) ?? this.symbols.texts.length + this.otherTexts.add(text);
  }

  valueOf({ register: { value }, type }: { register: Register; type: ValueType }): Value {
    if (type === "number") return value;
    if (type === "boolean") return value !== 0;
    const { texts } = this.symbols;
    return (texts[value] ?? this.otherTexts?.texts[value - texts.length]) as string;
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  caution(evidence: Evidence, subject: string): void {
    if (!this.cautions.some((known) => known.subject === subject)) this.cautions.push({ evidence, subject });
  }
}
