/** From failure records to estimates, tests and fitted models. */

export { weighFactors } from "./assembly.js";
export { tabulateEstimate, tabulateFactors, tabulateValidation } from "./csv.js";
export { deriveFactors, FORMS, type Form, poolByEnvironment } from "./environment.js";
export { estimateRecords, poolByName } from "./estimate.js";
export { type FitOptions, fitRecords } from "./fit/fit.js";
export { METHODS } from "./fit/regression.js";
export { formatFit } from "./fit/text.js";
export { ZERO_RULES } from "./fit/zero-failures.js";
export { type Hypothesis, testKolmogorov } from "./kolmogorov.js";
export { testMerge } from "./merge.js";
export { type Destination, findDestination, type WriteFlags, writeFittedPack } from "./pack/write.js";
export { factorsOf, predictRecords, type Rating } from "./rating.js";
export { filterRecords } from "./records/filter.js";
export { LIFE_COLUMNS, readLives } from "./records/lives.js";
export { readObservations, readTerms, skipIncomplete, type TermRequest } from "./records/observations.js";
export {
  cellAt,
  type FieldRecord,
  findColumn,
  keyOf,
  levelReader,
  type RecordTable,
  readEach,
  readRecords,
  readRecordTable,
  requireColumn,
} from "./records/records.js";
export {
  findRatio,
  loadStressRatios,
  ratiosOfRows,
  readObservedFactors,
  valueColumnOf,
} from "./records/stress-ratios.js";
export type { SimulationOptions } from "./statistics/simulation.js";
export {
  formatAssemblyFactors,
  formatEstimate,
  formatKolmogorovTest,
  formatMergeTest,
  formatStressFactors,
  formatValidation,
  formatWeibull,
} from "./text.js";
export { mergePredicted, validateRecords } from "./validation.js";
export { fitWeibull, WEIBULL_METHODS, type WeibullMethod } from "./weibull.js";
