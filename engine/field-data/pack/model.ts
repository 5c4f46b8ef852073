/** A fit as a model in the pack format: its inputs, factors, tables, examples, and the data from which it came. */
import {
  at,
  type Catalog,
  type ExampleSpec,
  findNode,
  formatNumber,
  type Inputs,
  listSome,
  type Model,
  type ModelSpec,
  type Node,
  PifactorError,
  type Problem,
  reachedBy,
  type SheetRow,
  type TableSourceSpec,
} from "../../core/index.js";
import type { Coefficient, FittedModel } from "../fit/fit.js";
import { fittedRate } from "../fit/regression.js";
import type { FitRecord } from "../fit/terms.js";
import { inputsOf, type RecordRating } from "../records/rating.js";
import { numberAt, type RecordTable, requireColumn, warning } from "../records/table.js";
import { percent } from "../text.js";
import { rounded, type TableRows, type WrittenTerm, writeTerm } from "./factors.js";
import { counterpartOf, inherit, NO_INHERITANCE, replaceableTable } from "./inherit.js";

const EXAMPLE_TOLERANCE = 1e-6;
const HELD_INPUT = { description: "The factor by which the records' hours were multiplied", above: 0 };

export interface FitEvidence extends FittedModel {
  table: RecordTable;
  /** The factors that normalized the hours, and so are held as they are and not fitted. */
  held: readonly string[];
  rating: RecordRating | undefined;
}

export interface DraftModel {
  spec: ModelSpec;
  tables: { name: string; rows: TableRows; about: TableSourceSpec }[];
  problems: Problem[];
}

/** The factors that the model multiplies in again, since the hours were multiplied by them. */
interface HeldFactors {
  names: string[];
  nodes: Node[];
  inputsAt(row: SheetRow): Inputs;
}

function heldOf({ table, held: names, rating }: FitEvidence, replaced: Model | undefined): HeldFactors {
  if (rating === undefined) {
    const columns = names.map((name) => requireColumn(table, name));
    const nodes = columns.map(({ key }) => replaced && findNode(replaced, key));
    const inputNames = columns.map(({ key, name }, index) => nodes[index]?.name ?? (/^\w+$/.test(name) ? name : key));
    const inputsAt = (row: SheetRow): Inputs =>
      Object.fromEntries(columns.map((column) => [column.key, numberAt(table, row, column)]));
    return { names: inputNames, nodes: nodes.filter((node) => node !== undefined), inputsAt };
  }
  const normalizing = rating.model === undefined ? undefined : rating.handbook.catalog.model(rating.model);
  const nodes = names
    .flatMap((name) => (replaced && findNode(replaced, name)) ?? [])
    .filter(({ kind }) => kind !== "rate");
  if (replaced === undefined || normalizing?.document.file !== replaced.document.file || nodes.length < names.length) {
    const message = `The written model must keep ${listSome(names)}, which it can take only as factors of the model that it replaces. Name that model with --model and its handbook with --extends.`;
    throw new PifactorError("usage", message);
  }
  const inputsAt = (row: SheetRow): Inputs => ({ ...rating.settings, ...inputsOf(table, row, replaced) });
  return { names: nodes.map(({ name }) => name), nodes, inputsAt };
}

