/** The built library's models: prepared against plain functions, and with a trace against without. */
import type * as Library from "../../engine/index.js";
import { bestTimes, type Timing } from "./measure.js";
import { alternatingResistor, capacitor, logic, resistor } from "./parts.js";
import { plainCapacitor, plainLogic, plainResistor } from "./plain.js";

const PARTS = 20_000;
const ROUNDS = 15;

type RateOf<Part> = (part: Part) => number;

/** Nanoseconds a part, once the two are seen to give the same rates. */
function timeParts<Part>(
  make: (index: number) => Part,
  ours: RateOf<Part>,
  theirs: RateOf<Part>,
): Pick<Timing, "ours" | "theirs" | "unit"> {
  const parts = Array.from({ length: PARTS }, (_, index) => make(index));
  const odd = parts.find((part) => !(Math.abs(ours(part) / theirs(part) - 1) <= 1e-12));
  if (odd !== undefined) throw new Error(`The rates differ on ${JSON.stringify(odd)}`);
  const total = (rateOf: RateOf<Part>) => (): number => parts.reduce((sum, part) => sum + rateOf(part), 0);
  const best = bestTimes(ROUNDS, total(ours), total(theirs));
  return { ours: (best.ours * 1e6) / PARTS, theirs: (best.theirs * 1e6) / PARTS, unit: "ns" };
}

export async function benchModels(): Promise<Timing[]> {
  const { loadHandbook }: typeof Library = await import(new URL("../../dist/index.js", import.meta.url).href);
  const handbook = loadHandbook();
  const prepared = <Part extends Library.Inputs>(
    model: string,
    make: (index: number) => Part,
    plain: RateOf<Part>,
  ) => ({
    work: `prepared ${model}`,
    against: "plain TypeScript",
    target: 3,
    ...timeParts(make, handbook.prepare(model), plain),
  });
  const traced = (model: string, make: () => Library.Inputs): Timing => ({
    work: `evaluate ${model} with a trace`,
    against: "without",
    target: 5,
    ...timeParts(
      make,
      (part) => handbook.evaluate(model, part, { trace: true }).rate as number,
      (part) => handbook.evaluate(model, part).rate as number,
    ),
  });
  return [
    prepared("resistor", resistor, plainResistor),
    prepared("capacitor", capacitor, plainCapacitor),
    prepared("ic-logic", logic, plainLogic),
    { ...prepared("resistor", alternatingResistor, plainResistor), work: "prepared resistor, names alternating" },
    traced("resistor", resistor),
    traced("capacitor", capacitor),
    traced("ic-logic", logic),
  ];
}
