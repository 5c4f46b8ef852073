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

export interface Variable {
  name: string;
  /** Empty for all the environments of the handbook. */
  values: (string | number)[];
}

function readRange(range: string, defaultStep: number | undefined): (string | number)[] {
  const [, first = "", last = "", stepText] = /^(.*?)\.\.([^:]*)(?::(.*))?$/.exec(range) ?? [];
  const isRatio = /^\s*[x*]/i.test(stepText ?? "");
  const [from, to] = [splitNumber(first), splitNumber(last)];
  const step = stepText === undefined ? undefined : splitNumber(stepText.replace(/^\s*[x*]/i, ""));
  const refuse = (cause: string): never => {
    throw new PifactorError("bad-range", `Cannot step through ${quote(range)}: ${cause}.`);
  };
  if (
    from === undefined ||
    to === undefined ||
    last.startsWith(".") ||
    (stepText !== undefined && step === undefined)
  ) {
    return refuse("write FROM..TO, FROM..TO:STEP or FROM..TO:xFACTOR");
  }
  const [unit = "", other] = new Set([from.suffix, to.suffix, step?.suffix ?? ""].filter(Boolean));
  if (other !== undefined) refuse("give all its numbers one unit");
  if (to.value <= from.value) refuse("the end must be above the start");
  const size = step?.value ?? defaultStep ?? (to.value - from.value) / DEFAULT_STEPS;
  if (isRatio ? size <= 1 || from.value <= 0 : size <= 0)
    refuse("a step must be above 0, and a factor above 1 with a start above 0");
  const steps = isRatio ? Math.log(to.value / from.value) / Math.log(size) : (to.value - from.value) / size;
  if (!(steps < MOST_POINTS)) refuse(`it has more than ${MOST_POINTS} points`);
  return Array.from({ length: Math.floor(steps + 1e-9) + 1 }, (_, index) => {
    const exact = isRatio ? from.value * size ** index : from.value + size * index;
    // 0.1 + 0.2 must land on a table's edge at 0.3, and -0.3 + 3 x 0.1 on 0.
    const value = !isRatio && Math.abs(exact) < size * 1e-9 && index > 0 ? 0 : Number(exact.toPrecision(13));
    return unit === "" ? value : `${value}${unit}`;
  });
}

export function readVariable(text: string): Variable {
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
