/** Rates a list. A line that cannot be rated is reported and makes the total incomplete; it never counts as 0. */
import {
  type Assumption,
  assumptionRefused,
  type Caution,
  foldKey,
  type Handbook,
  identityOf,
  PifactorError,
  type Problem,
  RATE_HOURS,
  type TracePart,
  toProblem,
  warningAt,
} from "../core/index.js";
import { checkGiven, LABELS, type Part, type PartsList } from "../parts/index.js";
import { accountOf, idleSettings } from "./account.js";
import { assumedInside, childrenOf, labelOf, type Nesting, nest } from "./nesting.js";
import { checkOptions, readOptions } from "./options.js";
import { dutyOf } from "./profile/profile.js";
import { notesOfProfile, summarizeProfile } from "./profile/summary.js";
import { quantityOf, type Rating, ratePart } from "./rate-part.js";
import { reachOf } from "./settings.js";
import { findRepeatedRefs, reviewClaims } from "./slips.js";
import { assembliesOf, largestOf, shareOf, totalOf } from "./totals.js";
import type { AssumptionSummary, NumericOptions, PartResult, Prediction, PredictOptions } from "./types.js";

const MOST_VALUES = 10;
const LINES_A_REPORT = 2000;
/** Far above any real rate, and low enough that no sum of rates overflows. */
const LARGEST_RATE = 1e290;

function modeShareOf({ modes = {} }: Part, { mode = "", strict }: PredictOptions, rating: Rating): number {
  const shares = Object.values(modes);
  if (shares.some((share) => !(share >= 0)) || shares.reduce((sum, share) => sum + share, 0) > 1 + 1e-9) {
    const message = "The shares of a part's failure modes must be 0 or more, and add up to at most 1 (100%).";
    throw new PifactorError("out-of-range", message, { column: `mode:${mode}` });
  }
  const share = Object.entries(modes).find(([name]) => foldKey(name) === foldKey(mode))?.[1];
  if (share !== undefined) return share;
  const assumption = {
    input: `mode:${mode}`,
    value: 1,
    reason: "No share is stated, so all of the part's failures count",
  };
  if (strict) throw assumptionRefused(assumption);
  rating.assumptions.push(assumption);
  return 1;
}

class Predictor {
  readonly problems: Problem[];
  readonly assumptions: AssumptionSummary[] = [];
  readonly cautions = new Map<string, Caution>();
  readonly usedSettings = new Set<string>();
  /** Under a profile: the total in each phase. */
  readonly phaseRates: number[] = [];
  private readonly summaries = new Map<string, AssumptionSummary[]>();
  private readonly handbook: Handbook;
  private readonly file: string | undefined;
  private readonly options: NumericOptions;
  private readonly nesting: Nesting;
  /** For the lines that have children, and those children. */
  private readonly nested = new Map<Part, PartResult>();
  private readonly childRates = new Map<Part, TracePart[] | undefined>();

  constructor(handbook: Handbook, list: PartsList, options: NumericOptions) {
    this.handbook = handbook;
    this.file = list.file;
    // No settings at all spares each line the search for them.
    this.options = Object.keys(options.settings ?? {}).length > 0 ? options : { ...options, settings: undefined };
    this.problems = [...(list.problems ?? []), ...checkOptions(handbook, list.parts, options)];
    this.nesting = nest(list.parts);
  }

  private report(severity: Problem["severity"], code: string, message: string, line: number, column?: string): void {
    this.problems.push({
      severity,
      code,
      message,
      ...(this.file && { file: this.file }),
      line,
      ...(column && { column }),
    });
  }

  private summarize({ input, value, unit, reason }: Assumption, { model, line }: PartResult): void {
    const alike = this.summaries.get(reason) ?? [];
    let summary = alike.find((other) => other.input === input && other.model === model);
    if (summary === undefined) {
      summary = { ...(model && { model }), input, values: [], ...(unit && { unit }), reason, lines: [] };
      this.summaries.set(reason, [...alike, summary]);
      this.assumptions.push(summary);
    }
    if (summary.values.length < MOST_VALUES && !summary.values.includes(value)) summary.values.push(value);
    // Phases may assume different values.
    if (this.options.profile === undefined || summary.lines.at(-1) !== line) summary.lines.push(line);
  }

  private hasChildren(part: Part): boolean {
    return this.nesting.children.size > 0 && this.nesting.children.has(part);
  }

