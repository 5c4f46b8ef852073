/** Rating a list, ranking its assumptions, and showing the result. */

export { noteOfSettings } from "./account.js";
export { predictionCsv } from "./csv.js";
export { explainLines } from "./explain.js";
export { checkOptions, numberOfOption } from "./options.js";
export { predict } from "./predict.js";
export { rankAssumptions } from "./ranking/rank.js";
export { prepareReview } from "./report/review.js";
export { folded, reachOf, restate } from "./settings.js";
export { formatPrediction } from "./text.js";
export { totalOf } from "./totals.js";
export { formatExplainedPart, formatTrace } from "./trace-text.js";
export type { AssumptionSummary, PartResult, Prediction, PredictOptions } from "./types.js";
