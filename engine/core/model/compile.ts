/** Compiles a model: gives each name a register, and collects every fault in its files before refusing it. */
import { groupBy } from "../collections.js";
import { at, PifactorError, type Problem, toProblems } from "../errors.js";
import { compileExpression, type PackFunction, type Scope } from "../expression/compile.js";
import { nodesOf, parseExpression, type Tree } from "../expression/parse.js";
import type { JsonDocument } from "../pack.js";
import { type DefinitionFields, type DefinitionSpec, fieldsOf, type ModelSpec, type Value } from "../spec.js";
import { advise, quote } from "../suggest.js";
import { refuseIfAny } from "../validators.js";
import { type Declarations, type DeclaredInput, declarationsOf, definitionsIn, Site } from "./declarations.js";
import { type Context, compileDefinition } from "./definitions.js";
import { findCycles, indexNames, reachedFrom } from "./graph.js";
import { textsComparedWith, usesIn } from "./input-types.js";
import { createInput, createNode, settleChoices } from "./nodes.js";
import { Symbols } from "./symbols.js";
import type { Check, Definition, DeriveRule, Library, Model, Node, Term } from "./types.js";

const MOST_REGISTERS = 100_000;
const LONGEST_CHAIN = 100;

class ModelCompiler implements Context, Scope {
  readonly library: Library;
  readonly symbols = new Symbols();
  readonly problems: Problem[] = [];
  readonly definitions: Definition[] = [];
  readonly functions = new Map<string, PackFunction>();
  private readonly document: JsonDocument<ModelSpec>;
  private readonly declared: Declarations;
  private readonly written: DefinitionFields[];
  /** The same, with one of the definitions that read a table by the same keys: its keys need collecting once. */
  private readonly distinct: DefinitionFields[];
  private readonly nodes = new Map<string, Node>();
  /** Register 0 is the unused operand of an instruction. */
  private readonly constants: number[] = [0];
  private readonly trees = new Map<string, Tree>();
  private readonly comparisons: { node: Node; text: string; site: Site }[] = [];
  private chain = 0;

  constructor(document: JsonDocument<ModelSpec>, library: Library) {
    this.document = document;
    this.library = library;
    this.declared = declarationsOf(document, library);
    const { inputs, factors } = this.declared;
    const rules = [...inputs.values()].flatMap(({ spec }) => spec.derive ?? []);
    const all = [...[...factors.values()].map(({ spec }) => spec), ...rules, document.value.rate];
    this.written = all.flatMap((definition) => [...definitionsIn(definition)]);
    const readOf = (fields: DefinitionFields): string | DefinitionFields =>
      fields.table === undefined ? fields : JSON.stringify([fields.table, fields.by, fields.columnBy, fields.columns]);
    this.distinct = [...groupBy(this.written, readOf).values()].map(([first]) => first);
  }

  allocate(value = 0): number {
    if (this.constants.length >= MOST_REGISTERS) {
      throw new PifactorError("too-large", `The model has more than ${MOST_REGISTERS} terms. Split it.`);
    }
    return this.constants.push(value) - 1;
  }

  symbol(text: string): number {
    return this.symbols.add(text);
  }

  defines(name: string): boolean {
    return this.declared.inputs.has(name) || this.declared.factors.has(name);
  }

  name(name: string): { register: number; isText: boolean } {
    const { register, type } = this.node(name);
    return { register, isText: type === "text" };
  }

  input(name: string): number {
    return this.node(name).register;
  }

