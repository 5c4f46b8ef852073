/** An input, a factor or the rate: the values that it takes, and the one that it has for the part being rated. */
import { PifactorError } from "../errors.js";
import { formatNumber, pointForComma } from "../numbers.js";
import type { InputSpec, Value, ValueType } from "../spec.js";
import { advise, listSome, nearest, quote } from "../suggest.js";
import { foldKey, readTruth } from "../table/keys.js";
import { readQuantity } from "../units.js";
import type { Evaluation } from "./evaluation.js";
import { Register } from "./registers.js";
import type { Assumption } from "./result.js";

/** A value, or a way to get it from an outer model when it is needed. */
export type Stated = Value | ((mayAssume: boolean) => Value | undefined);

const MAYBE_LIST = /[1-9]\d*,\d\d/;
const MEGA = /\d\s*M[A-Z]?$/;
const MILLI_PER_MEGA = 1e-9;

type Span = [low: number, high: number];

const isOutside = (value: number, span?: Span): span is Span =>
  span !== undefined && (value < span[0] || value > span[1]);

/** Text typed in capitals has one letter for both. */
function megaOrMilli({ name }: Variable, written: Value): PifactorError {
  const message = `In ${quote(written)}, M is mega, which is not credible here. For milli, write ${String(written).replace("M", "m")}.`;
  return new PifactorError("ambiguous-number", message, { column: name, text: written });
}

export class Variable {
  readonly register = new Register();
  /** Each choice with its description. Undefined if any value is taken. */
  choices: Map<string, string> | undefined;
  /** A text's choices and aliases, as written and folded, with their symbol numbers. */
  readonly accepted = new Map<string, number>();
  /** Undefined where it needs no closer look, and is in the register already. */
  stated: Stated | undefined;
  /** By the evaluation's clock. */
  statedAt = -1;
  knownAt = -1;
  private isStatedByPart = false;
  /** A number strictly between these needs no closer look. */
  private readonly safeMin = new Register();
  private readonly safeMax = new Register();
  private readonly isWhole: boolean;

  /** A factor's `spec` has only a description and a unit. */
  constructor(
    readonly name: string,
    readonly kind: "input" | "factor" | "rate",
    public type: ValueType,
    readonly spec: InputSpec,
    private readonly evaluation: Evaluation,
  ) {
    const {
      min = -Infinity,
      max = Infinity,
      above = min,
      below = max,
      warnOutside = [min, max],
      usual = [min, max],
    } = spec;
    this.safeMin.value = Math.max(min, above, warnOutside[0], usual[0]);
    this.safeMax.value = Math.min(max, below, warnOutside[1], usual[1]);
    this.isWhole = spec.integer === true;
  }

  get isStated(): boolean {
    return this.statedAt === this.evaluation.startedAt;
  }

  /** Stated by the part itself, not by a setting or an outer model. */
  get isOwn(): boolean {
    return this.isStated && this.isStatedByPart;
  }

  get isKnown(): boolean {
    return this.knownAt > this.evaluation.startedAt;
  }

  /** Once it is known. */
  get value(): Value {
    return this.evaluation.valueOf(this);
  }

  state(value: Stated, isOwn: boolean): void {
    const number = typeof value === "string" ? this.accepted.get(value) : undefined;
    if (number !== undefined) {
      this.register.value = number;
      this.stated = undefined;
    } else if (typeof value === "number" && this.isSafe(value)) {
      this.register.value = value;
      this.stated = undefined;
    } else this.stated = value;
    this.statedAt = this.evaluation.startedAt;
    this.isStatedByPart = isOwn;
    this.evaluation.unread++;
  }

  /** Checks a value, and puts it in the register. */
  accept(value: Value): void {
    this.register.value = this.type === "text" ? this.symbolOf(value) : this.numberOf(value);
  }

  private isSafe(value: number): boolean {
    if (this.type !== "number" || this.choices !== undefined) return false;
    return value > this.safeMin.value && value < this.safeMax.value && (!this.isWhole || Number.isInteger(value));
  }

  private numberOf(written: Value): number {
    const value = readNumeric(this, written);
    if (typeof written === "string" && MAYBE_LIST.test(written) && pointForComma(written) !== undefined) {
      this.evaluation.warn(
        `${this.name} is ${quote(written)}, which is read as ${pointForComma(written)}, not as a list.`,
      );
    }
    if (this.isSafe(value)) return value;
    checkRange(this, value);
    const { usual, warnOutside, unit } = this.spec;
    const span = ([low, high]: Span): string => `${formatNumber(low)} to ${formatValue(high, unit)}`;
    if (isOutside(value, usual)) {
      if (MEGA.test(String(written)) && !isOutside(value * MILLI_PER_MEGA, usual)) throw megaOrMilli(this, written);
      const found = `${this.name} is ${formatValue(value, unit)}`;
      this.evaluation.warn(`${found}, outside the usual ${span(usual)}. Check the value and its unit.`);
    } else if (isOutside(value, warnOutside)) {
      const covered = `${span(warnOutside)} that the source covers`;
      this.evaluation.warn(`${this.name} is outside the ${covered}, so the rate is an extrapolation.`);
    }
    return value;
  }

