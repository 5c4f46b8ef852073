/** Stepwise selection: the most significant term enters, and those already in are tested again. A category moves whole. */
import { PifactorError } from "../../core/index.js";
import { fTail } from "../statistics/distributions.js";
import { type FitMethod, type Regression, regress } from "./regression.js";
import { type FitRecord, type FitTerm, nameOf } from "./terms.js";

/** A variance below this is rounding error: the fit is exact, and ratios to it mean nothing. */
export const LEAST_VARIANCE = 1e-24;

export interface SelectionStep {
  term: string;
  action: "entered" | "removed" | "left-out";
  fRatio?: number;
  pValue?: number;
  /** Why a term could not be tested. */
  reason?: string;
}

interface TermTest {
  term: FitTerm;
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

function stepOf({ term, fRatio, pValue }: TermTest, action: SelectionStep["action"]): SelectionStep {
  return { term: nameOf(term), action, fRatio, pValue };
}

const mostSignificantFirst = (a: TermTest, b: TermTest): number => a.pValue - b.pValue || b.fRatio - a.fRatio;

export function selectTerms(
  records: readonly FitRecord[],
  candidates: readonly FitTerm[],
  method: FitMethod,
  confidence: number,
): { regression: Regression; steps: SelectionStep[] } {
  let current = regress(records, [], method);
  const steps: SelectionStep[] = [];
  const toggled = (term: FitTerm): FitTerm[] =>
    candidates.filter((other) => (other === term ? !current.terms.includes(term) : current.terms.includes(other)));
  const keyOf = ({ terms }: Regression): string => terms.map((term) => candidates.indexOf(term)).join();
  // Terms with unequal freedom can chase each other in and out.
  const visited = new Set([keyOf(current)]);

  for (;;) {
    const inside: TermTest[] = [];
    const outside: TermTest[] = [];
    const untested: SelectionStep[] = [];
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
    const isNew = ({ next }: TermTest): boolean => !visited.has(keyOf(next));
    const isSignificant = ({ pValue }: TermTest): boolean => pValue < 1 - confidence;
    const leaving = inside.sort(mostSignificantFirst).findLast((test) => !isSignificant(test) && isNew(test));
    const move = leaving ?? outside.sort(mostSignificantFirst).find((test) => isSignificant(test) && isNew(test));
    if (move === undefined) {
      const leftOut = outside.map((test) => stepOf(test, "left-out"));
      return { regression: current, steps: [...steps, ...leftOut, ...untested] };
    }
    steps.push(stepOf(move, leaving === undefined ? "entered" : "removed"));
    current = move.next;
    visited.add(keyOf(current));
  }
}
