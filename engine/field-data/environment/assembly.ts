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
} from "../../core/index.js";
import type { PartsList } from "../../parts/index.js";
import { type Prediction, type PredictOptions, predict } from "../../prediction/index.js";
import { formatColumns, printable } from "../../render/index.js";
import { citeHandbook, describeData, type FieldAnalysis } from "../analysis.js";
import { warning } from "../records/table.js";
import { figure, paragraphs, tabulateFactors } from "../text.js";

interface AssemblyOptions extends Pick<PredictOptions, "settings" | "strict"> {
  reference?: string;
  /** The heading of the CSV table. */
  factor?: string;
}

/** Without a rate and a factor where a part cannot be rated. */
interface AssemblyFactor {
  environment: string;
  rate?: number;
  factor?: number;
}

function checkParts({ parts, file }: PartsList): Problem[] {
  const problems = parts.flatMap(({ line, inputs = {}, rate, skip }): Problem[] => {
    if (skip !== undefined) return [];
    if (Object.entries(inputs).some(([name, value]) => name.toLowerCase() === ENVIRONMENT && value)) {
      const message = "This line has its own environment, and would not follow the assembly's. Empty the cell.";
      return [{ severity: "error", code: "fixed-environment", message, file, line, column: ENVIRONMENT }];
    }
    const message = "A vendor's rate is the same in every environment, which draws the factors towards 1.";
    return rate === undefined ? [] : [warning("fixed-rate", message, { file, line })];
  });
  refuseIfAny(problems);
  return problems;
}

function assumptionsOf({ assumptions }: Prediction): Problem[] {
  return assumptions.flatMap(({ input, values, unit, reason, lines }) => {
    const message = `${input} is assumed to be ${values.map((value) => formatValue(value, unit)).join(" or ")}. ${sentence(reason)}`;
    return lines.map((line) => warning("assumed", message, { line }));
  });
}

function findReference(codes: readonly string[], asked: string): string {
  const reference = codes.find((code) => code.toLowerCase() === asked.toLowerCase());
  if (reference !== undefined) return reference;
  throw new PifactorError("unknown-key", `${quote(asked)} is no environment. ${advise(asked, codes)}`);
}

function formatFactors(factors: readonly AssemblyFactor[], reference: string): string {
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

/** Weighting each part's factor by its rate in the reference comes to the ratio of the two totals. */
export function factorsFromAssembly(
  file: string,
  handbook: Handbook,
  list: PartsList,
  options: AssemblyOptions,
): FieldAnalysis {
  const codes = handbook.environments().map(({ code }) => code);
  if (codes[0] === undefined) {
    const message = `The handbook ${handbook.id} lists no environments. Name their table in its manifest.`;
    throw new PifactorError("no-environments", message);
  }
  const reference = findReference(codes, options.reference ?? codes[0]);
  const predictIn = (environment: string): Prediction =>
    predict(handbook, list, { settings: { ...options.settings, [ENVIRONMENT]: environment }, strict: options.strict });

  const warnings = checkParts(list);
  const base = predictIn(reference);
  refuseIfAny(base.problems);
  if (base.total.rate === 0) {
    const message = `The rate in ${reference} is 0, so no factor is relative to it.`;
    throw new PifactorError("zero-rate", message, { file: list.file });
  }
  const problems = [...warnings, ...base.problems, ...assumptionsOf(base)];
  const factors = codes.map((environment): AssemblyFactor => {
    const { parts, total } = predictIn(environment);
    const unrated = parts.find(({ status }) => status === "unrated");
    if (unrated === undefined) return { environment, rate: total.rate, factor: total.rate / base.total.rate };
    problems.push(warning("no-factor", `${environment} has no factor. ${unrated.reason}`, { line: unrated.line }));
    return { environment };
  });
  const { columns = [], notes } = base;
  const result = { method: "assembly", reference, factors, problems, handbook: citeHandbook(handbook) };
  return {
    ...describeData({ file, hash: list.hash as string, where: [], columns, notes, problems: [] }, result),
    text: () => formatFactors(factors, reference),
    csv: () => tabulateFactors(factors, options.factor),
  };
}
