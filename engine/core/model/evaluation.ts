/**
 * One part's way through a model. A name is worked out when an expression first needs it, so nothing is asked for in vain.
 * An instance is used again for the next part: stamping entries with `epoch` saves clearing them.
 */
import { PifactorError } from "../errors.js";
import { type Machine, run } from "../expression/program.js";
import { withoutFloatNoise } from "../numbers.js";
import type { Evidence, Value } from "../spec.js";
import { foldKey } from "../table/keys.js";
import { runChecks } from "./checks.js";
import { sumChildren, useModel } from "./compose.js";
import { warnOfOversights } from "./oversights.js";
import { readTable } from "./read-table.js";
import { assumptionRefused, missingInput, noCase, notFinite } from "./refusals.js";
import type { Assumption, Caution, ChildPart, Inputs, TracePart } from "./result.js";
import type { Recorder } from "./trace.js";
import type { Case, Definition, DeriveRule, Library, Model, ModelUse, Node, Term } from "./types.js";
import { checkRange, extrapolationWarning, readNumeric, sentence, unknownChoice } from "./values.js";

const LONGEST_CHAIN = 150;
const LAST_EPOCH = 2 ** 30;

/** What all the evaluations for one part share. */
export interface Job {
  library: Library;
  strict: boolean;
  settings: Inputs | undefined;
  /** Counts the uses of other models, which could otherwise multiply without end. */
  uses: number;
}

/** A value, or a way to get it from an outer model when it is needed. That gives nothing if it would assume while probing. */
export type Stated = Value | ((isProbing: boolean) => Value | undefined);

export class Evaluation implements Machine {
  readonly model: Model;
  readonly registers: Float64Array;
  readonly knownAt: Int32Array;
  readonly statedAt: Int32Array;
  /** Where this equals `epoch`, the value is a setting and not the part's own. */
  readonly setAt: Int32Array;
  readonly stated: Stated[];
  epoch = 0;
  job: Job;
  depth = 0;
  recorder: Recorder | undefined;
  children: readonly ChildPart[] | undefined;
  childRates: TracePart[] | undefined;
  /** Values stated as `prefix.name`, for another model or a child part. */
  nested: Map<string, Record<string, Value>> | undefined;
  assumptions: Assumption[] | undefined;
  warnings: string[] | undefined;
  cautions: Caution[] | undefined;
  /** While set, nothing is assumed or asked for: what is not known makes `need` false. */
  isProbing = false;
  /** The stated values that are not inputs which have been read. With none, there is no oversight to look for. */
  private unsettled = 0;
  private chain = 0;
  /** Text that the model has no symbol for. */
  private otherTexts: string[] | undefined;

  constructor(model: Model, job: Job) {
    const size = model.registers.length;
    this.model = model;
    this.job = job;
    this.registers = model.registers.slice();
    this.knownAt = new Int32Array(size);
    this.statedAt = new Int32Array(size);
    this.setAt = new Int32Array(size);
    this.stated = model.byRegister.map((): Value => "");
  }

  reset(job: Job): void {
    if (++this.epoch === LAST_EPOCH) {
      for (const stamps of [this.knownAt, this.statedAt, this.setAt]) stamps.fill(0);
      this.epoch = 1;
    }
    this.job = job;
    this.chain = this.unsettled = 0;
    this.isProbing = false;
    this.children = this.childRates = this.nested = this.otherTexts = undefined;
    this.assumptions = this.warnings = this.cautions = undefined;
  }

  state(node: Node, value: Stated): void {
    this.stated[node.register] = value;
    this.statedAt[node.register] = this.epoch;
    this.unsettled++;
  }

  isStated(node: Node): boolean {
    return this.statedAt[node.register] === this.epoch;
  }

  /** Stated by the part itself, not by a setting. */
  isOwn(node: Node): boolean {
    return this.statedAt[node.register] === this.epoch && this.setAt[node.register] !== this.epoch;
  }

