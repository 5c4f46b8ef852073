/** The pooled rate of records, and that of each group of them. */
import { groupBy } from "../core/index.js";
import { type Exposure, estimateRate, pool, type RateEstimate } from "./rates.js";

export interface Estimate extends RateEstimate {
  confidence: number;
  records: number;
  by?: readonly string[];
  groups?: (RateEstimate & { name: string; records: number })[];
  normalizedBy?: readonly string[];
}

export interface NamedExposure extends Exposure {
  name: string;
}

/** Pools the records that share a name. */
export function poolByName(records: readonly NamedExposure[]): (NamedExposure & { records: number })[] {
  return [...groupBy(records, ({ name }) => name)].map(([name, group]) => ({
    name,
    records: group.length,
    ...pool(group),
  }));
}

/** `by` lists the columns from which the records have their names; without any, there are no groups. */
export function estimateRecords(
  records: readonly NamedExposure[],
  by: readonly string[],
  confidence: number,
): Estimate {
  return {
    ...estimateRate(pool(records), confidence),
    confidence,
    records: records.length,
    ...(by.length > 0 && {
      by,
      groups: poolByName(records).map((group) => ({ ...group, ...estimateRate(group, confidence) })),
    }),
  };
}
