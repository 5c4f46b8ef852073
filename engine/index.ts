/** The public API. Whatever is exported here is kept working in every later release. */
export { type CheckReport, checkHandbook } from "./analysis/check/check.js";
export { predict } from "./analysis/prediction/predict.js";
export type { PartResult, Prediction, PredictOptions } from "./analysis/prediction/types.js";
export { PifactorError, type Problem } from "./core/errors.js";
export type { Handbook } from "./core/handbook.js";
export type { InputDescription, ModelDescription, ModelSummary } from "./core/model/describe.js";
export type { Assumption, EvaluateOptions, Inputs, Result, Trace, TraceStep } from "./core/model/result.js";
export { type Bundle, loadBundle } from "./input/pack/bundle.js";
export { listHandbooks, loadHandbook } from "./input/pack/disk.js";
export { createHandbook, type PackFiles } from "./input/pack/memory.js";
export type { Part, PartsList } from "./input/part.js";
export { loadParts } from "./input/parts-file.js";
export { parseParts } from "./input/parts-text.js";
export { type PredictSystemOptions, predictSystem, type SystemResult } from "./system.js";
