/** Rating a list, ranking its assumptions, and showing the result. */

export { noteOfSettings } from "./account.js";
export { predictionCsv } from "./csv.js";
export { explainLines, explainModel } from "./explain.js";
export { modelsOf, numberOfOption, takes } from "./options.js";
export { predict } from "./predict.js";
export {
  cellsOfPhase,
  columnsOfProfile,
  dutyOf,
  type Profile,
  profileFrom,
  profileOfDuty,
  readDuty,
  type UsePhase,
  withoutColumns,
} from "./profile/profile.js";
export { evaluateOver, ratesIdlePhases } from "./profile/rate.js";
export { readProfile } from "./profile/read.js";
export { noteOfHours } from "./profile/summary.js";
export { rankAssumptions } from "./ranking/rank.js";
export { evaluateInUse } from "./rate-part.js";
export { prepareReview } from "./report/review.js";
export { folded, reachOf, restate } from "./settings.js";
export { formatPrediction } from "./text.js";
export { totalOf } from "./totals.js";
export { formatExplainedPart, formatTrace, phaseLines } from "./trace-text.js";
export type { AssumptionSummary, PartResult, Prediction, PredictOptions } from "./types.js";
