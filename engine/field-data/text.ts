/** The results of the statistics commands, for a terminal. */
import { formatNumber } from "../core/index.js";
import { count, formatColumns, printable } from "../render/index.js";
import type { AssemblyFactors } from "./assembly.js";
import type { StressFactors } from "./environment.js";
import type { Estimate } from "./estimate.js";
import type { KolmogorovTest } from "./kolmogorov.js";
import type { MergeTest } from "./merge.js";
import type { RateEstimate } from "./rates.js";
import type { Comparison, Validation } from "./validation.js";
import type { WeibullFit } from "./weibull.js";

export const figure = (value: number | undefined, digits = 5): string =>
  value === undefined ? "" : formatNumber(value, digits);
export const percent = (share: number): string => `${formatNumber(100 * share)}%`;
export const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join("\n\n");

export function normalizedNote(factors: readonly string[] | undefined): string | undefined {
  return factors && printable(`Hours are multiplied by ${factors.join(" x ")}, so the rates hold where that is 1.`);
}

export function limitsNote(confidence: number): string {
  return `Limits are two-sided at ${percent(confidence)}: the ${percent((1 - confidence) / 2)} and ${percent((1 + confidence) / 2)} points.`;
}

function rateCells({ failures, hours, lower, rate, upper }: RateEstimate): string[] {
  return [String(failures), figure(hours, 9), figure(lower), figure(rate), figure(upper)];
}

export function formatEstimate(estimate: Estimate): string {
  const { groups = [], by = [], confidence, normalizedBy } = estimate;
  const rows = [...groups, { ...estimate, name: "all" }];
  const hasNone = rows.some(({ upper60 }) => upper60 !== undefined);
  const header = [by.join(", "), "records", "failures", "hours", "lower", "rate", "upper", hasNone ? "upper 60%" : ""];
  return paragraphs(
    formatColumns(
      [header, ...rows.map((row) => [row.name, String(row.records), ...rateCells(row), figure(row.upper60)])],
      "lrrrrrrr",
    ),
    [
      `Rates are failures per 10^6 h. ${limitsNote(confidence)}`,
      hasNone && "Where nothing failed, quote the one-sided upper 60% limit, not 0.",
      normalizedNote(normalizedBy),
    ]
      .filter(Boolean)
      .join("\n"),
  );
}

export function formatValidation({
  records,
  total,
  ratio,
  within,
  confidence,
  goodnessOfFit: test,
}: Validation): string {
  const row = (name: string, each: Comparison): string[] => [
    name,
    ...rateCells(each),
    figure(each.predicted),
    figure(each.expectedFailures, 4),
    each.verdict,
  ];
  const header = ["", "failures", "hours", "lower", "observed", "upper", "predicted", "expected", "prediction is"];
  return paragraphs(
    formatColumns([header, ...records.map((record) => row(record.name, record)), row("all", total)], "lrrrrrrrl"),
    [
      `Rates are failures per 10^6 h. ${limitsNote(confidence)}`,
      `${within} of ${records.length} predictions lie within their limits.`,
      `Observed failures are ${figure(ratio.value, 4)} times those expected (${figure(ratio.lower, 4)} to ${figure(ratio.upper, 4)}).`,
      test &&
        `Chi-squared is ${figure(test.statistic)} on ${count(test.degreesOfFreedom, "degree")} of freedom, p = ${figure(test.pValue, 3)}: at ${percent(test.significance)}, the records ${test.consistent ? "do not contradict" : "contradict"} the predictions.`,
    ]
      .filter(Boolean)
      .join("\n"),
  );
}

export function formatMergeTest(test: MergeTest): string {
  const rows = (
    [
      ["likelihood ratio", test.likelihoodRatio],
      ["Kolmogorov-Smirnov", test.kolmogorovSmirnov],
    ] as const
  ).map(([name, { statistic, critical, pValue }]) => [
    name,
    figure(statistic, 4),
    figure(critical, 4),
    figure(pValue, 3),
  ]);
  const verdict = test.mergeable
    ? "The records may be merged: one rate could have given them all"
    : "The records should not be merged: their rates differ";
  return paragraphs(
    `${verdict} (p = ${figure(test.likelihoodRatio.pValue, 3)}, tested at ${percent(test.significance)}).`,
    test.mostDivergent !== undefined && printable(`The most divergent is ${test.mostDivergent}.`),
    formatColumns([["test", "statistic", "critical", "p"], ...rows], "lrrr"),
    `The likelihood ratio decides. ${test.trials} trials, seed ${test.seed}.`,
  );
}

export function formatKolmogorovTest(test: KolmogorovTest): string {
  const origin = (name: "shape" | "scale"): string => (test.fitted.includes(name) ? "fitted" : "given");
  const name = test.shape === 1 ? "a constant failure rate" : "this Weibull distribution";
  return paragraphs(
    `The lives ${test.consistent ? "do not contradict" : "contradict"} ${name} (p = ${figure(test.pValue, 3)}, tested at ${percent(test.significance)}).`,
    formatColumns(
      [
        ["shape", figure(test.shape), origin("shape")],
        ["scale", figure(test.scale), `h, ${origin("scale")}`],
        ["largest gap", figure(test.statistic, 4)],
        ["critical gap", figure(test.critical, 3)],
      ],
      "lr",
    ),
    `${test.failures} failures and ${count(test.suspensions, "suspension")}. ${test.trials} trials, seed ${test.seed}.`,
  );
}

export function formatWeibull(fit: WeibullFit): string {
  const limits = ({ lower, upper }: WeibullFit["shape"]): string =>
    lower === undefined ? "" : `${figure(lower)} to ${figure(upper)}`;
  return paragraphs(
    `Weibull fit by ${fit.method.replace("-", " ")} to ${fit.failures} failures and ${count(fit.suspensions, "suspension")}`,
    formatColumns(
      [
        ["shape", figure(fit.shape.value), "", limits(fit.shape)],
        ["scale", figure(fit.scale.value), "h", limits(fit.scale)],
        ["median life", figure(fit.medianLife), "h"],
        ["B10 life", figure(fit.b10Life), "h"],
        [`average hazard to ${figure(fit.averageHazard.hours, 9)} h`, figure(fit.averageHazard.rate), "per 10^6 h"],
        ["failures over all hours", figure(fit.constantRate), "per 10^6 h"],
      ],
      "lr",
    ),
    fit.correlation === undefined
      ? limitsNote(fit.confidence)
      : `The correlation on Weibull paper is ${figure(fit.correlation, 4)}.`,
  );
}

export function formatStressFactors({ relations, form, observed, factors, reference }: StressFactors): string {
  const relationRows = relations.map((relation) => {
    const [a, b] = [figure(relation.a, 4), figure(relation.b, 4)];
    const equation = {
      linear: `${a} S + ${b}`.replace("+ -", "- "),
      power: `${a} S^${b}`,
      exponential: `${a} exp(${b} S)`,
    }[relation.form];
    const remark = relation.form === form ? "used" : relation.usable ? "" : "negative or boundless in some environment";
    return [relation.form, equation, figure(relation.correlation, 4), figure(relation.rSquared, 4), remark];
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

export function formatAssemblyFactors({ factors, reference }: AssemblyFactors): string {
  const rows = factors.map(({ environment, rate, factor }) => [
    environment,
    figure(rate),
    factor === undefined ? "N/A" : figure(factor, 4),
  ]);
  return paragraphs(
    formatColumns([["environment", "rate", "factor"], ...rows], "lrr"),
    printable(`Rates are failures per 10^6 h. The factor is the assembly's rate over its rate in ${reference}.`),
  );
}
