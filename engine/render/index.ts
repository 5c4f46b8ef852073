/** Text tables, CSV and figures in words. It knows no feature. */
export { formatColumns, formatRows, printable } from "./columns.js";
export { type CsvCell, formatCsv } from "./csv.js";
export { formatProblems } from "./problems.js";
export {
  clip,
  count,
  figure,
  hoursAndYears,
  nameHandbook,
  percent,
  probability,
  years,
} from "./words.js";
