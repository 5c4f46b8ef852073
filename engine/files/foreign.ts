/** Files that people take for a bill of materials, and that hold none that can be read. Each is named for what it is. */
import { PifactorError } from "../core/index.js";

const EXPORT = "Export a bill of materials from that program, as CSV or .xlsx.";
const SCHEMATIC = "Name the project's .kicad_sch file.";
const TABLE = 'Save the table as "CSV UTF-8" or as .xlsx.';
export const SAMPLE_LENGTH = 2048;

/** By how the content starts, or else by the end of its name. */
const FOREIGN: [what: string, advice: string, start: RegExp | undefined, name?: RegExp][] = [
  ["a PDF document", TABLE, /^%PDF-/],
  ["a picture", TABLE, /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/],
  ["a packed archive", "Unpack it, and name the file inside.", /^(?:Rar!|7z\xbc\xaf|.\x8b[\b])/],
  ["a Git LFS pointer, not the file itself", "Fetch the file with: git lfs pull", /^version https:\/\/git-lfs/],
  ["an Eagle design", EXPORT, /<!DOCTYPE eagle\b|<eagle version=/],
  ["an IPC-2581 design", EXPORT, /<IPC-2581\b/],
  ["a web page", TABLE, /^\s*<(?:!doctype html|html|table)\b/i],
  ["a KiCad library", SCHEMATIC, /^\s*(?:\((?:kicad_symbol_lib|footprint|module)\s|EESchema-LIBRARY)/],
  ["a KiCad project file, which lists no parts", SCHEMATIC, undefined, /\.kicad_pr[ol]$/i],
  ["a Gerber file", EXPORT, /^(?:G04[ *]|%(?:FS[LT]|TF\.|MO(?:IN|MM)))/],
  ["a drill file", EXPORT, /^(?:%\s+)?M48\s/],
  ["a STEP model", EXPORT, /^ISO-10303-21/],
  [
    "a netlist in another format than KiCad's own",
    EXPORT,
    /^(?:\[\r?\n\w+\r?\n|\*PADS|\( \{ E+Schema Netlist|\(edif\s|\.title\s)/i,
  ],
  ["an Altium design", EXPORT, /^\|HEADER=Protel/, /\.(?:schdoc|pcbdoc|prjpcb|bomdoc)$/i],
  ["an OrCAD or Specctra design", EXPORT, undefined, /\.(?:dsn|opj)$/i],
];

export function refuseForeign(bytes: Uint8Array, file: string): void {
  const sample = String.fromCharCode(...bytes.subarray(0, SAMPLE_LENGTH)).replace(/^\xef\xbb\xbf/, "");
  const [what, advice] = FOREIGN.find(([, , start, name]) => start?.test(sample) || name?.test(file)) ?? [];
  if (what !== undefined) throw new PifactorError("unsupported-format", `This is ${what}. ${advice}`, { file });
}
