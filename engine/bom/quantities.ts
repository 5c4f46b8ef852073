/** Finds the quantities in free text, such as `22uF/6.3V`, `4k7`, `1/10W` and `4,7u`. The core converts them. */
import { type DecimalMark, PifactorError, quote, readNumber, readQuantity } from "../core/index.js";
import { LONGEST_TEXT } from "./pattern.js";

/** `4.7uF`; `4u7` or `100n`; `104`; the `474` in a part number; a bare `22`. */
export const NOTATIONS = ["unit", "prefix", "code", "embedded-code", "number"] as const;
export type Notation = (typeof NOTATIONS)[number];

const SYMBOLS = ["F", "H", "V", "A", "W", "Hz", "ohm"];
const AMOUNT = String.raw`[13]/\d{1,2}(?= ?w)|(?:0|[1-9]\d{0,2}),\d{1,4}(?![\d.])|(?:0|[1-9]\d{0,8})(?:\.\d{1,9})?|\.\d{1,9}`;
const SYMBOL = "hz|ohms?|watts?|volts?|v(?:dc|ac)?|[fhawr]";
const QUANTITY = new RegExp(
  String.raw`(?<![a-z\d.])(${AMOUNT})(?:([pnumkrv])(\d{1,3})(${SYMBOL})?|( ?)(meg|[pnumkg])? ?(${SYMBOL})?)(?![a-z\d]|\.\d)`,
  "gi",
);
const CODE = /^(?:[a-z]{1,3}[ _-]?)?([1-9]\d)([1-7])[jkmz]?(?![a-z\d.,])/i;
/** Before a tolerance letter, or at the very end. The 603K of CC0603KRX7R9BB104 is its size. */
const EMBEDDED_CODE = /(?<!^[a-z]{0,3}\d)([1-9]\d)([0-7])(?:[jkmz]|(?<=[a-z]{2}\d{3})$)/i;

interface Quantity {
  /** As written. */
  amount: string;
  /** In the case that it was written in. */
  prefix: string;
  /** One of SYMBOLS, or empty. */
  symbol: string;
}

function symbolOf(written = ""): string {
  const lower = written.toLowerCase();
  if (lower === "r" || lower.startsWith("ohm")) return "ohm";
  return lower === "hz" ? "Hz" : lower.slice(0, 1).toUpperCase();
}

const CYRILLIC_PREFIXES: Record<string, string> = { п: "p", н: "n", мк: "u", м: "m", к: "k", М: "M" };
const CYRILLIC_SYMBOLS: Record<string, string> = { ф: "F", гн: "H", ом: "ohm", гц: "Hz", вт: "W", в: "V", а: "A" };
const CYRILLIC_UNIT = /(?<=\d ?)(мк|[пнмк])?(ф|гн|ом|гц|вт|в|а)?(?![а-яё])/gi;

function inLatin(_: string, prefix = "", symbol = ""): string {
  const latin = CYRILLIC_PREFIXES[prefix] ?? CYRILLIC_PREFIXES[prefix.toLowerCase()] ?? "";
  return latin + (CYRILLIC_SYMBOLS[symbol.toLowerCase()] ?? "");
}

