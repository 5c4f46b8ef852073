/** For those who write handbooks: new, check, the baseline, diff and reference pages. */

export { type CheckReport, checkHandbook } from "./check/check.js";
export { checkPacks } from "./check/run.js";
export { formatCheck } from "./check/text.js";
export { diffCsv } from "./diff/csv.js";
export { diffHandbooks } from "./diff/diff.js";
export { findHandbook, isPackOfSeveral } from "./diff/find.js";
export { withPartsDiff } from "./diff/parts.js";
export { formatDiff } from "./diff/text.js";
export { type ScaffoldOptions, scaffold } from "./new/scaffold.js";
export { referencePage } from "./reference/page.js";
