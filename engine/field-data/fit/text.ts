/** A fitted model, for a terminal. */

import { count, formatColumns } from "../../render/index.js";
import { figure, limitsNote, lines, normalizedNote, paragraphs } from "../text.js";
import type { Coefficient, Fit } from "./fit.js";

const MOST_LISTED = 30;

/** Four decimal places, or three significant digits where those would show too few. */
function decimals(value: number): string {
  const fixed = value.toFixed(4);
  return /^-?0\.00\d\d$/.test(fixed) ? figure(value, 3) : fixed;
}

function meaningOf({ kind, factor, baseline, unit }: Coefficient): string {
  if (kind === "constant") return factor === undefined ? "" : `${figure(factor)} per 10^6 h`;
  if (kind === "category") return `${figure(factor)} times ${baseline}`;
  if (kind === "arrhenius") return "activation energy, eV";
  if (kind === "log") return unit === undefined ? "exponent" : `exponent; in ${unit}`;
  return `per ${unit ?? "unit"}`;
}

function qualityOf(fit: Fit): string[] {
  const freedom = `on ${count(fit.degreesOfFreedom, "degree")} of freedom`;
  if (fit.method === "least-squares") {
    const expected = figure(fit.expectedFailures);
    const advice = expected === figure(fit.failures) ? "" : "; --method poisson makes the two agree";
    return [
      `R squared ${figure(fit.rSquared, 4)}, correlation ${figure(fit.correlation, 4)}, residual standard error ${figure(fit.residualStandardError, 4)} ${freedom}.`,
      "Least squares on ln(rate) predicts a median, not a mean, and gives every record the same weight.",
      `The fitted rates expect ${expected} failures, and ${fit.failures} occurred${advice}.`,
    ];
  }
  const dispersion = fit.dispersion === undefined ? "" : `, dispersion ${figure(fit.dispersion, 4)}`;
  return [
    `Deviance ${figure(fit.deviance)} ${freedom}${dispersion}. R squared, as the share of deviance explained, ${figure(fit.rSquared, 4)}.`,
  ];
}

export function formatFit(
  fit: Fit & { normalizedBy?: readonly string[]; written?: { pack: string; handbook: string; model: string } },
): string {
  const coefficients = fit.coefficients.map((each) => [
    each.name,
    ...[each.value, each.standardError, each.lower, each.upper].map(decimals),
    figure(each.fRatio, 4),
    figure(each.pValue, 2),
    meaningOf(each),
  ]);
  const steps = fit.steps?.map(({ term, action, fRatio, pValue, reason }) => [
    term,
    action.replace("-", " "),
    figure(fRatio, 4),
    figure(pValue, 2),
    reason ?? "",
  ]);
  const zeros = fit.zeroFailures.slice(0, MOST_LISTED).map(({ line, upper60, used, reason }) => {
    return [`line ${line}`, figure(upper60, 4), `${used ? "used" : "left out"}: ${reason}`];
  });
  const header = ["term", "coefficient", "std. error", "lower", "upper", "F ratio", "p"];
  return paragraphs(
    `A ${fit.method.replace("poisson", "Poisson")} fit of ln(rate) to ${count(fit.records, "record")}: ${count(fit.failures, "failure")} in ${figure(fit.hours, 9)} h`,
    steps && formatColumns([["term", "step", "F ratio", "p"], ...steps], "llrr"),
    formatColumns([header, ...coefficients], "lrrrrrr"),
    zeros.length > 0 && formatColumns([["no failures", "upper 60%"], ...zeros], "lr"),
    fit.zeroFailures.length > MOST_LISTED &&
      `${fit.zeroFailures.length - MOST_LISTED} more records have no failures; --format json lists them all.`,
    lines(limitsNote(fit.confidence), normalizedNote(fit.normalizedBy), ...qualityOf(fit)),
    fit.written &&
      `Wrote the model ${fit.written.model}. Use it with: --pack ${fit.written.pack} --handbook ${fit.written.handbook}`,
  );
}
