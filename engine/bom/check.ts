/** Finds every fault in a handbook's tables for bills of materials, each with its file and line. */
import {
  advise,
  checkValue,
  findNode,
  type Handbook,
  type Model,
  type Node,
  PifactorError,
  type Place,
  type Problem,
  quote,
  readNumeric,
  toProblem,
} from "../core/index.js";
import { JOINTS, readBoardRules } from "./board.js";
import { ROLES, readHeaders } from "./headers.js";
import { isFor, type PartKind } from "./kinds.js";
import { isListColumn } from "./layout.js";
import { type CountRule, placeholdersIn, readCountRules } from "./parts-count.js";
import { FOUND_NUMBER } from "./pattern.js";
import { readUnit } from "./quantities.js";
import { readRules, type ValueRule } from "./rules.js";
import { factNamedBy, type Setting } from "./settings.js";
import { FOLDER, oneOf, TABLES } from "./tables.js";

function nodeNamed(model: Model, input: string): Node {
  const node = findNode(model, input);
  if (node !== undefined) return node;
  const names = model.nodes.filter(({ kind }) => kind === "input").map(({ name }) => name);
  throw new PifactorError(
    "unknown-input",
    `The model ${model.id} has no input ${quote(input)}. ${advise(input, names)}`,
  );
}

function checkFact(name: string, facts: readonly ValueRule[]): void {
  oneOf(name, [...new Set(facts.map((fact) => fact.name))], "fact of facts.csv");
}

/** A fact that stands for a value must have a unit that suits the input. */
function checkSettings(model: Model, settings: readonly Setting[], facts: readonly ValueRule[] = []): void {
  for (const { input, value, plausible = [] } of settings) {
    const node = nodeNamed(model, input);
    const fact = value === JOINTS ? undefined : factNamedBy(value);
    if (fact !== undefined) {
      checkFact(fact, facts);
      for (const { name, unit } of facts) if (name === fact && unit !== "") readNumeric(node, `1 ${unit}`);
    } else
      for (const each of [value, ...plausible]) if (each !== JOINTS && each !== FOUND_NUMBER) checkValue(node, each);
  }
}

function checkValueRule({ when, plausible, reason }: ValueRule, facts: readonly ValueRule[]): void {
  for (const { name } of when) checkFact(name, facts);
  if (plausible !== undefined && reason === "")
    throw new PifactorError("bad-setting", "A plausible range is for an assumption. Give the row a reason.");
}

/** A family may have kinds whose model lacks the input, but some kind must have it. */
function checkInputRule(rule: ValueRule, kinds: PartKind[], facts: ValueRule[], { catalog }: Handbook): void {
  const { name: input, value, unit, plausible } = rule;
  const ids = kinds.flatMap((kind) => (isFor(kind, rule) && catalog.findModelId(kind.treatment?.model ?? "")) || []);
  const models = ids.map((id) => catalog.model(id));
  const readers = models.filter((model) => findNode(model, input));
  for (const model of readers.length > 0 ? readers : models) {
    checkSettings(model, [{ input, value: value || FOUND_NUMBER, plausible }], facts);
    if (unit !== "") readNumeric(nodeNamed(model, input), `1 ${unit}`);
  }
}

function checkCountRule({ model: id, when, countModel, inputs }: CountRule, { catalog }: Handbook): void {
  const model = catalog.model(id);
  const target = catalog.model(countModel);
  for (const { name, choices, interval } of when) {
    const node = nodeNamed(model, name);
    if (interval === undefined) for (const choice of choices) checkValue(node, choice);
  }
  for (const [input, template] of inputs) {
    const node = nodeNamed(target, input);
    const names = placeholdersIn(template);
    for (const name of names) nodeNamed(model, name);
    if (names.length === 0) checkValue(node, template);
  }
}

export function checkBomTables(handbook: Handbook): Problem[] {
  const { catalog } = handbook;
  const problems: Problem[] = [];
  const checkEach = <T extends { source: Place }>(rules: Iterable<T>, check: (rule: T) => void): void => {
    for (const rule of rules) {
      try {
        check(rule);
      } catch (error) {
        // A fault in a model's own file is reported with the model.
        if (!(error instanceof PifactorError && error.details.file !== undefined))
          problems.push(toProblem(error, rule.source));
      }
    }
  };
  const files = catalog
    .namesIn(FOLDER, ".csv")
    .map((name) => ({ name, source: { file: catalog.file(FOLDER, name, ".csv", "unknown-table").path, line: 1 } }));
  checkEach(files, ({ name }) => oneOf(name.split(".")[0] as string, Object.keys(TABLES), `table of ${FOLDER}`));
  checkEach(readHeaders(handbook, problems).rules, ({ roles, unit, source }) => {
    if (unit !== "") readUnit(unit);
    // Shared headers also name the inputs of other handbooks.
    if (source.isBorrowed) return;
    for (const role of roles.length > 0 ? roles : [""])
      if (!ROLES.includes(role) && !isListColumn(handbook, role)) oneOf(role, ROLES, "role of a column, nor an input");
  });
  const { kinds, values, packages } = readRules(handbook, problems);
  const facts = values.rules.filter(({ isFact }) => isFact);
  const treatments = new Map(
    [...kinds.values()].flatMap(({ treatment }) => (treatment ? [[treatment.source, treatment]] : [])),
  );
  checkEach(
    treatments.values(),
    ({ model, settings }) => model && checkSettings(catalog.model(model), settings, facts),
  );
  checkEach(values.rules, (rule) => {
    checkValueRule(rule, facts);
    if (!rule.isFact) checkInputRule(rule, [...kinds.values()], facts, handbook);
  });
  checkEach(readCountRules(handbook, problems), (rule) => checkCountRule(rule, handbook));
  const boards = readBoardRules(handbook, problems);
  checkEach(boards, ({ model, settings }) => checkSettings(catalog.model(model), settings));
  const mountings = [...new Set(boards.map(({ mounting }) => mounting))];
  if (mountings.length > 0)
    checkEach(packages.rules, ({ mounting }) => mounting && oneOf(mounting, mountings, "mounting in board.csv"));
  return problems;
}