  private attempt<T>(site: Site, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.problems.push(...toProblems(error, site.place()));
      return undefined;
    }
  }

  private tree(text: string): Tree {
    const tree = this.trees.get(text) ?? parseExpression(text);
    this.trees.set(text, tree);
    return tree;
  }

  term(expression: Value, site: Site): Term {
    return at(site.place, () => {
      const text = String(expression);
      const tree: Tree = this.defines(text) ? { kind: "name", name: text } : this.tree(text);
      const names = [...nodesOf(tree)].flatMap((node) => (node.kind === "name" ? [node.name] : []));
      // Compiling what it reads first keeps the stack shallow.
      const reads = [...new Set(names)].filter((name) => this.defines(name)).map((name) => this.node(name));
      for (const node of reads.filter(({ type }) => type === "text")) {
        this.comparisons.push(
          ...textsComparedWith(node.name, tree).map((compared) => ({ node, text: compared, site })),
        );
      }
      const { code, result, isText, isTruth } = compileExpression(text, tree, this);
      return { text, code, result, isText, isTruth, node: tree.kind === "name" ? reads[0] : undefined, reads };
    });
  }

  condition(expression: Value, site: Site): Term {
    const term = this.term(expression, site);
    if (!term.isText) return term;
    throw new PifactorError("bad-expression", `${quote(expression)} is text, not a condition.`, { ...site.place() });
  }

  passThrough(name: string, site: Site): Term {
    if (!this.defines(name)) this.declared.inputs.set(name, { spec: {}, site, rulesSite: site });
    return this.term(name, site);
  }

  /** Whether any expression of the model compares the input with text. */
  private isComparedWithText(name: string): boolean {
    const { limits, warnings } = this.declared;
    const expressions = [
      ...this.written.flatMap(({ formula, when, children = [] }) => [
        formula,
        when,
        ...children.map((rule) => rule.when),
      ]),
      ...limits.flatMap(({ spec }) => [spec.when, spec.require]),
      ...warnings.map(({ spec }) => spec.when),
    ];
    return expressions.some((text) => {
      if (typeof text !== "string" || !text.includes(name) || !/['"]/.test(text)) return false;
      try {
        return textsComparedWith(name, this.tree(text)).length > 0;
      } catch {
        return false;
      }
    });
  }

  private node(name: string): Node {
    const known = this.nodes.get(name);
    if (known !== undefined) return known;
    const [input, factor] = [this.declared.inputs.get(name), this.declared.factors.get(name)];
    if (this.chain >= LONGEST_CHAIN) {
      throw new PifactorError("too-large", `Factors depend on each other more than ${LONGEST_CHAIN} deep.`);
    }
    this.chain++;
    try {
      if (input !== undefined) return this.compileInput(name, input);
      if (factor !== undefined) return this.compileFactor(name, "factor", factor.spec, factor.site);
    } finally {
      this.chain--;
    }
    const names = [...this.declared.inputs.keys(), ...this.declared.factors.keys()];
    throw new PifactorError("unknown-name", `${quote(name)} is no input or factor. ${advise(name, names)}`, { name });
  }

  private compileInput(name: string, { spec, site, rulesSite }: DeclaredInput): Node {
    const uses = this.distinct.flatMap((definition) => usesIn(name, definition, this.library));
    const isText = (): boolean => this.isComparedWithText(name);
    const node = createInput({ name, spec, uses, isText, register: this.allocate(), site, library: this.library });
    this.nodes.set(name, node);
    for (const [index, rule] of (spec.derive ?? []).entries()) {
      const compiled = this.attempt(rulesSite.at(index), () => this.compileRule(node, rule, rulesSite.at(index)));
      if (compiled !== undefined) node.rules.push(compiled);
    }
    return node;
  }

  private compileRule(node: Node, rule: DefinitionSpec, site: Site): DeriveRule {
    const { given = [], when } = fieldsOf(rule);
    const definition = compileDefinition(rule, site, node, this, true);
    if (definition.refusal === undefined && definition.isText !== (node.type === "text")) {
      throw new PifactorError("bad-definition", `${node.name} is ${node.type}, and this rule gives something else.`);
    }
    const condition = when === undefined ? undefined : this.condition(when, site.at("when"));
    return { given: given.map((name) => this.node(name)), when: condition, definition };
  }

  private compileFactor(name: string, kind: Node["kind"], written: DefinitionSpec, site: Site): Node {
    const { type = "number", description, unit } = fieldsOf(written);
    const node = createNode(name, kind, type, { description, unit }, this.allocate(), site);
    if (kind === "factor") this.nodes.set(name, node);
    node.definition = compileDefinition(written, site, node, this);
    node.type = node.definition.isText ? "text" : "number";
    return node;
  }

  private compileChecks(): Pick<Model, "limits" | "warnings"> {
    const check = (when: Value | undefined, require: Value | undefined, message: string, site: Site): Check[] =>
      this.attempt(site, () => [
        {
          when: when === undefined ? undefined : this.condition(when, site.at("when")),
          require: require === undefined ? undefined : this.condition(require, site.at("require")),
          message,
        },
      ]) ?? [];
    return {
      limits: this.declared.limits.flatMap(({ spec, site }) => check(spec.when, spec.require, spec.reason, site)),
      warnings: this.declared.warnings.flatMap(({ spec, site }) => check(spec.when, undefined, spec.message, site)),
    };
  }

  /** A definition that did not compile reads nothing, but what it names is not unused. */
  private namedInFaults(nodes: readonly Node[]): Node[] {
    const faulty = this.definitions.filter(({ spec, refusal }) => refusal !== spec.refuse);
    const words = new Set(faulty.flatMap(({ spec }) => JSON.stringify(spec).match(/\w+/g) ?? []));
    return nodes.filter(({ name }) => words.has(name));
  }

  compile(): { model: Model; problems: Problem[] } {
    const { document, declared, problems, symbols, definitions } = this;
    const [spec, root] = [document.value, new Site(document)];
    const report = (site: Site, code: string, message: string): void => {
      problems.push({ severity: "error", code, message, ...site.place() });
    };
    for (const [name, { spec: written, site }] of declared.functions) {
      const tree = this.attempt(site.at("formula"), () => this.tree(written.formula));
      if (tree !== undefined) this.functions.set(name, { parameters: written.parameters, tree });
    }
    const named = (name: string, site: Site): Node[] => this.attempt(site, () => [this.node(name)]) ?? [];
    for (const name of Object.keys({ ...spec.inputs, ...spec.factors })) named(name, root);
    for (const name of Object.keys(spec.factors ?? {}).filter((factor) => declared.inputs.has(factor))) {
      report(root.at("factors", name), "duplicate-name", `${name} is both an input and a factor. Rename one.`);
    }
    const rate = spec.rate === undefined ? undefined : this.compileFactor("rate", "rate", spec.rate, root.at("rate"));
    const outputs = (spec.outputs ?? []).flatMap((name) => named(name, root.at("outputs")));
    if (rate?.type === "text") report(root.at("rate"), "bad-definition", "The rate must be a number, not text.");
    if ((spec.rate ?? spec.outputs) === undefined)
      report(root, "schema", 'The model lacks "rate" or "outputs". Add one.');
    const { limits, warnings } = this.compileChecks();

    const nodes = [...declared.inputs.keys(), ...declared.factors.keys()].flatMap((name) => this.nodes.get(name) ?? []);
    for (const node of nodes) {
      const compared = this.comparisons.filter((comparison) => comparison.node === node);
      settleChoices(node, compared, symbols, problems);
    }
    problems.push(...findCycles(nodes));
    const byRegister = this.constants.map((): Node | undefined => undefined);
    const results = rate === undefined ? outputs : [rate, ...outputs];
    for (const node of [...nodes, ...results]) byRegister[node.register] = node;
    const model: Model = {
      ...{ id: spec.id, document, includes: declared.includes, nodes, byRegister, rate, outputs, limits, warnings },
      ...{ definitions, symbols, registers: Float64Array.from(this.constants) },
      factors: nodes.filter(({ kind }) => kind === "factor"),
      byName: indexNames(nodes, problems),
      reached: reachedFrom([...results, ...this.namedInFaults(nodes)], [...limits, ...warnings]),
    };
    return { model, problems };
  }
}

/** The model as far as it compiles, with its faults. Only `check` may look at one that has errors. */
export function inspectModel(
  document: JsonDocument<ModelSpec>,
  library: Library,
): { model: Model; problems: Problem[] } {
  return new ModelCompiler(document, library).compile();
}

export function compileModel(document: JsonDocument<ModelSpec>, library: Library): Model {
  const { model, problems } = inspectModel(document, library);
  refuseIfAny(problems);
  return model;
}
