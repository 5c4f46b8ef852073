/** From what a line says to a family, a model and its inputs. What is guessed becomes an assumption. */
import {
  type DecimalMark,
  findNode,
  type Handbook,
  type Model,
  PifactorError,
  readNumeric,
  toProblem,
} from "../core/index.js";
import type { Part } from "../parts/index.js";
import { toWords } from "./pattern.js";
import { quantityIn, unitsIn } from "./quantities.js";
import { citeHit, type Field, type Fields, type Hit } from "./rule-set.js";
import { FOUND_NUMBER, type InputRule, type Kind, type Rules } from "./rules.js";
import { type Setting, toModelled, toValue } from "./settings.js";
import { weigh } from "./weigh.js";

const MOST_PINS = 5000;
/** Of a package's pins, at least this share is taken to be in use. */
const PINS_IN_USE = 0.75;
/** A prefix of this weight is enough to skip a line without a warning. */
const SURE_WEIGHT = 5;
const ADVICE = "Give its model or a vendor's FIT in a --library file, or in the list that pifactor import writes.";

/** How a part meets the board. */
export interface Land {
  pins: number | undefined;
  mounting: string | undefined;
}

export interface Classified {
  part: Part;
  land: Land;
  /** Why it may be wrong to skip the part. */
  doubt?: string | undefined;
}

export function wordsOf(texts: Fields): Fields {
  const words: Fields = {};
  for (const field of Object.keys(texts) as Field[]) words[field] = texts[field]?.map(toWords);
  return words;
}

export class Classifier {
  private readonly handbook: Handbook;
  private readonly rules: Rules;
  private readonly decimal: DecimalMark;
  private readonly known = new Map<string, Classified>();
  private readonly inputRules = new Map<Kind, InputRule[]>();

  constructor(handbook: Handbook, rules: Rules, decimal: DecimalMark) {
    this.handbook = handbook;
    this.rules = rules;
    this.decimal = decimal;
  }

  private landOf(kind: Kind, words: Fields): Land {
    const hits = this.rules.packages.hits(words).filter(({ rule }) => rule.kinds.includes(kind));
    const counts = hits.map(({ rule, number }) => (rule.pins === FOUND_NUMBER ? number : (rule.pins ?? 0)));
    return {
      pins: counts.find((count) => count > 0 && count <= MOST_PINS),
      mounting: hits.find(({ rule }) => rule.mounting !== "")?.rule.mounting,
    };
  }

  /** What one row of inputs.csv makes of the line, if anything. */
  private settingBy(rule: InputRule, hit: Hit<InputRule> | undefined, texts: Fields, pins: Pins): Setting | undefined {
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
      return { input, value: counted, plausible: [Math.ceil(counted * PINS_IN_USE), counted], reason };
    }
    for (const text of rule.fields.flatMap((field) => texts[field] ?? [])) {
      const amount = quantityIn(text, notation, unit, this.decimal);
      if (amount !== undefined) return { input, value: `${amount} ${unit}`, plausible, reason };
    }
    return undefined;
  }

  private settingsOf(kind: Kind, model: Model, texts: Fields, words: Fields, pins: Pins): Setting[] {
    const rules = this.inputRules.get(kind) ?? this.rules.inputs.rules.filter(({ kinds }) => kinds.includes(kind));
    this.inputRules.set(kind, rules);
    const hits = this.rules.inputs.hits(words);
    const settings = new Map<string, Setting>();
    for (const rule of rules) {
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

  private work(texts: Fields, statedPins: number | undefined): Classified {
    const words = { ...wordsOf(texts), unit: texts.value?.map(unitsIn) ?? [] };
    const verdict = weigh(this.rules, words);
    const unrated = (code: string, cause: string): Part => ({
      problem: { severity: "error", code, message: `${cause}. ${ADVICE}` },
    });
    if (verdict === undefined) {
      const part = { family: "other", rule: "no rule matches" };
      return {
        part: { ...part, ...unrated("unknown-part", "Nothing in the line tells what kind of part it is") },
        land: { pins: statedPins, mounting: undefined },
      };
    }
    const { kind, decisive, refining, doubt, weight } = verdict;
    const clues = [decisive, refining].flatMap((hit) => (hit === undefined ? [] : citeHit(hit)));
    const about = { family: kind.family, rule: `${kind.name}: ${clues.join("; ")}` };
    const { pins: counted, mounting } = this.landOf(kind, words);
    const land = { pins: statedPins ?? counted ?? kind.pins, mounting };
    if (kind.skip !== "") {
      const isSure = weight >= SURE_WEIGHT && decisive.field === "prefix";
      return { part: { ...about, skip: kind.skip }, land, doubt: isSure ? undefined : doubt };
    }
    if (kind.model === "") return { part: { ...about, ...unrated("no-model", kind.reason) }, land };
    try {
      const model = this.handbook.catalog.model(kind.model);
      const settings = this.settingsOf(kind, model, texts, words, { stated: statedPins, counted });
      const standIn = [kind.standIn, doubt].filter(Boolean).join(". ");
      return { part: { ...about, ...toModelled(model.id, settings, standIn) }, land };
    } catch (error) {
      const isOfTable = error instanceof PifactorError && error.code === "unknown-model";
      return { part: { ...about, problem: toProblem(error, isOfTable ? kind.source : {}) }, land };
    }
  }

  /** `texts` are the cells as written. Lines that are alike share one answer. */
  classify(texts: Fields, statedPins: number | undefined): Classified {
    const key = JSON.stringify([texts, statedPins]);
    const classified = this.known.get(key) ?? this.work(texts, statedPins);
    this.known.set(key, classified);
    return classified;
  }
}

interface Pins {
  /** In a column of their own. */
  stated: number | undefined;
  /** From the name of the package. */
  counted: number | undefined;
}
