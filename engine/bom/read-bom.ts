/** A bill of materials as a parts list. */
import { type Handbook, listSome } from "../core/index.js";
import type { FoundSheet } from "../files/index.js";
import type { PartsLibrary, PartsList } from "../parts/index.js";
import { accountFor } from "./account.js";
import { boardParts } from "./board.js";
import { doubtsOfCount } from "./counting.js";
import { readHeaders } from "./headers.js";
import { layOut } from "./layout.js";
import { branchesOf } from "./levels.js";
import { lineReader } from "./line.js";
import { type BomPart, BomReader } from "./reader.js";
import { type BomRules, readRules } from "./rules.js";
import { readSections } from "./sections.js";
import { withStated } from "./stated.js";
import { readOrRefuse } from "./tables.js";

const LEVELS =
  "The list has levels. Each quantity is taken to be for one of the assembly above it, and is multiplied down.";
const NO_BOARD =
  "A bill of materials lists no solder joints and no board, so the total leaves them out. --with-board adds them.";

interface ClassifiedList extends PartsList {
  isClassified: true;
  parts: BomPart[];
}

interface BomOptions {
  /** The header before any column was renamed. */
  original: readonly string[];
  /** Both sides of each --column, in lower case. */
  named: readonly string[];
  library?: PartsLibrary | undefined;
  withBoard?: boolean | undefined;
}

/** A program or a system file may read many boards by one handbook. */
const rulesByHandbook = new WeakMap<Handbook, BomRules>();

export function readBom(sheet: FoundSheet, handbook: Handbook, options: BomOptions): ClassifiedList {
  const rules = rulesByHandbook.get(handbook) ?? readOrRefuse(handbook, readRules);
  rulesByHandbook.set(handbook, rules);
  const headers = readOrRefuse(handbook, readHeaders);
  const columns = layOut(sheet, options.original, { handbook, headers, rules }, options.named);
  const { entries, unfitted } = readSections(sheet, rules, lineReader(columns, sheet.decimal));
  const reader = new BomReader(sheet, handbook, rules, entries, options.library);
  const { problems, clashes, lands } = reader;
  const lines = entries.map(({ line }) => line);
  const branches = branchesOf(lines, reader, sheet.file);
  const classified = entries.flatMap((entry) => reader.partsOf(entry, unfitted, branches.get(entry.line)));
  const isTree = [...branches.values()].some(({ assembly }) => assembly !== undefined);
  const [clash] = clashes;
  if (clash !== undefined) {
    const others = clashes.slice(1).map(({ row }) => String(row.line));
    const also = others.length === 0 ? "" : ` The same holds for line ${listSome(others, 10)}.`;
    const message = `The quantity is ${clash.quantity}, but the line lists ${clash.refs.length}. The designators are counted, since a quantity may be for an order.${also}`;
    reader.warn("quantity-clash", message, clash);
  }
  const { parts, ...stated } = withStated(classified, sheet, columns, handbook);
  const account = accountFor(sheet, columns, stated.uses, headers, rules);
  const library = options.library?.account() ?? { problems: [], notes: [] };
  const board = options.withBoard
    ? boardParts(handbook, parts, lands, rules.weights)
    : { parts: [], notes: [NO_BOARD] };
  return {
    isClassified: true,
    file: sheet.file,
    columns: account.columns,
    parts: [...parts, ...board.parts],
    problems: [
      ...account.problems,
      ...doubtsOfCount(sheet, columns, lines),
      ...problems,
      ...stated.problems,
      ...library.problems,
    ],
    notes: [...(isTree ? [LEVELS] : []), ...board.notes, ...account.notes, ...library.notes],
    ...(options.library && { library: options.library.source }),
  };
}