  private adoptChildren(part: Part, rating: Rating, line: number): void {
    if (part.rate !== undefined) {
      this.report(
        "warning",
        "unused-children",
        "The vendor's figure is taken to include the parts inside this one.",
        line,
      );
      return;
    }
    const assumptions = assumedInside(part, this.nesting);
    if (this.options.strict && assumptions[0] !== undefined) throw assumptionRefused(assumptions[0]);
    rating.assumptions.push(...assumptions);
  }

  private rate(part: Part, result: PartResult): void {
    const { options } = this;
    const { line, quantity } = result;
    if (!(quantity > 0 && Number.isFinite(quantity))) {
      result.quantity = 0;
      throw new PifactorError("bad-quantity", "The quantity must be a number, 0 or more.", { column: "qty" });
    }
    const rating = ratePart(
      this.handbook,
      part,
      this.hasChildren(part) ? childrenOf(part, this.nesting) : undefined,
      options,
      this.usedSettings,
    );
    if (this.hasChildren(part)) this.adoptChildren(part, rating, line);
    const modeShare = options.mode === undefined ? 1 : modeShareOf(part, options, rating);
    if (!(rating.rate * quantity < LARGEST_RATE))
      throw new PifactorError("not-finite", "The rate is too large to add up.");
    result.model = rating.model;
    result.unitRate = rating.rate * modeShare;
    result.rate = result.unitRate * quantity;
    result.share = 0;
    if (options.mode !== undefined) result.modeShare = modeShare;
    if (!options.omitsFactors) result.factors = rating.factors;
    result.assumed = rating.assumptions.map(({ input }) => input);
    if (rating.phaseRates !== undefined) this.addPhases(rating, result);
    if (rating.unused !== undefined) result.unused = rating.unused;
    if (rating.trace !== undefined) result.trace = rating.trace;
    if (rating.children !== undefined) this.childRates.set(part, rating.children);
    for (const assumption of rating.assumptions) this.summarize(assumption, result);
    for (const caution of rating.cautions) this.cautions.set(caution.subject, caution);
    for (const message of rating.warnings) this.report("warning", "model-warning", message, line);
    if (part.perhapsCorrected !== undefined) this.warnOfReplaced(part, line);
    this.review(part, result);
  }

  private addPhases({ phaseRates = [], mainPhase }: Rating, result: PartResult): void {
    const rates = phaseRates.map((rate) => rate * (result.modeShare ?? 1));
    for (const [index, rate] of rates.entries())
      this.phaseRates[index] = (this.phaseRates[index] ?? 0) + rate * result.quantity;
    result.assumed = [...new Set(result.assumed)];
    if (!this.options.omitsFactors) Object.assign(result, { phaseRates: rates, mainPhase });
  }

  private warnOfReplaced(part: Part, line: number): void {
    for (const setting in this.options.settings) {
      const { input = "" } = reachOf(this.handbook, part, setting) ?? {};
      if (!part.perhapsCorrected?.includes(input)) continue;
      const message = `The setting replaces this cell, since the column "assumed" marks ${input} as a guess. If the cell was corrected, take ${input} out of "assumed".`;
      this.report("warning", "guess-replaced", message, line, input);
    }
  }

  private review({ claims }: Part, result: PartResult): void {
    if (claims === undefined) return;
    for (const { message, column } of reviewClaims(result, claims, this.options.tolerance)) {
      this.report("error", "claim-differs", message, result.line, column);
    }
  }

  private refuse(error: unknown, part: Part, result: PartResult): void {
    const culprit = this.nesting.children
      .get(part)
      ?.find((child) => error instanceof PifactorError && labelOf(child) === error.details.part);
    const problem = toProblem(error, { file: this.file, line: culprit?.line ?? result.line });
    if (problem.code === "unknown-model" && problem.file === this.file) {
      problem.column ??= "model";
      problem.message += ' For a part that the handbook lacks, give a vendor\'s figure in a column "fit".';
    }
    result.status = "unrated";
    result.reason = problem.message;
    if (problem.file !== this.file) {
      // The fault is in the handbook's data, and the line is where it shows.
      result.reason = `${problem.file}${problem.line === undefined ? "" : `:${problem.line}`}: ${problem.message}`;
      this.report("error", problem.code, result.reason, result.line);
    } else this.problems.push(problem);
  }

