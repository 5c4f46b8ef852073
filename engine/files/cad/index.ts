/** A KiCad design as a bill of materials. Loaded only when a file is one. */
import type { FoundSheet } from "../table/types.js";
import { sheetOf } from "./components.js";
import { boardComponents, netlistComponents } from "./netlist.js";
import { type OpenSheet, readSchematic } from "./schematic.js";
import { readTree } from "./tree.js";
import { readXmlTree } from "./xml.js";

export type { OpenSheet };

export function readDesign(written: string, file: string, open: OpenSheet): FoundSheet {
  const text = written.replace(/\r(?!\n)/g, "\n");
  if (/^\s*</.test(text)) return sheetOf(netlistComponents(readXmlTree(text, file)), file);
  if (/^\s*\(export\b/.test(text)) return sheetOf(netlistComponents(readTree(text, file)), file);
  if (/^\s*\(kicad_pcb\b/.test(text)) return sheetOf(boardComponents(readTree(text, file)), file);
  const { components, problems } = readSchematic(text, file, open);
  return { ...sheetOf(components, file), problems };
}