/** The record's values for the `declared` names, under the model's own spelling of them. */
function heldInputsOf(record: FitRecord, held: HeldFactors, declared: readonly string[]): Inputs {
  const stated = new Map(Object.entries(held.inputsAt(record)).map(([name, value]) => [name.toLowerCase(), value]));
  const values = declared.map((name) => [name, stated.get(name.toLowerCase())]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

function examplesOf(
  { regression, used }: FittedModel,
  terms: readonly WrittenTerm[],
  heldInputs: (record: FitRecord) => Inputs,
): ExampleSpec[] {
  const samples = [...new Set([used[0] as FitRecord, ...terms.flatMap((term) => term.samples)])];
  samples.sort((a, b) => a.line - b.line);
  return samples.map((record) => {
    const fittedInputs = Object.fromEntries(terms.map(({ inputName, inputOf }) => [inputName, inputOf(record)]));
    return {
      source: `The fitted coefficients, for the record on line ${record.line}`,
      inputs: { ...heldInputs(record), ...fittedInputs } as ExampleSpec["inputs"],
      rate: rounded(fittedRate(regression, record) * record.factor),
      tolerance: EXAMPLE_TOLERANCE,
    };
  });
}

function notesOf({ fit, table, held }: FitEvidence): string[] {
  const standIns = fit.zeroFailures.filter(({ used }) => used).length;
  return [
    `The data's SHA-256 is ${table.hash}.`,
    table.where.length > 0 && `Only the records where ${table.where.join(" and ")} were used.`,
    held.length > 0 && `${listSome(held)} was not fitted: the hours were multiplied by it.`,
    `${fit.failures} failures in ${formatNumber(fit.hours, 9)} h. R squared is ${formatNumber(fit.rSquared, 4)}, on ${fit.degreesOfFreedom} degrees of freedom. Limits in the tables are two-sided at ${percent(fit.confidence)}.`,
    fit.zeroFailures.length > 0 &&
      `Of ${fit.zeroFailures.length} records without failures, ${standIns} entered at their upper 60% limits.`,
    fit.estimates === "median" &&
      `Least squares on ln(rate) predicts a median, not a mean. For these records the model expects ${formatNumber(fit.expectedFailures, 5)} failures, and ${fit.failures} occurred.`,
    ...fit.problems.filter(({ line }) => line === undefined).map(({ message }) => message),
  ].filter((note) => note !== false);
}

function droppedInputs(replaced: Model | undefined, inputs: object): Problem[] {
  const dropped = [...(replaced === undefined ? [] : reachedBy(replaced))]
    .filter(({ kind, name }) => kind === "input" && !(name in inputs))
    .map(({ name }) => name);
  const message = `The replaced model depends on ${listSome(dropped)}, and the written one does not.`;
  return dropped.length === 0 ? [] : [warning("inputs-dropped", message)];
}

const unlessEmpty = <T extends object>(value: T): T | undefined => (Object.keys(value).length > 0 ? value : undefined);

/** Gives names that differ, in any letter case, from those `reserved` and from each other. */
function uniqueNames(reserved: readonly string[]): (wanted: string) => string {
  const taken = new Set(reserved.map((name) => name.toLowerCase()));
  return (wanted) => {
    let name = wanted;
    while (taken.has(name.toLowerCase())) name += "_fit";
    taken.add(name.toLowerCase());
    return name;
  };
}

/** `base` holds the models of the handbook that is revised. `environments` are those of the one that the model joins. */
export function specifyModel(
  id: string,
  evidence: FitEvidence,
  base: Catalog | undefined,
  environments: readonly string[],
): DraftModel {
  const { fit, regression, used, table } = evidence;
  const replaced = base?.findModelId(id) === undefined ? undefined : base.model(id);
  const held = heldOf(evidence, replaced);
  const sources = regression.terms.map((term) => {
    const column = requireColumn(table, term.column);
    const node = replaced && findNode(replaced, column.key);
    return { term, column, node: node?.kind === "input" ? node : undefined };
  });
  const fittedNodes = sources.flatMap(({ node }) => node ?? []);
  const kept = base && replaced ? inherit(base, replaced, fittedNodes, held.nodes) : NO_INHERITANCE;
  const keptNames = Object.keys({ ...kept.inputs, ...kept.factors });
  const unique = uniqueNames([...keptNames, ...held.names, ...sources.map(({ column }) => column.key)]);
  const constant = unique("lambda_0");
  const tableNames = new Set<string>();
  const terms = sources.map(({ term, column, node }) => {
    const inputName = node?.name ?? column.key;
    const counterpart = replaced && node && counterpartOf(replaced, node);
    const factorName = unique(counterpart?.name ?? `pi_${inputName}`);
    const oldTable = base && replaced && counterpart && replaceableTable(base, replaced, counterpart, kept);
    const newTable = `${id}-fit-${inputName.toLowerCase().replaceAll("_", "-")}`;
    // Two factors may have read one table.
    const tableName = oldTable === undefined || tableNames.has(oldTable) ? newTable : oldTable;
    tableNames.add(tableName);
    const coefficients = fit.coefficients.filter((coefficient) => coefficient.column === term.column);
    const context = { column, inputName, factorName, tableName, node, coefficients, used, environments };
    return at({ file: table.file }, () => writeTerm(term, context));
  });
  const newFactors = held.names.filter((name) => !held.nodes.some((node) => node.name === name));
  const inputs = {
    ...kept.inputs,
    ...Object.fromEntries(terms.map(({ inputName, input }) => [inputName, input])),
    ...Object.fromEntries(newFactors.map((name) => [name, HELD_INPUT])),
  };
  const declared = Object.keys({ ...inputs, ...kept.factors });
  const { value, standardError } = fit.coefficients[0] as Coefficient;
  const source = `A ${fit.method} fit to ${fit.records} records of ${table.file.replace(/^.*[/\\]/, "")}`;
  const { title = id, aliases } = replaced?.document.value ?? {};
  const spec: ModelSpec = {
    id,
    title,
    source,
    aliases,
    evidence: "single",
    notes: notesOf(evidence),
    inputs,
    functions: unlessEmpty(kept.functions),
    factors: {
      [constant]: {
        description: `Fitted ${fit.estimates} rate where every other factor is 1`,
        formula: Math.abs(value) < 100 ? rounded(Math.exp(value)) : `exp(${value})`,
        note: `Its logarithm's standard error is ${formatNumber(standardError, 4)}`,
      },
      ...Object.fromEntries(terms.map(({ factorName, factor }) => [factorName, factor])),
      ...kept.factors,
    },
    rate: [constant, ...terms.map(({ factorName }) => factorName), ...held.names].join(" * "),
    limits: unlessEmpty(kept.limits),
    warnings: unlessEmpty(kept.warnings),
    examples: examplesOf(evidence, terms, (record) => heldInputsOf(record, held, declared)),
  };
  const tableSource = `${source}, SHA-256 ${table.hash}`;
  const tables = terms.flatMap(({ table: rows, factor }) => {
    const about: TableSourceSpec = { title: factor.description, source: tableSource, evidence: "single" };
    return rows === undefined ? [] : [{ name: factor.table as string, rows, about }];
  });
  return { spec, tables, problems: [...terms.flatMap(({ problems }) => problems), ...droppedInputs(replaced, inputs)] };
}
