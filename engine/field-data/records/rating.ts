/** Puts field records through a handbook's models: for a predicted rate, or for the factors that normalize their hours. */
import {
  AMBIENT,
  advise,
  ENVIRONMENT,
  evaluateModel,
  findNode,
  formatValue,
  type Handbook,
  type Inputs,
  type Model,
  type Node,
  nearest,
  PifactorError,
  quote,
  type SheetRow,
  sentence,
  type Value,
} from "../../core/index.js";
import { columnOfHeader } from "../../parts/index.js";
import {
  badCell,
  cellAt,
  findColumn,
  numberAt,
  type RecordColumn,
  type RecordTable,
  requireColumn,
  textAt,
  tryEach,
  warn,
} from "./table.js";

const NOT_INPUTS = ["failures", "hours", "model", "rate", "units", "qty", "quantity"];

export interface RatingOptions {
  model?: string | undefined;
  handbook?: string | undefined;
  pack?: string[];
  env?: string;
  temp?: number;
  set?: [string, string][];
  strict?: boolean;
}

export interface RecordRating {
  handbook: Handbook;
  /** For every record. Without it, each names its own in the column `model`. */
  model?: string | undefined;
  settings: Inputs;
  strict?: boolean | undefined;
}

/** Opens the handbook and reads the settings. It is called only if the records need a model. */
export type LoadRating = (options: RatingOptions) => RecordRating;

/** The input or factor that a column gives. It may be headed as in a parts list. */
function nodeOf(model: Model, { key }: RecordColumn): Node | undefined {
  if (key === "failures" || key === "hours") return undefined;
  const { kind, name } = columnOfHeader(key);
  return findNode(model, key) ?? (kind === "input" ? findNode(model, name) : undefined);
}

/** A record's cells that are inputs or factors of the model, in the model's units. */
export function inputsOf(table: RecordTable, row: SheetRow, model: Model): Record<string, Value> {
  const inputs: Record<string, Value> = {};
  for (const each of table.columns) {
    const node = nodeOf(model, each);
    if (node === undefined || node.kind === "rate") continue;
    const column = requireColumn(table, each.name);
    if (cellAt(row, column) === "") continue;
    if (Object.hasOwn(inputs, node.name))
      throw badCell(column, "duplicate-input", `Another column also gives ${node.name}. Keep one.`);
    const isNumber = node.type === "number";
    inputs[node.name] = isNumber ? numberAt(table, row, column, node.spec.unit ?? "ratio") : cellAt(row, column);
  }
  return inputs;
}

function modelReader(table: RecordTable, rating: RecordRating, names: readonly string[]): (row: SheetRow) => Model {
  const { catalog } = rating.handbook;
  const model = rating.model === undefined ? undefined : catalog.model(rating.model);
  const column = findColumn(table, "model");
  if (model !== undefined) {
    for (const row of table.rows) {
      // A column of this name may also hold the maker's own model numbers.
      const own = column && catalog.findModelId(cellAt(row, column));
      if (own === undefined || own === model.id.toLowerCase()) continue;
      const message = `This record's model is ${own}, but --model has it rated as ${model.id}. To choose records, use --where.`;
      warn(table, "model-overruled", message, { line: row.line });
    }
    return () => model;
  }
  if (column !== undefined) return (row) => catalog.model(textAt(row, column));
  const message = `Nothing says which model gives the ${names.join(" and ")} of these records. Give --model, or add a column "model".`;
  throw new PifactorError("missing-model", message, { file: table.file });
}

/** A misspelt setting would leave a default in its place. */
function checkSettings(models: readonly Model[], settings: Inputs): void {
  const isKnown = (name: string): boolean =>
    [ENVIRONMENT, AMBIENT].includes(name) || name.includes(".") || models.some((model) => findNode(model, name));
  const unknown = Object.keys(settings).find((name) => !isKnown(name));
  if (unknown === undefined || models.length === 0) return;
  const names = new Set(models.flatMap(({ nodes }) => nodes.map(({ name }) => name)));
  const whose = models.length === 1 ? `The model ${models[0]?.id} has` : "The models of these records have";
  const message = `${whose} no input or factor ${quote(unknown)}. ${advise(unknown, [...names])}`;
  throw new PifactorError("unknown-input", message);
}

/** Records may have any other columns, so only one that looks like an input which they leave open is pointed out. */
function warnOfMisspeltColumns(table: RecordTable, models: readonly Model[]): void {
  const open = models.flatMap((model) => {
    const stated = table.columns.map((column) => nodeOf(model, column));
    return model.nodes.filter((node) => node.kind === "input" && !stated.includes(node)).map(({ name }) => name);
  });
  for (const column of table.columns) {
    if (NOT_INPUTS.includes(column.key) || models.some((model) => nodeOf(model, column))) continue;
    const meant = nearest(column.key, open);
    if (meant === undefined) continue;
    column.ifUnread = `No model reads this column. If it is ${meant}, add --column ${quote(`${column.name}=${meant}`)}.`;
  }
}

/** Gives the product of the named results for a row. Assumptions and warnings join the table's problems. */
export function productReader(
  table: RecordTable,
  rating: RecordRating,
  names: readonly string[],
): (row: SheetRow) => number {
  const { settings, strict = false } = rating;
  const modelOf = modelReader(table, rating, names);
  // A cell that names no model is refused at its own line, later.
  const models = [...new Set(tryEach(table.file, table.rows, modelOf).values)];
  checkSettings(models, settings);
  warnOfMisspeltColumns(table, models);
  table.problems.push(...rating.handbook.problems);
  const usedSettings = new Set<string>();
  table.idleSettings = () => Object.keys(settings).filter((name) => !usedSettings.has(name));
  return (row) => {
    const model = modelOf(row);
    const unread = table.columns.filter(({ isRead }) => !isRead);
    const result = evaluateModel(model, inputsOf(table, row, model), { settings, strict, usedSettings, only: names });
    // Handing a cell to a model is no use of it yet.
    for (const column of unread) if (result.unused?.includes(nodeOf(model, column)?.name ?? "")) column.isRead = false;
    for (const { input, value, unit, reason } of result.assumptions) {
      const message = `${input} is assumed to be ${formatValue(value, unit)}. ${sentence(reason)}`;
      warn(table, "assumed", message, { line: row.line });
    }
    for (const message of result.warnings) warn(table, "model-warning", sentence(message), { line: row.line });
    return Object.values(result.outputs).reduce<number>((product, value) => product * Number(value), 1);
  };
}
