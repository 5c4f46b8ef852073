/** What a cell means, however a spreadsheet has written it. */
import {
  alternativesOf,
  type DecimalMark,
  looksLikeInterval,
  PifactorError,
  readInterval,
  readNumber,
} from "../../core/index.js";

function orUndefined<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof PifactorError) return undefined;
    throw error;
  }
}

export function cellValue(text: string, decimal: DecimalMark): string | number {
  return orUndefined(() => readNumber(text, decimal)) ?? text;
}

function meaningOfOne(text: string, decimal: DecimalMark): string {
  const band = looksLikeInterval(text) ? orUndefined(() => readInterval(text, decimal)) : undefined;
  if (band === undefined) return String(cellValue(text, decimal)).toLowerCase();
  return `${band.includesLow ? "[" : "("}${band.low}, ${band.high}${band.includesHigh ? "]" : ")"}`;
}

/** Equal for two cells that the engine reads alike. */
export function meaningOf(text: string, decimal: DecimalMark): string {
  return alternativesOf(text)
    .map((one) => meaningOfOne(one, decimal))
    .sort()
    .join(" | ");
}