  private symbolOf(value: Value): number {
    const accepted = this.accepted.get(value as string);
    if (accepted !== undefined) return accepted;
    checkValue(this, value);
    const text = String(value).trim();
    return this.accepted.get(foldKey(text)) ?? this.evaluation.symbolOf(text);
  }

  /** Declares its value to be an assumption. */
  assume(reason: string, plausible = this.spec.plausible): void {
    const assumption: Assumption = { input: this.name, value: this.value, reason };
    if (this.spec.unit !== undefined) assumption.unit = this.spec.unit;
    if (plausible !== undefined) assumption.plausible = plausible;
    if (this.evaluation.request.strict) throw assumptionRefused(assumption);
    this.evaluation.assumptions.push(assumption);
  }
}

const UNSPOKEN_UNITS = ["ratio", "count"];

export function formatValue(value: Value, unit?: string): string {
  if (typeof value !== "number") return String(value);
  return unit === undefined || UNSPOKEN_UNITS.includes(unit)
    ? formatNumber(value)
    : `${formatNumber(value)} ${unit === "deltaC" ? "degC" : unit}`;
}

export function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}

/** Such as "power = 2 W, style = RM". */
export function listKnown(variables: readonly Variable[]): string {
  const known = [...new Set(variables)].filter(({ isKnown }) => isKnown);
  return known.map(({ name, value, spec }) => `${name} = ${formatValue(value, spec.unit)}`).join(", ");
}

export function assumptionRefused({ input, value, unit, reason }: Assumption): PifactorError {
  const assumed = `${input} would be assumed as ${formatValue(value, unit)}`;
  const message = `${assumed}, and assumptions are refused. ${sentence(reason)} State it.`;
  return new PifactorError("assumption", message, { column: input, value });
}

/** Such as "above 0 and at most 1"; empty if any number will do. */
export function describeRange({ min, max, above, below, integer }: Omit<InputSpec, "choices" | "derive">): string {
  const edges = Object.entries({ "at least": min, above, "at most": max, below })
    .filter(([, edge]) => edge !== undefined)
    .map(([words, edge]) => `${words} ${edge}`);
  return [integer ? "a whole number" : "", edges.join(" and ")].filter(Boolean).join(", ");
}

export function unknownChoice({ name, choices, spec }: Variable, value: Value): PifactorError {
  const allowed = [...(choices?.keys() ?? [])];
  // Where the data says why the list ends, a look-alike would be a false lead.
  const advice =
    spec.reason === undefined
      ? advise(String(value), allowed)
      : `${sentence(spec.reason)} Use one of: ${listSome(allowed)}.`;
  const message = `${quote(value)} is no choice of ${name}. ${advice}`;
  const details = { column: name, key: value, allowed, nearest: nearest(String(value), allowed) };
  return new PifactorError("unknown-key", message, details);
}

/** The value of a number or boolean input. */
export function readNumeric({ name, type, spec }: Variable, value: Value): number {
  if (type === "boolean") {
    const truth = readTruth(String(value));
    if (truth !== undefined) return truth;
    throw new PifactorError("unknown-key", `${quote(value)} is no choice of ${name}. Write true or false.`, {
      column: name,
    });
  }
  if (typeof value === "number" && Number.isFinite(value)) return value;
  try {
    return readQuantity(typeof value === "number" ? "not finite" : String(value), spec.unit);
  } catch (error) {
    if (error instanceof PifactorError) error.details.column = name;
    throw error;
  }
}

export function checkRange(variable: Variable, value: number): void {
  const { name, spec, choices } = variable;
  if (choices !== undefined && ![...choices.keys()].some((choice) => Number(choice) === value)) {
    throw unknownChoice(variable, value);
  }
  const { min = value, max = value, above, below, integer, reason, unit } = spec;
  const isInside =
    value >= min && value <= max && (above === undefined || value > above) && (below === undefined || value < below);
  if (isInside && (!integer || Number.isInteger(value))) return;
  const why = reason === undefined || isInside ? "" : ` ${sentence(reason)}`;
  const hint = unit === "ratio" && value >= 2 && value <= 100 ? ` Write ${value}% if it is a percentage.` : "";
  const message = `${name} is ${formatValue(value, unit)}, but must be ${describeRange(spec)}.${why}${hint}`;
  throw new PifactorError("out-of-range", message, { column: name, value, min: spec.min, max: spec.max, above, below });
}

/** Refuses a value that the variable does not take. */
export function checkValue(variable: Variable, value: Value): void {
  if (variable.type !== "text") checkRange(variable, readNumeric(variable, value));
  else if (variable.choices !== undefined && !variable.accepted.has(foldKey(String(value)))) {
    throw unknownChoice(variable, value);
  }
}
