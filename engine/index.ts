/** The public API. Whatever is exported here is kept working in every later release. */
export { type CheckReport, checkHandbook } from "./authoring/index.js";
export { loadParts } from "./bom/index.js";
export {
  type Assumption,
  type EvaluateOptions,
  type Handbook,
  type InputDescription,
  type Inputs,
  type ModelDescription,
  type ModelSummary,
  PifactorError,
  type Problem,
  type Result,
  type Trace,
  type TraceStep,
} from "./core/index.js";
export { listHandbooks, loadHandbook } from "./packs/disk/index.js";
export { type Bundle, createHandbook, loadBundle, type PackFiles } from "./packs/index.js";
export { type Part, type PartsList, parseParts } from "./parts/index.js";
export { loadProfile } from "./prediction/disk/index.js";
export { type PartResult, type Prediction, type PredictOptions, type Profile, predict } from "./prediction/index.js";
export { type PredictSystemOptions, predictSystem, type SystemResult } from "./system/api/index.js";
