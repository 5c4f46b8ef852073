/**
 * What read-excel-file does not tell: it reads 50% as 0.5, and an error or an uncalculated formula as an empty cell.
 * Such cells are turned into text in the sheet's XML before it gets there.
 */
import { checkLimit } from "../limits.js";

/** Starts the text of a formula that has no stored result. No real text holds this code point. */
export const UNCALCULATED = "\ufdd0";

const ROW_OR_CELL =
  /<(\w+:)?(row|c)(\s[^<>]*)?>(\s*<(?:\w+:)?f(?:\s[^<>]*|\/)?>(?:[^<]*<\/(?:\w+:)?f>)?)?(\s*<(?:\w+:)?v(?:\s[^<>]*|\/)?>(?:([^<]*)<\/(?:\w+:)?v>)?)?/g;
const BUILT_IN_FORMATS = [
  ["9", "0%"],
  ["10", "0.00%"],
] as const;
const SPREADSHEET_DIGITS = 15;

export interface Worksheet {
  xml: string;
  hiddenRows: Set<number>;
  /** Ranges that are merged over several rows, such as B4:B6, by their second row. */
  tallMerges: Map<number, string>;
}

export function tagsOf(xml: string, name: string): string[] {
  return xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<>]*>`, "g")) ?? [];
}

const ATTRIBUTES = new Map<string, RegExp>();

export function attributeOf(tag: string, name: string): string | undefined {
  if (!ATTRIBUTES.has(name)) ATTRIBUTES.set(name, new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`));
  const match = ATTRIBUTES.get(name)?.exec(tag);
  return match?.[1] ?? match?.[2];
}

/** The number format of each cell style, without its literal text. */
export function readFormats(styles: string): string[] {
  const codes = new Map<string | undefined, string>(BUILT_IN_FORMATS);
  // Formats further down belong to conditional styles, and reuse the same ids.
  const [definitions = "", cellStyles = ""] = styles.split(/<\/?(?:\w+:)?cellXfs\b/);
  for (const tag of tagsOf(definitions, "numFmt")) {
    const code = (attributeOf(tag, "formatCode") ?? "").replaceAll("&quot;", '"');
    codes.set(attributeOf(tag, "numFmtId"), code.replace(/"[^"]*"|[\\_*]./g, " "));
  }
  const styleTags = cellStyles.match(/<(?:\w+:)?xf\b[^<>]*>/g) ?? [];
  return styleTags.map((tag) => codes.get(attributeOf(tag, "numFmtId")) ?? "");
}

/** With the digits that a spreadsheet itself keeps: 0.3, not 0.30000000000000004. */
export function numberText(value: number): string {
  return String(Number(value.toPrecision(SPREADSHEET_DIGITS)));
}

function textInstead(
  attributes: string,
  hasFormula: boolean,
  value: string | undefined,
  formats: readonly string[],
): string | undefined {
  const type = attributeOf(attributes, "t") ?? "n";
  const isEmptyResult = type === "inlineStr" || (type === "str" && value !== undefined);
  if (!value) return hasFormula && !isEmptyResult ? UNCALCULATED : undefined;
  if (type === "e") return value;
  const format = type === "n" ? (formats[Number(attributeOf(attributes, "s") ?? 0)] ?? "") : "";
  if (format.includes("%")) return `${numberText(Number(value) * 100)}%`;
  // A package such as 0603 is often a number shown with its leading zero.
  return /^0{2,12}$/.test(format) && /^\d+$/.test(value) ? value.padStart(format.length, "0") : undefined;
}

function columnNumber(letters: string): number {
  let column = 0;
  for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
  return column;
}

export function columnLetters(column: number): string {
  return column < 1 ? "" : columnLetters(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

export function prepareWorksheet(source: string, formats: readonly string[], file: string): Worksheet {
  const hiddenRows = new Set<number>();
  let line = 0;
  let column = 0;
  let lastLine = 0;
  let lastColumn = 0;
  const rewrite = (whole: string, ...groups: (string | undefined)[]): string => {
    const [prefix = "", name, attributes = "", formula, valueTag, value] = groups;
    const address = attributeOf(attributes, "r");
    if (name === "row") {
      [line, column] = [address === undefined ? line + 1 : Number(address), 0];
      checkLimit("rows", line, { file });
      if (/^(?:1|true)$/.test(attributeOf(attributes, "hidden") ?? "")) hiddenRows.add(line);
      return whole;
    }
    const [, letters, digits = line] = /^([A-Z]+)(\d+)$/.exec(address ?? "") ?? [];
    column = letters === undefined ? column + 1 : columnNumber(letters);
    if (!attributes.endsWith("/")) {
      // The library pads every row to the widest.
      [lastLine, lastColumn] = [Math.max(lastLine, Number(digits)), Math.max(lastColumn, column)];
      checkLimit("rows", lastLine, { file });
      checkLimit("columns", lastColumn, { file });
      checkLimit("cells", lastLine * lastColumn, { file });
    }
    const text = textInstead(attributes, formula !== undefined, valueTag && (value ?? ""), formats);
    if (text === undefined && address !== undefined) return whole;
    const opening = `<${prefix}c r="${columnLetters(column)}${digits}"`;
    if (text === undefined) return opening + whole.slice(`<${prefix}c`.length);
    return `${opening} t="str"><${prefix}v>${text}</${prefix}v>`;
  };
  const xml = source.replace(ROW_OR_CELL, rewrite);

  const tallMerges = new Map<number, string>();
  for (const tag of tagsOf(source, "mergeCell")) {
    const [range, top, bottom] = /^[A-Z]+(\d+):[A-Z]+(\d+)$/.exec(attributeOf(tag, "ref") ?? "") ?? [];
    if (range !== undefined && top !== bottom) tallMerges.set(Number(top) + 1, range);
  }
  return { xml, hiddenRows, tallMerges };
}
