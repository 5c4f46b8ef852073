/** Bytes to text: UTF-8, UTF-16 or a code page. What is not text is refused. */
import { PifactorError, type Problem, quote, warningAt } from "../core/index.js";
import { guessCodePage, WESTERN } from "./code-page.js";
import { checkLimit } from "./limits.js";
import { countOf } from "./table/cells.js";

const SAMPLE_BYTES = 4096;
// Bytes 0x80 to 0x9f, where Windows-1252 departs from Latin-1. Some versions of Node decode them as Latin-1.
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells a binary file
const CONTROLS = /[\x00-\x08\x0e-\x19\x1c-\x1f]/g;
const TRAIL = `[\\x80-\\xbf${WINDOWS_1252}]`;
/** UTF-8 that some program read as Windows-1252 and saved again: ÂµF for µF. Only the commonest signs are mended. */
const MISREAD = new RegExp(`[ÂÃÎ]${TRAIL}|â${TRAIL}{2}|ï»¿`, "g");
const MOST_CONTROLS = 0.02;
const SAVE_AS = 'Save the table as "CSV UTF-8" or as .xlsx.';

export interface DecodedText {
  text: string;
  /** Declares a code page that was guessed. */
  problems: Problem[];
}

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

/** Without a mark, UTF-16 shows in the zero half of each Latin letter, digit and delimiter. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  if (startsWith(bytes, "\xef\xbb\xbf")) return "utf-8";
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (!sample.includes(0)) return undefined;
  let lean = 0;
  for (const [index, byte] of sample.entries()) if (byte === 0) lean += index % 2 === 1 ? 1 : -1;
  if (Math.abs(lean) < sample.length / 8) return undefined;
  return lean > 0 ? "utf-16le" : "utf-16be";
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    if (encoding !== "utf-8") return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // In Node, a decoder that is not fatal is many times faster, and marks each fault all the same.
    const text = new TextDecoder().decode(bytes);
    return text.includes("\ufffd") ? new TextDecoder(encoding, { fatal: true }).decode(bytes) : text;
  } catch {
    return undefined;
  }
}

/** Each byte as the character of its number. */
function rawText(bytes: Uint8Array): string {
  return new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
}

const asWestern = (raw: string): string =>
  raw.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));

function decodeCodePage(bytes: Uint8Array, file: string): DecodedText {
  const raw = rawText(bytes).split("\n");
  const asUnicode = new TextDecoder().decode(bytes).split("\n");
  const isLegacy = (index: number): boolean => (asUnicode[index] as string).includes("\ufffd");
  const page = guessCodePage(raw.filter((_, index) => isLegacy(index)));
  // Lines pasted together from two programs differ in encoding; reading all as one would garble a unit such as µF.
  const western = raw.map((line, index) => (isLegacy(index) ? asWestern(line) : asUnicode[index]));
  const lines = page === WESTERN ? western : new TextDecoder(page.name).decode(bytes).split("\n");
  const text = lines.join("\n");
  const index = lines.findIndex((line, at) => line !== western[at]);
  if (index === -1) return { text, problems: [] };
  const sample = quote(/[^\s,;"]*[^\0-\x7f][^,;"\t\r]{0,20}/.exec(lines[index] as string)?.[0]);
  const message = `This text does not say its encoding, and is read as ${page.name}, which gives ${sample}. If that is garbled, save the file as UTF-8.`;
  return { text, problems: [warningAt("guessed-encoding", message, { file, line: index + 1 })] };
}

function mend(misread: string): string {
  const bytes = Uint8Array.from(misread, (sign) =>
    WINDOWS_1252.includes(sign) ? 0x80 + WINDOWS_1252.indexOf(sign) : sign.charCodeAt(0),
  );
  return decodeStrictly(bytes, "utf-8") ?? misread;
}

export function decodeText(bytes: Uint8Array, file: string): DecodedText {
  checkLimit("fileBytes", bytes.length, { file });
  if (startsWith(bytes, "\xff\xfe\0\0") || startsWith(bytes, "\0\0\xfe\xff")) {
    throw new PifactorError("bad-encoding", `This text is in UTF-32, which is not read. ${SAVE_AS}`, { file });
  }
  const encoding = markedEncoding(bytes);
  const strict = decodeStrictly(bytes, encoding ?? "utf-8");
  if (strict === undefined && encoding?.startsWith("utf-16")) {
    throw new PifactorError("bad-encoding", `This file starts as UTF-16 but is damaged or cut short. ${SAVE_AS}`, {
      file,
    });
  }
  const { text, problems } =
    strict === undefined
      ? decodeCodePage(bytes.subarray(encoding === undefined ? 0 : 3), file)
      : { text: strict, problems: [] };
  const sample = text.slice(0, SAMPLE_BYTES);
  const controls = sample.match(CONTROLS)?.length ?? 0;
  if (controls > 1 + sample.length * MOST_CONTROLS || text.startsWith("%PDF-")) {
    throw new PifactorError("not-text", `This is not a text file. ${SAVE_AS}`, { file });
  }
  if (text.includes("\0")) {
    const line = countOf(text.slice(0, text.indexOf("\0")), "\n") + 1;
    const message = `This line holds a zero byte, so the file is damaged or is not text. ${SAVE_AS}`;
    throw new PifactorError("not-text", message, { file, line });
  }
  const isAscii = text.length === bytes.length && encoding === undefined && strict !== undefined;
  return { text: isAscii ? text : text.replace(MISREAD, mend), problems };
}
