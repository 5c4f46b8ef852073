/** Looks for slips in a list: claimed rates that are not ours, and designators that are counted twice. */
import type { Problem } from "../../core/errors.js";
import { formatNumber } from "../../core/numbers.js";
import type { Claim } from "../../input/part.js";
import type { PartResult } from "./types.js";

const SLACK = 1 + 1e-9;

/** Records on the part whether each claim agrees, and gives the words for those that do not. */
export function reviewClaims(
  part: PartResult,
  claims: readonly Claim[],
  tolerance = 0,
): { message: string; column: string }[] {
  const { unitRate = 0, quantity } = part;
  const near = ({ rate, rounding }: Claim, ours: number): boolean =>
    Math.abs(rate - ours) <= Math.max(rounding, tolerance * ours) * SLACK;
  const oursFor = ({ perUnit }: Claim): number => (perUnit ? unitRate : unitRate * quantity);
  part.claims = claims.map((claim) => ({
    rate: claim.rate,
    perUnit: claim.perUnit === true,
    agrees: near(claim, oursFor(claim)),
  }));
  return claims
    .filter((claim) => !near(claim, oursFor(claim)))
    .map((claim) => {
      const ours = oursFor(claim);
      const ratio = claim.rate / ours;
      const gap =
        ratio > 0.5 && ratio < 2
          ? `${formatNumber(Math.abs(ratio - 1) * 100, 2)}% ${ratio > 1 ? "above" : "below"}`
          : `${formatNumber(ratio, 3)} times`;
      const hint =
        !claim.perUnit && near(claim, unitRate)
          ? ` It fits one part of the ${quantity}; such figures go in a column claimed_unit.`
          : "";
      const message = `The claimed ${formatNumber(claim.rate, 10)} is ${Number.isFinite(ratio) ? gap : "not"} our ${formatNumber(ours)}.${hint}`;
      return { message, column: claim.perUnit ? "claimed_unit" : "claimed" };
    });
}

/** Designators may repeat from one assembly to the next. */
export function findRepeatedRefs(parts: readonly PartResult[], file: string | undefined, problems: Problem[]): void {
  const byAssembly = new Map<string | undefined, Map<string, number>>();
  for (const { refs, assembly, line, status } of parts) {
    if (status === "skipped") continue;
    const lines = byAssembly.get(assembly) ?? new Map<string, number>();
    byAssembly.set(assembly, lines);
    for (const ref of refs) {
      const first = lines.get(ref);
      if (first === undefined) lines.set(ref, line);
      else {
        const message = `${ref} is ${first === line ? "listed twice" : `also on line ${first}`}, and is counted both times.`;
        problems.push({
          severity: "warning",
          code: "repeated-ref",
          message,
          ...(file && { file }),
          line,
          column: "ref",
        });
        break;
      }
    }
  }
}
