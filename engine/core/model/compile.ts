/** Compiles a model: gives each name its steps, and collects every fault in its files before refusing it. */
import { groupBy } from "../collections.js";
import { at, errorAt, orElse, PifactorError, type Problem, toProblems } from "../errors.js";
import { Evaluation } from "../evaluator/evaluation.js";
import { type Action, act, END, Operation, type Step, step } from "../evaluator/steps.js";
import { listKnown } from "../evaluator/variable.js";
import { ExpressionCompiler, type PackFunction, type Scope } from "../expression/compile.js";
import { nodesOf, parseExpression, type Tree } from "../expression/parse.js";
import { KIND_NAMES, KINDS, kindsOf } from "../kinds/kinds.js";
import { lazily } from "../lazily.js";
import { type JsonDocument, Site } from "../pack.js";
import {
  type DefinitionFields,
  type DefinitionSpec,
  ENVIRONMENT,
  fieldsOf,
  type InputSpec,
  isWeak,
  type ModelSpec,
  type Value,
} from "../spec.js";
import { advise, quote } from "../suggest.js";
import { type Declarations, type DeclaredInput, declarationsOf, definitionsIn } from "./declarations.js";
import { findCycles } from "./graph.js";
import { acceptChoices, type Comparison, choicesOf, textsComparedWith, typeOf } from "./input-type.js";
import { compileCheck, linkInput } from "./link.js";
import {
  type Calculation,
  type Definition,
  type DeriveRule,
  type Expression,
  type InputUse,
  type Model,
  type ModelScope,
  type ModelSources,
  Node,
} from "./types.js";

const MOST_TERMS = 100_000;
const DEEPEST_FACTORS = 100;
/** An expression reads these as constants. */
const CONSTANTS = ["true", "false", "null", "nan", "infinity", "undefined"];

class ModelCompiler implements ModelScope, Scope {
  readonly id: string;
  readonly evaluation = new Evaluation();
  readonly symbols = this.evaluation.symbols;
  readonly problems: Problem[] = [];
  readonly functions = new Map<string, PackFunction>();
  readonly byName = new Map<string, Node>();
  cellCount = 0;
  private readonly declared: Declarations;
  /** Every definition as it is written. */
  private readonly written: DefinitionFields[];
  /** One for each definition that has keys. Those that read one table by the same keys count once. */
  private readonly users: ((input: string) => InputUse[])[];
  private readonly definitions: Definition[] = [];
  private readonly nodes = new Map<string, Node>();
  private readonly comparisons: Comparison[] = [];
  private depth = 0;
  private terms = 0;

  constructor(
    private readonly document: JsonDocument<ModelSpec>,
    readonly sources: ModelSources,
  ) {
    this.id = document.value.id;
    this.declared = declarationsOf(document, sources);
    const factors = [...this.declared.factors.values()].map(({ spec }) => spec);
    const rules = [...this.declared.inputs.values()].flatMap(({ spec }) => spec.derive ?? []);
    const keysRead = (fields: DefinitionFields): string | DefinitionFields =>
      fields.table === undefined ? fields : JSON.stringify([fields.table, fields.by, fields.columnBy, fields.columns]);
    this.written = [...factors, ...rules, document.value.rate].flatMap(definitionsIn);
    this.users = [...groupBy(this.written, keysRead).values()].flatMap(([fields]) => {
      const usesOf = kindsOf(fields)[0]?.usesOf;
      return usesOf === undefined ? [] : (input: string) => usesOf(input, fields, sources);
    });
  }

  defines(name: string): boolean {
    return this.declared.inputs.has(name) || this.declared.factors.has(name);
  }

  /** A fault is noted and gives nothing, so that the rest of the model is still checked. */
  private attempt<T>(site: Site, work: () => T): T[] {
    try {
      return [work()];
    } catch (error) {
      this.problems.push(...toProblems(error, site.place()));
      return [];
    }
  }

  expression(written: Value, site: Site, subject: string): Expression {
    return at(site.place, () => {
      const text = String(written);
      const tree: Tree = this.defines(text) ? { kind: "name", name: text } : parseExpression(text);
      const names = new Set(nodesOf(tree).flatMap((each) => (each.kind === "name" ? each.name : [])));
      // Compiling what it reads first keeps the stack shallow.
      const reads = [...names].filter((name) => this.defines(name)).map((name) => this.node(name));
      for (const node of reads.filter(({ type }) => type === "text")) {
        for (const compared of textsComparedWith(node.name, tree))
          this.comparisons.push({ node, text: compared, site });
      }
      const action: Action = () => {
        const values = listKnown(reads);
        const message = `${subject} has no finite value: ${text}${values && ` with ${values}`}. Check these inputs.`;
        throw new PifactorError("not-finite", message, { factor: subject, expression: text });
      };
      const compiler = new ExpressionCompiler(this, text, action);
      const code = compiler.compile(tree);
      this.terms += compiler.steps;
      if (this.terms > MOST_TERMS)
        throw new PifactorError("too-large", `The model has more than ${MOST_TERMS} terms. Split it.`);
      const { register } = code;
      const node = tree.kind === "name" ? reads[0] : undefined;
      const link = (next: Step, target = register): Step =>
        code.link(target === node?.register ? next : step(Operation.Store, next, { target, a: register, action }));
      const branch = (ifTrue: Step, ifFalse: Step): Step => compiler.branch({ ...code, link }, ifTrue, ifFalse);
      return { text, register, type: node?.type ?? (code.isText ? "text" : "number"), node, reads, link, branch };
    });
  }

