/** Stepwise selection: the most significant term enters, and those already in are tested again. A category moves whole. */
import { PifactorError } from "../../core/index.js";
import type { Observation, Term } from "../records/observations.js";
import { fTail } from "../statistics/distributions.js";
import { type Method, type Regression, regress } from "./regression.js";
import { nameOf } from "./terms.js";

/** A variance below this is rounding error: the fit is exact, and ratios to it mean nothing. */
export const LEAST_VARIANCE = 1e-24;

export interface Step {
  term: string;
  action: "entered" | "removed" | "left-out";
  fRatio?: number;
  pValue?: number;
  /** Why a term could not be tested. */
  reason?: string;
}

interface Trial {
  term: Term;
  /** The model that results if the term moves. */
  next: Regression;
  fRatio: number;
  pValue: number;
}

function compare(smaller: Regression, larger: Regression): { fRatio: number; pValue: number } {
  const freedom = smaller.freedom - larger.freedom;
  const gain = Math.max(0, smaller.deviance - larger.deviance);
  const fRatio = gain / freedom / Math.max(larger.scale.value, LEAST_VARIANCE);
  return { fRatio, pValue: fTail(fRatio, freedom, larger.scale.freedom) };
}

const mostSignificantFirst = (a: Trial, b: Trial): number => a.pValue - b.pValue || b.fRatio - a.fRatio;

export function selectTerms(
  records: readonly Observation[],
  candidates: readonly Term[],
  method: Method,
  confidence: number,
): { regression: Regression; steps: Step[] } {
  let current = regress(records, [], method);
  const steps: Step[] = [];
  const toggled = (term: Term): Term[] =>
    candidates.filter((other) => current.terms.includes(other) !== (other === term));
  const keyOf = ({ terms }: Regression): string => terms.map((term) => candidates.indexOf(term)).join();
  // Terms with unequal freedom can chase each other in and out.
  const visited = new Set([keyOf(current)]);

  for (;;) {
    const inside: Trial[] = [];
    const outside: Trial[] = [];
    const untested: Step[] = [];
    for (const term of candidates) {
      try {
        const next = regress(records, toggled(term), method);
        if (current.terms.includes(term)) inside.push({ term, next, ...compare(next, current) });
        else if (next.freedom < current.freedom) outside.push({ term, next, ...compare(current, next) });
      } catch (error) {
        if (!(error instanceof PifactorError)) throw error;
        untested.push({ term: nameOf(term), action: "left-out", reason: error.message });
      }
    }
    const isNew = ({ next }: Trial): boolean => !visited.has(keyOf(next));
    const isSignificant = ({ pValue }: Trial): boolean => pValue < 1 - confidence;
    const leaving = inside.sort(mostSignificantFirst).findLast((trial) => !isSignificant(trial) && isNew(trial));
    const move = leaving ?? outside.sort(mostSignificantFirst).find((trial) => isSignificant(trial) && isNew(trial));
    const stepOf = ({ term, fRatio, pValue }: Trial, action: Step["action"]): Step => ({
      term: nameOf(term),
      action,
      fRatio,
      pValue,
    });
    if (move === undefined) {
      return {
        regression: current,
        steps: [...steps, ...outside.map((trial) => stepOf(trial, "left-out")), ...untested],
      };
    }
    steps.push(stepOf(move, leaving === undefined ? "entered" : "removed"));
    current = move.next;
    visited.add(keyOf(current));
  }
}
