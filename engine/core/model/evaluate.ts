/** Rates one part by one model: states its values, works out the results, applies the limits, and gathers what was found. */
import { PifactorError } from "../errors.js";
import type { PartRequest } from "../evaluator/evaluation.js";
import type { Assumption, EvaluateOptions, Inputs, Result } from "../evaluator/result.js";
import { run } from "../evaluator/steps.js";
import { assumptionRefused } from "../evaluator/variable.js";
import { formatNumber } from "../numbers.js";
import { ENVIRONMENT, isWeak } from "../spec.js";
import { applySettings, findNode, impose, stateInputs } from "./bind.js";
import { traceOf } from "./trace.js";
import type { Model, Node } from "./types.js";
import { unusedOf, warnOfUnread } from "./unread.js";

export interface ModelOptions extends EvaluateOptions, Pick<PartRequest, "onCell" | "usedSettings"> {
  /** These yield to the part's own values and to the settings. */
  assumed?: readonly Assumption[];
  /** Just these names (or "rate") are worked out, and they become the outputs. */
  only?: readonly string[];
  omitsFactors?: boolean;
  omitsChecks?: boolean;
}

/** The model, or a copy if it is rating a part that this one is inside. The caller clears `isBusy` when it is done. */
export function startPart(model: Model, request: PartRequest, depth: number): Model {
  if (model.evaluation.isBusy) return startPart(model.copy(), request, depth);
  model.evaluation.start(request, depth);
  return model;
}

export function rateNodeOf({ id, rate, outputs }: Model): Node {
  if (rate !== undefined) return rate;
  const names = outputs.map(({ name }) => name).join(", ");
  throw new PifactorError("no-rate", `The model ${id} gives no failure rate, only ${names}.`, { column: "model" });
}

function runChecks({ checks, evaluation }: Model): void {
  evaluation.mayAssume = false;
  run(checks, evaluation);
  evaluation.mayAssume = true;
}

/** A limit gives the handbook's own reason where a table or an equation only gives out. */
function preferLimit(model: Model): void {
  try {
    runChecks(model);
  } catch (error) {
    if (!(error instanceof PifactorError) || error.code === "limit") throw error;
  }
}

/** Works out `results`, then applies the model's limits and warnings. */
export function solve(model: Model, results: readonly Node[]): void {
  const { evaluation } = model;
  try {
    for (const node of results) run(node.need, evaluation);
  } catch (error) {
    if (error instanceof PifactorError && error.code !== "unknown-key") preferLimit(model);
    throw error;
  }
  if (evaluation.unread > 0) warnOfUnread(model);
  runChecks(model);
  if (evaluation.offered === undefined) return;
  for (const [name, node] of evaluation.offered)
    if (node.isKnown && node.isStated) evaluation.request.usedSettings?.add(name);
}

/** The same, with what holds for a whole part. */
function solvePart(model: Model, results: readonly Node[]): void {
  const { evaluation } = model;
  solve(model, results);
  // A wrong environment is refused even where it has no effect: it is wrong for the other parts too.
  const environment = evaluation.unread > 0 ? model.byName.get(ENVIRONMENT) : undefined;
  if (environment?.isStated) run(environment.need, evaluation);
  const rate = model.rate?.isKnown ? model.rate.register.value : 0;
  if (rate < 0) {
    const message = `The rate comes out negative (${formatNumber(rate)}). Check the inputs and any overridden factor.`;
    throw new PifactorError("negative-rate", message, { rate });
  }
  if (evaluation.children?.length && evaluation.childRates === undefined) {
    const message = `The model ${model.id} does not count child parts here. Empty their "parent" cells.`;
    throw new PifactorError("unused-children", message, { column: "parent" });
  }
}

export function solveRate(model: Model): number {
  const rate = rateNodeOf(model);
  solvePart(model, [rate]);
  return rate.register.value;
}

