/** From failure records to estimates, tests and fitted models: one call for each analysis. */

export type { FieldAnalysis } from "./analysis.js";
export { factorsFromAssembly } from "./environment/assembly.js";
export { RELATION_FORMS } from "./environment/relation.js";
export { factorsFromStressRatios, type StressRatioOptions } from "./environment/stress-ratios.js";
export { type EstimateOptions, estimateRates } from "./estimate.js";
export { type FitModelOptions, fitModel } from "./fit/fit-model.js";
export { FIT_METHODS } from "./fit/regression.js";
export { ZERO_RULES } from "./fit/zero-failures.js";
export { type KolmogorovOptions, runKolmogorovTest } from "./kolmogorov.js";
export { type MergeOptions, runMergeTest } from "./merge.js";
export type { LoadRating } from "./records/rating.js";
export { type ValidateOptions, validateHandbook } from "./validation.js";
export { analyzeLives, WEIBULL_METHODS, type WeibullOptions } from "./weibull.js";
