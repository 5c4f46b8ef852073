/** The pooled rate of records, and that of each group of them. */
import { formatColumns } from "../render/index.js";
import { citeHandbook, describeData, type FieldAnalysis } from "./analysis.js";
import { estimateRate, pool, poolByName, type RateEstimate } from "./rates.js";
import { type NormalizeOptions, readNormalized } from "./records/normalize.js";
import type { LoadRating } from "./records/rating.js";
import { nameRecords, readRecordTable } from "./records/read.js";
import { figure, limitsNote, lines, normalizedNote, paragraphs, RATE_COLUMNS, rateCells, tabulate } from "./text.js";

export interface EstimateOptions extends NormalizeOptions {
  by?: string[];
  confidence: number;
}

interface PooledEstimate extends RateEstimate {
  confidence: number;
  records: number;
  by: string[] | undefined;
  groups: (RateEstimate & { name: string; records: number })[] | undefined;
  normalizedBy: string[] | undefined;
}

function formatEstimate(estimate: PooledEstimate): string {
  const { groups = [], by = [], confidence, normalizedBy } = estimate;
  const rows = [...groups, { ...estimate, name: "all" }];
  const hasNone = rows.some(({ upper60 }) => upper60 !== undefined);
  const header = [by.join(", "), "records", "failures", "hours", "lower", "rate", "upper", hasNone ? "upper 60%" : ""];
  const cells = rows.map((row) => [row.name, String(row.records), ...rateCells(row), figure(row.upper60)]);
  const notes = lines(
    `Rates are failures per 10^6 h. ${limitsNote(confidence)}`,
    hasNone && "Where nothing failed, quote the one-sided upper 60% limit, not 0.",
    normalizedNote(normalizedBy),
  );
  return paragraphs(formatColumns([header, ...cells], "lrrrrrrr"), notes);
}

export async function estimateRates(
  file: string,
  options: EstimateOptions,
  loadRating: LoadRating,
): Promise<FieldAnalysis> {
  const { by, confidence } = options;
  const table = await readRecordTable(file, options);
  const { records, normalizedBy, rating } = readNormalized(table, options, loadRating);
  const groups = by && poolByName(nameRecords(table, records, by));
  const result = {
    ...estimateRate(pool(records), confidence),
    confidence,
    records: records.length,
    by,
    groups: groups?.map((group) => ({ ...group, ...estimateRate(group, confidence) })),
    normalizedBy,
    handbook: citeHandbook(rating?.handbook),
  };
  return {
    ...describeData(table, result),
    text: () => formatEstimate(result),
    csv: () => tabulate(result.groups ?? [{ ...result, name: "all" }], ["name", "records", ...RATE_COLUMNS]),
  };
}
