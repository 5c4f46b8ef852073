/** For those who write handbooks: new, check, the baseline, diff and reference pages. */

export { recordBaseline } from "./baseline/record.js";
export { formatSnapshot } from "./baseline/snapshot.js";
export { type CheckReport, checkHandbook } from "./check/check.js";
export { formatCheck, formatMoved } from "./check/text.js";
export { writeBaseline, writeRestatements } from "./check/write.js";
export { diffCsv } from "./diff/csv.js";
export { diffHandbooks } from "./diff/diff.js";
export { diffParts } from "./diff/parts.js";
export { formatDiff } from "./diff/text.js";
export { type ScaffoldOptions, scaffold } from "./new/scaffold.js";
export { referencePage } from "./reference/page.js";
