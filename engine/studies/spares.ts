/** How many spares cover a fleet's failures over a period. At a constant rate, their number is Poisson. */

import {
  formatNumber,
  type HandbookIdentity,
  PifactorError,
  type Problem,
  RATE_HOURS,
  warningAt,
} from "../core/index.js";
import { gammaShares } from "../field-data/gamma/index.js";
import { dutyOf, noteOfHours, type Prediction, type Profile } from "../prediction/index.js";
import { commonDuty, everyBlock, hasDuty, meanRateOf, type RatedBlock, type RatedSystem } from "../system/index.js";

const MOST_FAILURES = 1e9;
const METHOD = "Each failure takes one spare, no failed item comes back, and spares do not fail on the shelf.";
const BY_OPERATION = "The period is in calendar hours, and the rates are per operating hour. Idle hours count 0.";

interface Demand {
  fleet: number;
  hours: number;
  confidence: number;
  /** The share of the hours in which the equipment runs. */
  duty: number;
}

/** Something that is replaced as a whole. */
interface SparedItem {
  name: string;
  /** In one piece of equipment. */
  quantity: number;
  /** Of one, per 10^6 h. */
  rate: number;
  complete: boolean;
}

export interface Stock {
  items: SparedItem[];
  handbooks: HandbookIdentity[];
  notes: string[];
  problems: Problem[];
  /** The operating share that the items' rates already allow for. Undefined if it is not the same for all. */
  dutyInRates: number | undefined;
}

export interface Spares extends Demand, Omit<Stock, "dutyInRates"> {
  /** Of the `hours`, which are by the calendar. Absent if all are operating, or if items differ in that. */
  operatingHours?: number;
  complete: boolean;
  items: (SparedItem & { expectedFailures: number; spares: number; sufficiency: number })[];
  /** The chance that no item runs out. */
  sufficiency: number;
}

/** The Poisson chance of no more failures than spares. */
const suffices = (spares: number, mean: number): number => (mean === 0 ? 1 : gammaShares(mean, spares + 1).above);

function fewestSpares(mean: number, confidence: number): number {
  let low = 0;
  let high = Math.ceil(mean + 10 * Math.sqrt(mean) + 50);
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (suffices(middle, mean) >= confidence) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function planSpares({ items, dutyInRates, ...stock }: Stock, demand: Demand): Spares {
  const planned = items.map((item) => {
    const expectedFailures = (item.rate / RATE_HOURS) * item.quantity * demand.fleet * demand.hours * demand.duty;
    if (!(expectedFailures <= MOST_FAILURES)) {
      const message = `${item.name} would fail more than ${formatNumber(MOST_FAILURES)} times. Check the rate, the fleet and the hours.`;
      throw new PifactorError("too-large", message);
    }
    const spares = fewestSpares(expectedFailures, demand.confidence);
    return { ...item, expectedFailures, spares, sufficiency: suffices(spares, expectedFailures) };
  });
  const share = dutyInRates === undefined ? 1 : dutyInRates * demand.duty;
  const isByOperation = demand.duty < 1 && dutyInRates === 1;
  return {
    ...demand,
    ...(share < 1 && { operatingHours: share * demand.hours }),
    complete: items.every(({ complete }) => complete),
    sufficiency: planned.reduce((product, { sufficiency }) => product * sufficiency, 1),
    items: planned,
    ...stock,
    notes: [METHOD, ...(isByOperation ? [BY_OPERATION] : []), ...stock.notes],
  };
}

export function stockOfRate(rate: number, profile?: Profile): Stock {
  const duty = profile ? dutyOf(profile) : 1;
  const notes = profile
    ? [noteOfHours(profile), "The stated figure counts in the operating phases, whatever their conditions."]
    : [];
  const items = [{ name: "unit", quantity: 1, rate: rate * duty, complete: true }];
  return { items, handbooks: [], notes, problems: [...(profile?.problems ?? [])], dutyInRates: duty };
}

export const LEVELS = ["unit", "assembly", "line"] as const;

/** Each line is in one item: that of its own assembly, without the assemblies inside it. */
function assembliesAsItems({ parts }: Prediction): SparedItem[] {
  const items = new Map<string, SparedItem>();
  for (const { assembly = "", rate = 0, status } of parts.filter(({ status }) => status !== "skipped")) {
    const name = assembly.trim().replace(/\s*[/\\]\s*/g, "/") || "(no assembly)";
    const item = items.get(name.toLowerCase()) ?? { name, quantity: 1, rate: 0, complete: true };
    items.set(name.toLowerCase(), { ...item, rate: item.rate + rate, complete: item.complete && status === "rated" });
  }
  return [...items.values()];
}

function itemsOf(prediction: Prediction, level: (typeof LEVELS)[number]): SparedItem[] {
  const { input, total, complete, parts } = prediction;
  if (level === "unit") return [{ name: input?.file ?? "unit", quantity: 1, rate: total.rate, complete }];
  if (level === "assembly") return assembliesAsItems(prediction);
  return parts
    .filter(({ status }) => status !== "skipped")
    .map(({ refs, line, description, model, quantity, unitRate = 0, status }) => ({
      name: [refs.join(" ") || `line ${line}`, description ?? model].filter(Boolean).join(", "),
      quantity,
      rate: unitRate,
      complete: status === "rated",
    }));
}

function assumedNote(count: number, command: string): string[] {
  return count === 0 ? [] : [`The rates rest on assumed inputs (${count}); pifactor ${command} lists them.`];
}

export function stockOfList(prediction: Prediction, level: (typeof LEVELS)[number]): Stock {
  const { handbook, notes, assumptions, problems, profile } = prediction;
  const items = itemsOf(prediction, level);
  return {
    items,
    handbooks: [handbook],
    notes: [...notes, ...assumedNote(assumptions.length, "predict")],
    problems,
    dutyInRates: profile?.duty ?? 1,
  };
}

/** The blocks that have a rate, over the system's hours. Those of one name and rate share their spares. */
export function stockOfSystem(system: RatedSystem, duty: number): Stock {
  const items = new Map<string, SparedItem>();
  const visit = (block: RatedBlock, outer: number): void => {
    const quantity = outer * block.quantity;
    for (const each of block.blocks) visit(each, quantity);
    if (!("rates" in block)) return;
    const rate = meanRateOf(block, system);
    const { name, complete } = block;
    const key = JSON.stringify([name, rate, complete]);
    items.set(key, { name, quantity: quantity + (items.get(key)?.quantity ?? 0), rate, complete });
  };
  visit(system.root, 1);
  const blocks = everyBlock(system.root);
  const notes: string[] = [];
  if (blocks.some(({ kind }) => kind === "standby"))
    notes.push("Cold spares are counted as if they ran, which errs high.");
  if (blocks.some((block) => "chances" in block))
    notes.push("One-off risks, such as stress against strength, are left out.");
  notes.push(...system.notes.map(({ message }) => message), ...assumedNote(system.assumptions.length, "system"));
  const problems = [...system.problems];
  if (duty < 1 && hasDuty(system)) {
    const message =
      "The system file has a duty or a profile of its own, and --duty is multiplied by it. If both mean the same hours, leave out --duty.";
    problems.push(warningAt("two-duties", message, { file: system.root.place.file }));
  }
  return { items: [...items.values()], handbooks: system.handbooks, notes, problems, dutyInRates: commonDuty(system) };
}
