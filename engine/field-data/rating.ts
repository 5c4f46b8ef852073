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
  type Problem,
  quote,
  type SheetRow,
  sentence,
  toProblem,
  type Value,
} from "../core/index.js";
import { columnOfHeader } from "../parts/index.js";
import {
  badCell,
  cellAt,
  type FieldRecord,
  findColumn,
  numberAt,
  type RecordColumn,
  type RecordTable,
  readEach,
  requireColumn,
  textAt,
} from "./records/records.js";

const NOT_INPUTS = ["failures", "hours", "model", "rate", "units", "qty", "quantity"];
const FACTOR_RANGE = [1e-30, 1e30] as const;

export interface Rating {
  handbook: Handbook;
  /** For every record. Without it, each names its own in the column `model`. */
  model?: string | undefined;
  settings: Inputs;
  strict?: boolean | undefined;
}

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

function modelReader(
  table: RecordTable,
  { handbook: { catalog }, model: id }: Rating,
  names: readonly string[],
): (row: SheetRow) => Model {
  const model = id === undefined ? undefined : catalog.model(id);
  const column = findColumn(table, "model");
  if (model !== undefined) {
    for (const row of table.rows) {
      // A column of this name may also hold the maker's own model numbers.
      const own = column && catalog.findModelId(cellAt(row, column));
      if (own === undefined || own === model.id.toLowerCase()) continue;
      const message = `This record's model is ${own}, but --model has it rated as ${model.id}. To choose records, use --where.`;
      table.problems.push({ severity: "warning", code: "model-overruled", message, file: table.file, line: row.line });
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

/** The models that the records name. A cell that names none is refused at its own line, later. */
function modelsOf({ rows }: RecordTable, modelOf: (row: SheetRow) => Model): Model[] {
  const models = rows.flatMap((row) => {
    try {
      return [modelOf(row)];
    } catch (error) {
      if (error instanceof PifactorError) return [];
      throw error;
    }
  });
  return [...new Set(models)];
}

/** Records may have any other columns, so only one that looks like an input which they leave open is pointed out. */
function misspeltColumns({ columns, file, headerLine }: RecordTable, models: readonly Model[]): Problem[] {
  const open = models.flatMap((model) => {
    const stated = columns.map((column) => nodeOf(model, column));
    return model.nodes.filter((node) => node.kind === "input" && !stated.includes(node)).map(({ name }) => name);
  });
  return columns
    .filter((column) => !NOT_INPUTS.includes(column.key) && !models.some((model) => nodeOf(model, column)))
    .flatMap(({ key, name }): Problem[] => {
      const meant = nearest(key, open);
      if (meant === undefined) return [];
      const message = `No model reads this column. If it is ${meant}, add --column ${quote(`${name}=${meant}`)}.`;
      return [{ severity: "warning", code: "unknown-column", message, file, line: headerLine, column: name }];
    });
}

/** Gives the product of the named results for a row. Assumptions and warnings join the table's problems. */
function productReader(table: RecordTable, rating: Rating, names: readonly string[]): (row: SheetRow) => number {
  const { settings, strict = false } = rating;
  const modelOf = modelReader(table, rating, names);
  const models = modelsOf(table, modelOf);
  checkSettings(models, settings);
  table.problems.push(...misspeltColumns(table, models));
  return (row) => {
    const model = modelOf(row);
    const result = evaluateModel(model, inputsOf(table, row, model), { settings, strict, only: names });
    const warn = (code: string, message: string): number =>
      table.problems.push({ severity: "warning", code, message, file: table.file, line: row.line });
    for (const { input, value, unit, reason } of result.assumptions) {
      warn("assumed", `${input} is assumed to be ${formatValue(value, unit)}. ${sentence(reason)}`);
    }
    for (const message of result.warnings) warn("model-warning", sentence(message));
    return Object.values(result.outputs).reduce<number>((product, value) => product * Number(value), 1);
  };
}

/** A record that cannot be rated is left out, and is an error among the problems. */
export function predictRecords<T extends FieldRecord>(
  table: RecordTable,
  records: readonly T[],
  rating: Rating,
): { rated: (T & { predicted: number })[]; problems: Problem[] } {
  const rateOf = productReader(table, rating, ["rate"]);
  const problems: Problem[] = [];
  const rated = records.flatMap((record) => {
    try {
      return [{ ...record, predicted: rateOf(record.row) }];
    } catch (error) {
      problems.push(toProblem(error, { file: table.file, line: record.row.line }));
      return [];
    }
  });
  return { rated, problems };
}

/** For each row, the product of the factors. They come from the model, or without a rating from columns of those names. */
export function factorsOf(table: RecordTable, names: readonly string[], rating: Rating | undefined): number[] {
  const columns = rating === undefined ? names.map((name) => requireColumn(table, name)) : [];
  const fromColumns = (row: SheetRow): number =>
    columns.reduce((product, column) => {
      const factor = numberAt(table, row, column);
      if (factor <= 0) throw badCell(column, "out-of-range", "A factor must be above 0.");
      return product * factor;
    }, 1);
  const read = rating === undefined ? fromColumns : productReader(table, rating, names);
  return readEach(table, (row) => {
    const factor = read(row);
    if (factor >= FACTOR_RANGE[0] && factor <= FACTOR_RANGE[1]) return factor;
    const message = `${names.join(" x ")} is not a number from ${FACTOR_RANGE.join(" to ")} here, so it cannot normalize these hours.`;
    throw new PifactorError("out-of-range", message);
  });
}
