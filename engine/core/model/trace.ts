/** The trace of an evaluation, read from its registers. Fields are set one by one, so that none is undefined. */
import type { Assumption, Trace, TraceStep } from "../evaluator/result.js";
import type { Evidence } from "../spec.js";
import type { Case, Model, Node } from "./types.js";
import { unusedOf } from "./unread.js";

function originOf(node: Node): TraceStep["origin"] {
  if (node.kind !== "input") return node.isStated ? "overridden" : "computed";
  if (!node.isStated) return "derived";
  return node.isOwn ? "given" : "set";
}

/** Follows the rules and cases that were taken. What an inner one says of its source beats what an outer one says. */
function addDerivation(node: Node, step: TraceStep): void {
  let source: string | undefined;
  let note: string | undefined;
  let evidence: Evidence | undefined;
  let taken: Case | undefined =
    node.definition === undefined ? node.ruleTaken : { when: undefined, definition: node.definition };
  while (taken !== undefined) {
    const { when, definition } = taken;
    if (when !== undefined) step.conditions = step.conditions?.concat(when.text) ?? [when.text];
    source = definition.spec.source ?? source;
    note = definition.spec.note ?? note;
    evidence = definition.spec.evidence ?? evidence;
    taken = definition.trace(step);
  }
  if (source !== undefined) step.source = source;
  if (note !== undefined) step.note = note;
  if (evidence !== undefined) step.evidence = evidence;
}

function stepOf(node: Node, assumptions: readonly Assumption[]): TraceStep {
  const { name, kind, spec } = node;
  const step = { name, kind, value: node.value } as TraceStep;
  if (spec.unit !== undefined) step.unit = spec.unit;
  if (spec.description !== undefined) step.description = spec.description;
  const assumption = assumptions.find(({ input }) => input === name);
  step.origin = assumption === undefined ? originOf(node) : "assumed";
  if (assumption !== undefined) step.reason = assumption.reason;
  if (!node.isStated) addDerivation(node, step);
  return step;
}

export function traceOf(model: Model): Trace {
  const { document, nodes, rate, evaluation } = model;
  const { id, title = id, source, evidence } = document.value;
  const trace = { model: id, title } as Trace;
  if (source !== undefined) trace.source = source;
  if (evidence !== undefined) trace.evidence = evidence;
  const inOrder: Node[] = [];
  for (const node of nodes) if (node.isKnown) inOrder[node.knownAt - evaluation.startedAt] = node;
  // What only a limit read comes before the rate too.
  if (rate?.isKnown) inOrder.push(rate);
  trace.steps = inOrder.filter(Boolean).map((node) => stepOf(node, evaluation.assumptions));
  trace.unused = unusedOf(model);
  return trace;
}
