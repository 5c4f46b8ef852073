/** The components of a design as the table that KiCad would export: those that are alike share a row. */
import { groupBy, PifactorError, type SheetRow } from "../../core/index.js";
import { plainText } from "../table/cells.js";
import type { FoundSheet } from "../table/types.js";
import { childrenOf, type Item, textOf } from "./tree.js";

/** By the header of their column. */
export type Fields = Map<string, string>;

export interface Component {
  reference: string;
  fields: Fields;
  /** Undefined if the design has several files. */
  line: number | undefined;
}

/** KiCad's own fields for its libraries and its simulator. */
const INTERNAL = /^(?:ki_|sim\.|spice_|sheet ?(?:name|file)$|reference$|exclude_from_|dnp_)/i;
const byNumber = new Intl.Collator("en", { numeric: true }).compare;

/** Of two values for one header, the first that says something holds. */
export function fieldsOf(pairs: Iterable<readonly [name: string, value: string | undefined]>): Fields {
  const fields: Fields = new Map();
  for (const [name, value = ""] of pairs) {
    const text = plainText(value).trim();
    if (name !== "" && !INTERNAL.test(name) && !fields.has(name) && !/^~?$/.test(text)) fields.set(name, text);
  }
  return fields;
}

export function flagFields(isUnfitted: boolean, isOffTheList: boolean): [string, string][] {
  return [
    ["DNP", isUnfitted ? "DNP" : ""],
    ["Exclude from BOM", isOffTheList ? "Excluded from BOM" : ""],
  ];
}

export function propertiesOf(item: Item | undefined): [string, string][] {
  return childrenOf(item, "property").map(({ values: [name = "", value = ""] }) => [name, value]);
}

/** The pins of a library's symbol that can be connected, as text for a cell. */
export function countPins(pins: readonly Item[], numberTag: string): string {
  const used = pins.filter((pin) => !/^no(?:_connect|tconnected)$/i.test(pin.values[0] ?? textOf(pin, "type")));
  return String(new Set(used.map((pin) => textOf(pin, numberTag))).size || "");
}

/** Power symbols and flags, whose references start with #, are no parts. */
export function sheetOf(all: readonly Component[], file: string): FoundSheet {
  const components = all.filter(({ reference }) => !reference.startsWith("#"));
  if (components.length === 0)
    throw new PifactorError("empty-file", "This design has no parts. Name the top sheet of the project.", { file });
  components.sort((a, b) => byNumber(a.reference, b.reference));
  const names = [...new Set(components.flatMap(({ fields }) => [...fields.keys()]))];
  const cellsOf = ({ fields }: Component): string[] => names.map((name) => fields.get(name) ?? "");
  const uses = new Map<string, number>();
  const groups = groupBy(components, (component) => {
    // Within one row, a reference that is used twice would count once.
    const earlier = component.reference.endsWith("?") ? 0 : (uses.get(component.reference) ?? 0);
    uses.set(component.reference, earlier + 1);
    return JSON.stringify([earlier, component.reference.replace(/[\d?].*/, ""), cellsOf(component)]);
  });
  const lines = new Set(components.flatMap(({ line }) => line ?? []));
  const hasLines = lines.size === components.length;
  const rows = [...groups.values()].map(
    (group, index): SheetRow => ({
      line: hasLines ? (group[0].line as number) : index + 1,
      cells: [group.map(({ reference }) => reference).join(", "), ...cellsOf(group[0])],
    }),
  );
  const notes = hasLines
    ? []
    : ["The lines are numbered in the order of their designators, not as they stand in a file."];
  const header = ["Designator", ...names];
  return {
    file,
    header,
    headerLine: 1,
    rows,
    decimal: ".",
    preamble: [],
    footer: [],
    relisted: [],
    problems: [],
    notes,
  };
}
