/** From what a line says to a family, a model and its inputs. What is guessed becomes an assumption. */
import {
  type DecimalMark,
  findNode,
  type Handbook,
  type Model,
  orElse,
  PifactorError,
  type Problem,
  readNumeric,
  toProblem,
} from "../core/index.js";
import type { Part } from "../parts/index.js";
import { FOUND_NUMBER } from "./pattern.js";
import { quantityIn, unitsIn } from "./quantities.js";
import { citeHit, type Hit, type LineField, type LineFields, RuleSet, wordsOf } from "./rule-set.js";
import { type BomRules, type InputRule, isFor, type PartKind } from "./rules.js";
import { type Setting, toModelled, toValue } from "./settings.js";
import { weigh } from "./weigh.js";

const MOST_PINS = 5000;
/** 1/16 W is also written as 63 mW. */
const SAME_RATING = 0.05;
const ADVICE = "Give its model or a vendor's FIT in a --library file, or in the list that pifactor import writes.";

/** How a part meets the board. */
export interface Land {
  pins: number | undefined;
  mounting: string | undefined;
}

interface Classified {
  part: Part;
  land: Land;
  /** Why it may be wrong to skip the part. */
  doubt?: string | undefined;
  /** Where a column of ratings says something else than the rest of the line. */
  clashes?: string[];
}

interface Pins {
  /** In a column of their own. */
  stated: number | undefined;
  /** From the name of the package. */
  counted: number | undefined;
}

function unrated(code: string, cause: string): Problem {
  return { severity: "error", code, message: `${cause}. ${ADVICE}` };
}

export class Classifier {
  private readonly handbook: Handbook;
  private readonly rules: BomRules;
  private readonly decimal: DecimalMark;
  private readonly known = new Map<string, Classified>();
  private readonly inputRules = new Map<PartKind, RuleSet<InputRule>>();

  constructor(handbook: Handbook, rules: BomRules, decimal: DecimalMark) {
    this.handbook = handbook;
    this.rules = rules;
    this.decimal = decimal;
  }

  private landOf(kind: PartKind, words: LineFields): Land {
    const hits = this.rules.packages.hits(words).filter(({ rule }) => isFor(kind, rule));
    const counts = hits.map(({ rule, number }) => (rule.pins === FOUND_NUMBER ? number : (rule.pins ?? 0)));
    return {
      pins: counts.find((count) => count > 0 && count <= MOST_PINS),
      mounting: hits.find(({ rule }) => rule.mounting !== "")?.rule.mounting,
    };
  }

  /** What one row of inputs.csv makes of the line, if anything. */
  private settingBy(
    rule: InputRule,
    hit: Hit<InputRule> | undefined,
    texts: LineFields,
    pins: Pins,
  ): Setting | undefined {
    const { input, notation, unit, plausible } = rule;
    const reason = rule.reason || undefined;
    if (notation === undefined) {
      const value = rule.value === FOUND_NUMBER ? hit?.number : toValue(rule.value);
      return value === undefined ? undefined : { input, value, plausible, reason };
    }
    if (notation === "pins") {
      const { stated, counted } = pins;
      if (stated !== undefined) return { input, value: stated };
      if (counted === undefined) return undefined;
      return {
        input,
        value: counted,
        plausible: [Math.ceil(counted * this.rules.weights["least-pins-in-use"]), counted],
        reason,
      };
    }
    const amountsIn = (fields: readonly LineField[]): number[] =>
      fields
        .flatMap((field) => texts[field] ?? [])
        .flatMap((text) => quantityIn(text, notation, unit, this.decimal) ?? []);
    for (const text of rule.fields.flatMap((field) => texts[field] ?? [])) {
      const amount = quantityIn(text, notation, unit, this.decimal);
      if (amount === undefined) continue;
      const isRated = rule.fields.includes("rating") && orElse([], () => amountsIn(["rating"])).length > 0;
      // A description also names other voltages and currents.
      const rivals = isRated ? orElse([], () => amountsIn(["rating", "value"])) : [];
      const rival = rivals.find((other) => Math.abs(other / amount - 1) > SAME_RATING);
      const clash =
        rival &&
        `The line gives ${input} as both ${amount} ${unit} and ${rival} ${unit}, and the first is used. If one is what is applied, say so in its header, with the word "applied".`;
      return { input, value: `${amount} ${unit}`, plausible, reason, ...(clash && { clash }) };
    }
    return undefined;
  }

  private settingsOf(kind: PartKind, model: Model, texts: LineFields, words: LineFields, pins: Pins): Setting[] {
    const own = this.inputRules.get(kind) ?? new RuleSet(this.rules.inputs.filter((rule) => isFor(kind, rule)));
    this.inputRules.set(kind, own);
    const hits = own.hits(words);
    const settings = new Map<string, Setting>();
    for (const rule of own.rules) {
      const node = findNode(model, rule.input);
      const hit = hits.find((other) => other.rule === rule);
      if (node === undefined || settings.has(rule.input) || (rule.pattern.length > 0 && !hit)) continue;
      const setting = this.settingBy(rule, hit, texts, pins);
      if (setting === undefined) continue;
      if (node.type === "number") setting.value = readNumeric(node, setting.value);
      settings.set(rule.input, setting);
    }
    return [...settings.values(), ...kind.settings];
  }

  private decide(texts: LineFields, statedPins: number | undefined): Classified {
    const words = { ...wordsOf(texts), unit: texts.value?.map(unitsIn) ?? [] };
    const verdict = weigh(this.rules, words);
    if (verdict === undefined) {
      const problem = unrated("unknown-part", "Nothing in the line tells what kind of part it is");
      return {
        part: { family: "other", rule: "no rule matches", problem },
        land: { pins: statedPins, mounting: undefined },
      };
    }
    const { kind, decisive, refining, doubt, weight } = verdict;
    const clues = [decisive, refining].flatMap((hit) => (hit === undefined ? [] : citeHit(hit)));
    const about = { family: kind.family, rule: `${kind.name}: ${clues.join("; ")}` };
    const { pins: counted, mounting } = this.landOf(kind, words);
    const land = { pins: statedPins ?? counted ?? kind.pins, mounting };
    if (kind.skip !== "") {
      const isSure = weight >= this.rules.weights["sure-skip"] && decisive.field === "prefix";
      return { part: { ...about, skip: kind.skip }, land, doubt: isSure ? undefined : doubt };
    }
    if (kind.model === "") return { part: { ...about, problem: unrated("no-model", kind.reason) }, land };
    try {
      const model = this.handbook.catalog.model(kind.model);
      const settings = this.settingsOf(kind, model, texts, words, { stated: statedPins, counted });
      const clashes = settings.flatMap(({ clash }) => clash ?? []);
      const standIn = [kind.standIn, doubt].filter(Boolean).join(". ");
      return { part: { ...about, ...toModelled(model.id, settings, standIn) }, land, clashes };
    } catch (error) {
      const isOfTable = error instanceof PifactorError && error.code === "unknown-model";
      return { part: { ...about, problem: toProblem(error, isOfTable ? kind.source : {}) }, land };
    }
  }

  /** `texts` are the cells as written. Lines that are alike share one answer. */
  classify(texts: LineFields, statedPins: number | undefined): Classified {
    const key = JSON.stringify([texts, statedPins]);
    const classified = this.known.get(key) ?? this.decide(texts, statedPins);
    this.known.set(key, classified);
    return classified;
  }
}
