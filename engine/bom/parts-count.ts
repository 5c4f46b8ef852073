/** Turns each line's model into the generic type of the parts count method, by parts-count.csv. */
import {
  findNode,
  foldKey,
  type Handbook,
  type Model,
  type Node,
  PifactorError,
  type Problem,
  readNumeric,
  toProblem,
  unknownChoice,
  type Value,
} from "../core/index.js";
import type { ColumnUse, Part, PartsList } from "../parts/index.js";
import { type Condition, holds, readConditions, readPairs, type Setting, toModelled } from "./settings.js";
import { FOLDER, type RuleRow, readOrRefuse, readTable } from "./tables.js";

const PLACEHOLDER = /\{(\w+)\}/g;
const NOTE = "This is a parts count prediction: each part has the generic rate of its type, whatever its stresses.";

export interface CountRule {
  source: RuleRow;
  model: string;
  when: Condition[];
  countModel: string;
  /** `{name}` in a value stands for that input of the line. */
  inputs: [name: string, template: string][];
  standIn: string;
}

export function placeholdersIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name = ""]) => name);
}

export function readCountRules(handbook: Handbook, problems: Problem[]): CountRule[] {
  return readTable(handbook, "parts-count", problems, (row) => ({
    source: row,
    model: row.cell("model").toLowerCase(),
    when: row.read("when", readConditions),
    countModel: row.cell("count_model").toLowerCase(),
    inputs: row.read("inputs", readPairs),
    standIn: row.cell("stand_in"),
  }));
}

/** A number in the input's unit, or the choice that a spelling stands for. */
function canonical(node: Node, value: Value): Value {
  if (node.type !== "text") return readNumeric(node, value);
  const symbol = node.accepted.get(foldKey(String(value)));
  const choice = [...(node.choices?.keys() ?? [])].find((other) => node.accepted.get(foldKey(other)) === symbol);
  if (symbol === undefined || choice === undefined) throw unknownChoice(node, value);
  return foldKey(choice);
}

/** What is known of each input: what the line states, else what was assumed, else the model's default. */
function knownOf(model: Model, { inputs = {}, assumptions = [] }: Part): Map<string, Setting> {
  const defaults = model.nodes.flatMap(({ name, spec: { default: value, plausible } }) =>
    value === undefined ? [] : [{ input: name, value, plausible, reason: "the model's default" }],
  );
  const stated = Object.entries(inputs).flatMap(([input, value]) => (value === undefined ? [] : [{ input, value }]));
  return new Map([...defaults, ...assumptions, ...stated].map((setting) => [setting.input, setting]));
}

interface CountType {
  rule: CountRule;
  inputs: [string, string][];
  /** The inputs of the line that it rests on. */
  reads: Set<string>;
}

function choose(rules: readonly CountRule[], model: Model, known: ReadonlyMap<string, Setting>): CountType | undefined {
  const reads = new Set<string>();
  const read = (name: string): Value | undefined => {
    const node = findNode(model, name);
    const value = node && known.get(node.name)?.value;
    if (node === undefined || value === undefined) return undefined;
    reads.add(node.name);
    return canonical(node, value);
  };
  for (const rule of rules) {
    const isMet = rule.when.every((condition) => holds(condition, read(condition.name)));
    const names = rule.inputs.flatMap(([, template]) => placeholdersIn(template));
    if (!isMet || names.some((name) => read(name) === undefined)) continue;
    const fill = (template: string): string => template.replace(PLACEHOLDER, (_, name) => String(read(name)));
    return { rule, reads, inputs: rule.inputs.map(([name, template]) => [name, fill(template)]) };
  }
  return undefined;
}

function recount(part: Part, model: Model, rules: readonly CountRule[], handbook: Handbook, read: Set<string>): Part {
  const known = knownOf(model, part);
  const choice = choose(rules, model, known);
  if (choice === undefined) {
    const asked = new Set(
      rules.flatMap(({ when, inputs }) => [
        ...when.map(({ name }) => name),
        ...inputs.flatMap(([, text]) => placeholdersIn(text)),
      ]),
    );
    const advice = asked.size === 0 ? "Give it a vendor's figure" : `It goes by ${[...asked].join(", ")}: state them`;
    const message = `The parts count method has no type for this ${model.id}. ${advice}, or use --method part-stress.`;
    throw new PifactorError("no-count-type", message);
  }
  const guesses = [...choice.reads].map((name) => known.get(name) as Setting).filter(({ reason }) => reason);
  const rivals = guesses.flatMap((guess) =>
    (guess.plausible ?? []).map((value) => choose(rules, model, new Map(known).set(guess.input, { ...guess, value }))),
  );
  const typed = choice.inputs.map(([input, value], at): Setting => {
    if (guesses.length === 0) return { input, value };
    const plausible = [...new Set([value, ...rivals.flatMap((rival) => rival?.inputs[at]?.[1] ?? [])])];
    return {
      input,
      value,
      plausible,
      reason: `It rests on the assumed ${guesses.map((guess) => guess.input).join(" and ")}`,
    };
  });
  const target = handbook.catalog.model(choice.rule.countModel);
  const own = [...Object.keys(part.inputs ?? {}), ...(part.assumptions ?? []).map(({ input }) => input)];
  const carried = own.flatMap((name) => (findNode(target, name) ? (known.get(name) ?? []) : []));
  for (const name of [...choice.reads, ...carried.map(({ input }) => input)]) read.add(name);
  const standIn = [known.get("model")?.reason, choice.rule.standIn].filter(Boolean).join(". ");
  const rule = [part.rule, choice.rule.source.cite()].filter(Boolean).join("; ");
  return { ...part, ...toModelled(target.id, [...typed, ...carried], standIn), rule };
}

export function byPartsCount(list: PartsList, handbook: Handbook): PartsList {
  const rules = readOrRefuse(handbook, readCountRules);
  if (rules.length === 0) {
    const message = `The handbook ${handbook.id} has no parts count method: it has no ${FOLDER}/parts-count.csv. Leave out --method.`;
    throw new PifactorError("no-bom-tables", message);
  }
  const counting = new Set(rules.map(({ countModel }) => countModel));
  // The method is the handbook's own, and leaves alone a model from elsewhere, such as one for vendors' figures.
  const ownModels = new Set(handbook.catalog.ownModelIds());
  const read = new Set<string>();
  const parts = list.parts.map((part): Part => {
    if (part.model === undefined || (part.rate ?? part.skip ?? part.problem) !== undefined) return part;
    try {
      const model = handbook.catalog.model(part.model);
      const id = model.id.toLowerCase();
      const own = rules.filter((rule) => rule.model === id);
      if (!counting.has(id) && (own.length > 0 || ownModels.has(id))) return recount(part, model, own, handbook, read);
      for (const name in part.inputs) read.add(name);
      return part;
    } catch (error) {
      return { ...part, problem: toProblem(error) };
    }
  });
  const stated = new Set(list.parts.flatMap(({ inputs = {} }) => Object.keys(inputs)));
  const isLeft = ({ as = "" }: ColumnUse): boolean => stated.has(as) && !read.has(as);
  const columns = list.columns?.map((column) => (isLeft(column) ? { ...column, status: "unused" as const } : column));
  return { ...list, columns, parts, notes: [NOTE, ...(list.notes ?? [])] };
}
