/** An assembly's environment factors: those of its parts, each weighted by the part's rate in the reference environment. */

import {
  advise,
  ENVIRONMENT,
  formatValue,
  type Handbook,
  PifactorError,
  type Problem,
  quote,
  refuseIfAny,
  sentence,
} from "../core/index.js";
import type { PartsList } from "../parts/index.js";
import { type Prediction, type PredictOptions, predict } from "../prediction/index.js";

export interface AssemblyFactors {
  method: "assembly";
  reference: string;
  /** Without a rate and a factor where a part cannot be rated. */
  factors: { environment: string; rate?: number; factor?: number }[];
  problems: Problem[];
}

function checkParts({ parts, file }: PartsList): Problem[] {
  const problems = parts.flatMap(({ line, inputs = {}, rate, skip }): Problem[] => {
    if (skip !== undefined) return [];
    if (Object.entries(inputs).some(([name, value]) => name.toLowerCase() === ENVIRONMENT && value)) {
      const message = "This line has its own environment, and would not follow the assembly's. Empty the cell.";
      return [{ severity: "error", code: "fixed-environment", message, file, line, column: ENVIRONMENT }];
    }
    const message = "A vendor's rate is the same in every environment, which draws the factors towards 1.";
    return rate === undefined ? [] : [{ severity: "warning", code: "fixed-rate", message, file, line }];
  });
  refuseIfAny(problems);
  return problems;
}

function assumptionsOf({ assumptions }: Prediction): Problem[] {
  return assumptions.flatMap(({ input, values, unit, reason, lines }) => {
    const message = `${input} is assumed to be ${values.map((value) => formatValue(value, unit)).join(" or ")}. ${sentence(reason)}`;
    return lines.map((line) => ({ severity: "warning", code: "assumed", message, line }));
  });
}

/** Weighting each part's factor by its rate in the reference comes to the ratio of the two totals. */
export function weighFactors(
  handbook: Handbook,
  list: PartsList,
  asked: string | undefined,
  options: PredictOptions,
): AssemblyFactors {
  const codes = handbook.environments().map(({ code }) => code);
  if (codes.length === 0) {
    throw new PifactorError(
      "no-environments",
      `The handbook ${handbook.id} lists no environments. Name their table in its manifest.`,
    );
  }
  const reference = codes.find((code) => code.toLowerCase() === (asked ?? code).toLowerCase());
  if (reference === undefined)
    throw new PifactorError("unknown-key", `${quote(asked)} is no environment. ${advise(String(asked), codes)}`);
  const predictIn = (environment: string): Prediction =>
    predict(handbook, list, { ...options, settings: { ...options.settings, [ENVIRONMENT]: environment } });

  const warnings = checkParts(list);
  const base = predictIn(reference);
  refuseIfAny(base.problems);
  if (base.total.rate === 0)
    throw new PifactorError("zero-rate", `The rate in ${reference} is 0, so no factor is relative to it.`, {
      file: list.file,
    });
  const problems = [...warnings, ...base.problems, ...assumptionsOf(base)];
  const factors = codes.map((environment) => {
    const { parts, total } = predictIn(environment);
    const unrated = parts.find(({ status }) => status === "unrated");
    if (unrated === undefined) return { environment, rate: total.rate, factor: total.rate / base.total.rate };
    problems.push({
      severity: "warning",
      code: "no-factor",
      message: `${environment} has no factor. ${unrated.reason}`,
      line: unrated.line,
    });
    return { environment };
  });
  return { method: "assembly", reference, factors, problems };
}
