/** Systems of blocks: their files, the solver, and the result. */

export { analyseSystem, solveSystem } from "./analyse.js";
export { type Block, blocksIn, everyBlock, RATE_HOURS } from "./blocks.js";
export { Solver } from "./figures.js";
export { hoursOf, varyDesign } from "./file/edits.js";
export { type LoadedSystem, loadSystem } from "./file/load.js";
export { type PredictSystemOptions, predictSystem } from "./predict-system.js";
export { LONGEST_MISSION, rateSystem, type SystemOptions } from "./rate.js";
export type { RatedSystem, SystemResult } from "./result.js";
export { closing, formatSystem, formatSystemCsv } from "./text.js";
export { INCOMPLETE, large, nearOne, small } from "./words.js";