  resultOf(part: Part, position: number): PartResult {
    const { line = position + 1, refs = [], model } = part;
    // Naming the usual fields at once keeps a long list compact in memory.
    const result: PartResult = {
      line,
      refs,
      quantity: quantityOf(part),
      status: "rated",
      model,
      unitRate: undefined,
      rate: undefined,
      share: undefined,
      factors: undefined,
      assumed: undefined,
    };
    const label = part.description ?? part.assembly ?? part.parent ?? part.family ?? part.rule ?? part.source;
    if ((label ?? part.doubt) !== undefined) {
      for (const name of LABELS) if (part[name] !== undefined) result[name] = part[name];
    }
    if (part.parent !== undefined || this.hasChildren(part)) this.nested.set(part, result);
    const skip = part.skip ?? (part.quantity === 0 ? "The quantity is 0" : undefined);
    if (skip !== undefined) return Object.assign(result, { status: "skipped", reason: skip });
    if (part.parent !== undefined && this.nesting.orphans.has(part))
      this.refuse(this.nesting.orphans.get(part), part, result);
    else if (part.parent === undefined) {
      try {
        this.rate(part, result);
      } catch (error) {
        this.refuse(error, part, result);
      }
    }
    return result;
  }

  /** A child is counted in its parent, so it adds nothing to the total itself. */
  settleChildren(): void {
    const settle = (parent: Part, status: PartResult["status"]): void => {
      for (const [position, child] of (this.nesting.children.get(parent) ?? []).entries()) {
        const result = this.nested.get(child) as PartResult;
        const { value, skipped } = this.childRates.get(parent)?.[position] ?? {};
        const fate = status === "rated" ? `Counted in ${child.parent}` : `Its parent ${child.parent} is ${status}`;
        result.status = status === "unrated" ? status : "skipped";
        result.reason = skipped === undefined ? fate : `Not counted in ${child.parent}: ${skipped}`;
        if (value !== undefined && skipped === undefined) {
          result.unitRate = value;
          this.review(child, result);
        }
        settle(child, status);
      }
    };
    for (const [part, result] of this.nested) if (part.parent === undefined) settle(part, result.status);
  }
}

export function predict(
  handbook: Handbook,
  parts: PartsList | readonly Part[],
  options: PredictOptions = {},
): Prediction {
  const list = checkGiven(parts, handbook);
  const numeric = readOptions(options);
  const { file, hash, library } = list;
  const predictor = new Predictor(handbook, list, numeric);
  const results = list.parts.map((part, position) => {
    if (position % LINES_A_REPORT === 0) options.onProgress?.(position, list.parts.length);
    return predictor.resultOf(part, position);
  });
  predictor.settleChildren();
  const { problems, assumptions, cautions, usedSettings } = predictor;
  findRepeatedRefs(results, file, problems);

  let rate = 0;
  let assumedRate = 0;
  for (const result of results) {
    rate += result.rate ?? 0;
    if (result.assumed?.length) assumedRate += result.rate ?? 0;
  }
  for (const result of results) if (result.rate !== undefined) result.share = shareOf(result.rate, rate);
  const complete = !results.some(({ status }) => status === "unrated");
  const { settings = {}, mode, hours, targetRate, profile } = numeric;
  const isAnyRated = results.some(({ status }) => status === "rated");
  if (complete && !isAnyRated) {
    problems.push(
      warningAt("nothing-rated", "Every line is skipped, so the total of 0 says nothing.", file ? { file } : {}),
    );
  }
  const { columns, notes } = accountOf(list, results, options, idleSettings(handbook, results, numeric, usedSettings));
  const total = totalOf(rate);
  const exponent = (-rate * (hours ?? 0)) / RATE_HOURS;
  return {
    handbook: identityOf(handbook),
    ...(file !== undefined && { input: { file, hash } }),
    ...(library && { library }),
    ...(columns && { columns }),
    settings,
    ...(profile && { profile: summarizeProfile(profile, predictor.phaseRates, rate) }),
    ...(mode !== undefined && { mode }),
    complete,
    total: profile ? { ...total, operatingMtbf: total.mtbf && total.mtbf * dutyOf(profile) } : total,
    ...(hours !== undefined && {
      mission: { hours, reliability: Math.exp(exponent), unreliability: Math.abs(Math.expm1(exponent)) },
    }),
    ...(targetRate !== undefined && {
      target: { rate: targetRate, met: complete && isAnyRated && rate <= targetRate },
    }),
    parts: results,
    assemblies: assembliesOf(results, rate),
    largest: largestOf(results),
    assumptions,
    assumedShare: shareOf(assumedRate, rate),
    cautions: [...cautions.values()],
    notes: [
      ...(handbook.notice === undefined ? [] : [handbook.notice]),
      ...(profile ? notesOfProfile(handbook, profile, results) : []),
      ...(list.notes ?? []),
      ...notes,
    ],
    problems: problems.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  };
}
