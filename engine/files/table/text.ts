/** Delimited or aligned text to a sheet. It has no Node imports, since a pack's tables are also read in browsers. */
import { PifactorError, type Problem, quote } from "../../core/index.js";
import { checkLimit, LIMITS } from "../limits.js";
import { countOf, plainText } from "./cells.js";
import { findDecimal } from "./decimal.js";
import { splitDelimited } from "./delimited.js";
import { FIXED_WIDTH, findDelimiter } from "./dialect.js";
import { splitFixedWidth } from "./fixed-width.js";
import { findTable } from "./layout.js";
import type { FoundSheet, SheetOptions } from "./types.js";

export type { FoundSheet, SheetOptions } from "./types.js";

const DECLARED_DELIMITER = /^"?sep=([^\w"])"?[\s,;]*$/i;
const MARKUP = /^\s*(?:<(?:!doctype|html|\?xml|table)\b|(?:\[\s*)?\{\s*")/i;
/** No Western language has such a run; it is what Cyrillic or East Asian code pages become in Windows-1252. */
const GARBLED = /[\u0080-\u00ff\u0152-\u0192\u02c6\u02dc\u2018-\u2021\u2030\u2039\u203a]{4,}|(?:ƒ.){3}/;
const END_OF_FILE_MARK = "\x1a";

export function splitLines(text: string, file: string): string[] {
  checkLimit("fileBytes", text.length, { file });
  let plain = plainText(text.endsWith(END_OF_FILE_MARK) ? text.slice(0, -1) : text);
  // A program that adds its own CR to each CRLF writes CR CR LF.
  if (plain.includes("\r")) plain = plain.replace(/\r{1,2}\n|\r/g, "\n");
  if (plain.includes("\f")) plain = plain.replaceAll("\f", "");
  const lines = plain.split("\n", LIMITS.rows.most + 2);
  if (lines.at(-1) === "" && lines.length <= LIMITS.rows.most + 1) lines.pop();
  checkLimit("rows", lines.length, { file });
  return lines;
}

function findGarbled(text: string, lines: readonly string[], file: string): Problem[] {
  const index = GARBLED.test(text) ? lines.findIndex((line) => GARBLED.test(line)) : -1;
  if (index === -1) return [];
  const sample = quote(GARBLED.exec(lines[index] as string)?.[0]);
  const message = `Text such as ${sample} seems to be in another code page, so notes and units in it are not understood. Save the file as "CSV UTF-8".`;
  return [{ severity: "warning", code: "garbled-text", message, file, line: index + 1 }];
}

export function readTextSheet(text: string, file: string, options: SheetOptions = {}): FoundSheet {
  if (MARKUP.test(text.slice(0, 200))) {
    const message = 'This is HTML, XML or JSON, not a table. Export it as "CSV UTF-8" or as .xlsx.';
    throw new PifactorError("unsupported-format", message, { file });
  }
  const lines = splitLines(text, file);
  const declared = DECLARED_DELIMITER.exec(lines[0] ?? "")?.[1];
  if (declared !== undefined) lines[0] = "";
  const delimiter = declared ?? findDelimiter(lines, options);
  if (text.length > LIMITS.cells.most) checkLimit("cells", countOf(text, delimiter), { file });

  const sheet =
    delimiter === FIXED_WIDTH
      ? findTable(splitFixedWidth(lines, file, options), file, options)
      : findTable(splitDelimited(lines, delimiter, file), file, options, delimiter);
  sheet.problems.push(...findGarbled(text, lines, file));
  if (delimiter === "," && !text.includes('"')) return sheet;
  const { decimal, problem } = findDecimal(sheet, delimiter);
  return { ...sheet, decimal, problems: problem === undefined ? sheet.problems : [...sheet.problems, problem] };
}
