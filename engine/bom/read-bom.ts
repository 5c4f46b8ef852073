/** A bill of materials as a parts list. Every designator ends up rated, unrated or skipped, with its rule. */
import { type Handbook, listSome, type Problem, quote } from "../core/index.js";
import type { FoundSheet } from "../files/index.js";
import type { Part, PartsLibrary, PartsList } from "../parts/index.js";
import { accountFor } from "./account.js";
import { boardParts } from "./board.js";
import { Classifier, type Land } from "./classify.js";
import { type Absence, type Fitting, fittingOf, markerIn } from "./fitting.js";
import { readHeaders } from "./headers.js";
import { layOut } from "./layout.js";
import { type BomLine, lineReader } from "./line.js";
import { type BomRules, readRules } from "./rules.js";
import { readSections, type SectionLine } from "./sections.js";
import { withStated } from "./stated.js";
import { readOrRefuse } from "./tables.js";

const NO_BOARD =
  "A bill of materials lists no solder joints and no board, so the total leaves them out. --with-board adds them.";

/** A part, with the cells by which its owner knows it. */
export interface BomPart extends Part {
  value?: string | undefined;
  footprint?: string | undefined;
  partNumber?: string | undefined;
}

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

class BomReader {
  readonly problems: Problem[] = [];
  readonly lands = new Map<number, Land>();
  /** The lines whose quantity is not the number of their designators. */
  readonly clashes: BomLine[] = [];
  private readonly file: string;
  private readonly rules: BomRules;
  private readonly classifier: Classifier;
  private readonly library: PartsLibrary | undefined;
  private readonly hasRefs: boolean;
  private readonly hasQuantities: boolean;
  private previous: BomLine | undefined;

  constructor(
    sheet: FoundSheet,
    handbook: Handbook,
    rules: BomRules,
    entries: readonly SectionLine[],
    library?: PartsLibrary,
  ) {
    this.file = sheet.file;
    this.rules = rules;
    this.classifier = new Classifier(handbook, rules, sheet.decimal);
    this.library = library;
    this.hasRefs = entries.some(({ line }) => line.refs.length > 0);
    this.hasQuantities = entries.some(({ line }) => line.quantityText !== "");
  }

  warn(code: string, message: string, { row }: BomLine): void {
    this.problems.push({ severity: "warning", code, message, file: this.file, line: row.line });
  }

  private identify(line: BomLine): BomPart {
    const { texts, pins, orderNumbers, notes, row } = line;
    const { value = [], description = [], device = [], footprint = [], part_number: numbers = [] } = texts;
    const { part, land, doubt, clashes = [] } = this.classifier.classify(texts, pins);
    const known = this.library?.find([...numbers, ...orderNumbers, ...value, ...device, ...notes]);
    this.lands.set(row.line, land);
    for (const message of clashes) this.warn("two-ratings", message, line);
    if (doubt !== undefined && known === undefined)
      this.warn("perhaps-a-part", `The line is skipped as not electrical, but that is a guess. ${doubt}.`, line);
    return {
      line: row.line,
      description:
        description[0] ?? ([value[0] ?? device[0] ?? numbers[0], footprint[0]].filter(Boolean).join(", ") || undefined),
      value: value[0],
      footprint: footprint[0],
      partNumber: numbers[0],
      ...(known && this.library ? this.library.correct(part, known) : part),
    };
  }

  /** A row that only offers another maker's part for the line above. */
  private secondSource({ refs, quantityText, notes, texts }: BomLine): Absence | undefined {
    const above = this.previous?.refs ?? [];
    const repeats = refs.length > 0 && refs.length === above.length && refs.every((ref, at) => ref === above[at]);
    if (refs.length > 0 && !repeats) return undefined;
    const isCalledSo = [...notes, ...(texts.description ?? [])].some((text) =>
      markerIn(this.rules, text, "second-source"),
    );
    const lacksCount = quantityText === "" && (this.hasQuantities || (this.hasRefs && !repeats));
    if (!isCalledSo && !lacksCount) return undefined;
    const rule = isCalledSo
      ? "a second source by its own words"
      : "a row with no quantity and no designator of its own";
    // Where no line has a designator, an empty quantity is more likely a slip.
    return isCalledSo || this.hasRefs ? { skip: "A second source or a remark, not a further part", rule } : undefined;
  }

  private withoutDesignators(part: BomPart, line: BomLine): BomPart {
    const quantity = this.hasQuantities ? line.quantity : 1;
    if (part.skip !== undefined) return { ...part, refs: [], quantity: quantity ?? 0 };
    if (this.hasRefs && part.problem === undefined) {
      const message = "The line has no designator, and is counted by its quantity. If it is a spare, make that 0.";
      this.warn("no-designator", message, line);
    }
    if (quantity !== undefined) return { ...part, refs: [], quantity };
    const message = `The line has no designator, and ${quote(line.quantityText)} is no count of parts. Write a whole number.`;
    return {
      ...part,
      refs: [],
      model: undefined,
      rate: undefined,
      problem: { severity: "error", code: "bad-quantity", message },
    };
  }

  /** One part for the fitted designators, and one for the others. */
  private split(part: BomPart, line: BomLine, fitting: Fitting, unfitted: Map<string, Absence>): BomPart[] {
    const absenceOf = (ref: string): Absence | undefined =>
      fitting.some.get(ref.toLowerCase()) ?? unfitted.get(ref.toLowerCase());
    const fitted = line.refs.filter((ref) => absenceOf(ref) === undefined);
    const others = line.refs.filter((ref) => absenceOf(ref) !== undefined);
    const isCounted = [undefined, line.refs.length, fitted.length].includes(line.quantity);
    if (!isCounted && part.skip === undefined) this.clashes.push(line);
    const parts = fitted.length === 0 ? [] : [{ ...part, refs: fitted, quantity: fitted.length }];
    const absence = others[0] === undefined ? undefined : absenceOf(others[0]);
    return absence === undefined
      ? parts
      : [...parts, { ...absent(part, absence), refs: others, quantity: others.length }];
  }

  partsOf({ line, absence }: SectionLine, unfitted: Map<string, Absence>): BomPart[] {
    const { refs, row, problem } = line;
    if (problem !== undefined) return [{ line: row.line, refs, problem, rule: "a row that cannot be read" }];
    const part = this.identify(line);
    const fitting = fittingOf(this.rules, line);
    const spare = absence === undefined ? this.secondSource(line) : undefined;
    if (refs.length > 0) this.previous = line;
    if (spare !== undefined) return [{ ...absent(part, spare), refs: [], quantity: 0 }];
    const reason = absence ?? fitting.all;
    if (reason !== undefined) return [{ ...absent(part, reason), refs, quantity: refs.length || (line.quantity ?? 0) }];
    if (fitting.doubt !== undefined && part.skip === undefined)
      this.warn("perhaps-not-fitted", `${fitting.doubt}. The line is counted.`, line);
    return refs.length === 0 ? [this.withoutDesignators(part, line)] : this.split(part, line, fitting, unfitted);
  }
}

function absent({ line, description, value, footprint, partNumber, family, problem }: BomPart, why: Absence): BomPart {
  return {
    line,
    description,
    value,
    footprint,
    partNumber,
    ...(problem?.code !== "unknown-part" && { family }),
    ...why,
  };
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
  const classified = entries.flatMap((entry) => reader.partsOf(entry, unfitted));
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
    problems: [...account.problems, ...problems, ...stated.problems, ...library.problems],
    notes: [...board.notes, ...account.notes, ...library.notes],
    ...(options.library && { library: options.library.source }),
  };
}
