/** Converts a value as written (`4.7uF`, `4k7`, `50%`) to an input's unit. A unit of the wrong kind is refused. */
import { orElse, PifactorError } from "./errors.js";
import { remembering } from "./lazily.js";
import { readNumber, splitNumber } from "./numbers.js";
import { FIT_PER_RATE, HOURS_A_YEAR, RATE_HOURS } from "./spec.js";
import { quote } from "./suggest.js";

interface Unit {
  scale: number;
  /** Powers of the base kinds. */
  kind: Record<string, number>;
  /** Kelvin at this scale's zero, for a temperature that is no difference. */
  zero?: number;
}

const unit = (scale: number, kind: string, power = 1): Unit => ({ scale, kind: kind ? { [kind]: power } : {} });
const spelt = (names: string, value: Unit): [string, Unit][] => names.split(" ").map((name) => [name, value]);

const PREFIXED: [string, Unit][] = [
  ...["V", "A", "W", "F", "H", "J", "s", "m", "g", "Pa"].map((name): [string, Unit] => [name, unit(1, name)]),
  ...spelt("Hz", unit(1, "s", -1)),
  ...spelt("ohm ohms Ohm Ohms \u03a9 \u2126 R", unit(1, "ohm")),
  ...spelt("bit bits", unit(1, "count")),
];

const PLAIN: [string, Unit][] = [
  ...spelt("degc °c ºc c celsius", { ...unit(1, "K"), zero: 273.15 }),
  ...spelt("degf °f ºf f", { ...unit(5 / 9, "K"), zero: (459.67 * 5) / 9 }),
  ...spelt("k kelvin", { ...unit(1, "K"), zero: 0 }),
  ...spelt("deltac", unit(1, "K")),
  ...spelt("min minute minutes", unit(60, "s")),
  ...spelt("h hr hrs hour hours", unit(3600, "s")),
  ...spelt("d day days", unit(86_400, "s")),
  ...spelt("week weeks", unit(7 * 86_400, "s")),
  ...spelt("month months", unit((HOURS_A_YEAR / 12) * 3600, "s")),
  ...spelt("y yr yrs year years", unit(HOURS_A_YEAR * 3600, "s")),
  ...spelt('in inch inches "', unit(0.0254, "m")),
  ...spelt("mil mils", unit(0.0000254, "m")),
  ...spelt("lb lbs pound pounds", unit(453.59237, "g")),
  ...spelt("oz", unit(28.349523125, "g")),
  ...spelt("psi", unit(6894.757293168, "Pa")),
  ...spelt("volt volts vdc", unit(1, "V")),
  ...spelt("watt watts", unit(1, "W")),
  ...spelt("amp amps", unit(1, "A")),
  ...spelt("fpmh", unit(1, "failure rate")),
  ...spelt("fit fits", unit(1 / FIT_PER_RATE, "failure rate")),
  ...spelt("1 ratio fraction", unit(1, "")),
  ...spelt("% percent", unit(0.01, "")),
  ...spelt("ppm", unit(1e-6, "")),
  ...spelt("count", unit(1, "count")),
];

// "P" and "N" are pico and nano, as in a bill of materials typed in capitals.
const PREFIXES = new Map<string, number>([
  ...Object.entries({ p: 1e-12, P: 1e-12, n: 1e-9, N: 1e-9, u: 1e-6, U: 1e-6, "\u00b5": 1e-6, "\u03bc": 1e-6 }),
  ...Object.entries({ m: 1e-3, c: 1e-2, k: 1e3, K: 1e3, M: 1e6, G: 1e9, g: 1e9, Ki: 1024, Mi: 1024 ** 2 }),
]);

function prefixScale(prefix: string, symbol: string, written: string): number | undefined {
  if (symbol === "Hz" && prefix === "m" && written !== symbol) return 1e6;
  // In capitals "M" may be milli, and on old capacitors "MF" is micro.
  if (prefix === "M" && (symbol === "F" || (written !== symbol && symbol !== "Hz"))) return undefined;
  return prefix === "" ? 1 : PREFIXES.get(prefix);
}

