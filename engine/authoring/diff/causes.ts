/** Finds, in two traces of one part, the values that moved of their own accord and not because another did. */
import type { Trace, TraceStep } from "../../core/index.js";
import { isSame, movementOf } from "./movement.js";
import type { Cause } from "./types.js";

function originOf({ table, formula, parts, origin, reason }: TraceStep): string {
  if (table !== undefined)
    return `table ${table.name}, ${table.cells.map(({ keys }) => keys.join(", ")).join(" and ")}`;
  if (parts !== undefined) return `model ${[...new Set(parts.map(({ model }) => model))].join(", ")}`;
  return formula ?? (reason === undefined ? origin : "default");
}

function followsFrom(before: TraceStep, after: TraceStep, moved: ReadonlySet<string>): boolean {
  if (after.origin === "set" || after.origin === "overridden") return true;
  const reads = (texts: readonly (string | undefined)[]): boolean =>
    texts.some((text) => text?.match(/[a-z_]\w*/gi)?.some((word) => word !== after.name && moved.has(word)));
  if (originOf(before) !== originOf(after) && reads([...(before.conditions ?? []), ...(after.conditions ?? [])]))
    return true;
  if (before.table !== undefined && before.table.name === after.table?.name) {
    const was = before.table;
    const is = after.table;
    const isEdited = is.cells.some(({ keys, value }) =>
      was.cells.some((cell) => isSame(cell.keys.join(), keys.join()) && !isSame(cell.value, value)),
    );
    return !isEdited && Object.keys(is.by).some((key) => !isSame(was.by[key], is.by[key]));
  }
  return before.formula === after.formula && reads([after.formula]);
}

function causesWithin(before: TraceStep, after: TraceStep, prefix: string): Cause[] {
  return (after.parts ?? []).flatMap(({ ref, model, trace }, index) => {
    const old = before.parts?.[index];
    return old?.trace === undefined || trace === undefined || old.model !== model
      ? []
      : causesOf(old.trace, trace, `${prefix}${ref}.`);
  });
}

/** Whether a choice may have decided the step's value. */
function isChosenBy({ table, formula = "", conditions = [], parts }: TraceStep, { name, value }: TraceStep): boolean {
  const words = [formula, ...conditions].flatMap((text) => text.match(/\w+/g) ?? []);
  return parts !== undefined || words.includes(name) || Object.values(table?.by ?? {}).includes(value);
}

export function causesOf(before: Trace, after: Trace, prefix = ""): Cause[] {
  const olds = new Map(before.steps.map((step) => [step.name, step]));
  const news = new Map(after.steps.map((step) => [step.name, step]));
  const names = new Set([...after.steps, ...before.steps].map(({ name }) => name));
  const moved = new Set([...names].filter((name) => !isSame(olds.get(name)?.value, news.get(name)?.value)));
  const causes = [...moved].flatMap((name): Cause[] => {
    const old = olds.get(name);
    const step = news.get(name);
    const cause = (reason: string): Cause[] => [
      { name: prefix + name, ...movementOf(old?.value, step?.value), reason },
    ];
    if (old === undefined || step === undefined) {
      const only = (old ?? step) as TraceStep;
      return only.kind === "factor" ? cause(originOf(only)) : [];
    }
    // Two handbooks may have other words for choices that come to the same.
    const matters = after.steps.some((other) => other !== step && moved.has(other.name) && isChosenBy(other, step));
    if (typeof step.value === "string" && !matters) return [];
    const within = causesWithin(old, step, prefix);
    if (within.length > 0 || followsFrom(old, step, moved)) return within;
    const isHandedOn = step.parts !== undefined && originOf(old) === originOf(step) && [...moved][0] !== name;
    if (isHandedOn) return [];
    return cause(originOf(old) === originOf(step) ? originOf(step) : `${originOf(old)} -> ${originOf(step)}`);
  });
  return [...new Map(causes.map((cause) => [JSON.stringify(cause), cause])).values()];
}