function resultOf(model: Model, outputs: readonly Node[], omitsFactors = false): Result {
  const { evaluation } = model;
  const { evidence } = model.document.value;
  if (isWeak(evidence)) evaluation.caution(evidence, `the equations of ${model.id}`);
  const { assumptions, warnings, cautions } = evaluation;
  const result: Result = {
    model: model.id,
    outputs: {},
    factors: {},
    assumptions: assumptions.slice(),
    warnings: warnings.slice(),
    cautions: cautions.slice(),
  };
  for (const node of omitsFactors ? [] : model.nodes) {
    if (node.kind === "factor" && node.isKnown) result.factors[node.name] = node.value;
  }
  for (const node of outputs) result.outputs[node.name] = node.value;
  if (model.rate?.isKnown) result.rate = model.rate.value as number;
  const unused = evaluation.unread > 0 || evaluation.idleConditions ? unusedOf(model) : undefined;
  if (unused?.length) result.unused = unused;
  if (evaluation.childRates !== undefined) result.children = evaluation.childRates;
  if (evaluation.request.trace) result.trace = traceOf(model);
  return result;
}

/** Of the caller's assumptions, those count that the result read, and those that are about no input. */
function reportAssumed(model: Model, assumed: readonly Assumption[]): void {
  const { evaluation } = model;
  const used = assumed.flatMap((assumption) => {
    const node = findNode(model, assumption.input);
    if (node === undefined) return assumption;
    if (!node.isKnown) return [];
    const { unit, plausible } = node.spec;
    const fromModel = { ...(unit && { unit }), ...(plausible && { plausible }) };
    return { ...fromModel, ...assumption, input: node.name, value: node.value };
  });
  if (evaluation.request.strict && used[0] !== undefined) throw assumptionRefused(used[0]);
  evaluation.assumptions.unshift(...used);
}

function resultNamed(model: Model, name: string): Node {
  const node = name === "rate" ? rateNodeOf(model) : findNode(model, name);
  if (node !== undefined) return node;
  throw new PifactorError("unknown-name", `The model ${model.id} has no input or factor ${name}.`);
}

export function evaluateModel(compiled: Model, inputs: Inputs, options: ModelOptions = {}): Result {
  const { settings, strict, trace, onCell, usedSettings, only } = options;
  const model = startPart(compiled, { strict, trace, settings, onCell, usedSettings, modelUses: 0 }, 0);
  const { evaluation } = model;
  try {
    const outputs = only?.map((name) => resultNamed(model, name)) ?? model.outputs;
    const results = only === undefined && model.rate !== undefined ? [model.rate, ...outputs] : outputs;
    evaluation.children = options.children;
    stateInputs(model, inputs);
    applySettings(model);
    const assumed = options.assumed?.filter(({ input, value }) => {
      const node = findNode(model, input);
      return node === undefined || impose(node, value);
    });
    if (options.omitsChecks) for (const node of results) run(node.need, evaluation);
    else solvePart(model, results);
    if (assumed !== undefined) reportAssumed(model, assumed);
    return resultOf(model, outputs, options.omitsFactors);
  } finally {
    evaluation.isBusy = false;
  }
}

/** A function for the rate alone. It has no way to report an assumption, so it refuses them. */
export function prepareModel(compiled: Model, onWarning?: (message: string) => void): (inputs: Inputs) => number {
  rateNodeOf(compiled);
  const request: PartRequest = {
    strict: true,
    trace: false,
    settings: undefined,
    onCell: undefined,
    usedSettings: undefined,
    modelUses: 0,
  };
  return (inputs) => {
    request.modelUses = 0;
    const model = startPart(compiled, request, 0);
    try {
      stateInputs(model, inputs);
      const rate = solveRate(model);
      if (onWarning !== undefined) for (const warning of model.evaluation.warnings) onWarning(warning);
      return rate;
    } finally {
      model.evaluation.isBusy = false;
    }
  };
}
