/** The components of a KiCad schematic and of the sheets within it. A sheet that is used twice counts twice. */
import { addTo, at, PifactorError, type Problem, quote, warningAt } from "../../core/index.js";
import { checkLimit } from "../limits.js";
import type { Component, Fields } from "./components.js";
import { type Page, type PlacedSymbol, readPage } from "./page.js";

const DEEPEST_SHEETS = 32;

/** Finds the file that another names. `path` is the same for one file, however it is named. */
export type OpenSheet = (name: string, from: string) => { path: string; text(): string };

interface Unit extends Component {
  unit: string;
}

/** U1A and U1B are one part. Two of the same unit are two parts, which share a reference by mistake or have none yet. */
function joinUnits(units: readonly Unit[]): Component[] {
  const parts = new Map<string, Component[]>();
  const seen = new Map<string, number>();
  for (const { reference, unit, fields, line } of units) {
    const key = reference.endsWith("?") ? `${reference} ${fields.get("Symbol")} ${fields.get("Value")}` : reference;
    const earlier = seen.get(`${key} ${unit}`) ?? 0;
    seen.set(`${key} ${unit}`, earlier + 1);
    const part = parts.get(key)?.[earlier];
    if (part === undefined) addTo(parts, key, { reference, fields, line });
    else part.fields = new Map([...fields, ...part.fields]);
  }
  return [...parts.values()].flat();
}

export function readSchematic(
  text: string,
  file: string,
  open: OpenSheet,
): { components: Component[]; problems: Problem[] } {
  const top = readPage(text, file);
  const pages = new Map<string, Page>();
  const units: Unit[] = [];
  let sheetCount = 0;

  function place(symbol: PlacedSymbol, path: string, flags: Fields): void {
    const own = `${path}/${symbol.id}`;
    const { reference, unit } =
      symbol.uses.get(`/${top.id}${path}`) ?? symbol.uses.get(own) ?? top.uses.get(own) ?? symbol;
    const line = top.sheets.length === 0 ? symbol.line : undefined;
    checkLimit("cadSymbols", units.push({ reference, unit, fields: new Map([...symbol.fields, ...flags]), line }), {
      file,
    });
  }

  function visit(page: Page, chain: readonly string[], path: string, flags: Fields): void {
    for (const symbol of page.symbols) place(symbol, path, flags);
    const from = chain.at(-1) as string;
    for (const sheet of page.sheets) {
      checkLimit("cadSheets", ++sheetCount, { file });
      const where = { file: from, line: sheet.line };
      const inner = at(
        () => where,
        () => open(sheet.name, from),
      );
      if (chain.includes(inner.path) || chain.length > DEEPEST_SHEETS) {
        const message = `The sheet ${quote(sheet.name)} holds itself, or lies over ${DEEPEST_SHEETS} deep. Mend that in KiCad.`;
        throw new PifactorError("cycle", message, where);
      }
      const read = pages.get(inner.path) ?? readPage(inner.text(), inner.path);
      pages.set(inner.path, read);
      visit(read, [...chain, inner.path], `${path}/${sheet.id}`, new Map([...flags, ...sheet.flags]));
    }
  }

  visit(top, [file], "", new Map());
  const message =
    "This is one sheet of a larger schematic, and only its parts are counted. For the board, name the top sheet.";
  return { components: joinUnits(units), problems: top.isInner ? [warningAt("inner-sheet", message, { file })] : [] };
}
