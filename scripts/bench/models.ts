/** Prepared models from the built library, against mathjs and against plain functions. */
import type * as Library from "../../engine/index.js";
import { atMost, bestOf, milliseconds, type Row } from "./measure.js";
import { capacitor, logic, resistor } from "./parts.js";
import { plain, throughMathjs, throughMergedMathjs } from "./rivals.js";

const PARTS = 20_000;
const ROUNDS = 15;
const FASTER_THAN_MATHJS = 5;

function compare<Part>(name: string, make: () => Part, rivals: ((part: Part) => number)[]): Row[] {
  const parts = Array.from({ length: PARTS }, make);
  for (const part of parts) {
    const [first = 0, ...others] = rivals.map((rival) => rival(part));
    if (others.some((rate) => !(Math.abs(rate - first) <= 1e-12 * first)))
      throw new Error(`The rivals differ on ${JSON.stringify(part)}`);
  }
  const timers = rivals.map(
    (rival) => (): number => (milliseconds(() => parts.reduce((sum, part) => sum + rival(part), 0)) * 1e6) / PARTS,
  );
  const [ours = 0, mathjs = 0, mergedMathjs = 0, byHand = 0] = bestOf(ROUNDS, timers);
  const work = `prepared ${name}`;
  const faster = (against: string, theirs: number): Row => ({
    ...atMost(1 / FASTER_THAN_MATHJS, work, against, ours, theirs, "ns"),
    ratio: `${(theirs / ours).toFixed(1)} times faster`,
    target: `at least ${FASTER_THAN_MATHJS}`,
  });
  return [
    faster("mathjs", mathjs),
    { ...faster("mathjs, equations merged", mergedMathjs), target: "", isMet: undefined },
    atMost(4, work, "plain TypeScript", ours, byHand, "ns"),
  ];
}

export async function benchModels(): Promise<Row[]> {
  const { loadHandbook }: typeof Library = await import(new URL("../../dist/index.js", import.meta.url).href);
  const handbook = loadHandbook();
  const rivals = [throughMathjs, throughMergedMathjs, plain];
  return [
    ...compare("resistor", resistor, [handbook.prepare("resistor"), ...rivals.map((rival) => rival.resistor)]),
    ...compare("capacitor", capacitor, [handbook.prepare("capacitor"), ...rivals.map((rival) => rival.capacitor)]),
    ...compare("ic-logic", logic, [handbook.prepare("ic-logic"), ...rivals.map((rival) => rival.logic)]),
  ];
}
