/**
 * A look into a zipped workbook before SheetJS reads it. SheetJS inflates without a limit, reads a formula with no result
 * as 0, and does not tell which rows of an OpenDocument file are hidden.
 */
import { strToU8, Unzip, UnzipInflate, unzipSync, zipSync } from "fflate";
import { PifactorError } from "../../core/index.js";
import { checkLimit } from "../limits.js";

// Deflate expands a thousandfold at most, so a step overshoots the limit by little.
const STEP_BYTES = 2 ** 14;
const WORKBOOK = /^(?:content\.xml|xl[/\\]workbook\.(?:xml|bin))$/i;
const WITH_CELLS = /^(?:content|xl[/\\]worksheets[/\\].+)\.xml$/i;
/** An empty value is a result only if the cell is text. */
const NO_RESULT =
  /<(?:\w+:)?c(\s[^<>]*)?>\s*<(?:\w+:)?f\b[^<>]*>(?:[^<]*<\/(?:\w+:)?f>)?\s*(<(?:\w+:)?v\s*(?:\/>|><\/(?:\w+:)?v>)\s*)?<\/(?:\w+:)?c>/g;
const OPEN_DOCUMENT_TAG = /<table:(table|table-row|table-cell|covered-table-cell)(\s[^<>]*)?>/g;

export interface ArchiveFacts {
  lacksResults: boolean;
  /** For each sheet of an OpenDocument file, the first and last row of each hidden run, counted from 1. */
  hiddenRuns: [number, number][][];
}

/** Sizes are counted as they inflate, since an archive's own figures can be wrong. */
function sheetTexts(bytes: Uint8Array, file: string): string[] {
  const texts: string[] = [];
  let inflated = 0;
  let failure: unknown;
  const archive = new Unzip((entry) => {
    const decoder = WITH_CELLS.test(entry.name) ? new TextDecoder() : undefined;
    let text = "";
    entry.ondata = (error, chunk, isLast) => {
      failure ??= error;
      if (error) return;
      inflated += chunk.length;
      text += decoder?.decode(chunk, { stream: !isLast }) ?? "";
      if (isLast) texts.push(text);
    };
    entry.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += STEP_BYTES) {
    archive.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
    if (failure) throw failure;
    checkLimit("unzippedBytes", inflated, { file });
  }
  return texts;
}

function hasFormulaWithoutResult(xml: string): boolean {
  if (!/[<:]f\b/.test(xml)) return false;
  return [...xml.matchAll(NO_RESULT)].some(([, attributes = "", value]) => !value || !/\st=.str/.test(attributes));
}

/** A few bytes of such a file can repeat a cell a billion times, so the repeats are counted too. */
function hiddenRunsOf(xml: string, file: string): ArchiveFacts["hiddenRuns"] {
  const sheets: ArchiveFacts["hiddenRuns"] = [];
  let lastRow = 0;
  let rowRepeats = 1;
  let cells = 0;
  for (const [, name, attributes = ""] of xml.matchAll(OPEN_DOCUMENT_TAG)) {
    const repeats = Number(/-repeated="(\d+)"/.exec(attributes)?.[1] ?? 1);
    if (name === "table") {
      sheets.push([]);
      lastRow = 0;
    } else if (name === "table-row") {
      if (/:visibility="(?:collapse|filter)"/.test(attributes)) sheets.at(-1)?.push([lastRow + 1, lastRow + repeats]);
      lastRow += repeats;
      rowRepeats = repeats;
    } else if (name === "covered-table-cell") cells += repeats;
    else if (!attributes.endsWith("/")) cells += repeats * rowRepeats;
  }
  checkLimit("openDocumentCells", cells, { file });
  return sheets;
}

export function inspectArchive(bytes: Uint8Array, file: string): ArchiveFacts {
  let isWorkbook = false;
  let declared = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      isWorkbook ||= WORKBOOK.test(name);
      declared += originalSize;
      return false;
    },
  });
  if (!isWorkbook) {
    const message = "This is a zip archive, but no workbook. Unpack it, and name the table inside.";
    throw new PifactorError("unsupported-format", message, { file });
  }
  checkLimit("unzippedBytes", declared, { file });
  const texts = sheetTexts(bytes, file);
  return {
    lacksResults: texts.some(hasFormulaWithoutResult),
    hiddenRuns: texts.flatMap((xml) => hiddenRunsOf(xml, file)),
  };
}

/** SheetJS insists on the styles of an OpenDocument file, which a script may leave out. */
export function withStyles(bytes: Uint8Array): Uint8Array {
  const has = (wanted: string): boolean => wanted in unzipSync(bytes, { filter: ({ name }) => name === wanted });
  if (has("styles.xml") || !has("content.xml")) return bytes;
  return zipSync({ ...unzipSync(bytes), "styles.xml": strToU8("<styles/>") }, { level: 0 });
}
