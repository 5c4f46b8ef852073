/** One file of a schematic, in today's format or in that of KiCad 5 and before. */
import { PifactorError } from "../../core/index.js";
import { countPins, type Fields, fieldsOf, flagFields, propertiesOf } from "./components.js";
import { childOf, childrenOf, type Item, readTree, textOf } from "./tree.js";

/** What a symbol is called in one use of its page. */
interface Naming {
  reference: string;
  unit: string;
}

export interface PlacedSymbol extends Naming {
  id: string;
  fields: Fields;
  /** By the path of sheets that leads to it. */
  uses: Map<string, Naming>;
  line: number;
}

interface SubSheet {
  id: string;
  name: string;
  /** What it imposes on all that it holds. */
  flags: Fields;
  line: number;
}

export interface Page {
  id: string;
  symbols: PlacedSymbol[];
  sheets: SubSheet[];
  /** KiCad 6 names the symbols of all pages in the top one. */
  uses: Map<string, Naming>;
  isInner: boolean;
}

const LEGACY_FIELDS = ["Reference", "Value", "Footprint", "Datasheet"];
const LEGACY_WORD = /"((?:[^"\\]|\\.)*)"|[^\s"=]+/g;

const flagsOf = (item: Item): [string, string][] =>
  flagFields(textOf(item, "dnp") === "yes", textOf(item, "in_bom") === "no");

function usesIn(paths: readonly Item[]): Map<string, Naming> {
  const naming = (path: Item): Naming => ({ reference: textOf(path, "reference"), unit: textOf(path, "unit") });
  return new Map(paths.map((path) => [path.values[0] ?? "", naming(path)]));
}

function symbolOf(item: Item, library: ReadonlyMap<string | undefined, Item>): PlacedSymbol {
  const drawn = library.get(textOf(item, "lib_name") || textOf(item, "lib_id"));
  const properties = propertiesOf(item);
  const pins = childrenOf(drawn, "symbol").flatMap((unit) => childrenOf(unit, "pin"));
  const fields = fieldsOf([
    ...flagsOf(item),
    ...properties,
    ["Description", new Map(propertiesOf(drawn)).get("ki_description")],
    ["Symbol", textOf(item, "lib_id")],
    ["Pins", countPins(pins, "number")],
  ]);
  return {
    id: textOf(item, "uuid"),
    reference: new Map(properties).get("Reference") ?? "",
    unit: textOf(item, "unit"),
    fields,
    uses: usesIn(childrenOf(childOf(item, "instances"), "project").flatMap((project) => childrenOf(project, "path"))),
    line: item.line,
  };
}

function currentPage(root: Item): Page {
  const library = new Map(childrenOf(childOf(root, "lib_symbols"), "symbol").map((item) => [item.values[0], item]));
  const placed = childrenOf(root, "symbol");
  const isPower = (item: Item): boolean => childOf(library.get(textOf(item, "lib_id")), "power") !== undefined;
  const sheets = childrenOf(root, "sheet").map((item): SubSheet => {
    // KiCad 6 wrote the names of these two in the user's language.
    const [, second] = propertiesOf(item);
    const [, name = ""] = propertiesOf(item).find(([key]) => /^sheet ?file$/i.test(key)) ?? second ?? [];
    return { id: textOf(item, "uuid"), name, flags: fieldsOf(flagsOf(item)), line: item.line };
  });
  return {
    id: textOf(root, "uuid"),
    symbols: placed.filter((item) => !isPower(item)).map((item) => symbolOf(item, library)),
    sheets,
    uses: usesIn(childrenOf(childOf(root, "symbol_instances"), "path")),
    isInner: childOf(root, "uuid") !== undefined && childOf(root, "sheet_instances") === undefined,
  };
}

function legacySymbol(rows: readonly string[][], line: number): PlacedSymbol {
  const tagged = (tag: string): string[][] => rows.filter(([first]) => first === tag);
  const [[, symbol, reference = ""] = []] = tagged("L");
  const [[, unit = "", , id = ""] = []] = tagged("U");
  const own = tagged("F").map((row) => [LEGACY_FIELDS[Number(row[1])] ?? row.at(-1) ?? "", row[2]] as const);
  // AR Path="/5A/5B" Ref="R1" Part="1"
  const uses = tagged("AR").map(
    ([, , path = "", , name = "", , part = ""]) => [path, { reference: name, unit: part }] as const,
  );
  return { id, reference, unit, fields: fieldsOf([...own, ["Symbol", symbol]]), uses: new Map(uses), line };
}

function legacyPage(text: string, file: string): Page {
  const page: Page = { id: "", symbols: [], sheets: [], uses: new Map(), isInner: /^Sheet (?!1 )\d+ \d+/m.test(text) };
  let rows: string[][] = [];
  let line = 0;
  for (const [index, written] of text.split("\n").entries()) {
    const words = [...written.matchAll(LEGACY_WORD)].map(([word, quoted]) => quoted?.replace(/\\(.)/g, "$1") ?? word);
    const [first] = words;
    const after = (tag: string): string => rows.find(([other]) => other === tag)?.[1] ?? "";
    if (first === "$EndSCHEMATC") return page;
    if (first === "$Comp" || first === "$Sheet") [rows, line] = [[], index + 1];
    else if (first === "$EndComp") page.symbols.push(legacySymbol(rows, line));
    else if (first === "$EndSheet") page.sheets.push({ id: after("U"), name: after("F1"), flags: new Map(), line });
    else rows.push(words);
  }
  throw new PifactorError("bad-cad-file", "This schematic is cut short. Save it again in KiCad.", { file });
}

export function readPage(text: string, file: string): Page {
  if (text.startsWith("EESchema Schematic")) return legacyPage(text, file);
  if (/^\s*\(kicad_sch\b/.test(text)) return currentPage(readTree(text, file));
  throw new PifactorError("bad-cad-file", "This is used as a sheet, but is no KiCad schematic.", { file });
}
