/** A parts list from text in memory. No Node imports. */
import { type Handbook, PifactorError } from "../core/index.js";
import { decodeText, readTextSheet } from "../files/index.js";
import { columnOfHeader } from "./columns.js";
import { strayOptions } from "./given.js";
import type { PartsList } from "./part.js";
import { readParts } from "./read-list.js";

const RATING_COLUMNS = ["model", "rate", "fit", "mtbf"];

/** Reads delimited text, or its bytes in any usual encoding. `file` names it in problems. */
export function parseParts(
  content: string | Uint8Array,
  handbook: Handbook,
  options: { file?: string } = {},
): PartsList {
  const { file = "parts" } = options;
  if (typeof content !== "string" && !(content instanceof Uint8Array))
    throw new PifactorError("not-text", "Give the list as a string or a Uint8Array.", { file });
  const { text, problems } = typeof content === "string" ? { text: content, problems: [] } : decodeText(content, file);
  const sheet = readTextSheet(text, file, { isHeader: (cell) => columnOfHeader(cell).kind === "own" });
  const place = { file, line: sheet.headerLine };
  if (!sheet.header.some((cell) => RATING_COLUMNS.includes(columnOfHeader(cell).name)))
    throw new PifactorError("missing-column", 'The list has no column "model", "rate" or "fit". Add one.', place);
  if (sheet.rows.length === 0)
    throw new PifactorError("empty-list", "The list has no parts. Add a line for each.", place);
  const list = readParts(sheet, handbook);
  const strays = strayOptions(options, ["file"], "parseParts");
  return { ...list, problems: [...strays, ...problems, ...sheet.problems, ...list.problems] };
}
