/** KiCad's XML list as the same tree as its netlist: an attribute is a child like any other. */
import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { PifactorError } from "../../core/index.js";
import type { Item } from "./tree.js";

export function readXmlTree(text: string, file: string): Item {
  let line = 1;
  let nextBreak = text.indexOf("\n");
  function itemOf({ name, attributes, children, start }: XmlElement): Item {
    for (; nextBreak >= 0 && nextBreak < start; line++) nextBreak = text.indexOf("\n", nextBreak + 1);
    const leaves = Object.entries(attributes).map(([key, value]) => ({
      name: key,
      values: [value],
      children: [],
      line,
    }));
    return {
      name,
      line,
      values: children.flatMap((child) => (child instanceof XmlText && child.text.trim()) || []),
      children: [...leaves, ...children.flatMap((child) => (child instanceof XmlElement ? itemOf(child) : []))],
    };
  }
  try {
    return itemOf(parseXml(text, { includeOffsets: true }).root as XmlElement);
  } catch (error) {
    const place = { file, ...(error instanceof XmlError && { line: error.line }) };
    throw new PifactorError("bad-cad-file", "This XML is damaged or cut short. Export it again from KiCad.", place);
  }
}
