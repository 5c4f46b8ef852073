/** A model's examples, from its own file and from tables of them, and whether each comes out as it should. */
import {
  at,
  type Catalog,
  type ExampleSpec,
  evaluateModel,
  findNode,
  foldKey,
  formatNumber,
  type Inputs,
  type Model,
  PifactorError,
  type Place,
  type Problem,
  quote,
  type Result,
  readNumber,
  type Sheet,
  type SheetRow,
  toProblem,
  type Value,
  withDecimalPoint,
} from "../../core/index.js";
import { cellsOfPhase, evaluateOver, type Profile, readProfile, type UsePhase } from "../../prediction/index.js";
import type { SamplePart } from "../baseline/observe.js";

const FEWEST_DIGITS = 3;
/** Lets a result that lies exactly on a rounding edge pass either way. */
const SLACK = 1 + 1e-9;

export interface Example {
  spec: ExampleSpec & { phases?: Profile };
  place: Place;
  /** Its `name`; without one, its position from 1, or its file and line, such as `fan-cases.csv:4`. */
  id: string;
}

function exampleOfRow(base: ExampleSpec, { header, decimal }: Sheet, { cells }: SheetRow): ExampleSpec {
  const spec = { ...base, inputs: { ...base.inputs }, factors: { ...base.factors } };
  for (const [index, title] of header.entries()) {
    const name = title.toLowerCase();
    const text = cells[index] ?? "";
    if (text === "" || name === "model") continue;
    if (name === "source" || name === "note" || name === "refused" || name === "printed" || name === "name")
      spec[name] = text;
    else if (name === "rate" || name === "digits" || name === "tolerance") {
      spec[name] = readNumber(text, decimal);
      if (spec[name] === undefined)
        throw new PifactorError("bad-number", `${quote(text)} is not a number.`, { column: title });
      if (name === "digits") spec.tolerance = undefined;
    } else if (name.startsWith("expect "))
      spec.factors[title.slice("expect ".length)] = readNumber(text, decimal) ?? text;
    else spec.inputs[title] = withDecimalPoint(text, decimal);
  }
  return spec;
}

function readExamples(catalog: Catalog, { id, document }: Model, problems: Problem[]): Example[] {
  return (document.value.examples ?? []).flatMap((spec, position) => {
    const place = document.placeOf(["examples", position]);
    if (spec.file === undefined) return [{ spec, place, id: spec.name ?? String(position + 1) }];
    const attempt = (where: Place, read: () => Example[]): Example[] => {
      try {
        return at(where, read);
      } catch (error) {
        problems.push(toProblem(error));
        return [];
      }
    };
    return attempt(place, () => {
      const name = (spec.file as string).replace(/\.csv$/i, "");
      const sheet = catalog.file("tables/examples", name, ".csv", "unknown-table").sheet();
      const modelColumn = sheet.header.findIndex((title) => title.toLowerCase() === "model");
      const rows = sheet.rows.filter(({ cells }) => foldKey(cells[modelColumn] ?? id) === foldKey(id));
      if (rows.length === 0) throw new PifactorError("empty-table", `${spec.file} has no rows for ${id}. Add some.`);
      return rows.flatMap((row) => {
        const where = { file: sheet.file, line: row.line };
        if (row.problem !== undefined) problems.push(row.problem);
        return attempt(where, () => [
          { spec: exampleOfRow(spec, sheet, row), place: where, id: `${spec.file}:${row.line}` },
        ]);
      });
    });
  });
}

/** The file that an example names as its profile. A model's own input of that name stays an input. */
function profileFileOf({ profile, inputs }: ExampleSpec, model: Model): string | undefined {
  const name = profile ?? (findNode(model, "profile") === undefined ? inputs?.profile : undefined);
  return name === undefined ? undefined : String(name).replace(/\.csv$/i, "");
}

function withProfile(catalog: Catalog, model: Model, example: Example): Example {
  const name = profileFileOf(example.spec, model);
  if (name === undefined) return example;
  const sheet = at(example.place, () => catalog.file("tables/examples", name, ".csv", "unknown-table").sheet());
  const inputs = { ...example.spec.inputs };
  if (findNode(model, "profile") === undefined) delete inputs.profile;
  return { ...example, spec: { ...example.spec, inputs, profile: name, phases: readProfile(sheet) } };
}

