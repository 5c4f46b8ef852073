/** Predicted rates against observed records: each with its limits, in total, and by a chi-squared test of the counts. */
import { at, formatNumber, groupBy, PifactorError, type Problem, RATE_HOURS, refuseIfAny, sum } from "../core/index.js";
import { count, formatColumns } from "../render/index.js";
import { citeHandbook, describeData, type FieldAnalysis } from "./analysis.js";
import { countLimits, estimateRate, type NamedExposure, pool, type RateEstimate } from "./rates.js";
import { type LoadRating, productReader, type RatingOptions } from "./records/rating.js";
import { nameRecords, type RecordOptions, readRecords, readRecordTable } from "./records/read.js";
import { tryEach, warning } from "./records/table.js";
import { chiSquaredTail } from "./statistics/distributions.js";
import { figure, limitsNote, lines, paragraphs, percent, RATE_COLUMNS, rateCells, tabulate } from "./text.js";

/** Pearson's statistic is chi-squared only where each cell expects about this many failures. */
const LEAST_EXPECTED = 5;
/** More names than this would hide the chart's points. */
const MOST_LABELLED = 12;

export interface ValidateOptions extends RecordOptions, RatingOptions {
  by?: string[];
  confidence: number;
  significance: number;
  /** How many of the model's parameters were estimated from these same records. */
  fitted: number;
}

interface PredictedRecord extends NamedExposure {
  line?: number;
  /** Per 10^6 h. */
  predicted: number;
}

interface RateComparison extends RateEstimate {
  predicted: number;
  expectedFailures: number;
  /** Where the prediction lies against the limits: above them it is pessimistic. */
  verdict: "within" | "pessimistic" | "optimistic";
}

interface GoodnessOfFit {
  statistic: number;
  cells: number;
  degreesOfFreedom: number;
  pValue: number;
  significance: number;
  consistent: boolean;
}

interface Validation {
  confidence: number;
  total: RateComparison;
  /** Observed over expected failures: what the predictions would have to be multiplied by. */
  ratio: { value: number; lower: number; upper: number };
  within: number;
  goodnessOfFit: GoodnessOfFit | undefined;
  records: (RateComparison & Pick<PredictedRecord, "name" | "line">)[];
  problems: Problem[];
}

const expectedOf = ({ predicted, hours }: PredictedRecord): number => (predicted * hours) / RATE_HOURS;

/** Several records as one, whose prediction is their mean weighted by hours. */
function mergePredicted(name: string, records: readonly PredictedRecord[]): PredictedRecord {
  const total = pool(records);
  return { name, ...total, predicted: (sum(records.map(expectedOf)) / total.hours) * RATE_HOURS };
}

function compare(record: PredictedRecord, confidence: number): RateComparison {
  const estimate = estimateRate(record, confidence);
  const { predicted } = record;
  let verdict: RateComparison["verdict"] = "within";
  if (predicted > estimate.upper) verdict = "pessimistic";
  else if (predicted < estimate.lower) verdict = "optimistic";
  return { ...estimate, predicted, expectedFailures: expectedOf(record), verdict };
}

/** A record that expects enough failures is a cell. The others are merged in order of predicted rate, never by their failures. */
function cellsOf(records: readonly PredictedRecord[]): PredictedRecord[] {
  const cells = records.filter((record) => expectedOf(record) >= LEAST_EXPECTED);
  const small = records.filter((record) => expectedOf(record) < LEAST_EXPECTED);
  let open: PredictedRecord | undefined;
  for (const record of small.sort((a, b) => a.predicted - b.predicted)) {
    open = open === undefined ? record : mergePredicted("", [open, record]);
    if (expectedOf(open) < LEAST_EXPECTED) continue;
    cells.push(open);
    open = undefined;
  }
  if (open === undefined) return cells;
  const [smallest, ...others] = cells.sort((a, b) => expectedOf(a) - expectedOf(b));
  return smallest === undefined ? [] : [mergePredicted("", [smallest, open]), ...others];
}

function testCounts(
  cells: readonly PredictedRecord[],
  { fitted, significance }: ValidateOptions,
): GoodnessOfFit | undefined {
  const degreesOfFreedom = cells.length - fitted;
  if (degreesOfFreedom < 1) return undefined;
  const statistic = sum(cells.map((cell) => (cell.failures - expectedOf(cell)) ** 2 / expectedOf(cell)));
  const pValue = chiSquaredTail(statistic, degreesOfFreedom);
  return { statistic, cells: cells.length, degreesOfFreedom, pValue, significance, consistent: pValue > significance };
}