  condition(written: Value | undefined, site: Site, subject: string): Expression | undefined {
    const condition = written === undefined ? undefined : this.expression(written, site, subject);
    if (condition?.type !== "text") return condition;
    throw new PifactorError("bad-expression", `${quote(written)} is text, not a condition.`, { ...site.place() });
  }

  handedOn(name: string, site: Site): Expression {
    if (!this.defines(name)) this.declared.inputs.set(name, { spec: {}, site, rulesSite: site });
    return this.expression(name, site, name);
  }

  private calculation(spec: DefinitionFields, site: Site, owner: Node, isConditional: boolean): Calculation {
    if (!isConditional && spec.when !== undefined) {
      throw new PifactorError("bad-definition", '"when" belongs in a list of cases or in a derive rule.');
    }
    if (owner.kind !== "input" && (spec.given ?? spec.assumption ?? spec.plausible) !== undefined) {
      throw new PifactorError("bad-definition", '"given", "assumption" and "plausible" belong in a derive rule.');
    }
    const [kind, rival] = kindsOf(spec);
    if (kind !== undefined && rival === undefined) return kind.compile(spec, site, owner, this);
    throw new PifactorError("bad-definition", `Define ${owner.name} with exactly one of: ${KIND_NAMES.join(", ")}.`);
  }

  definition(written: DefinitionSpec, site: Site, owner: Node, isConditional: boolean): Definition {
    const spec = fieldsOf(written);
    const position = this.definitions.length;
    const [compiled] = this.attempt(site, () => this.calculation(spec, site, owner, isConditional));
    const calculation = compiled ?? KINDS.refuse.compile({ refuse: "The definition has a fault" }, site, owner, this);
    const { evidence } = spec;
    const link = calculation.link.bind(calculation);
    const definition = Object.assign(calculation, { spec, place: site.place });
    if (isWeak(evidence)) {
      const caution: Action = () => this.evaluation.caution(evidence, `${owner.name} of ${this.id}`);
      definition.link = (next) => link(act(caution, next));
    }
    // Before those that it holds or reads, which is the order of a model's description.
    this.definitions.splice(position, 0, definition);
    return definition;
  }

  node(name: string): Node {
    const known = this.nodes.get(name);
    if (known !== undefined) return known;
    if (this.depth >= DEEPEST_FACTORS) {
      throw new PifactorError("too-large", `Factors depend on each other more than ${DEEPEST_FACTORS} deep.`);
    }
    const { inputs, factors } = this.declared;
    const input = inputs.get(name);
    const factor = factors.get(name);
    this.depth++;
    try {
      if (input !== undefined) return this.compileInput(name, input);
      if (factor !== undefined) return this.compileFactor(name, "factor", factor.spec, factor.site);
    } finally {
      this.depth--;
    }
    const advice = advise(name, [...inputs.keys(), ...factors.keys()]);
    throw new PifactorError("unknown-name", `${quote(name)} is no input or factor. ${advice}`, { name });
  }

  private createNode(name: string, kind: Node["kind"], type: Node["type"], spec: InputSpec, site: Site): Node {
    const node = new Node(name, kind, type, spec, this.evaluation);
    node.place = site.place;
    if (kind !== "rate") this.nodes.set(name, node);
    return node;
  }

