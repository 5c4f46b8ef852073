/** A fit as a model in the pack format: its inputs, factors, tables, examples, and the data from which it came. */
import {
  at,
  type ExampleSpec,
  findNode,
  formatNumber,
  type Handbook,
  listSome,
  type ManifestSpec,
  type Model,
  type ModelSpec,
  type Node,
  PifactorError,
  type Problem,
  reachedBy,
  type SheetRow,
  type TableSourceSpec,
  type Value,
} from "../../core/index.js";
import type { Coefficient, FittedModel } from "../fit/fit.js";
import { fittedRate } from "../fit/regression.js";
import { inputsOf, type Rating } from "../rating.js";
import type { Observation } from "../records/observations.js";
import { numberAt, type RecordTable, requireColumn } from "../records/records.js";
import { rounded, type TableRows, type WrittenTerm, writeCategory, writeNumeric } from "./factors.js";
import { counterpartOf, type Inheritance, inherit, NOTHING, replaceableTable } from "./inherit.js";

const EXAMPLE_TOLERANCE = 1e-6;

export interface FitEvidence extends FittedModel {
  table: RecordTable;
  where: readonly string[];
  /** The factors that normalized the hours, and their product for each of the table's rows. */
  held: { names: readonly string[]; factors: readonly number[]; rating: Rating | undefined };
}

export interface DraftModel {
  spec: ModelSpec;
  tables: { name: string; rows: TableRows; about: TableSourceSpec }[];
  problems: Problem[];
}

type NamedTerm = WrittenTerm & { inputName: string; factorName: string };

/** The factors that the model multiplies in again, since the hours were multiplied by them. */
interface Held {
  names: string[];
  nodes: Node[];
  inputsAt(row: SheetRow): Record<string, Value | undefined>;
}

function heldOf({ table, held: { names, rating } }: FitEvidence, replaced: Model | undefined): Held {
  if (rating === undefined) {
    const columns = names.map((name) => requireColumn(table, name));
    const nodes = columns.map(({ key }) => replaced && findNode(replaced, key));
    const inputNames = columns.map(({ key, name }, index) => nodes[index]?.name ?? (/^\w+$/.test(name) ? name : key));
    const inputsAt = (row: SheetRow): Record<string, Value> =>
      Object.fromEntries(columns.map((column) => [column.key, numberAt(table, row, column)]));
    return { names: inputNames, nodes: nodes.filter((node) => node !== undefined), inputsAt };
  }
  const normalizing = rating.model === undefined ? undefined : rating.handbook.catalog.model(rating.model);
  const nodes = names
    .map((name) => replaced && findNode(replaced, name))
    .filter((node) => node?.kind !== "rate")
    .filter((node) => node !== undefined);
  if (replaced === undefined || normalizing?.document.file !== replaced.document.file || nodes.length < names.length) {
    const message = `The written model must keep ${listSome(names)}, which it can take only as factors of the model that it replaces. Name that model with --model and its handbook with --extends.`;
    throw new PifactorError("usage", message);
  }
  return {
    names: nodes.map(({ name }) => name),
    nodes,
    inputsAt: (row) => ({ ...rating.settings, ...inputsOf(table, row, replaced) }),
  };
}

function examplesOf(
  evidence: FitEvidence,
  terms: readonly NamedTerm[],
  held: Held,
  declared: readonly string[],
): ExampleSpec[] {
  const { table, regression, used } = evidence;
  const samples = new Set([used[0] as Observation, ...terms.flatMap((term) => term.samples)]);
  return [...samples]
    .sort((a, b) => a.line - b.line)
    .map((record) => {
      const index = table.rows.findIndex(({ line }) => line === record.line);
      const stated = new Map(
        Object.entries(held.inputsAt(table.rows[index] as SheetRow)).map(([name, value]) => [
          name.toLowerCase(),
          value,
        ]),
      );
      const ofHeld = declared
        .map((name) => [name, stated.get(name.toLowerCase())])
        .filter(([, value]) => value !== undefined);
      return {
        source: `The fitted coefficients, for the record on line ${record.line}`,
        inputs: Object.fromEntries([...ofHeld, ...terms.map(({ inputName, inputOf }) => [inputName, inputOf(record)])]),
        rate: rounded(fittedRate(regression, record) * (evidence.held.factors[index] as number)),
        tolerance: EXAMPLE_TOLERANCE,
      };
    });
}

