/** Trade studies: sweeps and spares. */
export { LEVELS, planSpares, type Stock, stockOfList, stockOfRate, stockOfSystem } from "./spares.js";
export { formatSpares, sparesCsv } from "./spares-text.js";
export { type Sweep, sweepList, sweepSystem } from "./sweep.js";
export { FIGURES, formatSweep, type SweepFigure, sweepCsv } from "./sweep-text.js";
export { readVariable } from "./sweep-values.js";
