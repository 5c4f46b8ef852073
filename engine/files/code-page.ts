/**
 * Which code page a text is in. chardet judges by language, of which a parts list has little. So the pages are first
 * narrowed to those in which the bytes make ordinary words and signs.
 */
import { analyse } from "chardet";

export interface CodePage {
  /** A label of TextDecoder. */
  name: string;
  /** Matches bytes, each as the character of its number. */
  ordinary: RegExp;
  /** What else chardet calls it. */
  alias?: string;
}

const SAMPLE_BYTES = 2 ** 14;
/** chardet's statistics need this much, so a short sample is repeated. */
const FEWEST_BYTES = 400;
const MOST_ODD_SHARE = 0.25;
/** Of chardet's 100. Where the Western page fits too, another of Latin letters needs this much, and this lead. */
const CLEAR = { confidence: 30, lead: 12 };
const NON_ASCII_WORD = /[A-Za-z]{0,30}(?:[\x80-\xff][\x40-\x7e]*)+/g;
const UNIT_AFTER_NUMBER = /\d ?(?:μ[A-Za-z]|[kKM]?Ω|℃)/;

/** Dashes, quotes, the euro, degree, plus-minus, micro and the like, which most of Windows' pages share. */
const SIGNS = "[\\x80\\x85\\x91-\\x97\\x99\\xa0\\xa7\\xa9\\xab\\xae\\xb0\\xb1\\xb5\\xb7\\xbb]";
const latin = (letter: string, signs = SIGNS): RegExp =>
  new RegExp(`${signs}|(?<=[A-Za-z])${letter}{1,3}|${letter}{1,2}(?=[A-Za-z])|\\xd7`, "g");
/** Whole words in another alphabet. A unit such as кОм has its capital second. */
const alphabet = (small: string, capital: string): RegExp =>
  new RegExp(
    `${SIGNS}|(?<![A-Za-z\\xc0-\\xff])(?:${capital}+|${small}{0,2}${capital}?${small}*)(?![A-Za-z\\xc0-\\xff])`,
    "g",
  );
/** Two accented letters inside a Latin word are no such character. */
const doubleByte = ({ source }: RegExp): RegExp => new RegExp(`(?!(?<=[a-z])..[a-z])(?:${source})`, "g");

export const WESTERN: CodePage = {
  name: "windows-1252",
  alias: "ISO-8859-1",
  ordinary: latin(
    "[\\x8a\\x8c\\x8e\\x9a\\x9c\\x9e\\xc0-\\xff]",
    `${SIGNS}|[\\x84\\xaa\\xb2\\xb4\\xba\\xbc-\\xbf\\xd8\\xf8]|\\xb3(?![a-z\\xc0-\\xff])|(?<![\\x80-\\xff])[\\xc0\\xc5\\xc9\\xe0\\xe5\\xe8\\xe9](?![\\x80-\\xff])`,
  ),
};

const OTHER_LATIN: readonly CodePage[] = [
  {
    name: "windows-1250",
    alias: "ISO-8859-2",
    ordinary: latin("[\\x8a-\\x8f\\x9a-\\x9f\\xa3\\xa5\\xaa\\xaf\\xb3\\xb9\\xba\\xbe-\\xff]"),
  },
  { name: "windows-1254", alias: "ISO-8859-9", ordinary: latin("[\\xc0-\\xff]") },
  { name: "windows-1257", ordinary: latin("[\\xc0-\\xfe]") },
];

/** The first wins a tie. Of a double-byte page, the signs and the characters in common use are ordinary. */
const OTHER_SCRIPTS: readonly CodePage[] = [
  { name: "GBK", alias: "GB18030", ordinary: doubleByte(/[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]/) },
  {
    name: "windows-1251",
    ordinary: alphabet("[\\xb3\\xb8-\\xba\\xbf\\xe0-\\xff]", "[\\xa8\\xaa\\xaf\\xb2\\xc0-\\xdf]"),
  },
  { name: "Shift_JIS", ordinary: doubleByte(/[\x81-\x83\x87-\x98][\x40-\x7e\x80-\xfc]|[\xa6-\xdf]{4,}/) },
  { name: "Big5", ordinary: doubleByte(/[\xa1-\xc6][\x40-\x7e\xa1-\xfe]/) },
  { name: "EUC-KR", ordinary: doubleByte(/[\xa1-\xa3\xa5\xa7\xb0-\xc8][\xa1-\xfe]/) },
  { name: "EUC-JP", ordinary: doubleByte(/[\xa1\xa3-\xa6\xb0-\xcf][\xa1-\xfe]/) },
  { name: "KOI8-R", ordinary: alphabet("[\\xa3\\xc0-\\xdf]", "[\\xb3\\xe0-\\xff]") },
  { name: "windows-1253", alias: "ISO-8859-7", ordinary: alphabet("[\\xdc-\\xfe]", "[\\xa2\\xb8-\\xd9]") },
  { name: "windows-1255", alias: "ISO-8859-8", ordinary: /[\xe0-\xfa]{2,}/g },
  { name: "windows-1256", alias: "ISO-8859-6", ordinary: /[\xc1-\xed]{2,}/g },
  { name: "windows-874", ordinary: /[\xa1-\xee]{6,}/g },
];

const highBytes = (text: string): number => text.replace(/[^\x80-\xff]/g, "").length;
const bytesOf = (text: string): Uint8Array => Uint8Array.from(text, (character) => character.charCodeAt(0));

function confidences(sample: string): (page: CodePage) => number {
  const matches = analyse(bytesOf(`${sample} `.repeat(Math.ceil(FEWEST_BYTES / sample.length))));
  return ({ name, alias }) => matches.find((match) => match.name === name || match.name === alias)?.confidence ?? 0;
}

function decoded(sample: string, { name }: CodePage): string | undefined {
  try {
    return new TextDecoder(name, { fatal: true }).decode(bytesOf(sample), { stream: true });
  } catch {
    return undefined;
  }
}

/** `lines` are those that are no UTF-8, with each byte as the character of its number. */
export function guessCodePage(lines: readonly string[]): CodePage {
  const sample = lines.join("\n").slice(0, SAMPLE_BYTES);
  const oddIn = ({ ordinary }: CodePage): number => highBytes(sample.replace(ordinary, ""));
  const westernOdd = oddIn(WESTERN);
  const mostOdd = Math.min(westernOdd - 1, highBytes(sample) * MOST_ODD_SHARE);
  const fitting = [...OTHER_SCRIPTS, ...OTHER_LATIN].filter((page) => oddIn(page) <= mostOdd && decoded(sample, page));
  const confidence = confidences(sample.match(NON_ASCII_WORD)?.join(" ") ?? sample);
  if (fitting.length === 0) {
    const needed = Math.max(CLEAR.confidence, confidence(WESTERN) + CLEAR.lead);
    const likely = OTHER_LATIN.filter((page) => oddIn(page) <= westernOdd && confidence(page) >= needed);
    return likely.sort((a, b) => confidence(b) - confidence(a))[0] ?? WESTERN;
  }
  const hasUnit = (page: CodePage): number => Number(UNIT_AFTER_NUMBER.test(decoded(sample, page) ?? ""));
  // A rare character or two must not rule out the page that the language points to.
  const oddTenths = (page: CodePage): number => Math.floor((10 * oddIn(page)) / highBytes(sample));
  fitting.sort((a, b) => oddTenths(a) - oddTenths(b) || hasUnit(b) - hasUnit(a) || confidence(b) - confidence(a));
  return fitting[0] as CodePage;
}
