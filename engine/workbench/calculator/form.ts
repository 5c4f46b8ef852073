/** The form for one model. Fields keep their places while one types; their marks say which matter now. */
import { formatValue, type InputDescription, type ModelDescription, type TraceStep } from "../../core/index.js";
import { element, quiet } from "./dom.js";
import { Field, type FieldState } from "./field.js";
import { type FormValues, type Outcome, refusedName } from "./outcome.js";

const plainInput = (name: string, description?: string): InputDescription => ({
  name,
  description,
  type: "text",
  derive: [],
});

const standsAlone = (input: InputDescription): boolean => input.default === undefined && input.derive.length === 0;

/** Shows how a number was understood, where it was not written plainly. */
function readingOf(text: string, { value, unit }: TraceStep): string | undefined {
  return typeof value === "number" && Number(text) !== value ? `Read as ${formatValue(value, unit)}` : undefined;
}

export class Form {
  readonly root: HTMLElement;
  private readonly model: ModelDescription;
  private readonly fields = new Map<string, Field>();
  private readonly inputs = element("div");

  constructor(model: ModelDescription, values: FormValues) {
    this.model = model;
    const add = (input: InputDescription): HTMLElement => this.add(input, String(values.get(input.name) ?? ""));
    // The choices come first, since they decide which of the numbers matter.
    const isDecisive = (input: InputDescription): boolean => input.choices !== undefined && standsAlone(input);
    this.inputs.append(...model.inputs.filter(isDecisive).map(add));
    this.inputs.append(...model.inputs.filter((input) => !isDecisive(input)).map(add));
    const overrides = element(
      "details",
      { open: model.factors.some(({ name }) => values.has(name)) },
      element("summary", {}, "Override a factor"),
      quiet("A value here replaces the handbook's, and the trace says so."),
      model.factors.map(({ name, description }) => add(plainInput(name, description))),
    );
    // Whatever is stated must be in sight, even under a name that the model does not list.
    for (const name of values.keys()) if (!this.fields.has(name)) this.inputs.append(add(plainInput(name)));
    this.root = element("div", {}, this.inputs, model.factors.length > 0 && overrides);
  }

  private add(input: InputDescription, value: string): HTMLElement {
    const field = new Field(input, value);
    this.fields.set(input.name, field);
    return field.root;
  }

  values(): Map<string, string> {
    const all = [...this.fields].map(([name, { control }]): [string, string] => [name, control.value.trim()]);
    return new Map(all.filter(([, value]) => value !== ""));
  }

  show(outcome: Outcome): void {
    const { result, refusal } = outcome;
    const asked = [refusal && refusedName(refusal), ...(result?.assumptions ?? []).map(({ input }) => input)];
    for (const name of asked) {
      if (name?.includes(".") && !this.fields.has(name))
        this.inputs.append(this.add(plainInput(name, "An input of another model that this one uses"), ""));
    }
    const values = this.values();
    for (const [name, field] of this.fields) field.show(this.stateOf(name, values.get(name), outcome));
  }

  private stateOf(name: string, text: string | undefined, { result, refusal }: Outcome): FieldState {
    const isStated = text !== undefined;
    const input = this.model.inputs.find((candidate) => candidate.name === name);
    if (refusal !== undefined) {
      if (refusedName(refusal) !== name)
        return { role: isStated || input === undefined || standsAlone(input) ? "open" : "optional" };
      return refusal.code === "missing-input" ? { role: "needed" } : { role: "refused", reason: refusal.message };
    }
    const assumption = result.assumptions.find((candidate) => candidate.input === name);
    if (assumption !== undefined)
      return { role: "assumed", standIn: formatValue(assumption.value), reason: assumption.reason };
    const steps = result.trace?.steps ?? [];
    const step = steps.find((candidate) => candidate.name === name);
    if (step !== undefined) {
      if (isStated)
        return { role: step.origin === "overridden" ? "overridden" : "given", reason: readingOf(text, step) };
      return { role: step.kind === "input" ? "derived" : "open", standIn: formatValue(step.value) };
    }
    if (isStated) return { role: input === undefined && !result.trace?.unused.includes(name) ? "given" : "unused" };
    const assumed = this.model.inputs.filter((other) => result.assumptions.some(({ input }) => input === other.name));
    const helped = assumed.filter(({ derive }) => derive.some((rule) => rule.split(/\W+/).includes(name)));
    if (helped.length === 0) return { role: "unneeded" };
    return { role: "optional", reason: `Can help to work out ${helped.map((other) => other.name).join(" and ")}` };
  }
}
