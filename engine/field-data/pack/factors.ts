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
  type Problem,
  quote,
  type Value,
} from "../../core/index.js";
import type { Coefficient } from "../fit/fit.js";
import {
  BOLTZMANN,
  type CategoryTerm,
  type FitRecord,
  type FitTerm,
  levelOf,
  levelsOf,
  type NumericTerm,
  REFERENCE_TEMPERATURE,
  ZERO_CELSIUS,
} from "../fit/terms.js";
import { pool } from "../rates.js";
import { badCell, type RecordColumn, warning } from "../records/table.js";

/** A table would read these as an interval or as alternatives, and a spreadsheet as a formula. */
const UNFIT_FOR_KEY = /\||^[[(=@]|^[+-](?!\d+(?:\.\d+)?$)/;

export type TableRows = (string | number | undefined)[][];

interface TermContext {
  column: RecordColumn;
  inputName: string;
  factorName: string;
  tableName: string;
  /** The handbook's, if it lists any. */
  environments: readonly string[];
  /** The replaced model's input of this name. */
  node: Node | undefined;
  coefficients: readonly Coefficient[];
  used: readonly FitRecord[];
}

export interface WrittenTerm {
  inputName: string;
  factorName: string;
  input: InputSpec;
  factor: DefinitionFields;
  table?: TableRows;
  /** A record's value as a parts list states it. */
  inputOf(record: FitRecord): Value;
  /** Records at the ends of the term's range, or one of each level. */
  samples: FitRecord[];
  problems: Problem[];
}

export const rounded = (value: number, digits = 10): number => Number(value.toPrecision(digits));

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

function writeNumeric(term: NumericTerm, context: TermContext): WrittenTerm {
  const { column, inputName, factorName, node, coefficients, used } = context;
  const unit = inputUnitOf(term, context);
  const inputUnit = unit ?? "ratio";
  const equationUnit = term.unit ?? inputUnit;
  const toInput = conversion(equationUnit, inputUnit);
  const toEquation = conversion(inputUnit, equationUnit);
  if (toInput === undefined || toEquation === undefined || (node !== undefined && node.type !== "number")) {
    const message = `The model's input ${inputName} is ${unit === undefined ? "of another kind" : `in ${unit}`}, and these values do not convert to it. Correct the header, or rename the column with --column.`;
    throw badCell(column, "bad-unit", message);
  }
  const inputOf = ({ values }: FitRecord): number => toInput(values.get(term.column) as number);
  const ordered = used.toSorted((a, b) => inputOf(a) - inputOf(b));
  const samples = [ordered[0], ordered.at(-1)] as FitRecord[];
  const span = samples.map(inputOf) as [number, number];
  if (node !== undefined) for (const end of span) checkRange(node, end);

  const { value, standardError } = coefficients[0] as Coefficient;
  const x = scaled(inputName, toEquation);
  const b = rounded(value);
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
    inputName,
    factorName,
    input: { ...inherited, unit, ...(needsFloor ? { above: floor } : { min, above }), warnOutside: span },
    factor: {
      description: `Fitted effect of ${inputName}${term.unit === undefined ? "" : `, in ${term.unit}`}`,
      formula,
      note: `The coefficient's standard error is ${formatNumber(standardError, 4)}`,
    },
    inputOf,
    samples,
    problems: isAssumed ? [warning("unit-assumed", message, { column: column.name })] : [],
  };
}

function checkChoices(
  { column, inputName }: TermContext,
  levels: string[],
  choices: string[],
  known: readonly string[],
): void {
  for (const [index, choice] of choices.entries()) {
    if (UNFIT_FOR_KEY.test(choice)) {
      const message = `${quote(choice)} cannot be the key of a table's row. Rename this level with a plain word.`;
      throw badCell(column, "bad-key", message);
    }
    const first = choices.findIndex((other) => foldKey(other) === foldKey(choice));
    if (first < index) {
      const message = `${quote(levels[first])} and ${quote(levels[index])} are one choice of the model. Spell them alike.`;
      throw badCell(column, "duplicate-key", message);
    }
    if (inputName === ENVIRONMENT && known.length > 0 && !known.includes(choice)) {
      const message = `${quote(choice)} is no environment of the handbook. ${advise(choice, known)}`;
      throw badCell(column, "unknown-key", message);
    }
  }
}

/** A known choice without records gets N/A, which refuses the part. */
function writeCategory(term: CategoryTerm, context: TermContext): WrittenTerm {
  const { column, inputName, factorName, tableName: table, environments, node, coefficients, used } = context;
  if (node?.type === "number" && column.unit !== undefined && column.unit !== node.spec.unit) {
    const message = `The levels are in ${column.unit}, and the model's input ${inputName} is not. Write them in its unit.`;
    throw badCell(column, "bad-unit", message);
  }
  const isEnvironment = inputName === ENVIRONMENT;
  const known = isEnvironment && environments.length > 0 ? environments : [...(node?.choices?.keys() ?? [])];
  const spellings = new Map(known.map((choice) => [foldKey(choice), choice]));
  for (const [alias, choice] of Object.entries(node?.spec.aliases ?? {})) spellings.set(foldKey(alias), choice);
  const choiceOf = (level: string): string => spellings.get(foldKey(level)) ?? level;
  const groups = groupBy(used, (record) => levelOf(record, term));
  const levels = levelsOf(term, used);
  const choices = levels.map(choiceOf);
  checkChoices(context, levels, choices, known);
  const fittedRows = levels.map((level) => {
    const records = groups.get(level) as FitRecord[];
    const choice = choiceOf(level);
    const { value = 0, lower, upper } = coefficients.find((coefficient) => coefficient.level === level) ?? {};
    const limits = [lower, upper].map((limit) => (limit === undefined ? undefined : rounded(Math.exp(limit), 4)));
    const description = node?.choices?.get(choice);
    return [choice, rounded(Math.exp(value)), ...limits, records.length, pool(records).failures, description];
  });
  const missing = known.filter((choice) => !choices.includes(choice));
  const message = `No record has ${listSome(missing, 6)}, so the written model refuses ${missing.length > 1 ? "them" : "it"} (N/A in ${table}.csv).`;
  const { choices: _, plausible, ...inherited } = node?.spec ?? {};
  return {
    inputName,
    factorName,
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
    inputOf: (record) => choiceOf(levelOf(record, term)),
    samples: levels.map((level) => groups.get(level)?.[0] as FitRecord),
    problems: missing.length > 0 ? [warning("not-fitted", message, { column: column.name })] : [],
  };
}

export function writeTerm(term: FitTerm, context: TermContext): WrittenTerm {
  return term.kind === "category" ? writeCategory(term, context) : writeNumeric(term, context);
}
