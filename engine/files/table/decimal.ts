/** Whether a file writes 0.5 or 0,5. Only a number that can be read in one way is evidence. */
import type { DecimalMark, Problem, Sheet } from "../../core/index.js";

const MARKED_NUMBER = /^[-+\u2212]?(\d[\d ']{0,20}(?:[.,]\d{1,20}){1,6})(e[-+]?\d+)? ?([\p{L}%°]{0,5})$/iu;
const ONE_GROUP = /^[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT = /^(?:[\d ']+\.\d+|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?)$/;
const WITH_COMMA = /^(?:[\d ']+,\d+|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?)$/;

/** `problem` declares a number such as 1.500, read with a decimal point in a file that may use points for thousands. */
export function findDecimal(
  { file, header, rows }: Omit<Sheet, "decimal">,
  delimiter: string,
): { decimal: DecimalMark; problem?: Problem } {
  const seen = { bareComma: false, unitComma: false, unitPoint: false };
  let doubt: Problem | undefined;
  for (const { cells, line, problem } of rows) {
    if (problem !== undefined) continue;
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column] as string;
      if (!cell.includes(".") && !cell.includes(",")) continue;
      const [, digits = "", exponent, unit] = MARKED_NUMBER.exec(cell) ?? [];
      if (ONE_GROUP.test(digits) && exponent === undefined) {
        if (doubt !== undefined || !digits.includes(".")) continue;
        const message = `${digits} and numbers like it are read with a decimal point, though nothing else in the file shows one. If the point sets off thousands, write ${digits.replace(".", "")}.`;
        doubt = { severity: "warning", code: "assumed-decimal-point", message, file, line, column: header[column] };
      } else if (ONE_GROUP.test(digits) ? digits.includes(".") : WITH_POINT.test(digits)) {
        if (unit === "") return { decimal: "." };
        seen.unitPoint = true;
      } else if (WITH_COMMA.test(digits)) {
        seen[unit === "" ? "bareComma" : "unitComma"] = true;
      }
    }
  }
  if (seen.bareComma || (seen.unitComma && !seen.unitPoint)) return { decimal: "," };
  // Spreadsheets write semicolons in the countries that write decimal commas.
  return delimiter === ";" && !seen.unitPoint && doubt ? { decimal: ".", problem: doubt } : { decimal: "." };
}
