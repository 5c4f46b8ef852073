/** What a sweep varies, as it is typed: `ambient_temp=20..80:10`, `mttr=1..100:x10`, `quality=lower,mil-spec`. */
import { AMBIENT, ENVIRONMENT, PifactorError, quote, readNumber, splitNumber } from "../core/index.js";

export const MOST_POINTS = 2000;
const DEFAULT_STEPS = 10;
/** The fields of a block that are whole numbers. */
const COUNTS = /(?:^|\.)(?:quantity|need|crews)$/i;
const SPELLINGS = new Map([
  ["hours", "hours"],
  ["env", ENVIRONMENT],
  ["temp", AMBIENT],
  ["temperature", AMBIENT],
]);

export interface SweepVariable {
  name: string;
  /** Empty for all the environments of the handbook. */
  values: (string | number)[];
}

function readRange(range: string, defaultStep: number | undefined): (string | number)[] {
  const [, first = "", last = "", stepText] = /^(.*?)\.\.([^:]*)(?::(.*))?$/.exec(range) ?? [];
  const isRatio = /^\s*[x*]/i.test(stepText ?? "");
  const from = splitNumber(first);
  const to = splitNumber(last);
  const step = stepText === undefined ? undefined : splitNumber(stepText.replace(/^\s*[x*]/i, ""));
  const bad = (cause: string): Error =>
    new PifactorError("bad-range", `Cannot step through ${quote(range)}: ${cause}.`);
  const hasBadStep = stepText !== undefined && step === undefined;
  if (!from || !to || last.startsWith(".") || hasBadStep)
    throw bad("write FROM..TO, FROM..TO:STEP or FROM..TO:xFACTOR");
  const [unit = "", other] = new Set([from.suffix, to.suffix, step?.suffix ?? ""].filter(Boolean));
  if (other !== undefined) throw bad("give all its numbers one unit");
  if (to.value <= from.value) throw bad("the end must be above the start");
  const size = step?.value ?? defaultStep ?? (to.value - from.value) / DEFAULT_STEPS;
  const rises = isRatio ? size > 1 && from.value > 0 : size > 0;
  if (!rises) throw bad("a step must be above 0, and a factor above 1 with a start above 0");
  const steps = isRatio ? Math.log(to.value / from.value) / Math.log(size) : (to.value - from.value) / size;
  if (!(steps < MOST_POINTS)) throw bad(`it has more than ${MOST_POINTS} points`);
  return Array.from({ length: Math.floor(steps + 1e-9) + 1 }, (_, index) => {
    const exact = isRatio ? from.value * size ** index : from.value + size * index;
    // 0.1 + 0.2 must land on a table's edge at 0.3, and -0.3 + 3 x 0.1 on 0.
    const value = !isRatio && Math.abs(exact) < size * 1e-9 && index > 0 ? 0 : Number(exact.toPrecision(13));
    return unit === "" ? value : `${value}${unit}`;
  });
}

export function readVariable(text: string): SweepVariable {
  const [written = "", ...rest] = text.split("=");
  const name = SPELLINGS.get(written.trim().toLowerCase()) ?? written.trim();
  const items = rest
    .join("=")
    .split(",")
    .flatMap((item) => item.trim() || []);
  const step = COUNTS.test(name) ? 1 : undefined;
  const values = items.flatMap((item) => (item.includes("..") ? readRange(item, step) : [readNumber(item) ?? item]));
  if (name === "" || (values.length === 0 && name.toLowerCase() !== ENVIRONMENT)) {
    const message = `Say which values ${quote(name)} takes, as in ${name || "NAME"}=20..80:10 or ${name || "NAME"}=a,b,c.`;
    throw new PifactorError("bad-range", message);
  }
  return { name, values };
}
