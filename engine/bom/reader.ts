/** The parts of each line of a bill of materials. Every designator ends up rated, unrated or skipped, with its rule. */
import { type Handbook, type Problem, quote, type SheetRow } from "../core/index.js";
import type { FoundSheet } from "../files/index.js";
import type { Part, PartsLibrary } from "../parts/index.js";
import { Classifier } from "./classify.js";
import { type Absence, type Fitting, fittingOf, markerIn } from "./fitting.js";
import type { Land } from "./land.js";
import type { Branch, LineJudge } from "./levels.js";
import type { BomLine } from "./line.js";
import type { BomRules } from "./rules.js";
import type { SectionLine } from "./sections.js";

/** A part, with the cells by which its owner knows it. */
export interface BomPart extends Part {
  value?: string | undefined;
  footprint?: string | undefined;
  partNumber?: string | undefined;
}

const SECOND_SOURCE = "A second source or a remark, not a further part";

/** The row right below, with the same words and count. */
function isTwin(line: BomLine, above: BomLine): boolean {
  const wordsOf = ({ texts }: BomLine): string => [texts.value, texts.description].flat().join("").toLowerCase();
  const isBelow = line.row.line === above.row.line + 1 && line.level === above.level;
  return isBelow && line.quantity === above.quantity && wordsOf(line) !== "" && wordsOf(line) === wordsOf(above);
}

export class BomReader implements LineJudge {
  readonly problems: Problem[] = [];
  readonly lands = new Map<number, Land>();
  /** The lines whose quantity is not the number of their designators. */
  readonly clashes: BomLine[] = [];
  private readonly file: string;
  private readonly rules: BomRules;
  private readonly classifier: Classifier;
  private readonly library: PartsLibrary | undefined;
  private readonly hasRefs: boolean;
  private readonly isMostlyDesignated: boolean;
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
    const designated = entries.filter(({ line }) => line.refs.length > 0).length;
    this.hasRefs = designated > 0;
    this.isMostlyDesignated = designated * 2 > entries.length;
    this.hasQuantities = entries.some(({ line }) => line.quantityText !== "");
  }

  warn(code: string, message: string, { row }: BomLine): void {
    this.problems.push({ severity: "warning", code, message, file: this.file, line: row.line });
  }

  private classify({ texts, notes, pins }: BomLine): ReturnType<Classifier["classify"]> {
    return this.classifier.classify({ ...texts, note: notes }, pins);
  }

  private libraryRow({ texts, orderNumbers, notes }: BomLine): SheetRow | undefined {
    const { value = [], device = [], part_number: numbers = [] } = texts;
    return this.library?.find([...numbers, ...orderNumbers, ...value, ...device, ...notes]);
  }

  isPart(line: BomLine): boolean {
    const { skip, problem } = this.classify(line).part;
    return skip === undefined && problem?.code !== "unknown-part";
  }

  isRatedWhole(line: BomLine): boolean {
    return line.hasFigure || this.libraryRow(line) !== undefined;
  }

  absenceOf(line: BomLine): Absence | undefined {
    return fittingOf(this.rules, line).all;
  }

  private identify(line: BomLine, isCounted: boolean): BomPart {
    const { texts, row } = line;
    const { value = [], description = [], device = [], footprint = [], part_number: numbers = [] } = texts;
    const { part, land, doubt, clashes = [] } = this.classify(line);
    const known = this.libraryRow(line);
    this.lands.set(row.line, land);
    for (const message of clashes) this.warn("two-ratings", message, line);
    if (doubt !== undefined && known === undefined && isCounted)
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
  private secondSource(line: BomLine): Absence | undefined {
    const { refs, quantityText, notes, texts } = line;
    const above = this.previous?.refs ?? [];
    const repeats = refs.length > 0 && refs.length === above.length && refs.every((ref, at) => ref === above[at]);
    if (refs.length > 0 && !repeats) return undefined;
    const isCalledSo = [...notes, ...(texts.description ?? [])].some((text) =>
      markerIn(this.rules, text, "second-source"),
    );
    if (refs.length === 0 && this.previous !== undefined && isTwin(line, this.previous))
      return { skip: SECOND_SOURCE, rule: `the same part and quantity as on line ${this.previous.row.line}` };
    const lacksCount = quantityText === "" && (this.hasQuantities || (this.hasRefs && !repeats));
    if (!isCalledSo && !lacksCount) return undefined;
    const rule = isCalledSo
      ? "a second source by its own words"
      : "a row with no quantity and no designator of its own";
    // Where no line has a designator, an empty quantity is more likely a slip.
    return isCalledSo || this.hasRefs ? { skip: SECOND_SOURCE, rule } : undefined;
  }

  private withoutDesignators(part: BomPart, line: BomLine): BomPart {
    const quantity = this.hasQuantities ? line.quantity : 1;
    if (part.skip !== undefined) return { ...part, refs: [], quantity: quantity ?? 0 };
    if (this.isMostlyDesignated && part.problem?.code === "unknown-part" && !line.hasFigure) {
      const message =
        "The line has no designator and is no known part, so it is skipped. If it is a part, describe it.";
      this.warn("perhaps-a-part", message, line);
      const absence = { skip: "Not a known part, and not on the board", rule: "a row with no designator" };
      return { ...absent(part, absence), refs: [], quantity: quantity ?? 0 };
    }
    if (this.hasRefs && part.problem === undefined && line.level === "") {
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

  partsOf({ line, absence }: SectionLine, unfitted: Map<string, Absence>, branch: Branch | undefined): BomPart[] {
    const parts = this.partsOnce(line, absence ?? branch?.absence, unfitted);
    if (branch?.assembly === undefined) return parts;
    return parts.map((part) => ({ ...part, assembly: branch.assembly, quantity: (part.quantity ?? 1) * branch.times }));
  }

  private partsOnce(line: BomLine, absence: Absence | undefined, unfitted: Map<string, Absence>): BomPart[] {
    const { refs, row, problem } = line;
    if (problem !== undefined) return [{ line: row.line, refs, problem, rule: "a row that cannot be read" }];
    const fitting = fittingOf(this.rules, line);
    const part = this.identify(line, (absence ?? fitting.all) === undefined);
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
