/** The table in a file's bytes. The content decides how it is read, whatever its name says. */
import { warningAt } from "../core/index.js";
import type { OpenSheet } from "./cad/index.js";
import { decodeText, startsWith } from "./decode.js";
import { refuseForeign, SAMPLE_LENGTH } from "./foreign.js";
import { readMarkdownSheet } from "./table/markdown.js";
import { readTextSheet } from "./table/text.js";
import type { FoundSheet, SheetOptions } from "./table/types.js";

const ZIP_SIGNATURE = "PK\x03\x04";
const OLD_OFFICE_SIGNATURE = "\xd0\xcf\x11\xe0";
const DESIGN = /^\s*(?:\((?:kicad_sch|kicad_pcb|export)\s|EESchema Schematic|(?:<\?xml[^>]*>\s*)?<export\b)/;

export interface SheetFileOptions extends SheetOptions {
  /** The sheet of a workbook, by its name or its number from 1. */
  sheet?: string | undefined;
}

export async function readContent(
  bytes: Uint8Array,
  file: string,
  options: SheetFileOptions,
  openSheet: OpenSheet,
): Promise<FoundSheet> {
  refuseForeign(bytes, file);
  if (startsWith(bytes, ZIP_SIGNATURE) || startsWith(bytes, OLD_OFFICE_SIGNATURE)) {
    const { readWorkbookSheet } = await import("./workbook/workbook.js");
    return readWorkbookSheet(bytes, file, options);
  }
  const { text, problems } = decodeText(bytes, file);
  const sheet = DESIGN.test(text.slice(0, SAMPLE_LENGTH))
    ? (await import("./cad/index.js")).readDesign(text, file, openSheet)
    : (readMarkdownSheet(text, file, options) ?? readTextSheet(text, file, options));
  sheet.problems.unshift(...problems);
  if (options.sheet !== undefined)
    sheet.problems.push(warningAt("sheet-ignored", "This is no workbook, so --sheet does not apply to it.", { file }));
  return sheet;
}
