/** A full series of environment factors from a few observed ones, by their relation to a ratio of stress. */
import { PifactorError, type Problem } from "../core/index.js";
import { type Exposure, pool, usableRate } from "./rates.js";
import type { ObservedFactor, StressRatio } from "./records/stress-ratios.js";
import { fitLine } from "./statistics/linear.js";

const ENOUGH_ENVIRONMENTS = 4;

export const FORMS = ["linear", "power", "exponential"] as const;
export type Form = (typeof FORMS)[number];

/** linear: a S + b. power: a S^b. exponential: a exp(b S). */
export interface Relation {
  form: Form;
  a: number;
  b: number;
  /** On the scale on which the form is a straight line. */
  correlation: number;
  rSquared: number;
  /** Whether it gives a positive, finite value in every environment. */
  usable: boolean;
}

export interface StressFactors {
  method: "stress-ratio";
  reference: string;
  form: Form;
  relations: Relation[];
  observed: ObservedFactor[];
  factors: (StressRatio & { fitted: number; factor: number; extrapolated: boolean })[];
  problems: Problem[];
}

function valueAt({ form, a, b }: Pick<Relation, "form" | "a" | "b">, stress: number): number {
  if (form === "linear") return a * stress + b;
  return a * (form === "power" ? stress ** b : Math.exp(b * stress));
}

function relate(form: Form, observed: readonly ObservedFactor[], wanted: readonly StressRatio[]): Relation {
  const { intercept, slope, correlation } = fitLine(
    observed.map(({ stressRatio }) => (form === "power" ? Math.log(stressRatio) : stressRatio)),
    observed.map(({ value }) => (form === "linear" ? value : Math.log(value))),
  );
  const curve = form === "linear" ? { form, a: slope, b: intercept } : { form, a: Math.exp(intercept), b: slope };
  const usable = wanted
    .map(({ stressRatio }) => valueAt(curve, stressRatio))
    .every((value) => value > 1e-150 && value < 1e150);
  return { ...curve, correlation, rSquared: correlation ** 2, usable };
}

function choose(relations: readonly Relation[], form: Form | undefined, ratios: number): Relation {
  if (form === undefined && ratios === 2) {
    throw new PifactorError(
      "too-few-records",
      "Every form passes through two points, so none is best. Choose one with --form, or add environments.",
    );
  }
  const [best] = relations
    .filter((relation) => relation.usable && (form ?? relation.form) === relation.form)
    .sort((a, b) => b.rSquared - a.rSquared);
  if (best !== undefined) return best;
  const message = `${form === undefined ? "Every form" : `The ${form} form`} gives a factor that is negative, 0 or boundless in some environment. Choose another form, or list fewer environments.`;
  throw new PifactorError("unusable-form", message);
}

/** The rate in each environment; `ratios` has one entry for each record. */
export function poolByEnvironment(
  records: readonly Exposure[],
  ratios: readonly StressRatio[],
): { observed: ObservedFactor[]; problems: Problem[] } {
  const problems: Problem[] = [];
  const observed = [...new Set(ratios)].map((ratio) => {
    const total = pool(records.filter((_, index) => ratios[index] === ratio));
    const message = `Nothing failed in ${ratio.environment}, so its upper 60% limit stands in for its rate. If it has few hours, leave it out with --where.`;
    if (total.failures === 0) problems.push({ severity: "warning", code: "zero-failures", message });
    return { ...ratio, value: usableRate(total) };
  });
  return { observed, problems };
}

/** Without a `form`, takes the usable one that correlates best. The `reference`, or else the least stress, has the factor 1. */
export function deriveFactors(
  observed: ObservedFactor[],
  wanted: readonly StressRatio[],
  options: { reference?: StressRatio | undefined; form?: Form | undefined },
): StressFactors {
  const { form, reference = wanted.reduce((least, each) => (each.stressRatio < least.stressRatio ? each : least)) } =
    options;
  const ratios = [...new Set(observed.map(({ stressRatio }) => stressRatio))].sort((a, b) => a - b);
  if (ratios.length < 2) {
    throw new PifactorError(
      "too-few-records",
      "Too few environments: a relation needs two with different stress ratios, and should have four.",
    );
  }
  const relations = FORMS.map((each) => relate(each, observed, wanted));
  const chosen = choose(relations, form, ratios.length);
  const problems: Problem[] = [];
  const warn = (code: string, message: string): number => problems.push({ severity: "warning", code, message });
  if (ratios.length < ENOUGH_ENVIRONMENTS) {
    warn(
      "few-environments",
      `With ${ratios.length} stress ratios, a bias in one environment's data decides the whole series. Four or more are advised.`,
    );
  }
  if (chosen.correlation <= 0)
    warn(
      "no-rise",
      "The observed values do not rise with the stress ratio. Check that the records differ in nothing but their environment.",
    );
  const factors = wanted.map(({ environment, stressRatio }) => {
    const fitted = valueAt(chosen, stressRatio);
    const extrapolated = stressRatio < (ratios[0] as number) || stressRatio > (ratios.at(-1) as number);
    return { environment, stressRatio, fitted, factor: fitted / valueAt(chosen, reference.stressRatio), extrapolated };
  });
  return {
    method: "stress-ratio",
    reference: reference.environment,
    form: chosen.form,
    relations,
    observed,
    factors,
    problems,
  };
}