export function validateRecords(records: readonly PredictedRecord[], options: ValidateOptions): Validation {
  const { confidence } = options;
  const total = compare(mergePredicted("", records), confidence);
  const expected = total.expectedFailures;
  if (expected === 0) {
    const message = "Every predicted rate is 0, so there is nothing to compare. Check the records' inputs.";
    throw new PifactorError("zero-rate", message);
  }
  const { lower, upper } = countLimits(total.failures, confidence);
  const compared = records.map((record) => ({ name: record.name, line: record.line, ...compare(record, confidence) }));
  const cells = cellsOf(records);
  const goodnessOfFit = testCounts(cells, options);
  const noTest = `${formatNumber(expected, 3)} expected failures in ${cells.length} cells of at least ${LEAST_EXPECTED} are too few for a chi-squared test. Judge by the limits, which are exact.`;
  return {
    confidence,
    total,
    ratio: { value: total.failures / expected, lower: lower / expected, upper: upper / expected },
    within: compared.filter(({ verdict }) => verdict === "within").length,
    goodnessOfFit,
    records: compared,
    problems: goodnessOfFit === undefined ? [warning("no-test", noTest)] : [],
  };
}

function formatValidation({ records, total, ratio, within, confidence, goodnessOfFit: test }: Validation): string {
  const row = (name: string, each: RateComparison): string[] => {
    return [name, ...rateCells(each), figure(each.predicted), figure(each.expectedFailures, 4), each.verdict];
  };
  const header = ["", "failures", "hours", "lower", "observed", "upper", "predicted", "expected", "prediction is"];
  return paragraphs(
    formatColumns([header, ...records.map((record) => row(record.name, record)), row("all", total)], "lrrrrrrrl"),
    lines(
      `Rates are failures per 10^6 h. ${limitsNote(confidence)}`,
      `${within} of ${records.length} predictions lie within their limits.`,
      `Observed failures are ${figure(ratio.value, 4)} times those expected (${figure(ratio.lower, 4)} to ${figure(ratio.upper, 4)}).`,
      test &&
        `Chi-squared is ${figure(test.statistic)} on ${count(test.degreesOfFreedom, "degree")} of freedom, p = ${figure(test.pValue, 3)}: at ${percent(test.significance)}, the records ${test.consistent ? "do not contradict" : "contradict"} the predictions.`,
    ),
  );
}

async function drawValidation({ records, confidence }: Validation, handbook: string): Promise<string> {
  const { scatterChart } = await import("../render/charts/index.js");
  return scatterChart({
    title: `Observed rates with ${percent(confidence)} limits; orange where they miss the prediction`,
    showTitle: true,
    diagonal: true,
    x: { title: `Predicted by ${handbook}, failures per 10^6 h`, log: true },
    y: { title: "Observed (a triangle is the upper limit where nothing failed)", log: true },
    points: records.map(({ name, predicted, rate, lower, upper, verdict }) => ({
      x: predicted,
      y: rate,
      low: lower,
      high: upper,
      isMarked: verdict !== "within",
      label: records.length <= MOST_LABELLED ? name : undefined,
    })),
  });
}

/** A record that cannot be rated is an error among the problems, is left out of every sum, and makes the result incomplete. */
export async function validateHandbook(
  file: string,
  options: ValidateOptions,
  loadRating: LoadRating,
): Promise<FieldAnalysis & { complete: boolean; chart(): Promise<string> }> {
  const table = await readRecordTable(file, options);
  const rating = loadRating(options);
  const named = nameRecords(table, readRecords(table), options.by);
  const rateOf = productReader(table, rating, ["rate"]);
  const { values: rated, errors } = tryEach(file, named, (record) => ({ ...record, predicted: rateOf(record) }));
  if (rated.length === 0) refuseIfAny(errors);
  const groups = options.by && [...groupBy(rated, ({ name }) => name)];
  const records = groups?.map(([name, group]) => mergePredicted(name, group)) ?? rated;
  const validation = at({ file }, () => validateRecords(records, options));
  const complete = errors.length === 0;
  const problems = [...errors, ...validation.problems];
  return {
    ...describeData(table, { handbook: citeHandbook(rating.handbook), complete, ...validation, problems }),
    text: () => formatValidation(validation),
    csv: () => tabulate(validation.records, ["name", ...RATE_COLUMNS, "predicted", "expectedFailures", "verdict"]),
    chart: () => drawValidation(validation, rating.handbook.id),
    complete,
  };
}
