/** Numbers as people write them. What could be read in two ways is refused. */
import { PifactorError } from "./errors.js";
import { quote } from "./suggest.js";

const LONGEST_NUMBER = 100;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const LEADING = /^([+-]?)([\d.,](?:[\d.,]|[ '\u2019\u00a0\u202f](?=\d{3}(?!\d)))*)(e[+-]?\d+)?\s*(.*)$/is;
const GROUPED_BY_COMMAS = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/;
const GROUPED_BY_POINTS = /^[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/;
const ONE_GROUP = /^[1-9]\d{0,2}[.,]\d{3}$/;

export type DecimalMark = "." | ",";

/** `1.2 x 10^6` and `2×10⁻⁶` as `1.2e6` and `2e-6`. */
function withExponent(text: string): string {
  const plain = text
    .trim()
    .replace(/10[\u207b\u2070\u00b9\u00b2\u00b3\u2074-\u2079]+/g, (power) => `10^${power.slice(2).normalize("NFKC")}`);
  return plain.replaceAll("\u2212", "-").replace(/^([-+\d.,]+) ?[x*\u00d7\u00b7] ?10\^([-+]?\d+)/i, "$1e$2");
}

function withPoint(digits: string, decimal: DecimalMark, text: string): string {
  if (ONE_GROUP.test(digits)) {
    if (digits.includes(decimal)) return digits.replace(",", ".");
    const [whole, rest] = digits.split(/[.,]/);
    const fraction = String(Number(`${whole}.${rest}`)).replace(".", decimal);
    const written = ONE_GROUP.test(fraction) ? `${fraction}0` : fraction;
    throw new PifactorError(
      "ambiguous-number",
      `${quote(text)} could be ${whole}${rest} or ${fraction}: the mark may set off thousands or decimals. Write ${whole}${rest} or ${written}.`,
      { text },
    );
  }
  if (GROUPED_BY_COMMAS.test(digits)) return digits.replaceAll(",", "");
  if (GROUPED_BY_POINTS.test(digits)) return digits.replaceAll(".", "").replace(",", ".");
  return digits.replace(",", ".");
}

/** The number that `text` starts with, and what follows it. Undefined if it starts with none. */
export function splitNumber(text: string, decimal: DecimalMark = "."): { value: number; suffix: string } | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const match = LEADING.exec(withExponent(text));
  if (match === null) return undefined;
  const [, sign = "", digits = "", exponent = "", suffix = ""] = match;
  const plain = sign + withPoint(digits.replace(/[^\d.,]/g, ""), decimal, text) + exponent;
  const value = PLAIN.test(plain) ? Number(plain) : Number.NaN;
  return Number.isFinite(value) ? { value, suffix } : undefined;
}

/** The value of a bare number, or undefined if `text` is anything else. */
export function readNumber(text: string, decimal: DecimalMark = "."): number | undefined {
  if (decimal === "." && text.length <= LONGEST_NUMBER && PLAIN.test(text)) {
    const value = Number(text);
    return Number.isFinite(value) ? value : undefined;
  }
  const split = splitNumber(text, decimal);
  return split?.suffix === "" ? split.value : undefined;
}

/** Half a unit in the last digit of a number as written: 0.005 for "1.20", 50 for "1.2e3". */
export function roundingOf(text: string, decimal: DecimalMark = "."): number {
  const [, , digits = "", exponent = "e0"] = LEADING.exec(withExponent(text)) ?? [];
  const decimals = withPoint(digits.replace(/[^\d.,]/g, ""), decimal, text).split(".")[1]?.length ?? 0;
  return 0.5 * 10 ** (Number(exponent.slice(1)) - decimals);
}

/** For messages and reports: at most `digits` significant digits, and no trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  const text = value.toPrecision(digits);
  if (!text.includes("e") && Math.abs(value) < 1e15) {
    let end = text.length;
    if (text.includes(".")) while (text[end - 1] === "0") end--;
    return text.slice(0, text[end - 1] === "." ? end - 1 : end);
  }
  const rounded = Number(text);
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-6 || size >= 1e15) ? rounded.toExponential() : String(rounded);
}

/** A cell of a file with decimal commas as one with points would have it, so that later readers need no locale. */
export function withDecimalPoint(text: string, decimal: DecimalMark): string {
  if (decimal === "." || !/^[-+\u2212]?[\d.,]/.test(text)) return text;
  if (text.includes("@")) return text.replace(/(?<=\d),(?=\d)/g, ".");
  const split = splitNumber(text, decimal);
  return split === undefined || !/[.,]/.test(text) || /^[\d.,]/.test(split.suffix)
    ? text
    : `${split.value}${split.suffix}`;
}

/** Outside a file, nothing tells a decimal comma from a list. Gives the number with a point, or undefined if there is no such comma. */
export function pointForComma(text: string): string | undefined {
  const [, whole, decimals = "", unit] = /^\s*([-+]?\d+),(\d+)(\D*)$/.exec(text) ?? [];
  return whole === undefined || ONE_GROUP.test(`${whole},${decimals}`) ? undefined : `${whole}.${decimals}${unit}`;
}

/** 2.7 / 9 is 0.30000000000000004 in binary arithmetic, which is past a band's edge at 0.3. */
export function withoutFloatNoise(value: number): number {
  const rounded = Math.floor(value * 1e12 + 0.5) / 1e12;
  return Math.abs(value - rounded) <= Math.abs(value) * 2 * Number.EPSILON ? rounded : value;
}