  /** The expressions that hold a text in quotes. */
  private readonly quoting = lazily(() => {
    const { limits, warnings } = this.declared;
    const expressions = [
      ...this.written.flatMap(({ formula, when }) => [formula, when]),
      ...this.written.flatMap(({ children = [] }) => children.map(({ when }) => when)),
      ...limits.flatMap(({ spec }) => [spec.when, spec.require]),
      ...warnings.map(({ spec }) => spec.when),
    ];
    return expressions.map(String).filter((text) => /['"]/.test(text));
  });

  private isComparedWithText(name: string): boolean {
    const candidates = this.quoting().filter((text) => text.includes(name));
    return candidates.some((text) => orElse(false, () => textsComparedWith(name, parseExpression(text)).length > 0));
  }

  private compileInput(name: string, { spec: own, site, rulesSite }: DeclaredInput): Node {
    // A fault here is reported, with its place, when the definition is compiled.
    const uses = this.users.flatMap((usesOf) => orElse([], () => usesOf(name)));
    // An input that is handed to another model is described there.
    const { unit, description, aliases } = uses.find(({ target }) => target !== undefined)?.target?.spec ?? {};
    const spec = { unit, description, aliases, ...own };
    const type = typeOf(name, own, uses) ?? (this.isComparedWithText(name) ? "text" : "number");
    const node = this.createNode(name, "input", type, spec, site);
    if (name === ENVIRONMENT && spec.choices === undefined) node.choices = this.sources.environments();
    const hasChoices = spec.list === undefined && (type === "text" || spec.choices !== undefined);
    if (hasChoices) node.choices ??= choicesOf(spec, uses);
    for (const [index, rule] of (spec.derive ?? []).entries()) {
      node.rules.push(...this.attempt(rulesSite.at(index), () => this.compileRule(node, rule, rulesSite.at(index))));
    }
    node.steps = linkInput(node, this);
    return node;
  }

  private compileRule(node: Node, rule: DefinitionSpec, site: Site): DeriveRule {
    const { given = [], when } = fieldsOf(rule);
    const definition = this.definition(rule, site, node, true);
    if (definition.isText !== (node.type === "text")) {
      throw new PifactorError("bad-definition", `${node.name} is ${node.type}, and this rule gives something else.`);
    }
    const condition = this.condition(when, site.at("when"), node.name);
    return { given: given.map((name) => this.node(name)), when: condition, definition };
  }

  private compileFactor(name: string, kind: Node["kind"], written: DefinitionSpec, site: Site): Node {
    const { type = "number", description, unit } = fieldsOf(written);
    const node = this.createNode(name, kind, type, { description, unit }, site);
    node.definition = this.definition(written, site, node, false);
    node.type = node.definition.isText ? "text" : "number";
    node.steps = node.definition.link(node.lastStep);
    return node;
  }

  private indexName(name: string, node: Node): void {
    const folded = name.toLowerCase();
    const other = this.byName.get(folded);
    const isReserved = CONSTANTS.includes(folded) || this.sources.conventions.reservedNames.includes(folded);
    if (isReserved || (other !== undefined && other !== node)) {
      const message = `A parts list could not tell ${name} from ${other?.name ?? "the word that it reserves"}. Rename it.`;
      this.problems.push(errorAt("duplicate-name", message, node.place()));
    }
    this.byName.set(name, node).set(folded, node);
  }

  compile(): Model {
    const { id, document, declared, problems, evaluation, definitions, byName } = this;
    const spec = document.value;
    const root = new Site(document);
    for (const [name, { spec: written, site }] of declared.functions) {
      const [tree] = this.attempt(site.at("formula"), () => parseExpression(written.formula));
      if (tree !== undefined) this.functions.set(name, { parameters: written.parameters, tree });
    }
    for (const name of Object.keys({ ...spec.inputs, ...spec.factors })) this.attempt(root, () => this.node(name));
    for (const name of Object.keys(spec.factors ?? {}).filter((factor) => declared.inputs.has(factor))) {
      const message = `${name} is both an input and a factor. Rename one.`;
      problems.push(errorAt("duplicate-name", message, root.at("factors", name).place()));
    }
    const rate = spec.rate === undefined ? undefined : this.compileFactor("rate", "rate", spec.rate, root.at("rate"));
    const outputs = (spec.outputs ?? []).flatMap((name) => this.attempt(root.at("outputs"), () => this.node(name)));
    if (rate?.type === "text")
      problems.push(errorAt("bad-definition", "The rate must be a number, not text.", rate.place()));
    if ((spec.rate ?? spec.outputs) === undefined) {
      problems.push(errorAt("schema", 'The model lacks "rate" or "outputs". Add one.', root.place()));
    }
    const limits = declared.limits.flatMap(({ spec, site }) =>
      this.attempt(site, () => compileCheck(spec, spec.reason, site, this)),
    );
    const warnings = declared.warnings.flatMap(({ spec, site }) =>
      this.attempt(site, () => compileCheck(spec, spec.message, site, this)),
    );

    const nodes = [...declared.inputs.keys(), ...declared.factors.keys()].flatMap((name) => this.nodes.get(name) ?? []);
    for (const node of nodes) problems.push(...acceptChoices(node, this.comparisons, this.symbols));
    problems.push(...findCycles(nodes));
    for (const node of nodes) for (const name of [node.name, ...(node.spec.synonyms ?? [])]) this.indexName(name, node);
    const { includes } = declared;
    const checks = [...limits, ...warnings].reduceRight((next, check) => check.link(next), END);
    const copy = lazily(() => new ModelCompiler(document, this.sources).compile());
    return {
      id,
      document,
      includes,
      nodes,
      byName,
      rate,
      outputs,
      limits,
      warnings,
      checks,
      definitions,
      evaluation,
      lastStated: [],
      copy,
    };
  }
}

export function compileModel(
  document: JsonDocument<ModelSpec>,
  sources: ModelSources,
): { model: Model; problems: Problem[] } {
  const compiler = new ModelCompiler(document, sources);
  return { model: compiler.compile(), problems: compiler.problems };
}
