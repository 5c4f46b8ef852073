/** Environment factors from a table of stress ratios, and either records or factors that were observed by environment. */
import {
  advise,
  at,
  ENVIRONMENT,
  groupBy,
  PifactorError,
  type Problem,
  quote,
  type SheetRow,
} from "../../core/index.js";
import { citeHandbook, describeData, type FieldAnalysis } from "../analysis.js";
import { pool, usableRate } from "../rates.js";
import { type NormalizeOptions, RATING_FLAGS, readNormalized, warnOfIdle } from "../records/normalize.js";
import type { LoadRating } from "../records/rating.js";
import { RECORD_COLUMNS, readRecordTable } from "../records/read.js";
import {
  badCell,
  findColumn,
  LEAST_FACTOR,
  MOST_FACTOR,
  numberAt,
  type RecordColumn,
  type RecordTable,
  readEach,
  requireColumn,
  textAt,
  warning,
} from "../records/table.js";
import { tabulateFactors } from "../text.js";
import {
  deriveFactors,
  formatStressFactors,
  type ObservedFactor,
  type RelationForm,
  type StressRatio,
} from "./relation.js";

const RATIO = "stress_ratio";

export interface StressRatioOptions extends NormalizeOptions {
  /** The file of stress ratios, and that of the environments to give factors for, if they are others. */
  ratios?: string;
  tabulate?: string;
  form?: RelationForm;
  reference?: string;
  /** The column of observed values, and the heading of the CSV table. */
  factor?: string;
}

interface ObservedSeries {
  observed: ObservedFactor[];
  problems: Problem[];
  /** The column from which the values come, or what records were normalized by. */
  heading?: string;
  normalization?: object;
}

function readByEnvironment(table: RecordTable, column: RecordColumn): { environment: string; value: number }[] {
  const environments = requireColumn(table, ENVIRONMENT);
  const seen = new Set<string>();
  return readEach(table.file, table.rows, (row) => {
    const environment = textAt(row, environments);
    const value = numberAt(table, row, column);
    if (seen.has(environment.toLowerCase()))
      throw badCell(environments, "duplicate-key", `${quote(environment)} has a row already. Keep one.`);
    seen.add(environment.toLowerCase());
    if (value >= LEAST_FACTOR && value <= MOST_FACTOR) return { environment, value };
    const message = `${value} cannot be a factor or a ratio. Write a number from ${LEAST_FACTOR} to ${MOST_FACTOR}.`;
    throw badCell(column, "out-of-range", message);
  });
}

async function loadStressRatios(path: string): Promise<StressRatio[]> {
  const table = await readRecordTable(path, {}, [ENVIRONMENT, RATIO]);
  const rows = readByEnvironment(table, requireColumn(table, RATIO));
  return rows.map(({ environment, value }) => ({ environment, stressRatio: value }));
}

function findRatio(ratios: readonly StressRatio[], environment: string): StressRatio {
  const found = ratios.find((ratio) => ratio.environment.toLowerCase() === environment.toLowerCase());
  if (found !== undefined) return found;
  const known = ratios.map((ratio) => ratio.environment);
  const message = `There is no stress ratio for ${quote(environment)}. ${advise(environment, known)}`;
  throw new PifactorError("unknown-key", message);
}

function withRatios<Row extends SheetRow>(
  table: RecordTable,
  rows: readonly Row[],
  ratios: readonly StressRatio[],
): (Row & { ratio: StressRatio })[] {
  const column = requireColumn(table, ENVIRONMENT);
  const ratioOf = (row: Row): StressRatio => at({ column: column.name }, () => findRatio(ratios, textAt(row, column)));
  return readEach(table.file, rows, (row) => ({ ...row, ratio: ratioOf(row) }));
}

/** The column of observed values: the named one, or the only one that can be. */
function valueColumnOf(table: RecordTable, name: string | undefined): RecordColumn {
  if (name !== undefined) return requireColumn(table, name);
  const [only, other] = table.columns.filter(({ key }) => !["", ENVIRONMENT, "description", "note"].includes(key));
  if (only !== undefined && other === undefined) return only;
  const message =
    "Nothing says what was observed. Give the columns failures and hours, or name a column of factors or rates with --factor.";
  throw new PifactorError("missing-column", message, { file: table.file, line: table.headerLine });
}

function readValues(table: RecordTable, ratios: readonly StressRatio[], name: string | undefined): ObservedSeries {
  const column = valueColumnOf(table, name);
  // Every unknown environment is refused at its line before any value is read.
  withRatios(table, table.rows, ratios);
  const rows = readByEnvironment(table, column);
  const observed = rows.map(({ environment, value }) => ({ ...findRatio(ratios, environment), value }));
  return { observed, problems: [], heading: column.name };
}

function poolByEnvironment(
  table: RecordTable,
  ratios: readonly StressRatio[],
  options: NormalizeOptions,
  loadRating: LoadRating,
): ObservedSeries {
  const { records, normalizedBy, rating } = readNormalized(table, options, loadRating);
  const observed: ObservedFactor[] = [];
  const problems: Problem[] = [];
  for (const [ratio, group] of groupBy(withRatios(table, records, ratios), ({ ratio }) => ratio)) {
    const total = pool(group);
    observed.push({ ...ratio, value: usableRate(total) });
    const message = `Nothing failed in ${ratio.environment}, so its upper 60% limit stands in for its rate. If it has few hours, leave it out with --where.`;
    if (total.failures === 0) problems.push(warning("zero-failures", message));
  }
  return { observed, problems, normalization: { normalizedBy, handbook: citeHandbook(rating?.handbook) } };
}

export async function factorsFromStressRatios(
  file: string,
  options: StressRatioOptions,
  loadRating: LoadRating,
): Promise<FieldAnalysis> {
  if (options.ratios === undefined) {
    const message =
      "Give --ratios FILE to relate observations to stress ratios (see examples/field-data/stress-ratios.csv), or --assembly for a parts list.";
    throw new PifactorError("usage", message);
  }
  const { tabulate = options.ratios } = options;
  const table = await readRecordTable(file, options, [ENVIRONMENT, ...RECORD_COLUMNS]);
  const ratios = await loadStressRatios(options.ratios);
  const wanted = tabulate === options.ratios ? ratios : await loadStressRatios(tabulate);
  const hasRecords = findColumn(table, "failures") !== undefined || options.normalize !== undefined;
  if (!hasRecords) warnOfIdle(table, options, RATING_FLAGS, "the file gives the observed values outright");
  const series = hasRecords
    ? poolByEnvironment(table, ratios, options, loadRating)
    : readValues(table, ratios, options.factor);
  const reference = options.reference === undefined ? undefined : findRatio(wanted, options.reference);
  const derived = at({ file }, () => deriveFactors(series.observed, wanted, options.form, reference));
  const result = { ...derived, ...series.normalization, problems: [...series.problems, ...derived.problems] };
  return {
    ...describeData(table, result, [options.ratios, tabulate]),
    text: () => formatStressFactors(derived),
    csv: () => tabulateFactors(derived.factors, options.factor ?? series.heading),
  };
}
