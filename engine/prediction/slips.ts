/** Looks for slips in a list: claimed rates that are not ours, and designators that are counted twice. */
import { formatNumber, type Problem } from "../core/index.js";
import type { Claim } from "../parts/index.js";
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

function fnvHash(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** The hashes that several refs share. Sorting numbers is much quicker than putting every ref of a long list in a map. */
function sharedHashes(parts: readonly PartResult[]): Set<number> {
  const hashes = new Int32Array(parts.reduce((count, { refs }) => count + refs.length, 0));
  let next = 0;
  for (const { refs } of parts) for (const ref of refs) hashes[next++] = fnvHash(ref);
  hashes.sort();
  return new Set(hashes.filter((hash, index) => index > 0 && hash === hashes[index - 1]));
}

/** Designators may repeat from one assembly to the next. */
export function findRepeatedRefs(parts: readonly PartResult[], file: string | undefined, problems: Problem[]): void {
  const suspects = sharedHashes(parts);
  if (suspects.size === 0) return;
  const byAssembly = new Map<string | undefined, Map<string, number>>();
  for (const { refs, assembly, line, status } of parts) {
    if (status === "skipped" || !refs.some((ref) => suspects.has(fnvHash(ref)))) continue;
    const lines = byAssembly.get(assembly) ?? new Map<string, number>();
    if (lines.size === 0) byAssembly.set(assembly, lines);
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