/** All that one word may mean: "F" is farads or Fahrenheit until the input's unit decides. */
function meaningsOfWord(word: string): Unit[] {
  const lower = word.toLowerCase();
  const meanings = PLAIN.filter(([name]) => name === lower).map(([, value]) => value);
  for (const [symbol, base] of PREFIXED) {
    if (!lower.endsWith(symbol.toLowerCase())) continue;
    const scale = prefixScale(word.slice(0, -symbol.length), symbol, word.slice(-symbol.length));
    if (scale === undefined) continue;
    if (word.endsWith(symbol) && word !== "h") meanings.unshift({ ...base, scale });
    else meanings.push({ ...base, scale });
  }
  return meanings.length > 0 ? meanings : [unit(1, `other ${lower}`)];
}

function times(a: Unit, b: Unit, power: number): Unit {
  const kind = { ...a.kind };
  for (const [name, exponent] of Object.entries(b.kind)) kind[name] = (kind[name] ?? 0) + exponent * power;
  return { scale: a.scale * b.scale ** power, kind };
}

function meaningsOf(text: string): Unit[] {
  const tidy = text
    .replace(/\bper\b/gi, "/")
    .replaceAll(" ", "")
    .replace("²", "^2");
  if (!/[*/^]/.test(tidy)) return meaningsOfWord(tidy);
  let products = [unit(1, "")];
  for (const [, operator, word = "", power = "1"] of [...tidy.matchAll(/([*/]?)([^*/^]+)(?:\^(-?\d))?/g)].slice(0, 4)) {
    const exponent = Number(power) * (operator === "/" ? -1 : 1);
    products = products.flatMap((product) => meaningsOfWord(word).map((next) => times(product, next, exponent)));
  }
  return tidy.split(/[*/]/).length > 4 ? [unit(1, `other ${tidy}`)] : products;
}

function sameKind(a: Unit, b: Unit): boolean {
  return Object.values(times(a, b, -1).kind).every((power) => power === 0);
}

/** A prefix alone, as in `100n`, is on the unprefixed unit. */
function prefixOnly(written: string, target: Unit): Unit[] {
  const scale = PREFIXES.get(written);
  const [kind, ...others] = Object.keys(target.kind);
  const isScalable = others.length === 0 && !["K", "m", "g"].includes(kind ?? "") && target.kind.s !== 1;
  const isDoubtful = written === "c" || written === "g" || (kind === "F" && (scale ?? 0) > 1);
  return scale !== undefined && isScalable && !isDoubtful ? [{ scale, kind: target.kind }] : [];
}

const MULTIPLES = new Map(Object.entries({ k: 1e3, K: 1e3, thousand: 1e3, M: 1e6, million: 1e6, billion: 1e9 }));

/** As vendors print an MTBF: `640.5K`, `500 khrs`, `1.2 million hours`, `250K hrs min.` */
function manyHours(written: string): Unit[] {
  const [, multiple = "", hours] = /^(\w*?) ?(h|hrs?|hours?)?\.?(?: min\.?)?$/i.exec(written) ?? [];
  const scale = MULTIPLES.get(multiple) ?? MULTIPLES.get(multiple.toLowerCase()) ?? (hours && multiple === "" && 1);
  return scale ? [unit(scale * 3600, "s")] : [];
}

/** Failures in some time: `/h`, `failures per 10^6 h`, `%/1000h`, `%/year`. */
function failuresPer(written: string): Unit[] {
  const [, share = "1", time] = /^(%|ppm)? ?(?:f|fails|failures?|1)? ?(?:\/|per) ?(.+)$/i.exec(written) ?? [];
  const span = time?.replace(/^10\^?(?=[369](?!\d))/, "1e").replace(/^(?!\d)/, "1 ");
  const hours = span === undefined ? 0 : orElse(0, () => readQuantity(span, "h"));
  const { scale } = meaningsOfWord(share)[0] as Unit;
  return hours > 0 && /[a-z]$/i.test(written) ? [unit((scale * RATE_HOURS) / hours, "failure rate")] : [];
}

