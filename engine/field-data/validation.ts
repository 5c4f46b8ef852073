/** Predicted rates against observed records: each with its limits, in total, and by a chi-squared test of the counts. */
import { formatNumber, PifactorError, type Problem, sum } from "../core/index.js";
import { countLimits, type Exposure, estimateRate, MILLION_HOURS, pool, type RateEstimate } from "./rates.js";
import { chiSquaredTail } from "./statistics/distributions.js";

/** Pearson's statistic is chi-squared only where each cell expects about this many failures. */
const LEAST_EXPECTED = 5;

export interface Predicted extends Exposure {
  name: string;
  line?: number;
  /** Per 10^6 h. */
  predicted: number;
}

export interface Comparison extends RateEstimate {
  predicted: number;
  expectedFailures: number;
  /** Where the prediction lies against the limits: above them it is pessimistic. */
  verdict: "within" | "pessimistic" | "optimistic";
}

export interface Validation {
  confidence: number;
  total: Comparison;
  /** Observed over expected failures: what the predictions would have to be multiplied by. */
  ratio: { value: number; lower: number; upper: number };
  within: number;
  goodnessOfFit?: {
    statistic: number;
    cells: number;
    degreesOfFreedom: number;
    pValue: number;
    significance: number;
    consistent: boolean;
  };
  records: (Comparison & Pick<Predicted, "name" | "line">)[];
  problems: Problem[];
}

const expectedOf = ({ predicted, hours }: Predicted): number => (predicted * hours) / MILLION_HOURS;

/** Several records as one, whose prediction is their mean weighted by hours. */
export function mergePredicted(name: string, records: readonly Predicted[]): Predicted {
  const total = pool(records);
  return { name, ...total, predicted: (sum(records.map(expectedOf)) / total.hours) * MILLION_HOURS };
}

function compare(record: Predicted, confidence: number): Comparison {
  const estimate = estimateRate(record, confidence);
  const { predicted } = record;
  const verdict = predicted > estimate.upper ? "pessimistic" : predicted < estimate.lower ? "optimistic" : "within";
  return { ...estimate, predicted, expectedFailures: expectedOf(record), verdict };
}

/** A record that expects enough failures is a cell. The others are merged in order of predicted rate, never by their failures. */
function cellsOf(records: readonly Predicted[]): Predicted[] {
  const cells = records.filter((record) => expectedOf(record) >= LEAST_EXPECTED);
  const small = records.filter((record) => expectedOf(record) < LEAST_EXPECTED);
  let open: Predicted | undefined;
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

/** `fitted` is the number of the model's parameters that were estimated from these same records. */
export function validateRecords(
  records: readonly Predicted[],
  { confidence, significance, fitted }: { confidence: number; significance: number; fitted: number },
): Validation {
  const total = compare(mergePredicted("", records), confidence);
  const expected = total.expectedFailures;
  if (expected === 0)
    throw new PifactorError(
      "zero-rate",
      "Every predicted rate is 0, so there is nothing to compare. Check the records' inputs.",
    );
  const { lower, upper } = countLimits(total.failures, confidence);
  const compared = records.map((record) => ({
    name: record.name,
    ...(record.line !== undefined && { line: record.line }),
    ...compare(record, confidence),
  }));
  const cells = cellsOf(records);
  const degreesOfFreedom = cells.length - fitted;
  const validation = {
    confidence,
    total,
    ratio: { value: total.failures / expected, lower: lower / expected, upper: upper / expected },
    within: compared.filter(({ verdict }) => verdict === "within").length,
  };
  if (degreesOfFreedom < 1) {
    const message = `${formatNumber(expected, 3)} expected failures in ${cells.length} cells of at least ${LEAST_EXPECTED} are too few for a chi-squared test. Judge by the limits, which are exact.`;
    return { ...validation, records: compared, problems: [{ severity: "warning", code: "no-test", message }] };
  }
  const statistic = sum(cells.map((cell) => (cell.failures - expectedOf(cell)) ** 2 / expectedOf(cell)));
  const pValue = chiSquaredTail(statistic, degreesOfFreedom);
  const goodnessOfFit = {
    statistic,
    cells: cells.length,
    degreesOfFreedom,
    pValue,
    significance,
    consistent: pValue > significance,
  };
  return { ...validation, goodnessOfFit, records: compared, problems: [] };
}
