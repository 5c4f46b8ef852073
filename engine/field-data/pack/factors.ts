/** Each term of a fit as an input and a factor of a model. */
import {
  AMBIENT,
  advise,
  checkRange,
  conversion,
  type DefinitionFields,
  ENVIRONMENT,
  foldKey,
  formatNumber,
  groupBy,
  type InputSpec,
  listSome,
  type Node,
  PifactorError,
  type Problem,
  quote,
  type Value,
} from "../../core/index.js";
import type { Coefficient } from "../fit/fit.js";
import { BOLTZMANN, levelsOf, REFERENCE_TEMPERATURE } from "../fit/terms.js";
import { pool } from "../rates.js";
import { type CategoryTerm, type NumericTerm, type Observation, ZERO_CELSIUS } from "../records/observations.js";
import type { RecordColumn } from "../records/records.js";

/** A table would read these as an interval or as alternatives, and a spreadsheet as a formula. */
const UNFIT_FOR_KEY = /\||^[[(=@]|^[+-](?!\d+(?:\.\d+)?$)/;

export type TableRows = (string | number | undefined)[][];

export interface TermContext {
  column: RecordColumn;
  inputName: string;
  factorName: string;
  /** The replaced model's input of this name. */
  node: Node | undefined;
  coefficients: readonly Coefficient[];
  used: readonly Observation[];
}

export interface WrittenTerm {
  input: InputSpec;
  factor: DefinitionFields;
  table?: TableRows;
  /** A record's value as a parts list states it. */
  inputOf(record: Observation): Value;
  /** Records at the ends of the term's range, or one of each level. */
  samples: Observation[];
  problems: Problem[];
}

export const rounded = (value: number): number => Number(value.toPrecision(10));

function scaled(name: string, convert: (value: number) => number): string {
  const offset = convert(0);
  const scale = rounded((convert(1000) - offset) / 1000);
  const short = (value: number): string => (value >= 1e4 ? value.toExponential().replace("+", "") : String(value));
  const product = scale < 1 ? `${name} / ${short(rounded(1 / scale))}` : `${name} * ${short(scale)}`;
  if (offset === 0) return scale === 1 ? name : `(${product})`;
  return `(${scale === 1 ? name : product} ${offset < 0 ? "-" : "+"} ${Math.abs(offset)})`;
}

function inputUnitOf(term: NumericTerm, { node, column, inputName }: TermContext): string | undefined {
  if (node !== undefined) return node.spec.unit;
  return term.kind === "arrhenius" || inputName === AMBIENT ? "degC" : (column.unit ?? term.unit);
}

export function writeNumeric(term: NumericTerm, context: TermContext): WrittenTerm {
  const { column, inputName, node, coefficients, used } = context;
  const unit = inputUnitOf(term, context);
  const [from, to] = [term.unit ?? unit ?? "ratio", unit ?? "ratio"];
  const [toInput, toEquation] = [conversion(from, to), conversion(to, from)];
  if (toInput === undefined || toEquation === undefined || (node !== undefined && node.type !== "number")) {
    const message = `The model's input ${inputName} is ${unit === undefined ? "of another kind" : `in ${unit}`}, and these values do not convert to it. Correct the header, or rename the column with --column.`;
    throw new PifactorError("bad-unit", message, { column: column.name });
  }
  const inputOf = ({ values }: Observation): number => toInput(values.get(term.column) as number);
  const ordered = used.toSorted((a, b) => inputOf(a) - inputOf(b));
  const samples = [ordered[0], ordered.at(-1)] as Observation[];
  const span = samples.map(inputOf) as [number, number];
  if (node !== undefined) for (const end of span) checkRange(node, end);

  const { value, standardError } = coefficients[0] as Coefficient;
  const [x, b] = [scaled(inputName, toEquation), rounded(value)];
  const formula = {
    log: `${x} ^ ${b < 0 ? `(${b})` : b}`,
    linear: `exp(${b} * ${x})`,
    arrhenius: `exp(${b} / ${BOLTZMANN.toExponential()} * (1 / ${REFERENCE_TEMPERATURE + ZERO_CELSIUS} - 1 / (${x} + ${ZERO_CELSIUS})))`,
  }[term.kind];
  const floor = { log: toInput(0), arrhenius: toInput(-ZERO_CELSIUS), linear: undefined }[term.kind];
  const { min, above, ...inherited } = node?.spec ?? {};
  const needsFloor = floor !== undefined && (min ?? floor) <= floor && (above ?? floor) <= floor;
  const { plausible } = inherited;
  // A range that starts where the new factor has no value starts at the records' lowest value instead.
  if (needsFloor && Number(plausible?.[0]) <= floor) inherited.plausible = span;
  const message = `The header names no unit, so these values are taken to be in ${unit}, as the model's input is.`;
  const isAssumed = term.unit === undefined && unit !== undefined && !["ratio", "count"].includes(unit);
  return {
    input: { ...inherited, unit, ...(needsFloor ? { above: floor } : { min, above }), warnOutside: span },
    factor: {
      description: `Fitted effect of ${inputName}${term.unit === undefined ? "" : `, in ${term.unit}`}`,
      formula,
      note: `The coefficient's standard error is ${formatNumber(standardError, 4)}`,
    },
    inputOf,
    samples,
    problems: isAssumed ? [{ severity: "warning", code: "unit-assumed", message, column: column.name }] : [],
  };
}

/** `environments` are the handbook's, if it lists any. A known choice without records gets N/A, which refuses the part. */
export function writeCategory(
  term: CategoryTerm,
  context: TermContext,
  table: string,
  environments: readonly string[],
): WrittenTerm {
  const { column, inputName, factorName, node, coefficients, used } = context;
  const refusal = (code: string, message: string): PifactorError =>
    new PifactorError(code, message, { column: column.name });
  if (node?.type === "number" && column.unit !== undefined && column.unit !== node.spec.unit) {
    throw refusal(
      "bad-unit",
      `The levels are in ${column.unit}, and the model's input ${inputName} is not. Write them in its unit.`,
    );
  }
  const isEnvironment = inputName === ENVIRONMENT;
  const known = isEnvironment && environments.length > 0 ? environments : [...(node?.choices?.keys() ?? [])];
  const spellings = new Map(
    [...known.map((choice) => [choice, choice] as const), ...Object.entries(node?.spec.aliases ?? {})].map(
      ([spelling, choice]) => [foldKey(spelling), choice],
    ),
  );
  const choiceOf = (level: string): string => spellings.get(foldKey(level)) ?? level;
  const groups = groupBy(used, ({ values }) => String(values.get(term.column)));
  const levels = levelsOf(term, used);
  const choices = levels.map(choiceOf);
  for (const [index, choice] of choices.entries()) {
    if (UNFIT_FOR_KEY.test(choice))
      throw refusal(
        "bad-key",
        `${quote(choice)} cannot be the key of a table's row. Rename this level with a plain word.`,
      );
    const first = choices.findIndex((other) => foldKey(other) === foldKey(choice));
    if (first < index)
      throw refusal(
        "duplicate-key",
        `${quote(levels[first])} and ${quote(levels[index])} are one choice of the model. Spell them alike.`,
      );
    if (isEnvironment && known.length > 0 && !known.includes(choice))
      throw refusal("unknown-key", `${quote(choice)} is no environment of the handbook. ${advise(choice, known)}`);
  }
  const fittedRows = levels.map((level) => {
    const records = groups.get(level) as Observation[];
    const { value = 0, lower, upper } = coefficients.find((coefficient) => coefficient.level === level) ?? {};
    const limits = [lower, upper].map((limit) =>
      limit === undefined ? undefined : Number(Math.exp(limit).toPrecision(4)),
    );
    return [
      choiceOf(level),
      rounded(Math.exp(value)),
      ...limits,
      records.length,
      pool(records).failures,
      node?.choices?.get(choiceOf(level)),
    ];
  });
  const missing = known.filter((choice) => !choices.includes(choice));
  const message = `No record has ${listSome(missing, 6)}, so the written model refuses ${missing.length > 1 ? "them" : "it"} (N/A in ${table}.csv).`;
  const { choices: _, plausible, ...inherited } = node?.spec ?? {};
  return {
    input: {
      ...inherited,
      ...(isEnvironment && environments.length === 0 && { choices: [...choices, ...missing] }),
      ...(plausible !== undefined && { plausible: node?.type === "number" ? plausible : choices }),
    },
    factor: { description: `Fitted effect of ${inputName}, relative to ${choices[0]}`, table, by: [inputName] },
    table: [
      [inputName, factorName, "lower_limit", "upper_limit", "record_count", "failure_count", "description"],
      ...fittedRows,
      ...missing.map((choice) => [choice, "N/A", undefined, undefined, 0, 0, node?.choices?.get(choice)]),
    ],
    inputOf: ({ values }) => choiceOf(String(values.get(term.column))),
    samples: levels.map((level) => groups.get(level)?.[0] as Observation),
    problems: missing.length > 0 ? [{ severity: "warning", code: "not-fitted", message, column: column.name }] : [],
  };
}
