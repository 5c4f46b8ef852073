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
import { isListColumn } from "./layout.js";
import { type CountRule, placeholdersIn, readCountRules } from "./parts-count.js";
import { FOUND_NUMBER } from "./pattern.js";
import { readUnit } from "./quantities.js";
import { type InputRule, isFor, type PartKind, readRules } from "./rules.js";
import type { Setting } from "./settings.js";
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

function checkSettings(model: Model, settings: readonly Setting[]): void {
  for (const { input, value, plausible = [] } of settings) {
    const node = nodeNamed(model, input);
    for (const each of [value, ...plausible]) if (each !== JOINTS && each !== FOUND_NUMBER) checkValue(node, each);
  }
}

/** A family may have kinds whose model lacks the input, but some kind must have it. */
function checkInputRule(rule: InputRule, kinds: readonly PartKind[], { catalog }: Handbook): void {
  const { input, value, unit, plausible, notation, reason } = rule;
  const rated = kinds.filter((kind) => isFor(kind, rule) && catalog.findModelId(kind.model) !== undefined);
  const models = rated.map(({ model }) => catalog.model(model));
  const readers = models.filter((model) => findNode(model, input));
  for (const model of readers.length > 0 ? readers : models) {
    checkSettings(model, [{ input, value: value || FOUND_NUMBER, plausible }]);
    if (notation !== undefined && unit !== "") readNumeric(nodeNamed(model, input), `1 ${unit}`);
  }
  if (plausible !== undefined && reason === "")
    throw new PifactorError("bad-setting", "A plausible range is for an assumption. Give the row a reason.");
}

function checkCountRule({ model: id, when, countModel, inputs }: CountRule, { catalog }: Handbook): void {
  const model = catalog.model(id);
  const target = catalog.model(countModel);
  for (const { input, choices, interval } of when) {
    const node = nodeNamed(model, input);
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
  checkEach(readHeaders(handbook, problems).rules, ({ roles, unit }) => {
    if (unit !== "") readUnit(unit);
    for (const role of roles.length > 0 ? roles : [""])
      if (!ROLES.includes(role) && !isListColumn(handbook, role)) oneOf(role, ROLES, "role of a column, nor an input");
  });
  const { kinds, inputs, packages } = readRules(handbook, problems);
  checkEach(kinds.values(), ({ model, settings }) => model && checkSettings(catalog.model(model), settings));
  checkEach(inputs, (rule) => checkInputRule(rule, [...kinds.values()], handbook));
  checkEach(readCountRules(handbook, problems), (rule) => checkCountRule(rule, handbook));
  const boards = readBoardRules(handbook, problems);
  checkEach(boards, ({ model, settings }) => checkSettings(catalog.model(model), settings));
  const mountings = [...new Set(boards.map(({ mounting }) => mounting))];
  if (mountings.length > 0)
    checkEach(packages.rules, ({ mounting }) => mounting && oneOf(mounting, mountings, "mounting in board.csv"));
  return problems;
}