/** Whether `text` after a number is a unit or a multiple that is known, such as `nF` or `k`. */
export function isUnit(text: string): boolean {
  const isKnown = ({ kind }: Unit): boolean => !Object.keys(kind).some((name) => name.startsWith("other "));
  const meanings = [...meaningsOf(text), ...manyHours(text), ...failuresPer(text)];
  return /^[^\d"]/.test(text) && (PREFIXES.has(text) || meanings.some(isKnown));
}

type Conversion = (value: number) => number;

function findConversion(from: string, to: string): Conversion | undefined {
  if (from === to) return (value) => value;
  const [target] = meaningsOf(to);
  if (target === undefined) return undefined;
  const meanings = [...meaningsOf(from), ...prefixOnly(from, target), ...failuresPer(from)];
  // In "5k" of minutes, the thousands are not of hours.
  if (to === "h" || /h/i.test(from)) meanings.push(...manyHours(from));
  const source = meanings.find((meaning) => sameKind(meaning, target));
  if (source === undefined) return undefined;
  const offset = source.zero === undefined || target.zero === undefined ? 0 : source.zero - target.zero;
  // Rounding keeps 100 nF at exactly 0.1 uF, on the right side of a band's edge.
  const digits = offset === 0 ? 15 : 12;
  return (value) => Number(((value * source.scale + offset) / target.scale).toPrecision(digits));
}

const conversionsTo = remembering((to) => remembering((from) => findConversion(from, to)));

/** Undefined if the two units measure different things. */
export const conversion = (from: string, to: string): Conversion | undefined => conversionsTo(to)(from);

const LETTER_AS_POINT = /^(\d{1,6})([pnu\u00b5\u03bcmkKMGRVPNU])(\d{1,4})\s*([A-Za-z\u03a9\u2126]{0,5})$/;
const FRACTION = /^(\d{1,3})\/([1-9]\d{0,2})\s*([A-Za-z]{1,5})$/;

function splitQuantity(text: string): { value: number; suffix: string } | undefined {
  const [, whole, letter, decimals, symbol] = LETTER_AS_POINT.exec(text) ?? [];
  if (whole !== undefined) return { value: Number(`${whole}.${decimals}`), suffix: `${letter}${symbol}` };
  const [, over, under, suffix = ""] = FRACTION.exec(text) ?? [];
  return over === undefined ? splitNumber(text) : { value: Number(over) / Number(under), suffix };
}

/** The unit of a failure rate, for `readQuantity`: failures per million hours. */
export const RATE_UNIT = "FPMH";

/** The value of `text` in `target`. A bare number is already in that unit. */
export function readQuantity(text: string, target?: string): number {
  const bare = readNumber(text);
  if (bare !== undefined) return bare;
  const split = splitQuantity(text.trim());
  const named = target === RATE_UNIT ? "failures per 10^6 h" : target;
  const wanted = named === undefined ? "a number" : `a number in ${named}`;
  if (split === undefined || /^[\d.,]|^\/[\d.]+$/.test(split.suffix)) {
    throw new PifactorError("bad-number", `${quote(text)} is not a number. Write ${wanted}.`, { text });
  }
  const value = split.suffix === "" ? split.value : conversion(split.suffix, target ?? "ratio")?.(split.value);
  if (value === undefined || !Number.isFinite(value)) {
    const cause = `${quote(split.suffix)} is not a unit that converts to ${named ?? "a plain number"}`;
    throw new PifactorError("bad-unit", `In ${quote(text)}, ${cause}. Write ${wanted}.`, { text, unit: target });
  }
  return value;
}
