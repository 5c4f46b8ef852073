/** A number of a workbook as text, with what its format says of it: a unit, a percentage, a duration or a date. */
import { isUnit } from "../../core/index.js";

const SPREADSHEET_DIGITS = 15;
/** A duration is stored in days, which costs some digits. */
const DURATION_DIGITS = 12;
const DAY_MILLISECONDS = 86_400_000;
const TOKEN = /"[^"]*"|\[[^\]]*\]|[\\_*].|General|[Ee][+-]|./gi;
const CONDITION = /^\[(<=|>=|<>|<|>|=)([-\d.e+]+)\]$/i;
/** Money and pieces, which change no number. */
const HARMLESS = /^(?:[^\p{L}]*|[A-Z]{3}|kr\.?|zł|Kč|pcs?\.?|ea\.?|x|St(?:k|ück)?\.?|шт\.?|[个個元円])$/u;

export interface ShownNumber {
  text: string;
  /** Words that the format shows with the number, and that are no unit. */
  unread?: string;
}

/** With the digits that a spreadsheet itself keeps: 0.3, not 0.30000000000000004. */
const numberText = (value: number, digits = SPREADSHEET_DIGITS): string => String(Number(value.toPrecision(digits)));

function holds(token: string, value: number): boolean {
  const [, operator = "", limit] = CONDITION.exec(token) ?? [];
  const difference = value - Number(limit);
  return operator === "" || operator.includes(difference < 0 ? "<" : difference > 0 ? ">" : "=");
}

/** A format has sections for positive and negative numbers, or for stated conditions. */
function sectionFor(format: string, value: number): string[] {
  const sections: string[][] = [[]];
  for (const token of format.match(TOKEN) ?? []) {
    if (token === ";") sections.push([]);
    else sections.at(-1)?.push(token);
  }
  return sections.find((tokens) => tokens.every((token) => holds(token, value))) ?? [];
}

function literalOf(tokens: readonly string[]): string {
  const shown = tokens.filter((token) => !/^[[_*,.]/.test(token));
  return shown.map((token) => token.replace(/^"|"$|^\\/g, "")).join("");
}

function dateText(days: number, is1904: boolean): string {
  const start = is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const date = new Date(start + Math.round((days * DAY_MILLISECONDS) / 1000) * 1000);
  return Number.isNaN(date.getTime()) ? "#DATE!" : date.toISOString().replace(/T00:00:00\.000Z$|\.\d+Z$/, "");
}

export function showNumber(value: number, format: string, is1904: boolean): ShownNumber {
  if (format === "General" || format === "@") return { text: numberText(value) };
  const tokens = sectionFor(format, value);
  const codes = tokens.filter((token) => token.length === 1 || /^\[(?:h+|m+|s+)\]$/i.test(token)).join("");
  const isTime = /[hs]|\[m/i.test(codes) && !/[#?]|^0/.test(codes);
  if (/[dy]/i.test(codes) ? !/^[#0?]/.test(codes) : /^m+$/i.test(codes)) return { text: dateText(value, is1904) };
  if (isTime) return { text: `${numberText(value * 24, DURATION_DIGITS)} h` };
  if (codes.includes("%")) return { text: `${numberText(value * 100)}%` };
  // A package such as 0603 is often a number shown with its leading zero.
  if (/^0{2,12}$/.test(format) && Number.isInteger(value) && value >= 0) {
    return { text: String(value).padStart(format.length, "0") };
  }
  const isDigit = (token: string): boolean => /^(?:[0#?]|General)$/i.test(token);
  const end = tokens.findLastIndex(isDigit) + 1;
  const suffix = literalOf(tokens.slice(end)).trim();
  if (end > 0 && isUnit(suffix)) {
    // Each comma after the digits shows the number in thousands, as in 0.0,"k".
    const thousands = tokens.slice(end).filter((token) => token === ",").length;
    return { text: `${numberText(value / 1000 ** thousands)}${suffix === "%" ? "" : " "}${suffix}` };
  }
  const words = `${literalOf(tokens.slice(0, Math.max(0, tokens.findIndex(isDigit))))} ${suffix}`.trim();
  return HARMLESS.test(words) ? { text: numberText(value) } : { text: numberText(value), unread: words };
}
