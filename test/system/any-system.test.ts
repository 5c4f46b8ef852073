import fc from "fast-check";
import { expect, it } from "vitest";
import { PifactorError } from "../../engine/core/errors.js";
import { solve } from "./support.js";

const upkeep = fc.constantFrom({}, {}, {}, { mttr: 2 }, { mttr: null }, { testInterval: 24 }, { quantity: 2 });
const leaf = fc.oneof(
  fc.constantFrom(0, 1e-9, 20, 1e4, [0, 20]).map((rate) => ({ rate })),
  fc.constantFrom(0, 1e-30, 0.1, 1).map((unreliability) => ({ unreliability })),
);
const kept = (block) => fc.tuple(block, upkeep).map(([own, more]) => ({ ...own, ...more }));
const group = (unit) =>
  fc
    .tuple(fc.constantFrom("series", "parallel", "standby"), fc.array(kept(unit), { minLength: 1, maxLength: 2 }))
    .map(([kind, blocks]) => ({ [kind]: blocks }));

it("gives any system finite figures and a curve that never rises, or refuses it with a reason", () => {
  let solved = 0;
  const holds = (block, hours) => {
    try {
      const result = solve(block, hours, [8, 16]);
      JSON.stringify(result, (_, value) => {
        if (typeof value === "number") expect(value >= 0 && Number.isFinite(value)).toBe(true);
        return value;
      });
      expect(
        result.curve.every((point, i) => point.reliability <= (result.curve[i - 1]?.reliability ?? 1) + 1e-14),
      ).toBe(true);
      solved++;
    } catch (error) {
      if (!(error instanceof PifactorError)) throw error;
      expect(error.code).toBe("unsolvable");
    }
  };
  fc.assert(fc.property(kept(group(fc.oneof(leaf, group(leaf)))), fc.constantFrom(0, 1, 87600, 1e12), holds), {
    seed: 217,
    numRuns: 150,
  });
  expect(solved).toBeGreaterThan(90);
});