  isKnown(node: Node): boolean {
    return this.knownAt[node.register] === this.epoch;
  }

  know(node: Node): boolean {
    return this.isKnown(node) || this.need(node.register);
  }

  textOf(symbol: number): string {
    const { texts } = this.model.symbols;
    return (texts[symbol] ?? this.otherTexts?.[symbol - texts.length]) as string;
  }

  /** Of a node that is known. */
  valueOf({ register, type }: Node): Value {
    const value = this.registers[register] as number;
    if (type === "number") return value;
    return type === "text" ? this.textOf(value) : value !== 0;
  }

  /** Of a term that has been run. */
  valueOfTerm({ node, result, isText }: Term): Value {
    if (node !== undefined) return this.valueOf(node);
    return isText ? this.textOf(this.registers[result] as number) : (this.registers[result] as number);
  }

  warn(message: string): void {
    this.warnings ??= [];
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  caution(evidence: Evidence | undefined, subject: string): void {
    if (evidence === undefined || evidence === "corroborated") return;
    this.cautions ??= [];
    if (!this.cautions.some((known) => known.subject === subject)) this.cautions.push({ evidence, subject });
  }

  /** False if its value cannot be had while probing. */
  evaluate(term: Term, name: string): boolean {
    if (term.node !== undefined) return this.know(term.node);
    if (!run(term, this)) return false;
    if (!Number.isFinite(this.registers[term.result])) throw notFinite(this, name, term);
    return true;
  }

  /** Undefined if it cannot be told while probing. */
  holds(condition: Term | undefined, name: string): boolean | undefined {
    if (condition === undefined) return true;
    return this.evaluate(condition, name) ? this.registers[condition.result] !== 0 : undefined;
  }

  need(register: number): boolean {
    const node = this.model.byRegister[register] as Node;
    if (this.statedAt[register] === this.epoch) {
      const stated = this.stated[register];
      const value = typeof stated === "function" ? stated(this.isProbing) : stated;
      if (value === undefined) return false;
      this.accept(node, value);
      if (node.kind === "input") this.unsettled--;
    } else {
      if (++this.chain > LONGEST_CHAIN) {
        const message = `${node.name} is derived from itself, or through more than ${LONGEST_CHAIN} steps. State it, or one of the inputs that it is derived from.`;
        throw new PifactorError("cycle", message, { column: node.name });
      }
      const isFound = node.definition === undefined ? this.derive(node) : this.compute(node.definition, node);
      this.chain--;
      if (!isFound) return false;
    }
    this.knownAt[register] = this.epoch;
    this.recorder?.finish(node);
    return true;
  }

  private accept(node: Node, value: Value): void {
    if (node.type === "text")
      this.registers[node.register] = node.accepted.get(value as string) ?? this.symbolOf(node, value);
    else {
      this.registers[node.register] =
        typeof value === "number" && node.type === "number" ? value : readNumeric(node, value);
      this.checkNumber(node);
    }
  }

  private symbolOf(node: Node, value: Value): number {
    const text = String(value).trim();
    const accepted = node.accepted.get(foldKey(text));
    if (accepted !== undefined) return accepted;
    if (node.choices !== undefined) throw unknownChoice(node, value);
    const { symbols } = this.model;
    this.otherTexts ??= [];
    const index = this.otherTexts.findIndex((other) => foldKey(other) === foldKey(text));
    return symbols.find(text) ?? symbols.texts.length + (index >= 0 ? index : this.otherTexts.push(text) - 1);
  }

  private checkNumber(node: Node): void {
    const value = this.registers[node.register] as number;
    const isQuiet = value >= node.quietLow && value <= node.quietHigh;
    if (isQuiet && node.choices === undefined && (Number.isInteger(value) || !node.spec.integer)) return;
    checkRange(node, readNumeric(node, value));
    const warning = extrapolationWarning(node, value);
    if (warning !== undefined) this.warn(warning);
  }

  private derive(node: Node): boolean {
    const { rules, spec } = node;
    for (let index = 0; index < rules.length; index++) {
      const rule = rules[index] as DeriveRule;
      if (!this.statesAll(rule.given)) continue;
      const applies = this.holds(rule.when, node.name);
      if (applies === false) continue;
      const { assumption, plausible } = rule.definition.spec;
      if (applies === undefined || (this.isProbing && assumption !== undefined)) return false;
      this.recorder?.choose(node, rule.when);
      if (!this.compute(rule.definition, node)) return false;
      if (node.type === "text") this.accept(node, this.valueOf(node));
      else {
        this.registers[node.register] = withoutFloatNoise(this.registers[node.register] as number);
        this.checkNumber(node);
      }
      if (assumption !== undefined) this.assume(node, assumption, plausible);
      return true;
    }
    if (this.isProbing) return false;
    if (spec.default === undefined) throw missingInput(node);
    this.accept(node, spec.default);
    this.assume(node, spec.assumption ?? "The model's default", undefined);
    return true;
  }

  private statesAll(nodes: readonly Node[]): boolean {
    for (let index = 0; index < nodes.length; index++) if (!this.isStated(nodes[index] as Node)) return false;
    return true;
  }

  private assume(node: Node, reason: string, range: Value[] | undefined): void {
    const { unit, plausible } = node.spec;
    const assumption: Assumption = { input: node.name, value: this.valueOf(node), reason };
    if (unit !== undefined) assumption.unit = unit;
    if ((range ?? plausible) !== undefined) assumption.plausible = range ?? plausible;
    if (this.job.strict) throw assumptionRefused(assumption);
    this.assumptions ??= [];
    this.assumptions.push(assumption);
  }

  /** Leaves the definition's value in the node's register. */
  private compute(definition: Definition, node: Node): boolean {
    const { formula, read, cases, use, children } = definition;
    let isFound = true;
    this.recorder?.define(node, definition);
    if (formula !== undefined) {
      isFound = this.evaluate(formula, node.name);
      this.registers[node.register] = this.registers[formula.result] as number;
    } else if (read !== undefined) isFound = readTable(this, read, node);
    else if (cases !== undefined) isFound = this.choose(cases, node);
    else if (use !== undefined) isFound = (!this.isProbing || this.hasList(use)) && useModel(this, use, node);
    else if (children !== undefined) isFound = !this.isProbing && sumChildren(this, children, node);
    else throw new PifactorError("not-applicable", sentence(definition.refusal as string), { factor: node.name });
    if (isFound && definition.weakness !== undefined)
      this.caution(definition.weakness, `${node.name} of ${this.model.id}`);
    return isFound;
  }

  private hasList({ list }: ModelUse): boolean {
    return list !== undefined && this.isStated(list);
  }

  private choose(cases: readonly Case[], node: Node): boolean {
    for (let index = 0; index < cases.length; index++) {
      const { when, definition } = cases[index] as Case;
      const applies = this.holds(when, node.name);
      if (applies === false) continue;
      if (applies === undefined) return false;
      this.recorder?.choose(node, when);
      return this.compute(definition, node);
    }
    throw noCase(this, node, cases);
  }

  /** Works out `results`, then applies the model's limits and warnings. */
  solve(results: readonly Node[]): void {
    try {
      for (let index = 0; index < results.length; index++) this.know(results[index] as Node);
    } catch (error) {
      // A limit gives the handbook's own reason where a table or an equation only gives out.
      if (error instanceof PifactorError && error.code !== "unknown-key") this.preferLimit();
      throw error;
    }
    if (this.unsettled > 0) warnOfOversights(this);
    runChecks(this);
  }

  private preferLimit(): void {
    this.chain = 0;
    try {
      runChecks(this);
    } catch (error) {
      if (!(error instanceof PifactorError) || error.code === "limit") throw error;
    }
  }
}
