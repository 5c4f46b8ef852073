/** What a line says of its part, by facts.csv, and the inputs that a handbook makes of that. */
import { type DecimalMark, findNode, type Model, type Node, orElse, readNumeric, type Value } from "../core/index.js";
import { isFor, type PartKind } from "./kinds.js";
import { FOUND_NUMBER } from "./pattern.js";
import { type Notation, quantityIn } from "./quantities.js";
import type { Hit, LineField, LineFields } from "./rule-set.js";
import type { BomRules, ValueRule } from "./rules.js";
import { factNamedBy, holds, type Setting, toValue } from "./settings.js";

/** 1/16 W is also written as 63 mW. */
const SAME_RATING = 0.05;

export interface KnownLine {
  kind: PartKind;
  /** The cells as written, and as words. */
  texts: LineFields;
  words: LineFields;
  decimal: DecimalMark;
  /** In a column of their own. */
  statedPins: number | undefined;
  /** From the name of the package. */
  countedPins: number | undefined;
}

function inUnitOf(node: Node, { unit, ...setting }: Setting): Setting {
  if (node.type !== "number") return setting;
  const convert = (value: Value): number => readNumeric(node, unit ? `${value} ${unit}` : value);
  return { ...setting, value: convert(setting.value), plausible: setting.plausible?.map(convert) };
}

export class Facts {
  private readonly own: ValueRule[];
  private readonly hits: Hit<ValueRule>[];
  private readonly known = new Map<string, Setting | undefined>();

  constructor(
    private readonly rules: BomRules,
    private readonly line: KnownLine,
  ) {
    this.own = rules.values.rules.filter((rule) => isFor(line.kind, rule));
    this.hits = rules.values.hits(line.words);
  }

  private pinsBy({ name: input, reason }: ValueRule): Setting | undefined {
    const { statedPins, countedPins } = this.line;
    if (statedPins !== undefined) return { input, value: statedPins };
    if (countedPins === undefined) return undefined;
    const least = Math.ceil(countedPins * this.rules.weights["least-pins-in-use"]);
    return { input, value: countedPins, plausible: [least, countedPins], reason: reason || undefined };
  }

  private quantityBy(rule: ValueRule, notation: Notation): Setting | undefined {
    const { name: input, unit, plausible, fields } = rule;
    const { texts, decimal } = this.line;
    const textsIn = (some: readonly LineField[]): string[] => some.flatMap((field) => texts[field] ?? []);
    const amountsIn = (...some: LineField[]): number[] =>
      orElse([], () => textsIn(some).flatMap((text) => quantityIn(text, notation, unit, decimal) ?? []));
    for (const text of textsIn(fields)) {
      const value = quantityIn(text, notation, unit, decimal);
      if (value === undefined) continue;
      // A description also names other voltages and currents.
      const rivals = fields.includes("rating") && amountsIn("rating").length > 0 ? amountsIn("rating", "value") : [];
      const rival = rivals.find((other) => Math.abs(other / value - 1) > SAME_RATING);
      const clash =
        rival &&
        `The line gives ${input} as both ${value} ${unit} and ${rival} ${unit}, and the first is used. If one is what is applied, say so in its header, with the word "applied".`;
      return { input, value, unit, plausible, reason: rule.reason || undefined, ...(clash && { clash }) };
    }
    return undefined;
  }

  /** With a fact in place of its name. The setting's own reason is added to that of a fact which is a guess. */
  private filled(setting: Setting): Setting | undefined {
    const name = factNamedBy(setting.value);
    if (name === undefined) return setting;
    const fact = this.fact(name);
    const reason = fact?.reason && [fact.reason, setting.reason].filter(Boolean).join(". ");
    return fact && { ...fact, input: setting.input, reason };
  }

  /** What one row makes of the line, if anything. */
  private settingBy(rule: ValueRule): Setting | undefined {
    const { name: input, notation, unit, plausible, pattern, when } = rule;
    const hit = this.hits.find((other) => other.rule === rule);
    if (pattern.length > 0 && hit === undefined) return undefined;
    if (!when.every((condition) => holds(condition, this.fact(condition.name)?.value))) return undefined;
    if (notation === "pins") return this.pinsBy(rule);
    if (notation !== undefined) return this.quantityBy(rule, notation);
    const value = rule.value === FOUND_NUMBER ? hit?.number : toValue(rule.value);
    return value === undefined
      ? undefined
      : this.filled({ input, value, unit, plausible, reason: rule.reason || undefined });
  }

  /** By the first row that applies. */
  private fact(name: string): Setting | undefined {
    if (this.known.has(name)) return this.known.get(name);
    // A fact that rests on itself is not known.
    this.known.set(name, undefined);
    for (const rule of this.own) {
      const setting = rule.isFact && rule.name === name ? this.settingBy(rule) : undefined;
      if (setting === undefined) continue;
      this.known.set(name, setting);
      break;
    }
    return this.known.get(name);
  }

  /** By inputs.csv, and then the `usual` ones of the kind's row. Of two for one input, the first holds. */
  settingsFor(model: Model, usual: readonly Setting[]): Setting[] {
    const settings = new Map<string, Setting>();
    const offer = (input: string, make: () => Setting | undefined): void => {
      const node = findNode(model, input);
      const setting = node === undefined || settings.has(input) ? undefined : make();
      if (node !== undefined && setting !== undefined) settings.set(input, inUnitOf(node, setting));
    };
    for (const rule of this.own) if (!rule.isFact) offer(rule.name, () => this.settingBy(rule));
    const others = usual.filter(({ value }) => factNamedBy(value) === undefined);
    for (const setting of usual) if (!others.includes(setting)) offer(setting.input, () => this.filled(setting));
    return [...settings.values(), ...others];
  }
}
