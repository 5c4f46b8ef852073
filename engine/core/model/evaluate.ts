/** Evaluates one part: lends it an Evaluation, and gathers the result. */
import { PifactorError } from "../errors.js";
import { formatNumber } from "../numbers.js";
import { ENVIRONMENT, type Value } from "../spec.js";
import { applySettings, findNode, impose, stateInputs } from "./bind.js";
import { Evaluation, type Job } from "./evaluation.js";
import { assumptionRefused } from "./refusals.js";
import type { Assumption, EvaluateOptions, Inputs, Result } from "./result.js";
import { Shortcuts } from "./shortcut.js";
import { Recorder } from "./trace.js";
import type { Library, Model, Node } from "./types.js";

interface InnerOptions extends EvaluateOptions {
  /** These yield to the part's own values and to the settings. */
  assumed?: readonly Assumption[];
  omitsFactors?: boolean;
}

const idle = new WeakMap<Model, Evaluation[]>();

export function begin(model: Model, job: Job, isTraced: boolean, depth: number): Evaluation {
  const evaluation = idle.get(model)?.pop() ?? new Evaluation(model, job);
  evaluation.reset(job);
  evaluation.depth = depth;
  evaluation.recorder = isTraced ? new Recorder(evaluation) : undefined;
  return evaluation;
}

export function finish(evaluation: Evaluation): void {
  if (idle.get(evaluation.model)?.push(evaluation) === undefined) idle.set(evaluation.model, [evaluation]);
}

export function rateNodeOf({ id, rate, outputs }: Model): Node {
  if (rate !== undefined) return rate;
  const names = outputs.map(({ name }) => name).join(", ");
  throw new PifactorError("no-rate", `The model ${id} gives no failure rate, only ${names}.`, { column: "model" });
}

function solveAll(evaluation: Evaluation, results: readonly Node[]): void {
  const { model, registers } = evaluation;
  evaluation.solve(results);
  // A wrong environment is refused even where it has no effect: it is wrong for the other parts too.
  const environment = model.byName.get(ENVIRONMENT);
  if (environment !== undefined && evaluation.isStated(environment)) evaluation.know(environment);
  const rate =
    model.rate !== undefined && evaluation.isKnown(model.rate) ? (registers[model.rate.register] as number) : 0;
  if (rate < 0) {
    const message = `The rate comes out negative (${formatNumber(rate)}). Check the inputs and any overridden factor.`;
    throw new PifactorError("negative-rate", message, { rate });
  }
  if (evaluation.children?.length && evaluation.childRates === undefined) {
    const message = `The model ${model.id} does not count child parts here. Empty their "parent" cells.`;
    throw new PifactorError("unused-children", message, { column: "parent" });
  }
}

export function solveRate(evaluation: Evaluation): number {
  const rate = rateNodeOf(evaluation.model);
  solveAll(evaluation, [rate]);
  return evaluation.registers[rate.register] as number;
}

function resultOf(evaluation: Evaluation, outputs: readonly Node[], omitsFactors: boolean): Result {
  const { model } = evaluation;
  const factors: Record<string, Value> = {};
  if (!omitsFactors) {
    for (const node of model.factors) if (evaluation.isKnown(node)) factors[node.name] = evaluation.valueOf(node);
  }
  const { evidence } = model.document.value;
  if (evidence !== undefined && evidence !== "corroborated")
    evaluation.caution(evidence, `the equations of ${model.id}`);
  const result: Result = {
    model: model.id,
    outputs: {},
    factors,
    assumptions: evaluation.assumptions ?? [],
    warnings: evaluation.warnings ?? [],
    cautions: evaluation.cautions ?? [],
  };
  for (const node of outputs) result.outputs[node.name] = evaluation.valueOf(node);
  if (model.rate !== undefined && evaluation.isKnown(model.rate))
    result.rate = evaluation.valueOf(model.rate) as number;
  if (evaluation.childRates !== undefined) result.children = evaluation.childRates;
  if (evaluation.recorder !== undefined) result.trace = evaluation.recorder.trace();
  return result;
}

/** Of the caller's assumptions, those count that the result read, and those that are about no input. */
function reportAssumed(evaluation: Evaluation, assumed: readonly Assumption[]): void {
  const used = assumed.flatMap((assumption) => {
    const node = findNode(evaluation.model, assumption.input);
    if (node === undefined) return [assumption];
    if (!evaluation.isKnown(node)) return [];
    const { unit, plausible } = node.spec;
    return [
      {
        ...(unit && { unit }),
        ...(plausible && { plausible }),
        ...assumption,
        input: node.name,
        value: evaluation.valueOf(node),
      },
    ];
  });
  if (evaluation.job.strict && used[0] !== undefined) throw assumptionRefused(used[0]);
  evaluation.assumptions = [...used, ...(evaluation.assumptions ?? [])];
}

/** With `only`, just those names (or "rate") are worked out, and they become the outputs. */
export function evaluateModel(
  library: Library,
  model: Model,
  inputs: Inputs,
  { settings, children, strict = false, trace = false, assumed, omitsFactors = false }: InnerOptions = {},
  only?: readonly string[],
): Result {
  const outputs =
    only?.map((name) => {
      const node = name === "rate" ? rateNodeOf(model) : findNode(model, name);
      if (node !== undefined) return node;
      throw new PifactorError("unknown-name", `The model ${model.id} has no input or factor ${name}.`);
    }) ?? model.outputs;
  const evaluation = begin(model, { library, strict, settings, uses: 0 }, trace, 0);
  try {
    evaluation.children = children;
    stateInputs(evaluation, inputs);
    applySettings(evaluation, settings);
    const standing = assumed?.filter(
      ({ input, value }) =>
        impose(evaluation, input, value, false) !== undefined || findNode(model, input) === undefined,
    );
    solveAll(evaluation, only === undefined && model.rate !== undefined ? [model.rate, ...outputs] : outputs);
    if (standing !== undefined) reportAssumed(evaluation, standing);
    return resultOf(evaluation, outputs, omitsFactors);
  } finally {
    finish(evaluation);
  }
}

/** A function for the rate alone. It has no way to report an assumption, so it refuses them. */
export function prepareModel(
  library: Library,
  model: Model,
  onWarning?: (message: string) => void,
): (inputs: Inputs) => number {
  const job: Job = { library, strict: true, settings: undefined, uses: 0 };
  const evaluation = new Evaluation(model, job);
  const results = [rateNodeOf(model)];
  const { register } = rateNodeOf(model);
  const shortcuts = new Shortcuts(model);
  return (inputs) => {
    const quick = shortcuts.rateOf(inputs);
    if (quick >= 0) return quick;
    job.uses = 0;
    evaluation.reset(job);
    stateInputs(evaluation, inputs);
    solveAll(evaluation, results);
    const rate = evaluation.registers[register] as number;
    if (onWarning !== undefined) for (const warning of evaluation.warnings ?? []) onWarning(warning);
    return rate;
  };
}