function quantitiesIn(text: string): Quantity[] {
  const plain = text
    .slice(0, LONGEST_TEXT)
    .replace(CYRILLIC_UNIT, inLatin)
    .replace(/[\u00b5\u03bc]|(?<=\d ?)\?(?=[FH])/g, "u")
    .replace(/[\u03a9\u2126]|欧姆?/g, "ohm")
    .replace(/^[a-z](?=[\d.]{1,9}(?:[km]hz|[pnu]f?\b))/i, "")
    .replace(/^([nu])(\d{1,2})$/, "0$1$2")
    .replace(/(?<=\d[pnu]f)(?=[\d.]{1,5}k?v)/gi, " ")
    .replace(/(?<=^\d{1,2})x(?=\d)/i, "x ")
    .replace(/(?<=\d[a-z]{1,3})\.(?=\d)/gi, " ");
  return [...plain.matchAll(QUANTITY)].flatMap((match): Quantity[] => {
    const [, amount = "", point, decimals, pointSymbol, gap, prefix = "", symbol] = match;
    // TS-1187A is a part number, not a current.
    if (prefix === "" && /^[aw]$/i.test(symbol ?? "") && /(?:^|[\s(])[a-z]+-$/i.test(plain.slice(0, match.index)))
      return [];
    // A lone letter after a space is as likely a size or a tolerance code.
    if (point === undefined && gap !== "" && prefix === "" && /^[fhr]$/i.test(symbol ?? ""))
      return [{ amount, prefix, symbol: "" }];
    if (point === undefined) return [{ amount, prefix, symbol: symbolOf(symbol) }];
    if (!/^\d+$/.test(amount)) return [];
    const isSymbol = /[rv]/i.test(point);
    const written = { amount: `${amount}.${decimals}`, prefix: isSymbol ? "" : point };
    return [{ ...written, symbol: symbolOf(isSymbol ? point : pointSymbol) }];
  });
}

/** What a value is measured in, as words for values.csv: its symbols, or a prefix that stands alone. */
export function unitsIn(text: string): string {
  return quantitiesIn(text)
    .filter(({ amount, prefix, symbol }) => prefix + symbol !== "" || text.startsWith(amount))
    .map(({ prefix, symbol }) => (symbol || prefix || "number").toLowerCase())
    .join(" ");
}

/** As the core spells it. Distributors write `500MW` for milliwatts, and people `8mhz`. `MF` has meant three things. */
function spelling(prefix: string, symbol: string): string | undefined {
  if (!/^(?:meg|[pnumkg])?$/i.test(prefix) || (prefix === "M" && symbol === "F")) return undefined;
  const lower = prefix.toLowerCase();
  const isMega = lower === "meg" || (symbol === "Hz" && lower === "m") || (symbol === "ohm" && prefix === "M");
  return (isMega ? "M" : lower) + symbol;
}

export function readUnit(written: string): { unit: string; symbol: string } {
  const symbol = SYMBOLS.find((other) => written.endsWith(other));
  const unit = symbol && spelling(written.slice(0, -symbol.length), symbol);
  if (symbol && unit) return { unit, symbol };
  throw new PifactorError(
    "bad-unit",
    `${quote(written)} is not one of ${SYMBOLS.join(", ")}, with or without a prefix.`,
  );
}

/** A number with a decimal point, or a fraction. */
function plainAmount(amount: string, decimal: DecimalMark): string {
  if (amount.includes("/")) return /\/0+$/.test(amount) ? "0" : amount.replace("/0", "/");
  // Even among decimal commas, 32.768 is copied from a datasheet.
  return String(readNumber(amount, amount.includes(",") || amount.endsWith("00") ? decimal : ".") ?? 0);
}

/** The first quantity of this notation, in the core's spelling. One without a unit is in the row's own. */
function firstIn(text: string, notation: Notation, symbol: string, decimal: DecimalMark): string | undefined {
  if (notation === "code" || notation === "embedded-code") {
    const [, digits, zeros] = (notation === "code" ? CODE : EMBEDDED_CODE).exec(text) ?? [];
    return digits && `${digits}e${zeros}`;
  }
  const found = quantitiesIn(text).find((other) => {
    if (notation === "unit") return other.symbol === symbol;
    if (notation === "prefix") return other.symbol === "" && other.prefix !== "";
    return other.symbol + other.prefix === "" && text.split(/[\s/]/)[0] === other.amount;
  });
  if (found === undefined) return undefined;
  if (notation === "number") return plainAmount(found.amount, decimal);
  const unit = spelling(found.prefix, symbol);
  // On a part that is measured in farads, 104K is a code and a tolerance.
  return unit === undefined || /^[kMg]F$/.test(unit) ? undefined : `${plainAmount(found.amount, decimal)} ${unit}`;
}

/** The first quantity of this notation in `text`, in `wanted`. It is above 0. `1,500` may be refused. */
export function quantityIn(text: string, notation: Notation, wanted: string, decimal: DecimalMark): number | undefined {
  const { unit, symbol } = readUnit(wanted);
  const amount = readQuantity(firstIn(text, notation, symbol, decimal) ?? "0", unit);
  return amount > 0 ? Number(amount.toPrecision(12)) : undefined;
}
