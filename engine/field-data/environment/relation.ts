/** A full series of environment factors from a few observed ones, by their relation to a ratio of stress. */
import { PifactorError, type Problem } from "../../core/index.js";
import { formatColumns, printable } from "../../render/index.js";
import { warning } from "../records/table.js";
import { fitLine } from "../statistics/linear.js";
import { figure, paragraphs } from "../text.js";

const ENOUGH_ENVIRONMENTS = 4;

export const RELATION_FORMS = ["linear", "power", "exponential"] as const;
export type RelationForm = (typeof RELATION_FORMS)[number];

export interface StressRatio {
  environment: string;
  stressRatio: number;
}

export interface ObservedFactor extends StressRatio {
  value: number;
}

/** linear: a S + b. power: a S^b. exponential: a exp(b S). */
interface Relation {
  form: RelationForm;
  a: number;
  b: number;
  /** On the scale on which the form is a straight line. */
  correlation: number;
  rSquared: number;
  /** Whether it gives a positive, finite value in every environment. */
  usable: boolean;
}

interface StressFactors {
  method: "stress-ratio";
  reference: string;
  form: RelationForm;
  relations: Relation[];
  observed: ObservedFactor[];
  factors: (StressRatio & { fitted: number; factor: number; extrapolated: boolean })[];
  problems: Problem[];
}

function valueAt({ form, a, b }: Pick<Relation, "form" | "a" | "b">, stress: number): number {
  if (form === "linear") return a * stress + b;
  return a * (form === "power" ? stress ** b : Math.exp(b * stress));
}

function relate(form: RelationForm, observed: readonly ObservedFactor[], wanted: readonly StressRatio[]): Relation {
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

function choose(relations: readonly Relation[], form: RelationForm | undefined, ratios: number): Relation {
  if (form === undefined && ratios === 2) {
    const message =
      "Every form passes through two points, so none is best. Choose one with --form, or add environments.";
    throw new PifactorError("too-few-records", message);
  }
  const [best] = relations
    .filter((relation) => relation.usable && (form ?? relation.form) === relation.form)
    .sort((a, b) => b.rSquared - a.rSquared);
  if (best !== undefined) return best;
  const message = `${form === undefined ? "Every form" : `The ${form} form`} gives a factor that is negative, 0 or boundless in some environment. Choose another form, or list fewer environments.`;
  throw new PifactorError("unusable-form", message);
}

/** Without a `form`, takes the usable one that correlates best. The `reference`, or else the least stress, has the factor 1. */
export function deriveFactors(
  observed: ObservedFactor[],
  wanted: readonly StressRatio[],
  form: RelationForm | undefined,
  reference = wanted.reduce((least, each) => (each.stressRatio < least.stressRatio ? each : least)),
): StressFactors {
  const ratios = [...new Set(observed.map(({ stressRatio }) => stressRatio))].sort((a, b) => a - b);
  if (ratios.length < 2) {
    const message = "Too few environments: a relation needs two with different stress ratios, and should have four.";
    throw new PifactorError("too-few-records", message);
  }
  const relations = RELATION_FORMS.map((each) => relate(each, observed, wanted));
  const chosen = choose(relations, form, ratios.length);
  const problems: Problem[] = [];
  if (ratios.length < ENOUGH_ENVIRONMENTS) {
    const message = `With ${ratios.length} stress ratios, a bias in one environment's data decides the whole series. Four or more are advised.`;
    problems.push(warning("few-environments", message));
  }
  if (chosen.correlation <= 0) {
    const message =
      "The observed values do not rise with the stress ratio. Check that the records differ in nothing but their environment.";
    problems.push(warning("no-rise", message));
  }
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

function equationOf({ form, a, b }: Relation): string {
  if (form === "linear") return `${figure(a, 4)} S + ${figure(b, 4)}`.replace("+ -", "- ");
  return form === "power" ? `${figure(a, 4)} S^${figure(b, 4)}` : `${figure(a, 4)} exp(${figure(b, 4)} S)`;
}

export function formatStressFactors({ relations, form, observed, factors, reference }: StressFactors): string {
  const relationRows = relations.map((relation) => {
    const flaw = relation.usable ? "" : "negative or boundless in some environment";
    const remark = relation.form === form ? "used" : flaw;
    return [relation.form, equationOf(relation), figure(relation.correlation, 4), figure(relation.rSquared, 4), remark];
  });
  const factorRows = factors.map(({ environment, stressRatio, fitted, factor, extrapolated }) => [
    environment,
    figure(stressRatio),
    figure(observed.find((each) => each.environment === environment)?.value, 4),
    figure(fitted, 4),
    figure(factor, 4),
    extrapolated ? "extrapolated" : "",
  ]);
  return paragraphs(
    formatColumns([["form", "relation", "correlation", "R squared"], ...relationRows], "llrr"),
    formatColumns([["environment", "S", "observed", "fitted", "factor"], ...factorRows], "lrrrr"),
    printable(`S is the stress ratio. The factor is the fitted value over that of ${reference}.`),
  );
}