/** A second example with the same id gets "#2" after it, so that each can be restated. */
export function examplesOf(catalog: Catalog, model: Model, problems: Problem[]): Example[] {
  const uses = new Map<string, number>();
  const examples = readExamples(catalog, model, problems).flatMap((example) => {
    try {
      return withProfile(catalog, model, example);
    } catch (error) {
      problems.push(toProblem(error));
      return [];
    }
  });
  return examples.map((example) => {
    const use = (uses.get(example.id) ?? 0) + 1;
    uses.set(example.id, use);
    return use === 1 ? example : { ...example, id: `${example.id}#${use}` };
  });
}

/** One for each phase of its profile. Inputs stand under their own names, so that a change to one replaces it. */
export function partsOfExample(model: Model, { inputs, children, phases }: Example["spec"]): SamplePart[] {
  const named = (cells: Inputs = {}): Inputs =>
    Object.fromEntries(Object.entries(cells).map(([name, value]) => [findNode(model, name)?.name ?? name, value]));
  const inputsIn = (phase: UsePhase): Inputs =>
    named(Object.fromEntries(Object.entries(cellsOfPhase(phase)).filter(([name]) => findNode(model, name))));
  return (phases?.phases.map(inputsIn) ?? [{}]).map((own) => ({ inputs: { ...own, ...named(inputs) }, children }));
}

export function expectationsOf({ rate, factors }: ExampleSpec): [name: string, value: Value][] {
  return Object.entries({ ...factors, ...(rate !== undefined && { rate }) });
}

/** Evaluates just what the example expects. */
export function evaluateExample(model: Model, spec: Example["spec"]): Result {
  const names = expectationsOf(spec).map(([name]) => name);
  const { inputs = {}, children, phases } = spec;
  const options = { children, only: names.length > 0 ? names : undefined };
  return phases ? evaluateOver(model, inputs, phases, options) : evaluateModel(model, inputs, options);
}

export function agrees(actual: Value, expected: Value, { digits, tolerance }: ExampleSpec): boolean {
  if (typeof actual !== "number" || typeof expected !== "number")
    return foldKey(String(actual)) === foldKey(String(expected));
  if (tolerance !== undefined || expected === 0)
    return Math.abs(actual - expected) <= (tolerance ?? 0) * Math.abs(expected) * SLACK;
  const [mantissa = "", exponent] = Math.abs(expected).toExponential().split("e");
  const shown = digits ?? Math.max(FEWEST_DIGITS, mantissa.replace(".", "").length);
  return Math.abs(actual - expected) <= 0.5 * 10 ** (Number(exponent) + 1 - shown) * SLACK + 1e-14 * Math.abs(expected);
}

function faultsOf(model: Model, spec: ExampleSpec): string[] {
  const expectations = expectationsOf(spec);
  if (expectations.length === 0 && spec.refused === undefined)
    return ["expects nothing. Give it a rate, factors or refused."];
  let result: Result;
  try {
    result = evaluateExample(model, spec);
  } catch (error) {
    const { code, message } = toProblem(error);
    if (code === spec.refused) return [];
    if (spec.refused === undefined) return [`is refused: ${message}`];
    return [`is refused as ${code}, not as ${spec.refused}: ${message}`];
  }
  if (spec.refused !== undefined) return [`is rated, but should be refused as ${spec.refused}.`];
  const outputs = new Map(Object.entries(result.outputs).map(([name, value]) => [name.toLowerCase(), value]));
  return expectations.flatMap(([name, expected]) => {
    const actual = outputs.get(name.toLowerCase()) as Value;
    if (agrees(actual, expected, spec)) return [];
    if (typeof actual !== "number" || typeof expected !== "number")
      return [`gives ${name} = ${actual}, not ${expected}.`];
    const sign = actual > expected ? "+" : "";
    const change = expected === 0 ? "" : ` (${sign}${formatNumber((actual / expected - 1) * 100, 3)}%)`;
    return [`gives ${name} = ${formatNumber(actual, 8)}, not ${expected}${change}.`];
  });
}

/** What is wrong, in sentences. */
export function runExample(model: Model, { spec, id }: Example): string[] {
  const lead = `Example ${id} of ${model.id}${spec.source === undefined ? "" : ` (${spec.source})`}`;
  return faultsOf(model, spec).map((fault, index) => `${index === 0 ? lead : "It"} ${fault}`);
}
