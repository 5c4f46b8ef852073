/** Delimited or aligned text to a sheet. It has no Node imports, since a pack's tables are also read in browsers. */
import { PifactorError } from "../../core/errors.js";
import { countOf, withoutInvisibles } from "./cells.js";
import { findDecimal } from "./decimal.js";
import { splitDelimited } from "./delimited.js";
import { FIXED_WIDTH, findDelimiter } from "./dialect.js";
import { splitFixedWidth } from "./fixed-width.js";
import { findTable } from "./layout.js";
import { checkLimit, LIMITS } from "./limits.js";
import type { FoundSheet, SheetOptions } from "./types.js";

export type { FoundSheet, SheetOptions } from "./types.js";

const DECLARED_DELIMITER = /^"?sep=([^\w"])"?[\s,;]*$/i;
const MARKUP = /^\s*(?:<(?:!doctype|html|\?xml|table)\b|(?:\[\s*)?\{\s*")/i;
const END_OF_FILE_MARK = "\x1a";

function splitLines(text: string, file: string): string[] {
  checkLimit("fileBytes", text.length, { file });
  let plain = withoutInvisibles(text.endsWith(END_OF_FILE_MARK) ? text.slice(0, -1) : text);
  // A program that adds its own CR to each CRLF writes CR CR LF.
  if (plain.includes("\r")) plain = plain.replace(/\r{1,2}\n|\r/g, "\n");
  if (plain.includes("\f")) plain = plain.replaceAll("\f", "");
  const lines = plain.split("\n", LIMITS.rows.most + 2);
  if (lines.at(-1) === "" && lines.length <= LIMITS.rows.most + 1) lines.pop();
  checkLimit("rows", lines.length, { file });
  return lines;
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
  if (delimiter === "," && !text.includes('"')) return sheet;
  const { decimal, problem } = findDecimal(sheet, delimiter);
  return { ...sheet, decimal, problems: problem === undefined ? sheet.problems : [...sheet.problems, problem] };
}
