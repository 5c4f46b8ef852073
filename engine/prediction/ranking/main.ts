/** The one assumption that the result rests on most. */
import { orElse, type Value, withoutUndefined } from "../../core/index.js";
import type { Line } from "../alike.js";
import { childrenOf } from "../nesting.js";
import { ratePart } from "../rate-part.js";
import type { MainAssumption, RankedLine, Ranking, TotalRange } from "./types.js";
import type { RankingContext } from "./vary.js";

/** Below this, no assumption deserves a place beside the MTBF. */
const LEAST_RATIO = 1.2;

const ratioOf = (a: number, b: number): number => Math.max(a / b, b / a);

/** The factor that moves as the rate does, where one does. */
function factorSetBy(context: RankingContext, { part }: Line, input: string, value: Value): MainAssumption["factor"] {
  const { handbook, nesting, prediction } = context;
  const { settings, profile } = prediction;
  const [now, then] = [part.inputs, { ...part.inputs, [input]: value }].map((inputs) =>
    orElse(undefined, () => ratePart(handbook, { ...part, inputs }, childrenOf(part, nesting), { settings, profile })),
  );
  if (now === undefined || then === undefined) return undefined;
  const moves = ([name, factor]: [string, Value]): boolean =>
    ratioOf(Number(factor) / Number(then.factors[name]), now.rate / then.rate) < 1 + 1e-9;
  const [name, factor] = Object.entries(now.factors).find(moves) ?? [];
  return name === undefined ? undefined : { name, value: Number(factor) };
}

export function mainAssumption(
  context: RankingContext,
  { byLine, byInput }: Pick<Ranking, "byLine" | "byInput">,
  lines: readonly Line[],
): MainAssumption | undefined {
  const { rate } = context.prediction.total;
  const farEnd = ({ low, high }: TotalRange): number => (low > 0 && rate / low > high / rate ? low : high);
  const candidates = [...new Set(byLine.map(({ input }) => input))].map((input) => {
    const own = byLine.filter((ranked) => ranked.input === input);
    const together = byInput.find((ranked) => ranked.input === input);
    return { input, own, lineCount: together?.lines.length ?? 1, total: farEnd(together ?? (own[0] as RankedLine)) };
  });
  const [main] = candidates.sort((a, b) => ratioOf(b.total, rate) - ratioOf(a.total, rate));
  if (main === undefined || !(ratioOf(main.total, rate) >= LEAST_RATIO)) return undefined;
  const { input, own, lineCount, total } = main;
  const isLower = total < rate;
  const largest = own.reduce((a, b) => ((isLower ? b.low < a.low : b.high > a.high) ? b : a));
  const at = isLower ? largest.lowAt : largest.highAt;
  const line = lines.find(({ result }) => result.line === largest.line && result.refs === largest.refs);
  return withoutUndefined({
    input,
    lineCount,
    total,
    largest,
    at,
    factor: line && factorSetBy(context, line, input, at),
  });
}
