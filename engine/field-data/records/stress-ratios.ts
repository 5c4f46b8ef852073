/** Tables by environment: the ratios of stress, and the factors or rates that were observed. */
import { advise, at, ENVIRONMENT, PifactorError, quote, type SheetRow } from "../../core/index.js";
import {
  badCell,
  numberAt,
  type RecordColumn,
  type RecordTable,
  readEach,
  readRecordTable,
  requireColumn,
  textAt,
} from "./records.js";

const RATIO = "stress_ratio";
const VALUE_RANGE = [1e-30, 1e30] as const;

export interface StressRatio {
  environment: string;
  stressRatio: number;
}

export interface ObservedFactor extends StressRatio {
  value: number;
}

function readByEnvironment(table: RecordTable, column: RecordColumn): { environment: string; value: number }[] {
  const environments = requireColumn(table, ENVIRONMENT);
  const seen = new Set<string>();
  return readEach(table, (row) => {
    const [environment, value] = [textAt(row, environments), numberAt(table, row, column)];
    if (seen.has(environment.toLowerCase()))
      throw badCell(environments, "duplicate-key", `${quote(environment)} has a row already. Keep one.`);
    seen.add(environment.toLowerCase());
    if (value >= VALUE_RANGE[0] && value <= VALUE_RANGE[1]) return { environment, value };
    throw badCell(
      column,
      "out-of-range",
      `${value} cannot be a factor or a ratio. Write a number from ${VALUE_RANGE.join(" to ")}.`,
    );
  });
}

export async function loadStressRatios(path: string): Promise<StressRatio[]> {
  const table = await readRecordTable(path, { expected: [ENVIRONMENT, RATIO] });
  return readByEnvironment(table, requireColumn(table, RATIO)).map(({ environment, value }) => ({
    environment,
    stressRatio: value,
  }));
}

export function findRatio(ratios: readonly StressRatio[], environment: string): StressRatio {
  const found = ratios.find((ratio) => ratio.environment.toLowerCase() === environment.toLowerCase());
  if (found !== undefined) return found;
  const message = `There is no stress ratio for ${quote(environment)}. ${advise(
    environment,
    ratios.map((ratio) => ratio.environment),
  )}`;
  throw new PifactorError("unknown-key", message);
}

/** The ratio of each of the table's rows. */
export function ratiosOfRows(table: RecordTable, ratios: readonly StressRatio[]): StressRatio[] {
  const column = requireColumn(table, ENVIRONMENT);
  return readEach(table, (row: SheetRow) => at({ column: column.name }, () => findRatio(ratios, textAt(row, column))));
}

/** The column of observed values: the named one, or the only one that can be. */
export function valueColumnOf(table: RecordTable, name: string | undefined): RecordColumn {
  if (name !== undefined) return requireColumn(table, name);
  const [only, other] = table.columns.filter(({ key }) => !["", ENVIRONMENT, "description", "note"].includes(key));
  if (only !== undefined && other === undefined) return only;
  const message =
    "Nothing says what was observed. Give the columns failures and hours, or name a column of factors or rates with --factor.";
  throw new PifactorError("missing-column", message, { file: table.file, line: table.headerLine });
}

export function readObservedFactors(
  table: RecordTable,
  column: RecordColumn,
  ratios: readonly StressRatio[],
): ObservedFactor[] {
  const ofRows = ratiosOfRows(table, ratios);
  return readByEnvironment(table, column).map(({ value }, index) => ({ ...(ofRows[index] as StressRatio), value }));
}
