/** Checks a whole handbook, and reports every problem in one run: shape first, then meaning, the examples and the baseline. */

import { checkBomTables } from "../../bom/index.js";
import {
  alternativesOf,
  type Catalog,
  definitionsOf,
  foldKey,
  type Handbook,
  type HandbookIdentity,
  identityOf,
  listSome,
  type Model,
  type Problem,
  toProblem,
} from "../../core/index.js";
import { strayOptions } from "../../parts/index.js";
import { type BaselineReport, compareBaseline } from "../baseline/compare.js";
import { baselineProblems } from "../baseline/problems.js";
import { type Coverage, coverageOf } from "./coverage.js";
import { attempt, checkSources, checkTable, findUnusedFiles } from "./files.js";
import { aliasFaults, environmentReads, lintModel, warning } from "./lint.js";
import { ExampleRun, type Proposal } from "./restate.js";

export interface CheckOptions {
  /** Only these models. */
  models?: readonly string[];
  /** List the cells that no example with a source reaches. */
  coverage?: boolean;
}

export interface CheckReport {
  handbook: HandbookIdentity;
  /** No problem is an error. */
  passed: boolean;
  models: number;
  tables: number;
  examples: { run: number; failed: number; restated: number };
  /** For each inherited example that fails, the values that it would have to be restated with. */
  restatable: Proposal[];
  coverage: Coverage;
  baseline: BaselineReport;
  modelsWithoutExample: string[];
  problems: Problem[];
}

/** A handbook that lists no environments is held to all that its tables name between them. */
function environmentsOf(catalog: Catalog, models: readonly Model[]): string[] {
  const listed = catalog.environments();
  if (listed !== undefined) return [...listed.keys()];
  const keys = models
    .flatMap(environmentReads)
    .flatMap(([{ cells }, position]) => cells.map(({ keys }) => keys[position] as string));
  const codes = keys.flatMap(alternativesOf).filter((code) => code !== "");
  return [...new Map(codes.map((code) => [foldKey(code), code])).values()];
}

/** Several models find the same fault in a table that they share. It is said once, with the models that it stops. */
function merge(problems: readonly Problem[], models: readonly Model[]): Problem[] {
  const distinct = new Map(
    problems.map((problem) => [JSON.stringify([problem.file, problem.line, problem.column, problem.message]), problem]),
  );
  return [...distinct.values()].map((problem) => {
    const readers = models.filter((model) =>
      definitionsOf(model, "table").some(({ lookup }) => lookup.table.sheet.file === problem.file),
    );
    if (readers.length === 0) return problem;
    return {
      ...problem,
      message: `${problem.message} Models that read this table: ${listSome(readers.map(({ id }) => id))}.`,
    };
  });
}

function digestProblems(handbook: Handbook): { identity: HandbookIdentity; problems: Problem[] } {
  try {
    return { identity: identityOf(handbook), problems: [] };
  } catch (error) {
    const { id, title, revision } = handbook;
    return { identity: { id, title, revision, digest: "" }, problems: [toProblem(error)] };
  }
}

export function checkHandbook(handbook: Handbook, options: CheckOptions = {}): CheckReport {
  const { catalog } = handbook;
  const ids = options.models?.map((name) => catalog.findModelId(name) ?? catalog.model(name).id) ?? catalog.modelIds();
  const tables = catalog.namesIn("tables", ".csv");
  const { identity, problems } = digestProblems(handbook);
  const models: Model[] = [];
  const sound: Model[] = [];
  const add = (work: () => Problem[]): void => {
    for (const problem of attempt(work)) problems.push(problem);
  };
  for (const id of ids) {
    add(() => {
      const { model, problems: faults } = catalog.compile(id);
      models.push(model);
      if (faults.length === 0) sound.push(model);
      return faults;
    });
  }
  add(() => {
    const environments = environmentsOf(catalog, models);
    return models.flatMap((model) => lintModel(catalog, model, environments));
  });
  add(() => aliasFaults(catalog, models));
  add(() => strayOptions(options, ["models", "coverage"], "checkHandbook"));
  // Where all models are compiled, the tables that they read are known exactly.
  const knowsTables = options.models === undefined && models.length === ids.length;
  add(() => handbook.problems.filter(({ code }) => !knowsTables || code !== "unused-table"));
  if (options.models === undefined) {
    add(() => [...checkSources(catalog), ...tables.flatMap((name) => checkTable(catalog, name))]);
    if (sound.length === ids.length) add(() => checkBomTables(handbook));
    if (knowsTables) add(() => findUnusedFiles(catalog, models));
  }

  const examples = new ExampleRun(catalog, problems);
  for (const model of sound) examples.run(model);
  const ownIds = new Set(catalog.ownModelIds());
  const own = sound.filter(({ id }) => ownIds.has(id.toLowerCase()));
  const baseline = compareBaseline(catalog, own, problems);
  add(() => baselineProblems(catalog, baseline));
  const untested = models.filter(({ document }) => !document.value.examples?.length);
  for (const { id, document } of untested) {
    problems.push(
      warning("no-example", `The model ${id} has no example. Add one from its source.`, document.placeOf([])),
    );
  }
  return {
    handbook: identity,
    passed: !problems.some(({ severity }) => severity === "error"),
    models: ids.length,
    tables: tables.length,
    examples: examples.tally,
    restatable: examples.proposals,
    coverage: coverageOf(sound, examples.passed, options.coverage === true),
    baseline,
    modelsWithoutExample: untested.map(({ id }) => id),
    problems: merge(problems, models),
  };
}
