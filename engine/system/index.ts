/**
 * Reliability block diagrams. A system goes through these folders in turn:
 *
 *   file/      loadSystem: the files, as one diagram with its handbooks and parts lists
 *   rating/    rateSystem: each block's rate, or one-off risk, in each phase
 *   solver/    R(t), MTTF, availability and importance of any block
 *   analysis/  analyseSystem: the whole result, with its targets and notes
 *   report/    the result as text, as CSV or as a page
 */
export { analyseSystem, operatingFigures, solveSystem } from "./analysis/analyse.js";
export { everyBlock } from "./file/diagram.js";
export { type LoadedSystem, loadSystem } from "./file/load.js";
export { hoursOf, varyDiagram } from "./file/vary.js";
export { commonDuty, hasDuty, type RatedBlock, type RatedSystem } from "./rating/blocks.js";
export { LONGEST_MISSION, rateSystem, type SystemOptions } from "./rating/rate.js";
export { INCOMPLETE, joined, large, nearOne, small } from "./report/tables.js";
export { closing, formatSystem, formatSystemCsv } from "./report/text.js";
export type { SystemResult } from "./result.js";
export { meanRateOf } from "./solver/solver.js";