function notesOf({ fit, table, where, held }: FitEvidence): string[] {
  const standIns = fit.zeroFailures.filter(({ used }) => used).length;
  return [
    `The data's SHA-256 is ${table.hash}.`,
    where.length > 0 && `Only the records where ${where.join(" and ")} were used.`,
    held.names.length > 0 && `${listSome(held.names)} was not fitted: the hours were multiplied by it.`,
    `${fit.failures} failures in ${formatNumber(fit.hours, 9)} h. R squared is ${formatNumber(fit.rSquared, 4)}, on ${fit.degreesOfFreedom} degrees of freedom. Limits in the tables are two-sided at ${formatNumber(100 * fit.confidence)}%.`,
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
  return dropped.length === 0 ? [] : [{ severity: "warning", code: "inputs-dropped", message }];
}

const unlessEmpty = <T extends object>(value: T): T | undefined => (Object.keys(value).length > 0 ? value : undefined);

/** `environments` are those of the handbook that the model joins. */
export function specifyModel(
  id: string,
  evidence: FitEvidence,
  extended: Handbook | undefined,
  environments: readonly { code: string }[] = [],
): DraftModel {
  const { fit, regression, used, table } = evidence;
  const replaced = extended?.catalog.findModelId(id) === undefined ? undefined : extended.catalog.model(id);
  const held = heldOf(evidence, replaced);
  const sources = regression.terms.map((term) => {
    const column = requireColumn(table, term.column);
    const node = replaced && findNode(replaced, column.key);
    return { term, column, node: node?.kind === "input" ? node : undefined };
  });
  const fittedNodes = sources.flatMap(({ node }) => node ?? []);
  const kept: Inheritance =
    extended && replaced ? inherit(extended.catalog, replaced, fittedNodes, held.nodes) : NOTHING;
  const taken = new Set(
    [
      ...Object.keys({ ...kept.inputs, ...kept.factors }),
      ...held.names,
      ...sources.map(({ column }) => column.key),
    ].map((name) => name.toLowerCase()),
  );
  const unique = (name: string): string => {
    if (taken.has(name.toLowerCase())) return unique(`${name}_fit`);
    taken.add(name.toLowerCase());
    return name;
  };

  const constant = unique("lambda_0");
  const terms = sources.map(({ term, column, node }): NamedTerm => {
    const inputName = node?.name ?? column.key;
    const counterpart = replaced && node && counterpartOf(replaced, node);
    const factorName = unique(counterpart?.name ?? `pi_${inputName}`);
    const coefficients = fit.coefficients.filter((coefficient) => coefficient.column === term.column);
    const context = { column, inputName, factorName, node, coefficients, used };
    const oldTable =
      extended && replaced && counterpart && replaceableTable(extended.catalog, replaced, counterpart, kept);
    // Two factors may have read one table.
    const tableName =
      oldTable !== undefined && !taken.has(`${oldTable}.csv`)
        ? oldTable
        : `${id}-fit-${inputName.toLowerCase().replaceAll("_", "-")}`;
    taken.add(`${tableName}.csv`);
    const written = at({ file: table.file }, () =>
      term.kind === "category"
        ? writeCategory(
            term,
            context,
            tableName,
            environments.map(({ code }) => code),
          )
        : writeNumeric(term, context),
    );
    return { ...written, inputName, factorName };
  });
  const stated = held.names.filter((name) => !held.nodes.some((node) => node.name === name));
  const inputs = {
    ...kept.inputs,
    ...Object.fromEntries(terms.map(({ inputName, input }) => [inputName, input])),
    ...Object.fromEntries(
      stated.map((name) => [name, { description: "The factor by which the records' hours were multiplied", above: 0 }]),
    ),
  };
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
    examples: examplesOf(evidence, terms, held, Object.keys({ ...inputs, ...kept.factors })),
  };
  const tables = terms.flatMap(({ table: rows, factor }) => {
    const about = {
      title: factor.description,
      source: `${source}, SHA-256 ${table.hash}`,
      evidence: "single",
    } as const;
    return rows === undefined ? [] : [{ name: factor.table as string, rows, about }];
  });
  return { spec, tables, problems: [...terms.flatMap(({ problems }) => problems), ...droppedInputs(replaced, inputs)] };
}

export function specifyManifest(id: string, revision: string, extended: Handbook | undefined): ManifestSpec {
  const title = extended === undefined ? "Models fitted to field data" : `${extended.id}, revised from field data`;
  return { format: 1, id, title, revision, extends: extended?.id };
}
